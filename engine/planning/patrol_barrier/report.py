"""The report of the `patrol-barrier` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.figure import Axis, Figure, Line, Mark
from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import CHANCE, Column, Table
from engine.core.wording import number, percent, stated
from engine.planning.patrol_barrier.inputs import MILES, PatrolInputs
from engine.planning.patrol_barrier.solve import QUOTED_CHANCE, PatrolCurves, PatrolResult
from engine.planning.wording import STATED_CHANCE, reference_rule

METHOD = Method(
    "The chance of detection is the share of the passing water that the searcher sweeps. The upper bound holds for "
    "every patrol path, and the paper finds that a good path comes close to it unless it is near 100%. Back and forth "
    "crosses straight from side to side. The bow tie crosses on a slant, and runs up the channel at each side. Closure "
    "is the chance of also catching the target, on the ideal path of the upper bound.",
    [
        "Every target within the detection range is seen, and none beyond it.",
        "Targets come straight down the channel at a steady speed, anywhere across it, and do not evade.",
        "There is one searcher, always on station.",
        "The formulas for the two paths square off the corners of the swept area, so they are generous, by up to "
        "about five percentage points near 100%.",
    ],
    [in_quarterly("A. R. Washburn", "On Patrolling a Channel")],
)

_LABELS = {
    "upper_bound": "Upper bound",
    "back_and_forth": "Back and forth",
    "bow_tie": "Bow tie",
    "closure": "Most that can be caught",
}
_DISPLAYS = {key: Display(CHANCE, label=label, prominent=True) for key, label in _LABELS.items()}
_SHARE_OF_TARGETS = Axis("Share of targets", "%", include=(0,))

_MOST = 0.5
_NEARLY_ALL_CAUGHT = 0.99
"""If this share of the detected targets is caught, the escapes are not worth a warning."""
_MAX_TIGHT_BOUND = 0.9
"""Above this the corners of the swept area matter, and the formulas square them off."""


def present(inputs: PatrolInputs, result: PatrolResult) -> Report:
    """The better path and its chance, and the speed or the range that a higher chance would take."""
    return Report(
        kind="patrol-barrier",
        headline=_headline(inputs, result),
        values=values_of(result, _DISPLAYS),
        tables=[_needs_table(result)],
        figures=[_speed_figure(inputs, result), _range_figure(inputs, result)],
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
    )


def _headline(inputs: PatrolInputs, result: PatrolResult) -> str:
    detection = _detection_in_words(inputs, result)
    detected = max(result.back_and_forth, result.bow_tie or 0)
    chase_is_known = result.patrol.chase_speed >= inputs.searcher_speed and result.patrol.chase_speed > 0
    if chase_is_known and result.closure < _NEARLY_ALL_CAUGHT * detected:
        return f"The searcher is too slow to catch more than {percent(result.closure)} of targets. {detection}"
    return f"Most targets pass unseen. {detection}" if detected < _MOST else detection


def _detection_in_words(inputs: PatrolInputs, result: PatrolResult) -> str:
    path, chance = "back and forth", result.back_and_forth
    if result.bow_tie is not None and result.bow_tie > chance:
        path, chance = "in a bow tie", result.bow_tie
    if result.patrol.spans_channel:
        return "Hold the middle of the channel: every target passes within detection range."
    if not inputs.searcher_speed:
        return f"A searcher at rest detects {percent(chance)} of targets."
    if chance == 1:
        return f"Patrol {path} to detect nearly every target, though a few in a hundred may slip by along the sides."
    bound = percent(result.upper_bound)
    return f"Patrol {path} to detect up to {percent(chance)} of targets; no path can beat {bound}."


def _needs_table(result: PatrolResult) -> Table:
    needs = result.needs.values()
    return Table(
        "needs",
        "The least it takes",
        [
            Column("chance", "To detect", list(result.needs), style=STATED_CHANCE),
            Column("searcher_speed", "Either this speed", [need.speed for need in needs], "knots"),
            Column("detection_range", "Or this range", [need.detection_range for need in needs], MILES),
        ],
    )


def _speed_figure(inputs: PatrolInputs, result: PatrolResult) -> Figure:
    needed = result.needs[QUOTED_CHANCE].speed
    if needed:
        finding = f"Detecting {stated(QUOTED_CHANCE)} of targets takes at least {number(needed)} knots."
    else:
        finding = f"Even a searcher at rest detects {stated(QUOTED_CHANCE)} of targets or more."
    return Figure(
        "speed",
        "Searcher's speed",
        finding,
        Axis("Searcher's speed", "knots", include=(0,)),
        _SHARE_OF_TARGETS,
        _marks(result.speed_curves, inputs.searcher_speed),
    )


def _range_figure(inputs: PatrolInputs, result: PatrolResult) -> Figure:
    needed = result.needs[QUOTED_CHANCE].detection_range
    return Figure(
        "range",
        "Detection range",
        f"At this speed, detecting {stated(QUOTED_CHANCE)} of targets takes a range of at least {number(needed)} "
        f"{MILES}.",
        Axis("Detection range", MILES, include=(0,)),
        _SHARE_OF_TARGETS,
        _marks(result.range_curves, inputs.detection_range),
    )


def _marks(curves: PatrolCurves, this_patrol: float) -> list[Mark]:
    """A line for each chance, but for one that never exists or that would only hide the upper bound."""
    marks: list[Mark] = [
        Line(_LABELS["upper_bound"], curves.tried, 100 * curves.upper_bound),
        Line(_LABELS["back_and_forth"], curves.tried, 100 * curves.back_and_forth, colour=1, detail=True),
    ]
    if np.isfinite(curves.bow_tie).any():
        marks.append(Line(_LABELS["bow_tie"], curves.tried, 100 * curves.bow_tie, colour=2, detail=True))
    if not np.array_equal(curves.closure, curves.upper_bound):
        marks.append(Line(_LABELS["closure"], curves.tried, 100 * curves.closure, colour=3, detail=True))
    return [*marks, reference_rule("This patrol", x=this_patrol)]


def _warnings(inputs: PatrolInputs, result: PatrolResult) -> Iterator[str]:
    if result.closure < result.upper_bound and result.patrol.chase_speed < inputs.searcher_speed:
        yield "The formula for catching assumes a chase no slower than the patrol, and may understate this one."
    elif result.closure < _NEARLY_ALL_CAUGHT * result.upper_bound:
        yield f"The searcher cannot outrun the target, and catches at most {percent(result.closure)} of targets."
    if result.upper_bound > _MAX_TIGHT_BOUND and not result.patrol.spans_channel:
        yield "So near 100% these formulas are generous: some targets slip by along the sides of the channel."
