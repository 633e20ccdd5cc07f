"""A scenario's last curve, so that another budget or a click on it does not trace it again."""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from engine.availability.models.network.search.curve import CurvePoint
from engine.availability.models.network.search.goal import Goal
from engine.availability.spares_network.inputs import NetworkInputs
from engine.core.columns import Columns

_NO_PART_OF_A_CURVE = {"goal", "budget", "target_availability", "objective", "simulate", "replications", "seed"}
_KEPT: WeakKeyDictionary[Columns[Any], tuple[list[object], list[CurvePoint]]] = WeakKeyDictionary()
"""By the table of parts. A scenario keeps an unchanged table as the same object, and its curve goes with it."""


def kept_curve(inputs: NetworkInputs, goal: Goal, trace: Callable[[], list[CurvePoint]]) -> list[CurvePoint]:
    """What `trace` gives, unless it has just done so for the same network."""
    others = [value for name, value in inputs if name not in _NO_PART_OF_A_CURVE and value is not inputs.parts]
    traced_for, points = _KEPT.get(inputs.parts, ([], []))
    if traced_for != [goal.by_backorders, *others]:
        points = trace()
        _KEPT[inputs.parts] = [goal.by_backorders, *others], points
    return points
