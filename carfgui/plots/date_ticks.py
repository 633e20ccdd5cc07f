"""The ticks of an axis of dates, on round days, months or years."""

import datetime
import math

from engine.core.rounding import round_step
from engine.core.serial_dates import from_serial, to_serial

_DAYS_IN_A_MONTH = 30.44
_STEPS_IN_DAYS, _STEPS_IN_MONTHS = (1, 2, 7, 14), (1, 2, 3, 6)


def date_ticks(low: float, high: float, max_ticks: int) -> list[tuple[float, str]]:
    days_apart = (high - low) / max_ticks
    if step := next((days for days in _STEPS_IN_DAYS if days >= days_apart), None):
        return [(day, date_text(day)) for day in range(math.ceil(low), math.floor(high) + 1, step)]
    months_apart = days_apart / _DAYS_IN_A_MONTH
    years = max(round(round_step(months_apart / 12, 1)), 1)
    step = next((months for months in _STEPS_IN_MONTHS if months >= months_apart), 12 * years)
    months = range(12 * from_serial(low).year // step * step, 12 * from_serial(high).year + 12, step)
    firsts = (datetime.date(month // 12, month % 12 + 1, 1) for month in months if month >= 12)
    ticks = ((to_serial(first), f"{first:%b} " * (step < 12) + str(first.year)) for first in firsts)
    return [(day, text) for day, text in ticks if low <= day <= high]


def date_text(serial: float) -> str:
    """Such as "5 Jan 2024", which cannot be misread in any country."""
    date = from_serial(serial)
    return f"{date.day} {date:%b} {date.year}"
