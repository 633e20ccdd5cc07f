"""Pareto local search, for the stocks that lie between a family's efficient points, where a budget may well end."""

import numpy as np

from engine.availability.models.network.search.candidates import Candidates, Pool
from engine.availability.models.network.search.loss import Loss
from engine.availability.models.network.search.marginal_analysis import pareto_ranks
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import IntArray
from engine.core.progress import Progress

_DEEPEST_RANK = 8
"""A candidate that a few others beat may still be the way to a better one."""
_MAX_ROUNDS = 12
_SHELVES_A_ROUND = 40_000
_SHELVES_IN_ALL = 200_000
_MAX_STEPPING_STONES = 48
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def stepping_stones(pool: Pool, start: int, end: int) -> Candidates:
    """Stocks on the straight way from one candidate to another, rounded so that they differ by few spares each."""
    first, last = (pool.plan(np.array([each])) for each in (start, end))
    count = int(min(np.abs(last - first).sum(), _MAX_STEPPING_STONES))
    rounding = (np.arange(first.size).reshape(first.shape) * _GOLDEN_RATIO) % 1
    stones = np.floor(first + (last - first) * np.linspace(0, 1, count + 1)[:, None, None] + rounding)
    which = np.full(count + 1, start)
    return Candidates(pool.family[which], pool.candidates.size[which], np.vstack(list(stones)).astype(np.int32))


def with_neighbours(
    pool: Pool, network: SupplyNetwork, loss: Loss, multiplier: float, gap: float, progress: Progress
) -> Pool:
    """Add or take away one spare, again and again, from the candidates whose reduced cost is within the gap."""
    known, sites = pool.candidates.fingerprints(), len(network.sites)
    is_explored, work = np.zeros(len(known), dtype=bool), 0
    for _ in range(_MAX_ROUNDS):
        reduced = pool.reduced_costs(multiplier)
        near = np.flatnonzero(reduced <= gap)
        ranks = pareto_ranks(pool.family[near], pool.cost[near], pool.loss[near], _DEEPEST_RANK)
        order = np.lexsort((reduced[near], ranks))
        chosen = near[order][(ranks[order] < _DEEPEST_RANK) & ~is_explored[near[order]]]
        shelves = np.cumsum(2 * (pool.candidates.size[chosen] * sites) ** 2)
        chosen = chosen[shelves <= _SHELVES_A_ROUND]
        if not len(chosen) or work >= _SHELVES_IN_ALL:
            break
        is_explored[chosen], work = True, work + shelves[len(chosen) - 1]
        found = _one_spare_away(pool.candidates, chosen)
        fingerprints, first = np.unique(found.fingerprints(), return_index=True)
        is_new = ~np.isin(fingerprints, known)
        pool = pool.plus(Pool.priced(found.take(first[is_new]), network, loss, progress))
        known = np.append(known, fingerprints[is_new])
        is_explored = np.append(is_explored, np.zeros(is_new.sum(), dtype=bool))
    return pool


def _one_spare_away(candidates: Candidates, chosen: IntArray) -> Candidates:
    sites = candidates.added.shape[1]
    moves = 2 * sites * candidates.size[chosen]
    copies = candidates.take(np.repeat(chosen, moves))
    cell, is_removal = np.divmod(np.arange(moves.sum()) - np.repeat(np.cumsum(moves) - moves, moves), 2)
    cell += copies.starts * sites
    spares = copies.added.reshape(-1)
    spares[cell] += (1 - 2 * is_removal).astype(np.int32)
    return copies.take(np.flatnonzero(spares[cell] >= 0))
