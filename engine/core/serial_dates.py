"""Dates as numbers along an axis. They count days as Excel does, so a chart on a slide needs no conversion."""

import datetime
import math

_DAY_ZERO = datetime.date(1899, 12, 30).toordinal()


def to_serial(date: datetime.date) -> int:
    return date.toordinal() - _DAY_ZERO


def from_serial(number: float) -> datetime.date:
    """The date in which a moment falls, or the nearest that the calendar has."""
    ordinal = math.floor(number + 1e-6) + _DAY_ZERO
    return datetime.date.fromordinal(min(max(ordinal, 1), datetime.date.max.toordinal()))
