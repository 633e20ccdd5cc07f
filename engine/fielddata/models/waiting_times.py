"""The waits between failures, against the exponential law that Poisson failures follow (Frazza's appendix B)."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray

_MIN_LENGTHS = 4
"""Fewer different waits show no shape."""
_LONG_WAIT = 3
"""In means. One exponential wait in twenty is longer."""
_WAITS_BEYOND_LINE = 3
"""The exponential line ends where a longer wait is expected once in so many records as long as this one."""


@dataclass(frozen=True, eq=False)
class WaitingTimes:
    """The empirical survivor function of the waits, and the exponential one with their mean."""

    lengths: FloatArray
    """Each different wait but the longest, in rising order."""
    share_longer: FloatArray
    mean: float
    share_long: float
    """Of the waits, those over three times the mean."""
    line_ends: FloatArray
    """Two lengths. On a log scale, the exponential law is straight between them."""
    line_start: float
    """The share of exponential waits that would be recorded as longer than 0."""
    line_decay: FloatArray
    """The part of that share that is left at each end."""

    @classmethod
    def of(cls, waits: FloatArray, *, in_whole_days: bool) -> Self | None:
        """None if the waits have too few lengths. Where only dates are known, some short waits are recorded as 0."""
        lengths, frequencies = np.unique(waits, return_counts=True)
        if len(lengths) < _MIN_LENGTHS:
            return None
        mean = float(waits.mean())
        ends = np.array([0, min(lengths[-1], mean * math.log(_WAITS_BEYOND_LINE * len(waits)))])
        return cls(
            lengths=lengths[:-1],
            share_longer=1 - np.cumsum(frequencies)[:-1] / len(waits),
            mean=mean,
            share_long=float((waits > _LONG_WAIT * mean).mean()),
            line_ends=ends,
            line_start=-math.expm1(-1 / mean) * mean if in_whole_days else 1.0,
            line_decay=np.exp(-ends / mean),
        )
