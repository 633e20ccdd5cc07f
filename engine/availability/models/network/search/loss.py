"""A loss that adds up over the families, and that falls as the true objective does near one plan."""

from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from engine.availability.models.network.cannibalization import platforms_shelf
from engine.availability.models.network.demand import CustomerShare
from engine.availability.models.network.readiness import PlatformTally
from engine.availability.models.network.search.key_days import KeyDays
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_MOST_EMPTY = 0.9
"""The logarithm goes on as a straight line once this share of a part's places is empty, so that it stays finite."""
_LEAST_CHANCE = 1e-10
_LEAST_SITE_WEIGHT = 0.02
"""A site that is all down gains nothing from one spare, but must not be forgotten."""
_DOWN_COUNTS = 5
_LIKELY_DOWN = (0.02, 0.995)
"""Between these two quantiles of the number down, the loss looks at a few evenly spaced counts."""


class LossTerm(Enum):
    """What one part adds at one site. Each is about the number of platforms that it grounds."""

    BACKORDERS = auto()
    LOG_AVAILABILITY = auto()
    """−N z log(1 − owed / (N z))."""
    LOG_CHANCE = auto()
    """−log P(pipeline ≤ stock + d z), under cannibalization."""


@dataclass(frozen=True, eq=False)
class Loss:
    """A weighted sum of terms. A column is one site on one day, and has a term for each of a few numbers down."""

    term: LossTerm
    days: FloatArray
    platforms: FloatArray
    """By column, which go through every day for each operating site in turn."""
    weights: FloatArray
    down: FloatArray
    """These two are by column and term."""

    def take(self, columns: IntArray) -> "Loss":
        return replace(self, platforms=self.platforms[columns], weights=self.weights[columns], down=self.down[columns])

    def of(self, shelf: Shelf, share: CustomerShare, quantity: FloatArray) -> FloatArray:
        """By column, for shelves that the platforms draw on. `quantity` has a row for each part."""
        if self.term is LossTerm.LOG_CHANCE:
            mean, variance, stock = (each[..., None] for each in platforms_shelf(shelf, share))
            return self.of_bases(Shelf.facing(mean, variance, stock + self.down * quantity[..., None]), quantity)
        return self._of_backorders(share.of(shelf) * shelf.backorders, quantity)

    def of_bases(self, shelf: Shelf, quantity: FloatArray) -> FloatArray:
        """For shelves that owe to no other site. They have a last axis for the terms, whose stocks include d z."""
        if self.term is LossTerm.LOG_CHANCE:
            log_chances = np.log1p(-np.minimum(shelf.chance_above, 1 - _LEAST_CHANCE))
            return np.asarray(-np.einsum("...ct,ct->...c", log_chances, self.weights))
        return self._of_backorders(shelf.backorders[..., 0], quantity)

    def _of_backorders(self, owed: FloatArray, quantity: FloatArray) -> FloatArray:
        if self.term is LossTerm.BACKORDERS:
            return owed * self.weights[:, 0]
        places = np.maximum(self.platforms, 1) * quantity
        within = np.minimum(owed, _MOST_EMPTY * places)
        return ((owed - within) / (1 - _MOST_EMPTY) - places * np.log1p(-within / places)) * self.weights[:, 0]


def plain_loss(network: SupplyNetwork, key_days: KeyDays, *, by_backorders: bool) -> Loss:
    """The loss for when no plan is known yet. It takes all sites to be equally well off, and does not cannibalize."""
    platforms, days = network.sites.platforms[network.sites.operating], key_days.days.astype(float)
    weights = np.outer((platforms > 0) | by_backorders, key_days.weights).reshape(-1, 1)
    term = LossTerm.BACKORDERS if by_backorders else LossTerm.LOG_AVAILABILITY
    return Loss(term, days, np.repeat(platforms, len(days)), weights, np.zeros_like(weights))


def linearized(plain: Loss, network: SupplyNetwork, stock: IntArray, progress: Progress) -> Loss:
    """The loss whose weights are the slopes of the platforms down, at this stock."""
    if plain.term is LossTerm.BACKORDERS:
        return plain
    tally = PlatformTally(network, stock[None], plain.days, progress)
    if tally.down is None:
        availability = tally.availability.ravel() * (plain.platforms > 0)
        relative = np.maximum(availability / (availability.max() or 1), _LEAST_SITE_WEIGHT)
        return replace(plain, weights=plain.weights * relative[:, None])
    down, weights = np.array([_likely_down(tally.down.at_most(each)) for each in range(len(plain.weights))]).swapaxes(
        0, 1
    )
    return replace(plain, term=LossTerm.LOG_CHANCE, weights=plain.weights * weights, down=down)


def _likely_down(at_most: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A few numbers down, each weighted by its chance of not being exceeded and by the numbers that it stands for."""
    fewest, most = np.minimum(np.searchsorted(at_most, _LIKELY_DOWN), max(len(at_most) - 1, 0))
    step = (most - fewest) // _DOWN_COUNTS + 1
    down = fewest + step * np.arange(_DOWN_COUNTS)
    chances = np.append(np.maximum(at_most, _LEAST_SITE_WEIGHT), 0)[np.minimum(down, len(at_most))]
    return down.astype(float), step * chances
