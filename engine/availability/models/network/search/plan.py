"""The best plan for one budget or one target, by rounds of refinement from the curve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.availability.models.network.search.curve import CurvePoint, efficient_order, last_loss_of
from engine.availability.models.network.search.exchange import exchanged
from engine.availability.models.network.search.goal import Goal, JudgedPlan, best_plan_of, judged
from engine.availability.models.network.search.key_days import KeyDays
from engine.availability.models.network.search.loss import Loss, plain_loss
from engine.availability.models.network.search.refinement import Refinement
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.progress import Progress

_ROUNDS = (1, 6)
_SHELVES_IN_ALL_ROUNDS = 500
"""A network with few shelves can afford more rounds."""
_EXTRA_ROUNDS = 2
"""Where the loss fits the objective less well, and for each lopsided start."""
_LOPSIDED_BELOW = 0.75
"""Under this availability, or with cannibalization, the best plan may give up on some sites to save others."""
_MAX_SHELVES_FOR_LOPSIDED = 100
_MAX_SITES_FOR_LOPSIDED = 5
_WEIGHT_IF_GIVEN_UP = 0.02


def best_plan(
    network: SupplyNetwork, goal: Goal, held: JudgedPlan, curve: list[CurvePoint], progress: Progress
) -> JudgedPlan:
    """Never worse than the best point of the curve."""
    best = best_plan_of(goal, [held, *(point.plan for point in curve)])
    is_settled = goal.target is not None and (best is held or best.shortfall > 1 - goal.target)
    if is_settled or not curve or goal.budget == 0:
        return best
    start = next((point for point in curve if point.plan is best), curve[0])._replace(plan=best)
    worst_days = {point.plan.worst_day for point in curve}
    rounds = int(np.clip(_SHELVES_IN_ALL_ROUNDS // network.held.size, *_ROUNDS))
    rounds += _EXTRA_ROUNDS * (network.war is not None or network.cannibalize)
    best = _refined(network, goal, start, worst_days, rounds, progress)
    if not goal.by_backorders and (best.availability < _LOPSIDED_BELOW or network.cannibalize):
        for loss in _lopsided_losses(network, start.key_days):
            order = efficient_order(network, loss, last_loss_of(network, goal, held), progress.muted())
            lopsided = CurvePoint(best, order, start.key_days)
            best = _refined(network, goal, lopsided, worst_days, _EXTRA_ROUNDS, progress.muted())
    return exchanged(network, goal, best, progress.muted())


def _refined(
    network: SupplyNetwork, goal: Goal, start: CurvePoint, worst_days: set[int], rounds: int, progress: Progress
) -> JudgedPlan:
    """Within a round, plans are judged only on the days that have been the worst for some plan. After it, on all."""
    best, order, key_days = start
    latest, days = best, worst_days | set(key_days.days.tolist())
    for done in range(rounds):
        within = progress.part(done / rounds, (done + 1) / rounds)
        key_days = key_days.after(latest)
        refinement = Refinement(network, goal, np.array(sorted(days), dtype=float), best.cost, within)
        loss = plain_loss(network, key_days, by_backorders=goal.by_backorders)
        order, added = refinement.run(order, loss, latest.added if done else None)
        if done and network.war is None and np.array_equal(added, latest.added):
            break
        (latest,) = judged(network, goal, added[None], within.part(0.9, 1))
        best = best_plan_of(goal, [best, latest])
        days.add(latest.worst_day)
    return best


def _lopsided_losses(network: SupplyNetwork, key_days: KeyDays) -> Iterator[Loss]:
    """For a small network: each site alone, and all but each site."""
    sites = len(network.sites.operating)
    if network.held.size > _MAX_SHELVES_FOR_LOPSIDED or not 1 < sites <= _MAX_SITES_FOR_LOPSIDED:
        return
    plain, alone = plain_loss(network, key_days, by_backorders=False), np.eye(sites, dtype=bool)
    for is_served in np.unique(np.vstack([alone, ~alone]), axis=0):
        weights = np.repeat(np.where(is_served, 1, _WEIGHT_IF_GIVEN_UP), len(key_days.days))
        yield replace(plain, weights=plain.weights * weights[:, None])
