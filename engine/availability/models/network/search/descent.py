"""Coordinate descent on loss + λ × cost, for every family at once.

A move changes a stock or two at each site of one echelon, and the bases below answer it as newsvendors. The branches
under those sites are independent, so each keeps whichever move does it most good.
"""

import numpy as np

from engine.availability.models.network.pipelines import unroll
from engine.availability.models.network.readiness import SHELVES_AT_ONCE, row_size
from engine.availability.models.network.search.efficient_points import LEAST_PRICE
from engine.availability.models.network.search.loss import Loss
from engine.availability.models.network.search.newsvendor import Newsvendor
from engine.availability.models.network.supply import SupplyNetwork, runs
from engine.availability.models.network.vari_metric import Pipeline, shelves
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_MAX_SWEEPS = 6
_MAX_MOVING_PARTS = 12
"""In a larger family, sub-parts this many rows apart move together."""
_LONG_STEP = 8
"""A long step changes an assembly's stock by two spares, and one more for each this many that it has."""
_TRIALS_A_MOVING_PART = 4


def descend(network: SupplyNetwork, loss: Loss, added: IntArray, multiplier: float, progress: Progress) -> IntArray:
    """The spares to add, by part and site, at a local minimum near `added`."""
    added, moving = added.copy(), np.arange(len(network.assemblies))
    trials = _TRIALS_A_MOVING_PART * min(int(network.family_sizes.max()), _MAX_MOVING_PARTS) + 2
    for sweep in range(_MAX_SWEEPS):
        unsettled, rows = network.of_families(moving), network.rows_of(moving)
        before = added[rows]
        after = before.copy()
        for some, block in unsettled.blocks(8 * SHELVES_AT_ONCE // (trials * row_size(network) * len(loss.days))):
            progress.advance(1 - 0.5**sweep * (1 - some.start / len(unsettled) / 2))
            after[some] = _Sweep(block, loss, multiplier, progress).from_stock(before[some])
        added[rows] = after
        moving = moving[np.logical_or.reduceat((after != before).any(axis=1), unsettled.assemblies)]
        if not len(moving):
            break
    return added


class _Sweep:
    def __init__(self, network: SupplyNetwork, loss: Loss, multiplier: float, progress: Progress) -> None:
        self._network, self._loss, self._multiplier, self._progress = network, loss, multiplier, progress
        self._layers = unroll(network, loss.days)
        self._family = np.repeat(np.arange(len(network.assemblies)), network.family_sizes)

    def from_stock(self, added: IntArray) -> IntArray:
        """After the best move at each echelon, from the top down."""
        sites = self._network.sites
        for echelon, at_echelon in enumerate(sites.by_echelon):
            is_below = sites.echelon >= echelon
            branch = _ancestors_at(sites.supplier, sites.echelon, echelon)
            trials = np.maximum(added + self._moves(added, at_echelon), 0)
            values = self._answer_at_bases(trials) @ (branch[:, None] == np.arange(len(sites)))
            values[1:] *= 1 + 1e-9  # So that rounding makes no move.
            best = values.argmin(axis=0)[self._family][:, branch] * is_below
            added = np.take_along_axis(trials, best[None], axis=0)[0]
        return added

    def _moves(self, added: IntArray, sites: IntArray) -> IntArray:
        """By move, part and site. The first changes nothing."""
        network = self._network
        is_here = np.isin(np.arange(len(network.sites)), sites)
        place = runs(np.zeros_like(network.assemblies), network.family_sizes)
        assemblies = np.outer(place == 0, is_here & ~network.sites.is_base).astype(np.int64)
        steps = [assemblies, assemblies * (2 + added // _LONG_STEP)]
        for group in range(min(int(place.max()), _MAX_MOVING_PARTS)):
            sub_parts = np.outer((place > 0) & ((place - 1) % _MAX_MOVING_PARTS == group), is_here).astype(np.int64)
            steps += [sub_parts, sub_parts - assemblies] if assemblies.any() else [sub_parts]
        return np.array([0 * added, *(sign * step for step in steps if step.any() for sign in (1, -1))])

    def _answer_at_bases(self, trials: IntArray) -> FloatArray:
        """Give the assemblies their best stocks at the bases, in place. Returns the value by trial, family and site."""
        network, sites, assemblies = self._network, self._network.sites, self._network.assemblies
        trials[:, assemblies[:, None], np.flatnonzero(sites.is_base)] = 0
        on_shelves = shelves(network, self._layers, network.held + trials)[0]
        quantity, days = network.quantity[assemblies], len(self._loss.days)
        price = np.maximum(self._multiplier * network.cost[assemblies], LEAST_PRICE)
        losses = np.zeros((len(trials), len(assemblies), len(sites)))
        for place, site in enumerate(sites.operating.tolist()):
            layer, loss = self._layers[0][sites.echelon[site]], self._loss.take(place * days + np.arange(days))
            here = np.flatnonzero(layer.sites[layer.used.columns] == site)
            shelf = on_shelves[sites.echelon[site]].take(layer.used.columns[here], -1)
            if not sites.is_base[site]:
                losses[..., site] = loss.of(shelf, layer.used.share.take(here, -1), quantity[:, None]).sum(axis=-1)
                continue
            pipeline = Pipeline(shelf.mean.reshape(-1, days), shelf.variance.reshape(-1, days))
            held, fitted = np.tile(network.held[assemblies, site], len(trials)), np.tile(quantity, len(trials))
            answer = Newsvendor(loss, pipeline, held, fitted).best(np.tile(price, len(trials)), self._progress)
            trials[:, assemblies, site], losses[..., site] = (each.reshape(len(trials), -1) for each in answer)
        return losses + self._multiplier * np.add.reduceat(trials * network.cost[:, None], assemblies, axis=1)


def _ancestors_at(supplier: IntArray, echelons: IntArray, echelon: int) -> IntArray:
    """For each site, the one above it in this echelon. A site that lies no deeper is its own."""
    ancestors = np.arange(len(supplier))
    for _ in range(echelons.max() - echelon):
        ancestors = np.where(echelons[ancestors] > echelon, supplier[ancestors], ancestors)
    return ancestors
