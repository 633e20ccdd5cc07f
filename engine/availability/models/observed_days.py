"""The days on which a fleet is observed."""

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.core.arrays import FloatArray
from engine.core.rounding import round_step

_MIN_DAILY_POINTS, _MAX_DAILY_POINTS = 20, 200
"""A period of so many days is drawn day by day. A shorter one would look angular, and a longer one be slow."""
_MAX_ROUND_POINTS = 100
"""Any other period is drawn in round steps, of which this many make a smooth curve."""
_DAY_DECIMALS = 9
"""Days are rounded, so that the same day reached by two different steps is one stop."""


def drawn_days(period: float) -> FloatArray:
    """Every day of the period, unless that gives too few points or too many."""
    is_daily = _MIN_DAILY_POINTS <= period <= _MAX_DAILY_POINTS
    return days_every(1.0 if is_daily else round_step(period, _MAX_ROUND_POINTS), period)


def observed_days(fleet: Fleet) -> FloatArray:
    """The days drawn, the start of each phase, and the eve of each arrival, when a fleet is often at its weakest."""
    arrivals = np.concatenate([fleet.fielded.starts[1:], fleet.replacements.starts[1:]])
    return fleet.stops(np.concatenate([drawn_days(fleet.days), np.ceil(arrivals) - 1]))


def days_every(step: float, period: float) -> FloatArray:
    """The multiples of the step within the period, and its last day."""
    days = np.round(np.arange(0, period, step), _DAY_DECIMALS)
    return np.append(days[days < period], period)
