"""The last step for a small network: exchange one spare for another, judged by the true objective."""

import numpy as np

from engine.availability.models.network.search.goal import Goal, JudgedPlan, best_plan_of, judged
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.progress import Progress

_MAX_SHELVES_JUDGED = 100_000
"""In one step. A network that would take more is left as it is."""
_MAX_STEPS = 10


def exchanged(network: SupplyNetwork, goal: Goal, plan: JudgedPlan, progress: Progress) -> JudgedPlan:
    """Steepest descent. A step takes one spare out of the plan, or puts one in, or both."""
    shelves = network.held.size
    if shelves**3 * len(network.days) > _MAX_SHELVES_JUDGED:
        return plan
    one_or_none = np.eye(shelves + 1, shelves, dtype=np.int64)
    moves = (one_or_none[:, None] - one_or_none).reshape(-1, *network.held.shape)
    moves = moves[moves.any(axis=(1, 2))]
    for _ in range(_MAX_STEPS):
        trials = plan.added + moves
        trials = trials[(trials.min(axis=(1, 2)) >= 0) & (network.cost_of(trials) <= goal.most_cost)]
        best = best_plan_of(goal, [plan, *judged(network, goal, trials, progress)])
        if best is plan:
            break
        plan = best
    return plan
