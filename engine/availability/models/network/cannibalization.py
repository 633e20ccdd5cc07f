"""Platforms down under full cannibalization: P(at most d are down) = Π P(pipeline ≤ stock + d z), over the parts."""

import numpy as np

from engine.availability.models.network.demand import CustomerShare
from engine.availability.models.network.shelf import Shelf
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_NEGLIGIBLE = 1e-11
_DEVIATIONS_BELOW = 7
"""A pipeline is this far below its mean with a negligible chance."""


def platforms_shelf(shelf: Shelf, share: CustomerShare) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The mean, variance and stock of a shelf whose backorders are those owed to the site's own platforms.

    That is the shelf itself, unless it supplies other sites too. Then it is one with no stock, fitted to what is owed.
    """
    if (is_all_theirs := share.of(shelf) > 1 - 1e-9).all():
        return shelf.mean, shelf.variance, shelf.stock
    mean, variance = share.owed(shelf)
    return (
        np.where(is_all_theirs, shelf.mean, mean),
        np.where(is_all_theirs, shelf.variance, variance),
        np.where(is_all_theirs, shelf.stock, 0),
    )


class DownCounts:
    """The distribution of the number down in each of some fleets, such as each site on each day, built part by part."""

    def __init__(self, platforms: IntArray) -> None:
        self._platforms = platforms
        self._starts = np.cumsum(platforms + 1) - platforms - 1
        self._log_at_most = np.zeros((platforms + 1).sum())
        self._fewest = np.zeros_like(platforms)

    def add(
        self, fleets: IntArray, quantity: FloatArray, shelf: Shelf, share: CustomerShare, progress: Progress
    ) -> None:
        """Take in some parts. `fleets` says whose each of their shelves is."""
        arrays = np.broadcast_arrays(fleets, quantity.astype(np.int64), *platforms_shelf(shelf, share))
        fleets, fitted, mean, variance, stock = (each.ravel() for each in arrays)
        sure_holes = np.maximum(mean - _DEVIATIONS_BELOW * np.sqrt(variance) - stock, 0)
        fewest = np.minimum(sure_holes.astype(np.int64) // fitted, self._platforms[fleets])
        np.maximum.at(self._fewest, fleets, fewest)
        holes = fewest * fitted
        shelf = Shelf.facing(mean, variance, stock + holes)
        while len(live := np.flatnonzero(shelf.may_run_out(_NEGLIGIBLE) & (holes < self._platforms[fleets] * fitted))):
            progress.check()
            shelf, fleets, fitted, holes = shelf.take(live), fleets[live], fitted[live], holes[live]
            down, odd_holes = np.divmod(holes, fitted)
            log_chance = np.log1p(-np.minimum(shelf.chance_above, 1 - _NEGLIGIBLE))
            np.add.at(self._log_at_most, self._starts[fleets] + down, log_chance * (odd_holes == 0))
            shelf, holes = shelf.with_one_more(), holes + 1

    def at_most(self, fleet: int) -> FloatArray:
        """The chance that at most d are down, for each d below the number of platforms."""
        down = np.arange(self._platforms[fleet])
        return np.where(down < self._fewest[fleet], 0.0, np.exp(self._log_at_most[self._starts[fleet] + down]))

    def availability(self) -> FloatArray:
        """Of each fleet. The mean number up is the sum of those chances."""
        down = np.arange(len(self._log_at_most)) - np.repeat(self._starts, self._platforms + 1)
        fewest, platforms = (np.repeat(each, self._platforms + 1) for each in (self._fewest, self._platforms))
        chances = np.exp(self._log_at_most) * ((fewest <= down) & (down < platforms))
        return np.asarray(np.add.reduceat(chances, self._starts) / np.maximum(self._platforms, 1))
