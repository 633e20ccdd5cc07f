"""The pipelines that must be known to judge some days, as far as they do not depend on the stock.

A pipeline on day t depends on its supplier's backorders at t − O and its sub-parts' at t − T. Working back from the
days that are judged gives each shelf the few moments at which it matters, with no grid of times to interpolate on.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.demand import CustomerShare, DemandHistory
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray


class Draw(NamedTuple):
    """A customer's view of a layer: the layer's column for each of its own, and its share of the backorders there."""

    columns: IntArray
    share: CustomerShare


@dataclass(frozen=True, eq=False)
class Layer:
    """The parts of one indenture, by row, at the sites of one echelon. A column is one site at one moment."""

    parts: IntArray
    sites: IntArray
    """Of each column, in rising order."""
    in_repair: FloatArray
    """The demand of the last T days × r."""
    in_resupply: FloatArray
    """The demand of the last O days, or since a cut-off began to hold it up, × (1 − r)."""
    used: Draw
    """By the platforms, at each operating site on each day. For sub-parts, by each column of their parents' layer."""
    supplied: Draw | None
    """By this layer, from that of the echelon above."""


class _Moments(NamedTuple):
    sites: IntArray
    times: FloatArray
    """By part, since each has times of its own."""


class _Columns(NamedTuple):
    """Those of one layer."""

    moments: _Moments
    ordered: _Moments
    """When each one's supplier is looked at."""
    of_users: IntArray
    of_sites_below: IntArray


def unroll(network: SupplyNetwork, days: FloatArray) -> list[list[Layer]]:
    """The layers by indenture and by echelon."""
    unroller, sites = _Unroller(network), network.sites
    layers, wanted = [], []
    for echelon in range(len(sites.by_echelon)):
        operating = sites.operating[sites.echelon[sites.operating] == echelon]
        times = np.broadcast_to(np.tile(days, len(operating)), (len(network.assemblies), len(operating) * len(days)))
        wanted.append(_Moments(np.repeat(operating, len(days)), times))
    for indenture, parts in enumerate(network.by_indenture):
        if indenture:
            parents = np.searchsorted(network.by_indenture[indenture - 1], network.parent[parts])
            wanted = [_Moments(each.sites, each.times[parents]) for each in wanted]
        of_indenture, wanted = unroller.layers(parts, wanted, are_assemblies=not indenture)
        layers.append(of_indenture)
    return layers


class _Unroller:
    def __init__(self, network: SupplyNetwork) -> None:
        self._network, self._demand = network, DemandHistory(network)

    def layers(
        self, parts: IntArray, wanted: list[_Moments], *, are_assemblies: bool
    ) -> tuple[list[Layer], list[_Moments]]:
        """One indenture's layers, from the bottom echelon up, and the moments at which their repairs began."""
        network = self._network
        found, ordered = [], _Moments(wanted[0].sites[:0], wanted[0].times[:, :0])
        for used in reversed(wanted):
            moments, columns = _distinct(used, ordered)
            ordered = _Moments(network.sites.supplier[moments.sites], self._order_times(parts, moments))
            found.append(_Columns(moments, ordered, columns[: len(used.sites)], columns[len(used.sites) :]))
        found.reverse()

        layers, repairs = [], []
        for echelon, (moments, ordered, used_columns, _) in enumerate(found):
            begun = moments.times - _cells(network.repair_days, parts, moments.sites) * bool(network.war)
            used_by = Draw(used_columns, self._users_share(parts, wanted[echelon], are_assemblies))
            supplied = (
                Draw(found[echelon - 1].of_sites_below, self._sites_share(parts, moments, ordered)) if echelon else None
            )
            first_terms = self._first_terms(parts, moments, begun, ordered.times)
            layers.append(Layer(parts, moments.sites, *first_terms, used_by, supplied))
            repairs.append(_Moments(moments.sites, begun))
        return layers, repairs

    def _order_times(self, parts: IntArray, moments: _Moments) -> FloatArray:
        """When the last of what has arrived was shipped."""
        war, (sites, times) = self._network.war, moments
        if war is None:
            return times
        is_cut_off = (war.cut_off_from[sites] <= times) & (times <= war.cut_off_to[sites])
        return np.where(is_cut_off, war.cut_off_from[sites], times) - _cells(self._network.resupply_days, parts, sites)

    def _first_terms(
        self, parts: IntArray, moments: _Moments, begun: FloatArray, shipped: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        network, (sites, times) = self._network, moments
        repaired = _cells(network.repair_share, parts, sites)
        if network.war is None:
            rate = _cells(self._demand.total[0], parts, sites)
            spans = [rate * _cells(days, parts, sites) for days in (network.repair_days, network.resupply_days)]
        else:
            by_now = self._demand.until(parts, sites, times)
            spans = [np.maximum(by_now - self._demand.until(parts, sites, since), 0) for since in (begun, shipped)]
        return repaired * spans[0], (1 - repaired) * spans[1]

    def _users_share(self, parts: IntArray, used: _Moments, are_assemblies: bool) -> CustomerShare:
        network, demand = self._network, self._demand
        if are_assemblies:
            return demand.share(demand.rates(demand.own, parts, used.sites), parts, *used)
        parents = network.parent[parts]
        repairs = demand.rates(demand.total, parents, used.sites) * _cells(network.repair_share, parents, used.sites)
        return demand.share(repairs * network.share[parts, None], parts, *used)

    def _sites_share(self, parts: IntArray, moments: _Moments, ordered: _Moments) -> CustomerShare:
        not_repaired = 1 - _cells(self._network.repair_share, parts, moments.sites)
        orders = self._demand.rates(self._demand.total, parts, moments.sites) * not_repaired
        return self._demand.share(orders, parts, *ordered)


def _cells(table: FloatArray, parts: IntArray, sites: IntArray) -> FloatArray:
    return table.take(parts, axis=0).take(sites, axis=1)


def _distinct(first: _Moments, second: _Moments) -> tuple[_Moments, IntArray]:
    """The different columns of both, by site, and the place of every column among them.

    Columns are told apart by a sum of their times, with weights that have no simple ratio to one another.
    """
    sites, times = np.append(first.sites, second.sites), np.hstack([first.times, second.times])
    fingerprints = (times * np.sqrt(np.pi + np.arange(len(times)))[:, None]).sum(axis=0)
    _, kept, places = np.unique(sites + 1j * fingerprints, return_index=True, return_inverse=True)
    return _Moments(sites[kept], times[:, kept]), places
