"""The first input, going up from the low end, at which a result reaches a target.

The result need not be smooth, or move one way, or exist everywhere. So the range is scanned first, and only then is
one crossing narrowed down.
"""

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

_SCAN_POINTS = 9
_MAX_CLOSER_LOOKS = 6
"""Each is a scan of the two steps round the nearest miss, which makes them four times as fine."""
_WIDE_RANGE = 100
"""One whose ends differ by a greater factor is scanned in equal ratios."""
_MAX_BRENT_STEPS = 200
_FINEST_SHARE = 1e-6
"""Of the range. A solution that is nearer to zero is found only as closely as one of this size."""

Results = Callable[[Sequence[float]], Iterable[float]]
"""The result at each of some inputs, and NaN where there is none."""


class _GapError(Exception):
    """There is no result at an input between two that have one."""


@dataclass(frozen=True)
class Crossing:
    reached: float
    """An input at which the target is reached."""
    short: float | None
    """The closest that was tried on the other side, unless the target is met all through the range."""


def crossings(tried: Mapping[float, float], target: float) -> list[Crossing]:
    """Each pair of neighbours between which the result passes the target, from the low end up.

    A result that starts on the target has its crossing where it leaves it.
    """
    inputs = sorted(tried)
    valid = [each for each in inputs if not math.isnan(tried[each])]
    if not valid:
        return []
    side = np.sign(tried[valid[0]] - target)
    is_reached = {each: tried[each] == target or side * (tried[each] - target) < 0 for each in valid}
    if all(is_reached.values()):
        return [Crossing(valid[0], None)]
    pairs = ((one, other) for one, other in pairwise(inputs) if one in is_reached and other in is_reached)
    return [
        Crossing(*(pair if is_reached[pair[0]] else pair[::-1]))
        for pair in pairs
        if is_reached[pair[0]] != is_reached[pair[1]]
    ]


def nearest_miss(tried: Mapping[float, float], target: float) -> float | None:
    """The input whose result is closest to the target."""
    valid = (each for each in sorted(tried) if not math.isnan(tried[each]))
    return min(valid, key=lambda each: abs(tried[each] - target), default=None)


@dataclass(eq=False)
class GoalSearch:
    results: Results
    target: float
    is_whole: bool
    tolerance: float
    """Of the solution, as a share of it."""
    tried: dict[float, float] = field(default_factory=dict)

    def run(self, low: float, high: float) -> list[Crossing]:
        """The crossings that the scan shows, with the first narrowed down."""
        self._scan(low, high)
        for _ in range(_MAX_CLOSER_LOOKS):
            if crossings(self.tried, self.target) or not self._look_closer():
                break
        found = crossings(self.tried, self.target)
        if not found or found[0].short is None:
            return found
        with suppress(_GapError):
            (self._bisect if self.is_whole else self._brent)(found[0].reached, found[0].short, high - low)
        return crossings(self.tried, self.target)[:1] + found[1:]

    def _scan(self, low: float, high: float) -> None:
        space = np.geomspace if low > 0 and high > _WIDE_RANGE * low else np.linspace
        inputs = space(low, high, _SCAN_POINTS)
        self._try(np.floor(inputs + 0.5).tolist() if self.is_whole else inputs.tolist())

    def _look_closer(self) -> bool:
        """Round the nearest miss, if a peak or the edge of the valid inputs may hide a crossing there."""
        inputs, nearest = sorted(self.tried), nearest_miss(self.tried, self.target)
        if nearest is None:
            return False
        at = inputs.index(nearest)
        around = inputs[max(at - 1, 0) : at + 2]
        if len(around) < 3 and not any(math.isnan(self.tried[each]) for each in around):
            return False
        self._scan(around[0], around[-1])
        return len(self.tried) > len(inputs)

    def _try(self, inputs: Sequence[float]) -> None:
        fresh = [each for each in dict.fromkeys(inputs) if each not in self.tried]
        self.tried.update(zip(fresh, self.results(fresh), strict=True))

    def _beyond(self, value: float, short: float) -> float:
        """How far the result is past the target, as seen from an input that is short of it. It is never 0."""
        self._try([value])
        if math.isnan(gap := self.tried[value] - self.target):
            raise _GapError
        # On a plateau at the target, the search must go on to the plateau's edge.
        return math.copysign(1, self.target - self.tried[short]) * gap or sys.float_info.min

    def _bisect(self, reached: float, short: float, _: float) -> None:
        while abs(reached - short) > 1:
            middle = (reached + short) // 2
            reached, short = (middle, short) if self._beyond(middle, short) > 0 else (reached, middle)

    def _brent(self, reached: float, short: float, span: float) -> None:
        from scipy.optimize import brentq  # It takes half a second to import.

        near_zero = span * _FINEST_SHARE * self.tolerance
        brentq(self._beyond, reached, short, (short,), near_zero, self.tolerance, _MAX_BRENT_STEPS, disp=False)
