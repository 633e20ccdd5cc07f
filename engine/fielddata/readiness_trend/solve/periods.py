"""Placing periods on a line, whether they are numbers, dates, months or only names."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.wording import quoted
from engine.fielddata.readiness_trend.inputs import MAX_PERIODS
from engine.tables.dates import DATE_ORDERS, DateOrder, date_in

_NUMBER = re.compile(r"(-?[0-9]{1,6})(?:\.0*)?")
_YEAR_AND_MONTH = re.compile(r"((?:19|20)[0-9]{2})[-/ ]?(0[1-9]|1[0-2])")
_MAX_PERIODS_FOR_A_ROW = 2
"""If more than half of the line is missing, a period was more likely mistyped."""

PeriodReader = Callable[[str], int | None]
"""Gives a period as a number that grows with time, or None if it is not written that way."""


@dataclass(frozen=True, eq=False)
class PeriodTimeline:
    """The rows of a record on a line of evenly spaced periods, some of which may have no row."""

    names: Sequence[str]
    """Of each row's period, as written."""
    indices: IntArray
    """Of each row's period on the line, counted from 0."""
    read: PeriodReader
    origin: int
    """The number that `read` gives the first period."""
    step: int

    @classmethod
    def of(cls, names: Sequence[str], read: PeriodReader, numbers: IntArray) -> Self:
        """The line with the longest step that passes through all the numbers that were read from the names."""
        origin = int(numbers.min())
        step = int(np.gcd.reduce(numbers - origin)) or 1
        return cls(names, (numbers - origin) // step, read, origin, step)

    @property
    def length(self) -> int:
        """The number of periods from the first to the last."""
        return int(self.indices.max()) + 1

    @property
    def is_numbered(self) -> bool:
        """Whether the periods are written as plain numbers."""
        return self.read is _as_number

    def dates(self) -> list[datetime.date] | None:
        """Of each period, if they are written as dates. A month is taken as its first day."""
        numbers = range(self.origin, self.origin + self.step * self.length, self.step)
        reader = self.read.func if isinstance(self.read, partial) else None
        if reader is _as_month:
            return [datetime.date((number - 1) // 12, (number - 1) % 12 + 1, 1) for number in numbers]
        return list(map(datetime.date.fromordinal, numbers)) if reader is _as_day else None

    def labels(self) -> list[str]:
        """Each period as it was written, and nothing for one that has no row."""
        labels = [""] * self.length
        for index, name in zip(self.indices, self.names, strict=True):
            labels[index] = name
        return labels

    def by_period(self, cells: Sequence[float | None]) -> FloatArray:
        """A column of the record along the line, with NaN for a blank cell or a period that has no row."""
        series = np.full(self.length, np.nan)
        series[self.indices] = np.array(cells, dtype=float)
        return series

    def position_of(self, period: str) -> float | None:
        """Where on the line a period falls, perhaps between two. None if it is not written as the record's are."""
        number = self.read(period.strip())
        return None if number is None else (number - self.origin) / self.step


def timeline_of(periods: Sequence[str], progress: Progress) -> PeriodTimeline:
    """Of the ways in which all the periods can be read, the one that tells most apart, and then leaves fewest gaps."""
    timelines = _possible_timelines([period.strip() for period in periods], progress)
    timeline = min(timelines, key=lambda line: (-len(np.unique(line.indices)), line.length))
    _check_no_repeats(timeline)
    _check_spacing(timeline)
    return timeline


def _possible_timelines(names: Sequence[str], progress: Progress) -> list[PeriodTimeline]:
    readers: list[PeriodReader] = [_as_number]
    readers += [partial(_as_month, order) for order in DATE_ORDERS]
    readers += [partial(_as_day, order) for order in DATE_ORDERS]
    numbers = {read: _read_all(names, read, progress) for read in readers}
    timelines = [
        PeriodTimeline.of(names, read, np.array(numbers[read])) for read in readers if None not in numbers[read]
    ]
    if timelines:
        return timelines
    _check_no_strays(names, min(numbers.values(), key=lambda found: found.count(None)))
    rows = {name.casefold(): row for row, name in enumerate(names)}

    def as_row(name: str) -> int | None:
        return rows.get(name.casefold())

    return [PeriodTimeline.of(names, as_row, np.array([as_row(name) for name in names]))]


def _read_all(names: Sequence[str], read: PeriodReader, progress: Progress) -> list[int | None]:
    numbers = []
    for name in names:
        progress.check()
        numbers.append(read(name))
    return numbers


def _check_no_strays(names: Sequence[str], numbers: Sequence[int | None]) -> None:
    """One mistyped date must not turn them all into mere names, which would lose their order and their gaps."""
    if numbers.count(None) < len(numbers) / 2:
        stray = numbers.index(None)
        usual = next(row for row, number in enumerate(numbers) if number is not None)
        reason = f"must be written as the others are, such as {quoted(names[usual])}, not {quoted(names[stray])}"
        raise FieldError(("series", stray, "period"), reason)


def _check_no_repeats(timeline: PeriodTimeline) -> None:
    seen = set()
    for row, index in enumerate(timeline.indices.tolist()):
        if index in seen:
            reason = f"must not repeat {quoted(timeline.names[row])}: give one row a period"
            raise FieldError(("series", row, "period"), reason)
        seen.add(index)


def _check_spacing(timeline: PeriodTimeline) -> None:
    names = timeline.names
    if timeline.length > min(_MAX_PERIODS_FOR_A_ROW * len(names), MAX_PERIODS):
        rows = np.argsort(timeline.indices)
        widest = np.diff(timeline.indices[rows]).argmax()
        before, after = int(rows[widest]), int(rows[widest + 1])
        leap = f"from {quoted(names[before])} to {quoted(names[after])}"
        raise FieldError(("series", after, "period"), f"must be evenly spaced, with few missing, but leaps {leap}")


def _as_number(text: str) -> int | None:
    found = _NUMBER.fullmatch(text)
    return int(found[1]) if found else None


def _as_month(order: DateOrder, text: str) -> int | None:
    date = _as_date(order, text)
    return 12 * date.year + date.month if date else None


def _as_day(order: DateOrder, text: str) -> int | None:
    date = _as_date(order, text)
    return date.toordinal() if date else None


def _as_date(order: DateOrder, text: str) -> datetime.date | None:
    """A month alone, such as Jan 2024, is taken as its first day."""
    if found := _YEAR_AND_MONTH.fullmatch(text):
        return datetime.date(int(found[1]), int(found[2]), 1)
    if _NUMBER.fullmatch(text):
        return None
    return date_in(text, order) or date_in(f"1 {text}", "day-first")
