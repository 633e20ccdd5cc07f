"""What a stock gives the platforms: backorders and availability, by operating site and by day."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.cannibalization import DownCounts
from engine.availability.models.network.demand import CustomerShare
from engine.availability.models.network.pipelines import unroll
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.models.network.vari_metric import shelves
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

SHELVES_AT_ONCE = 60_000
"""Few enough to stay in the processor's cache, and to hear Cancel in time."""


@dataclass(frozen=True, eq=False)
class Readiness:
    """The arrays are by plan, operating site and day."""

    platforms: FloatArray
    """At each operating site."""
    site_backorders: FloatArray
    site_availability: FloatArray

    def of_plan(self, plan: int) -> "Readiness":
        """With no axis for the plans."""
        return Readiness(self.platforms, self.site_backorders[plan], self.site_availability[plan])

    @property
    def backorders(self) -> FloatArray:
        """By plan and day."""
        return np.asarray(self.site_backorders.sum(axis=-2))

    @property
    def availability(self) -> FloatArray:
        """By plan and day: the sites' mean, weighted by platforms. NaN if there are none."""
        return np.asarray(self.platforms @ self.site_availability / (self.platforms.sum() or np.nan))


def readiness(network: SupplyNetwork, stocks: IntArray, days: FloatArray, progress: Progress) -> Readiness:
    """Of each of several plans, a few plans and days at a time."""
    platforms = network.sites.platforms[network.sites.operating]
    backorders, availability = np.zeros((2, len(stocks), len(platforms), len(days)))
    held_for_a_day = int(platforms.sum()) // 8 if network.cannibalize else 0
    days_at_once = max(1, SHELVES_AT_ONCE // max(int(network.family_sizes.max()) * row_size(network), held_for_a_day))
    plans_at_once = max(1, SHELVES_AT_ONCE // (max(len(network) * row_size(network), held_for_a_day) * len(days)))
    pieces = [
        (slice(plan, plan + plans_at_once), slice(day, day + days_at_once))
        for plan in range(0, len(stocks), plans_at_once)
        for day in range(0, len(days), days_at_once)
    ]
    for done, (plans, some_days) in enumerate(pieces):
        within = progress.part(done / len(pieces), (done + 1) / len(pieces))
        tally = PlatformTally(network, stocks[plans], days[some_days], within)
        backorders[plans, :, some_days], availability[plans, :, some_days] = tally.backorders, tally.availability
    return Readiness(platforms, backorders, availability)


def row_size(network: SupplyNetwork) -> int:
    """About how many numbers one part takes on one day."""
    return len(network.sites) * (1 + len(network.war.phase_starts) // 8 if network.war else 1)


class PlatformTally:
    """The sums over all the parts, by plan, operating site and day."""

    def __init__(self, network: SupplyNetwork, stocks: IntArray, days: FloatArray, progress: Progress) -> None:
        platforms = network.sites.platforms[network.sites.operating]
        shape = len(stocks), len(platforms), len(days)
        self.backorders, self._log_availability = np.zeros(shape), np.zeros(shape)
        self._platforms = np.repeat(platforms, len(days))
        self.down = DownCounts(np.tile(self._platforms, len(stocks)).astype(np.int64)) if network.cannibalize else None
        for rows, block in network.blocks(SHELVES_AT_ONCE // (row_size(network) * len(days) * len(stocks))):
            progress.advance(rows.start / len(network))
            quantity = block.quantity[block.assemblies, None]
            for columns, shelf, share in shelves_in_use(block, stocks[:, rows], days):
                self._add(columns, quantity, shelf, share, progress)

    @property
    def availability(self) -> FloatArray:
        return self.down.availability().reshape(self.backorders.shape) if self.down else np.exp(self._log_availability)

    def _add(
        self, columns: IntArray, quantity: FloatArray, shelf: Shelf, share: CustomerShare, progress: Progress
    ) -> None:
        plans, owed = len(self.backorders), share.of(shelf) * shelf.backorders
        self.backorders.reshape(plans, -1)[:, columns] += owed.sum(axis=1)
        if self.down:
            fleets = np.arange(plans)[:, None, None] * len(self._platforms) + columns
            self.down.add(fleets, quantity, shelf, share, progress)
            return
        empty = np.minimum(owed / (np.maximum(self._platforms[columns], 1) * quantity), 1)
        with np.errstate(divide="ignore"):  # A part of which all are missing gives an availability of 0.
            self._log_availability.reshape(plans, -1)[:, columns] += (quantity * np.log1p(-empty)).sum(axis=1)


def shelves_in_use(
    network: SupplyNetwork, stock: IntArray, days: FloatArray
) -> Iterator[tuple[IntArray, Shelf, CustomerShare]]:
    """For each echelon with operating sites: the assemblies' shelves there on those days, and the platforms' share.

    First comes each column's place in the list of every operating site on every day.
    """
    layers, sites = unroll(network, days), network.sites
    echelons = np.repeat(sites.echelon[sites.operating], len(days))
    for echelon, (layer, shelf) in enumerate(zip(layers[0], shelves(network, layers, stock)[0], strict=True)):
        if len(layer.used.columns):
            yield np.flatnonzero(echelons == echelon), shelf.take(layer.used.columns, -1), layer.used.share
