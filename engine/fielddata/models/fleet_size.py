"""Whether the serials in a log of failures can stand for the fleet.

They are too few if many platforms never failed, and too many if platforms came and went.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import IntArray

_MAX_UNSEEN_SHARE = 0.03
"""Of the serials seen. So few more would hardly move a rate..."""
_MAX_STANDARD_ERRORS = 0.5
"""...unless it is known so well that they would move it by this much."""
_MIN_PRESENCE = 0.9
"""Serials that are present for less of the period than this are taken to come and go..."""
_MIN_Z = 2.6
"""...if chance would make it seem so less than once in 200 logs."""


@dataclass(frozen=True)
class FleetSigns:
    """What the failures of each serial say about the fleet."""

    misses_platforms: bool
    """So many serials failed only once that others will not have failed at all."""
    presence: float | None
    """The share of the period over which a serial's failures are spread, if that is clearly short of the whole."""

    @classmethod
    def of(cls, serials: IntArray, days: IntArray, period_days: int, serials_listed: int) -> Self:
        """From each failure's serial and day, sorted in that order. The log may list serials that never failed."""
        firsts = np.flatnonzero(np.diff(serials, prepend=-1))
        failures = np.diff(firsts, append=len(serials))
        ranges = (days[firsts + failures - 1] - days[firsts]) / period_days
        # The range of n uniform times has the beta law with parameters n − 1 and 2.
        expected = float(((failures - 1) / (failures + 1)).sum())
        deviation = math.sqrt((2 * (failures - 1) / ((failures + 1.0) ** 2 * (failures + 2))).sum())
        spread = float(ranges.sum())
        come_and_go = spread < min(_MIN_PRESENCE * expected, expected - _MIN_Z * deviation)
        return cls(misses_items(failures, serials_listed), spread / expected if come_and_go else None)


def misses_items(failures: IntArray, items_listed: int) -> bool:
    """Whether enough unlisted items never failed to bias a rate, from the failures of each item that had some.

    Under the Poisson law, the items with none are those with one, divided by the mean number (Turing's estimate).
    """
    once, total = int((failures == 1).sum()), int(failures.sum())
    never_failed = once * len(failures) / max(total - once, 1)
    unlisted = never_failed - (items_listed - len(failures))
    return unlisted / items_listed > min(_MAX_UNSEEN_SHARE, _MAX_STANDARD_ERRORS / math.sqrt(total))
