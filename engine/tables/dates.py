"""Reading a whole column of dates, in which 03/04/2024 means what the other cells say it means."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from engine.tables.grid import Cell, text_of

DateOrder = Literal["day-first", "month-first"]
DATE_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_TIME = re.compile(r"[T ,]+\d{1,2}:\d{2}.*$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b", re.IGNORECASE)
_PARTS = re.compile(r"(\d+)(?:st|nd|rd|th)?|([a-z]+)")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
EXCEL_DAYS = range(20_000, 80_000)  # 1954 to 2119.
_ORDINAL = re.compile(r"((?:19|20)\d\d)[-/]?(\d{3})")
_DAY_NUMBER = re.compile(r"(?i)(?:day ?|[dcm](?:[- ]?day)? ?(?=[-+−]|$)|d ?)([-+−]? ?\d{1,6})?")


def possible_orders(cells: Sequence[Cell]) -> tuple[list[DateOrder], int | None]:
    """The orders in which most of a column reads, and the first row where it matters which is taken."""
    readings = [[date_in(cell, order) for cell in cells] for order in DATE_ORDERS]
    counts = [len(dates) - dates.count(None) for dates in readings]
    orders = [order for order, count in zip(DATE_ORDERS, counts, strict=True) if count == max(counts)]
    differing = (row for row, (one, other) in enumerate(zip(*readings, strict=True)) if one != other)
    return orders, next(differing, None)


def date_in(cell: Cell, order: DateOrder) -> datetime.date | None:
    """The date in a cell, or None. Text is read with its day, month and year in this order."""
    if isinstance(cell, datetime.date):
        return cell.date() if isinstance(cell, datetime.datetime) else cell
    return _date_from_text(text_of(cell), order)


def day_of_year(year: int, day: int) -> datetime.date | None:
    """The date of a Julian day, which counts from 1 on 1 January. None if the year has no such day."""
    date = datetime.date(year, 1, 1) + datetime.timedelta(day - 1)
    return date if date.year == year else None


def month_in(text: str) -> datetime.date | None:
    """The first day of a month such as "Jan 2024" or "2024-01", or None."""
    if re.fullmatch(r"\d{4}[-/]\d\d?", text):
        return date_in(f"{text}-1", "day-first")
    is_month = re.fullmatch(r"(\d\d?/|[A-Za-z]{3,9}[ .-]*)\d{4}", text)
    return date_in(f"1 {text}", "day-first") if is_month else None


def day_number(text: str) -> int | None:
    """The day that "D+3", "D-1", "D-Day" or "Day 3" stands for. C-day and M-day count alike. None for other text."""
    found = _DAY_NUMBER.fullmatch(text)
    return int((found[1] or "0").replace(" ", "").replace("−", "-")) if found else None


def is_written_date(cell: Cell) -> bool:
    """Whether a cell can only be a date, and not a number that might stand for one."""
    is_number = isinstance(cell, (int, float)) or text_of(cell).replace(".", "", 1).isdigit()
    return not is_number and any(date_in(cell, order) for order in DATE_ORDERS)


@lru_cache(maxsize=50_000)
def _date_from_text(text: str, order: DateOrder) -> datetime.date | None:
    if len(text) > 60:
        return None
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(text[:5]) in EXCEL_DAYS:
        return _EXCEL_EPOCH + datetime.timedelta(int(text[:5]))
    if ordinal := _ORDINAL.fullmatch(text):
        return day_of_year(int(ordinal[1]), int(ordinal[2]))
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", _WEEKDAY.sub("", _TIME.sub("", text)))
    parts = _PARTS.findall(text.casefold())
    numbers = [number for number, _ in parts if number]
    words = [word for _, word in parts if word and word != "of"]
    if len(numbers) + len(words) != 3 or len(words) > 1:
        return None
    year = numbers.pop(0 if len(numbers[0]) == 4 else -1)
    if words:
        months = [index + 1 for index, name in enumerate(_MONTHS) if len(words[0]) >= 3 and name.startswith(words[0])]
        month, day = months[0] if months else 0, int(numbers[0])
    elif order == "day-first" and len(parts[0][0]) != 4:
        day, month = map(int, numbers)
    else:
        month, day = map(int, numbers)
    century = {4: 0, 2: 2000 if int(year) < 69 else 1900}.get(len(year))
    try:
        return None if century is None else datetime.date(century + int(year), month, day)
    except (ValueError, OverflowError):
        return None
