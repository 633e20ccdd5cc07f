"""Placing periods on a line, whether they are numbers, dates, months or only names."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.core.arrays import IntArray
from engine.core.errors import FieldError
from engine.core.wording import quoted
from engine.fielddata.trend.inputs import MAX_PERIODS
from engine.tables.dates import DATE_ORDERS, DateOrder, date_in

_NUMBER = re.compile(r"(-?[0-9]{1,6})(?:\.0*)?")
_YEAR_AND_MONTH = re.compile(r"((?:19|20)[0-9]{2})[-/ ]?(0[1-9]|1[0-2])")

Clock = Callable[[str], int | None]
"""A period as a number that grows with time, or None if it is not written that way."""


@dataclass(frozen=True, eq=False)
class Timeline:
    places: IntArray
    """Of each row, counted from 0. Periods that are missing leave holes."""
    clock: Clock
    origin: int
    step: int
    is_numbered: bool

    @property
    def length(self) -> int:
        return int(self.places.max()) + 1

    def place_of(self, period: str) -> float | None:
        reading = self.clock(period.strip())
        return None if reading is None else (reading - self.origin) / self.step


def timeline_of(periods: Sequence[str]) -> Timeline:
    """Of the ways in which all the periods can be read, the one that leaves the fewest holes."""
    names = [period.strip() for period in periods]
    clocks: list[Clock] = [_number, *(partial(count, order) for count in (_months, _days) for order in DATE_ORDERS)]
    tried = {clock: list(map(clock, names)) for clock in clocks}
    readings = {clock: found for clock, found in tried.items() if None not in found}
    if not readings:
        _refuse_strays(names, min(tried.values(), key=lambda found: found.count(None)))
        rows = {name.casefold(): row for row, name in enumerate(names)}
        readings = {(by_name := lambda name: rows.get(name.casefold())): list(map(by_name, names))}
    lines = [_timeline(clock, np.array(found)) for clock, found in readings.items()]
    line = min(lines, key=lambda each: (-len(set(each.places.tolist())), each.length))
    seen = set()
    for row, place in enumerate(line.places.tolist()):
        if place in seen:
            raise FieldError(("series", row, "period"), f"must not repeat {quoted(names[row])}: give one row a period")
        seen.add(place)
    if line.length > min(2 * len(names), MAX_PERIODS):
        order = np.argsort(line.places)
        before, after = order[np.diff(line.places[order]).argmax() :][:2]
        reason = (
            f"must be evenly spaced, with few missing, but leaps from {quoted(names[before])} to {quoted(names[after])}"
        )
        raise FieldError(("series", int(after), "period"), reason)
    return line


def _refuse_strays(names: Sequence[str], found: Sequence[int | None]) -> None:
    """One mistyped date must not turn them all into mere names, which would lose their order and their gaps."""
    if found.count(None) < len(found) / 2:
        stray, usual = found.index(None), next(row for row, reading in enumerate(found) if reading is not None)
        reason = f"must be written as the others are, such as {quoted(names[usual])}, not {quoted(names[stray])}"
        raise FieldError(("series", stray, "period"), reason)


def _timeline(clock: Clock, readings: IntArray) -> Timeline:
    origin = int(readings.min())
    step = int(np.gcd.reduce(readings - origin)) or 1
    return Timeline((readings - origin) // step, clock, origin, step, clock is _number)


def _number(text: str) -> int | None:
    return int(found[1]) if (found := _NUMBER.fullmatch(text)) else None


def _date(order: DateOrder, text: str) -> datetime.date | None:
    if found := _YEAR_AND_MONTH.fullmatch(text):
        return datetime.date(int(found[1]), int(found[2]), 1)
    return None if _NUMBER.fullmatch(text) else date_in(text, order) or date_in(f"1 {text}", "day-first")


def _months(order: DateOrder, text: str) -> int | None:
    return 12 * date.year + date.month if (date := _date(order, text)) else None


def _days(order: DateOrder, text: str) -> int | None:
    return date.toordinal() if (date := _date(order, text)) else None
