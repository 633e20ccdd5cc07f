"""The `patrol-barrier` analysis: the chance of detecting a target that comes down a channel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, Line, Mark, Rule
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import CHANCE, Column, Style, Table, Value
from engine.core.wording import number, percent
from engine.planning import presets
from engine.planning.channel import Patrol
from engine.planning.common import MAX_POINTS

METHOD = Method(
    "The chance of detection is the share of the passing water that the searcher sweeps. The upper bound holds for "
    "every patrol path, and the paper finds that a good path comes close to it unless it is near 100%. Back and forth "
    "crosses straight from side to side. The bow tie crosses on a slant, and runs up the channel at each side. Closure "
    "is the chance of also catching the target, on the ideal path of the upper bound.",
    [
        "Every target within the detection range is seen, and none beyond it.",
        "Targets come straight down the channel at a steady speed, anywhere across it, and do not evade.",
        "There is one searcher, always on station.",
        "The formulas for the two paths square off the corners of the swept area, so they are slightly generous.",
    ],
    [in_quarterly("A. R. Washburn", "On Patrolling a Channel")],
)

_MILES = "nautical miles"
_CHANCES = {
    "upper_bound": "Upper bound",
    "back_and_forth": "Back and forth",
    "bow_tie": "Bow tie",
    "closure": "Most that can be caught",
}
_LEVELS = (0.5, 0.75, 0.9, 0.95)


class PatrolInputs(Inputs):
    channel_width: Annotated[
        float, About("Channel width", _MILES, "L: the front that one searcher guards.", at_least=1e-3, at_most=1e6)
    ]
    detection_range: Annotated[
        float, About("Detection range", _MILES, "R: half the sweep width.", at_least=1e-3, at_most=1e6)
    ]
    searcher_speed: Annotated[float, About("Searcher's speed", "knots", "v: on patrol.", at_least=0, at_most=1e5)]
    target_speed: Annotated[float, About("Target's speed", "knots", "u: down the channel.", at_least=1e-3, at_most=1e5)]
    closing_speed: Annotated[
        float | None,
        About("Closing speed", "knots", "v′: in a chase. Blank is the searcher's speed.", at_least=0, at_most=1e5),
    ] = None


def compute(inputs: PatrolInputs, progress: Progress) -> Report:
    patrol = Patrol(**inputs.model_dump())
    bow_tie = patrol.bow_tie or 0.0
    path, chance = (
        ("in a bow tie", bow_tie) if bow_tie > patrol.back_and_forth else ("back and forth", patrol.back_and_forth)
    )
    headline = f"Patrol {path} to detect {percent(chance)} of targets; no path can beat {percent(patrol.upper_bound)}."
    if patrol.channel_width <= 2 * patrol.detection_range:
        headline = "Hold the middle of the channel: every target passes within detection range."
    elif not patrol.searcher_speed:
        headline = f"A searcher at rest detects {percent(chance)} of targets."
    elif chance == 1:
        headline = f"Patrol {path} to detect practically every target."
    chances = {key: getattr(patrol, key) for key in _CHANCES}
    return Report(
        kind="patrol-barrier",
        headline=headline,
        values=[Value(key, _CHANCES[key], p, style=CHANCE, prominent=p is not None) for key, p in chances.items()],
        tables=[_needs_table(patrol)],
        figures=[_speed_figure(patrol), _range_figure(patrol)],
        warnings=list(_warnings(patrol)),
        method=METHOD,
    )


def _needs_table(patrol: Patrol) -> Table:
    return Table(
        "needs",
        "The least it takes",
        [
            Column("chance", "To detect", _LEVELS, style=Style(percent=True, exact=True)),
            Column("searcher_speed", "Either this speed", [patrol.speed_for(each) for each in _LEVELS], "knots"),
            Column("detection_range", "Or this range", [patrol.range_for(each) for each in _LEVELS], _MILES),
        ],
    )


def _curves(patrols: Sequence[Patrol], tried: FloatArray, own: float) -> list[Mark]:
    catches_all = all(each.closure == each.upper_bound for each in patrols)
    marks: list[Mark] = []
    for colour, (key, name) in enumerate(_CHANCES.items()):
        chances = np.array([getattr(each, key) for each in patrols], dtype=float)
        if np.isfinite(chances).any() and not (key == "closure" and catches_all):
            marks.append(Line(name, tried, 100 * chances, colour=colour, detail=colour > 0))
    return [*marks, Rule("This patrol", x=own, colour=None, pattern=1, detail=True)]


def _speed_figure(patrol: Patrol) -> Figure:
    needed, own = patrol.speed_for(0.9), max(patrol.searcher_speed, patrol.target_speed)
    speeds = np.linspace(0, min(max(1.3 * patrol.speed_for(1), 1.5 * own), 6 * own), MAX_POINTS)
    return Figure(
        "speed",
        "Searcher's speed",
        f"Detecting 90% of targets takes at least {number(needed)} knots."
        if needed
        else "Even a searcher at rest detects 90% of targets or more.",
        Axis("Searcher's speed", "knots", include=(0,)),
        Axis("Share of targets", "%", include=(0,)),
        _curves([patrol.at_speed(speed) for speed in speeds.tolist()], speeds, patrol.searcher_speed),
    )


def _range_figure(patrol: Patrol) -> Figure:
    longest = max(min(1.5 * patrol.range_for(1), patrol.channel_width / 2), 1.2 * patrol.detection_range)
    ranges = np.linspace(0, longest, MAX_POINTS + 1)[1:]
    return Figure(
        "range",
        "Detection range",
        f"At this speed, detecting 90% of targets takes a range of at least {number(patrol.range_for(0.9))} {_MILES}.",
        Axis("Detection range", _MILES, include=(0,)),
        Axis("Share of targets", "%", include=(0,)),
        _curves([replace(patrol, detection_range=each) for each in ranges.tolist()], ranges, patrol.detection_range),
    )


def _warnings(patrol: Patrol) -> Iterator[str]:
    if patrol.closure < patrol.upper_bound and patrol.chase_speed < patrol.searcher_speed:
        yield "The formula for catching assumes a chase no slower than the patrol, and may understate this one."
    elif patrol.closure < 0.99 * patrol.upper_bound:
        yield f"The searcher cannot outrun the target, and catches at most {percent(patrol.closure)} of targets."
    if patrol.upper_bound > 0.9 and patrol.channel_width > 2 * patrol.detection_range:
        yield "So near 100% these formulas are generous: some targets slip by along the sides of the channel."


ANALYSIS = Analysis.in_one_step(PatrolInputs, compute, presets.PATROL_BARRIER)
