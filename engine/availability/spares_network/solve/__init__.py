"""The arithmetic of the `spares-network` analysis."""

import numpy as np

from engine.availability.models.network.search.curve import efficient_curve, extended_to_goal
from engine.availability.models.network.search.goal import Goal, best_plan_of, judged
from engine.availability.models.network.search.plan import best_plan
from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.solve.kept_curves import kept_curve
from engine.availability.spares_network.solve.result import NetworkResult
from engine.core.progress import Progress

__all__ = ["NetworkResult", "solve"]

_SHELF_DAYS_OF_A_SLOW_SEARCH = 2000


def solve(inputs: NetworkInputs, progress: Progress) -> NetworkResult:
    """Judge the stock as held. A search then traces the curve, offers its best point, and improves on that."""
    network, goal = inputs.built.network, _goal_of(inputs)
    main, later = (progress.part(0, 0.6), progress.part(0.6, 1)) if inputs.simulate else (progress, progress.part(1, 1))
    nothing = np.zeros_like(network.held)[None]
    (held,) = judged(network, goal, nothing, main.part(0, 0.02 if inputs.is_search else 0.5))
    if not inputs.is_search:
        return NetworkResult(inputs, goal, held, held, [], progress=later)

    points = kept_curve(inputs, goal, lambda: efficient_curve(network, goal, held, main.part(0.02, 0.7)))
    points = extended_to_goal(network, goal, held, points, progress.muted())
    curve = [held, *(point.plan for point in points)]
    on_the_curve = NetworkResult(inputs, goal, held, best_plan_of(goal, curve), curve, is_final=False, complete=False)
    is_slow = network.held.size * len(network.days) > _SHELF_DAYS_OF_A_SLOW_SEARCH
    (progress.offer if is_slow else progress.keep)(lambda: on_the_curve)
    plan = best_plan(network, goal, held, points, main.part(0.7, 1))
    return NetworkResult(inputs, goal, held, plan, curve, progress=later)


def _goal_of(inputs: NetworkInputs) -> Goal:
    if inputs.goal == "target":
        return Goal(by_backorders=False, target=inputs.target_availability)
    by_backorders = inputs.objective == "backorders" or not inputs.has_platforms
    return Goal(by_backorders, budget=inputs.budget if inputs.is_search else 0)
