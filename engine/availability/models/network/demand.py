"""Demand over time, and each customer's share of the backorders on a shelf."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray

_LEAST = 1e-100
"""Keeps a division by no demand or no backorders finite."""


@dataclass(frozen=True, eq=False)
class CustomerShare:
    """f, the share of a shelf's backorders that it owes to one customer. The arrays' first axis is the phase.

    Where sites surge unlike one another, the customer's share of the demand changes. Demands are met in turn, so the
    backorders are the latest of them, and f is the customer's share of those.
    """

    by_phase: FloatArray
    demand_since: FloatArray
    """On the shelf, since the start of each phase but the first."""

    def of(self, shelf: Shelf) -> FloatArray:
        share: FloatArray = self.by_phase[0]
        if len(self.demand_since):
            latest = _demand_spanned_by_backorders(shelf)
            for change, demand in zip(np.diff(self.by_phase, axis=0), self.demand_since, strict=True):
                share = share + change * np.minimum(demand, latest) / latest
            share = np.clip(share, 0, 1)
        return share

    def owed(self, shelf: Shelf) -> tuple[FloatArray, FloatArray]:
        """The mean and the variance of the backorders that are the customer's, by binomial splitting."""
        share = self.of(shelf)
        mean = share * shelf.backorders
        return mean, (1 - share) * mean + share**2 * shelf.backorder_variance

    def take(self, indices: IntArray, axis: int) -> "CustomerShare":
        """`axis` counts from the last."""
        return CustomerShare(self.by_phase.take(indices, axis), self.demand_since.take(indices, axis))


def _demand_spanned_by_backorders(shelf: Shelf) -> FloatArray:
    """Counted back from now. A backorder is typically one of n = E[B²] / E[B], the latest of stock + n demands."""
    typical = shelf.backorder_variance / np.maximum(shelf.backorders, _LEAST) + shelf.backorders
    return np.maximum(shelf.mean * (typical + 1) / (shelf.stock + typical + 1), _LEAST)


class DemandHistory:
    """Rates by phase, part and site. In peace there is one phase."""

    def __init__(self, network: SupplyNetwork) -> None:
        war = network.war
        factors = war.factors if war else np.ones((1, len(network.sites)))
        self._starts = war.phase_starts if war else np.zeros(1)
        self._sharing_phases = 1 if not np.ptp(factors[:, network.sites.operating], axis=1).any() else len(factors)
        self.own = network.own_demand * factors[:, None, :]
        self.total = network.demand_from(self.own)
        in_each_phase = self.total[:-1] * np.diff(self._starts)[:, None, None]
        self._by_start = np.cumsum(np.concatenate([np.zeros_like(self.total[:1]), in_each_phase]), axis=0)

    def until(self, parts: IntArray, sites: IntArray, time: FloatArray) -> FloatArray:
        """The demand from day 0 to a time for each part and site. It is negative for a time before day 0."""
        phase = np.searchsorted(self._starts[1:], time, side="right")
        cell = (phase * self.total.shape[1] + parts[:, None]) * self.total.shape[2] + sites
        return np.asarray(self._by_start.take(cell) + self.total.take(cell) * (time - self._starts[phase]))

    def share(self, from_customer: FloatArray, parts: IntArray, sites: IntArray, time: FloatArray) -> CustomerShare:
        """Of the shelves of these parts at these sites. `from_customer` is as `rates` gives it."""
        by_phase = np.minimum(from_customer / np.maximum(self.rates(self.total, parts, sites), _LEAST), 1)
        since = by_phase[1:]
        if self._sharing_phases > 1:
            since = np.maximum(self.until(parts, sites, time) - self.rates(self._by_start, parts, sites)[1:], 0)
        return CustomerShare(by_phase, since)

    def rates(self, by_phase: FloatArray, parts: IntArray, sites: IntArray) -> FloatArray:
        """Some parts and sites of a table by phase. If all sites surge alike, the peace stands for every phase."""
        return by_phase[: self._sharing_phases].take(parts, axis=1).take(sites, axis=2)
