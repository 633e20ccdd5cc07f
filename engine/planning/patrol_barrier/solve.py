"""The arithmetic of the `patrol-barrier` analysis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.models.channel import Patrol
from engine.planning.models.curves import MAX_CURVE_POINTS, positive_grid
from engine.planning.patrol_barrier.inputs import PatrolInputs

QUOTED_CHANCE = 0.9
"""The one of the usual chances whose needs the figures quote."""

_USUAL_CHANCES = (0.5, 0.75, QUOTED_CHANCE, 0.95)
_CERTAIN_SPEED_MARGIN, _CERTAIN_RANGE_MARGIN = 1.3, 1.5
"""A curve runs this far past the point at which the upper bound is 1, since real paths get there later."""
_MIN_SPEED_SPAN, _MAX_SPEED_SPAN = 1.5, 6
"""Times the faster of searcher and target, so that this patrol is in view and speeds stay within reason."""
_MIN_RANGE_SPAN = 1.2
"""Times the detection range, so that this patrol is in view."""


@dataclass(frozen=True)
class DetectionNeed:
    """The least speed, or else the least detection range, at which the upper bound reaches a chance."""

    speed: float
    detection_range: float


@dataclass(frozen=True, eq=False)
class PatrolCurves:
    """The four chances at each of some speeds or ranges. That of the bow tie is NaN where it cannot be steered."""

    tried: FloatArray
    upper_bound: FloatArray
    back_and_forth: FloatArray
    bow_tie: FloatArray
    closure: FloatArray


@dataclass(frozen=True, eq=False)
class PatrolResult(Result):
    """The shares of targets that one patrol detects and catches."""

    patrol: Patrol

    @output("Upper bound on detection", "", "The share of targets detected that no patrol path can beat.")
    def upper_bound(self) -> float:
        return self.patrol.upper_bound

    @output("Detected back and forth", "", "The share of targets detected by crossing straight from side to side.")
    def back_and_forth(self) -> float:
        return self.patrol.back_and_forth

    @output("Detected in a bow tie", "", "The share detected by crossing on a slant, if the searcher is fast enough.")
    def bow_tie(self) -> float | None:
        return self.patrol.bow_tie

    @output("Most that can be caught", "", "The share of targets both detected and caught, on the ideal path.")
    def closure(self) -> float:
        return self.patrol.closure

    @OnDemand
    def needs(self) -> dict[float, DetectionNeed]:
        """What it takes to reach each of the usual chances."""
        patrol = self.patrol
        return {chance: DetectionNeed(patrol.speed_for(chance), patrol.range_for(chance)) for chance in _USUAL_CHANCES}

    @OnDemand
    def speed_curves(self) -> PatrolCurves:
        """The chances by the searcher's speed."""
        patrol = self.patrol
        faster = max(patrol.searcher_speed, patrol.target_speed)
        past_certain = _CERTAIN_SPEED_MARGIN * patrol.speed_for(1)
        top_speed = min(max(past_certain, _MIN_SPEED_SPAN * faster), _MAX_SPEED_SPAN * faster)
        speeds = np.linspace(0, top_speed, MAX_CURVE_POINTS)
        return _curves(speeds, [patrol.at_speed(speed) for speed in speeds.tolist()])

    @OnDemand
    def range_curves(self) -> PatrolCurves:
        """The chances by the detection range."""
        patrol = self.patrol
        past_certain = min(_CERTAIN_RANGE_MARGIN * patrol.range_for(1), patrol.channel_width / 2)
        ranges = positive_grid(max(past_certain, _MIN_RANGE_SPAN * patrol.detection_range))
        return _curves(ranges, [replace(patrol, detection_range=distance) for distance in ranges.tolist()])


def solve(inputs: PatrolInputs, progress: Progress) -> PatrolResult:
    """The patrol. Its chances all have closed forms, which are worked out when they are read."""
    return PatrolResult(Patrol(**inputs.model_dump()))


def _curves(tried: FloatArray, patrols: Sequence[Patrol]) -> PatrolCurves:
    return PatrolCurves(
        tried,
        upper_bound=np.array([patrol.upper_bound for patrol in patrols]),
        back_and_forth=np.array([patrol.back_and_forth for patrol in patrols]),
        bow_tie=np.array([patrol.bow_tie for patrol in patrols], dtype=float),
        closure=np.array([patrol.closure for patrol in patrols]),
    )
