"""The curve of efficient plans, from the stock as held until next to nothing is short."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.readiness import SHELVES_AT_ONCE
from engine.availability.models.network.search.candidates import Pool
from engine.availability.models.network.search.efficient_points import efficient_points
from engine.availability.models.network.search.goal import Goal, JudgedPlan, judged
from engine.availability.models.network.search.key_days import KeyDays
from engine.availability.models.network.search.loss import Loss, linearized, plain_loss
from engine.availability.models.network.search.marginal_analysis import PurchaseOrder, purchase_order
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import IntArray
from engine.core.progress import Progress

_SHORT_AT_THE_END = 0.003
"""As a share of the platforms, or of the backorders with the stock as held if those are fewer."""
_FURTHER = 1e-4
_MAX_EXTENSIONS = 3
"""For a goal beyond its end, the curve is drawn again to a shortfall that is `_FURTHER` times as small."""
_POINTS = (8, 50)
_SHELVES_JUDGED = 8_000_000
"""The curve has fewer points where judging them all would take more shelves than this."""
_COST_OF_CANNIBALIZATION = 3
_ANCHORS = (0.5, 0.1)
"""The shares of the first shortfall at which the loss is fitted again, where it changes along the curve."""


class CurvePoint(NamedTuple):
    plan: JudgedPlan
    order: PurchaseOrder
    """That the plan comes from."""
    key_days: KeyDays


def efficient_curve(network: SupplyNetwork, goal: Goal, held: JudgedPlan, progress: Progress) -> list[CurvePoint]:
    """By rising cost, without the stock as held. It does not depend on the goal's budget or target."""
    changes_along_it = network.war is not None or (network.cannibalize and not goal.by_backorders)
    anchors = _ANCHORS if changes_along_it else ()
    parts = [progress.part(*ends) for ends in pairwise(np.linspace(0, 1, len(anchors) + 2).tolist())]
    key_days, last_loss = KeyDays.of(held), last_loss_of(network, goal, held)
    points = _efficient(_traced(network, goal, key_days, None, last_loss, parts[0]), held)
    for share, part in zip(anchors, parts[1:], strict=True):
        anchor = next((each.plan for each in points if each.plan.shortfall <= share * held.shortfall), held)
        key_days = key_days.after(anchor)
        points = _efficient(points + _traced(network, goal, key_days, anchor, last_loss, part), held)
    return points


def extended_to_goal(
    network: SupplyNetwork, goal: Goal, held: JudgedPlan, points: list[CurvePoint], progress: Progress
) -> list[CurvePoint]:
    """The curve, drawn further if the budget or the target lies beyond its end.

    The new points keep all the spares of the last, which may be there for days that are no longer the worst.
    """
    last_loss = last_loss_of(network, goal, held)
    for _ in range(_MAX_EXTENSIONS):
        last = points[-1].plan if points else held
        if last.cost >= goal.most_cost or (goal.target and last.shortfall <= 1 - goal.target):
            break
        last_loss *= _FURTHER
        key_days = points[-1].key_days.after(last) if points else KeyDays.of(last)
        order = efficient_order(
            network, plain_loss(network, key_days, by_backorders=goal.by_backorders), last_loss, progress
        )
        plans = _judged_steps(network, goal, order, _steps_shown(network, order, last_loss), last.added, progress)
        further = [CurvePoint(plan, order, key_days) for plan in plans]
        points = _efficient(points + further, held)
    return points


def _traced(
    network: SupplyNetwork,
    goal: Goal,
    key_days: KeyDays,
    anchor: JudgedPlan | None,
    last_loss: float,
    progress: Progress,
) -> list[CurvePoint]:
    """The points of one order of purchase, for the loss as it is at the anchor."""
    loss = plain_loss(network, key_days, by_backorders=goal.by_backorders)
    if anchor:
        loss = linearized(loss, network, network.held + anchor.added, progress.muted())
    order = efficient_order(network, loss, last_loss, progress.part(0, 0.7))
    plans = _judged_steps(network, goal, order, _steps_shown(network, order, last_loss), 0, progress.part(0.7, 1))
    return [CurvePoint(plan, order, key_days) for plan in plans]


def last_loss_of(network: SupplyNetwork, goal: Goal, held: JudgedPlan) -> float:
    """The loss at which the curve ends."""
    platforms = np.inf if goal.by_backorders else network.sites.platforms.sum()
    return _SHORT_AT_THE_END * float(min(platforms, held.course.backorders.max()))


def efficient_order(network: SupplyNetwork, loss: Loss, last_loss: float, progress: Progress) -> PurchaseOrder:
    """An order of purchase that goes on to `last_loss`.

    A shelf's best stock leaves a loss that is worth about one spare, and one standard deviation of its pipeline.
    """
    spares = ((network.demand > 0) + np.sqrt(network.own_pipeline))[network.assemblies]
    worth = spares.sum(axis=1) @ network.cost[network.assemblies]
    candidates = efficient_points(network, loss, last_loss / (worth or 1), progress.part(0, 0.75))
    return purchase_order(Pool.priced(candidates, network, loss, progress.part(0.75, 1)), progress)


def _steps_shown(network: SupplyNetwork, order: PurchaseOrder, last_loss: float) -> IntArray:
    """At about even intervals of cost, until the loss is down to `last_loss`."""
    shelves = network.held.size * len(network.days) * (_COST_OF_CANNIBALIZATION if network.cannibalize else 1)
    count = int(np.clip(_SHELVES_JUDGED // shelves, *_POINTS))
    last = min(int(np.count_nonzero(order.losses > last_loss)), len(order.steps))
    if last <= count:
        return np.arange(1, last + 1)
    even = np.searchsorted(order.costs, np.linspace(0, order.costs[last], count + 1)[1:])
    return np.unique(np.minimum(even, last))


def _judged_steps(
    network: SupplyNetwork,
    goal: Goal,
    order: PurchaseOrder,
    steps: IntArray,
    at_least: IntArray | int,
    progress: Progress,
) -> Iterator[JudgedPlan]:
    at_once = max(1, SHELVES_AT_ONCE // network.held.size)
    for first in range(0, len(steps), at_once):
        plans = np.maximum([order.plan_after(each) for each in steps[first : first + at_once].tolist()], at_least)
        yield from judged(network, goal, plans, progress.part(first / len(steps), (first + len(plans)) / len(steps)))


def _efficient(points: list[CurvePoint], held: JudgedPlan) -> list[CurvePoint]:
    """Those that do better than every cheaper one."""
    kept, least = [], held.shortfall
    for point in sorted(points, key=lambda each: (each.plan.cost, each.plan.shortfall)):
        if point.plan.shortfall < least:
            kept.append(point)
            least = point.plan.shortfall
    return kept
