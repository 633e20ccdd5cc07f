"""The rules that join the fields of the war reserve's tables, each checked for a whole column at once."""

from collections.abc import Iterator

import numpy as np

from engine.carf.war_reserve.inputs.tables import Item, ScheduleRow
from engine.core.arrays import BoolArray
from engine.core.columns import Columns, blame_rows
from engine.core.errors import FieldError
from engine.core.joins import distinct
from engine.core.wording import counted

_MAX_DAILY_CELLS = 10_000_000
"""Items times days, or units times days. So many take about a gigabyte."""
_MAX_PERIOD_CELLS = 500_000
"""Items times periods, all of which each step of the search for the best buy goes through."""
_MAX_PERIODS = 400


def check_items(items: Columns[Item], are_chances: bool, has_holdings: bool, has_budget: bool) -> Iterator[FieldError]:
    """The faults of the item table that no cell shows alone, such as a row with neither a CARF nor an MTTL."""

    def is_blank(field: str) -> BoolArray:
        return np.isnan(items.numbers(field))

    is_damaged = items.numbers("damage_percent") > 0
    has_no_rate = is_blank("carf_percent") & is_blank("mttl")
    yield from blame_rows("items", "carf_percent", has_no_rate, "is needed, or else an MTTL")
    yield from blame_rows(
        "items", "repair_days", is_damaged & is_blank("repair_days"), "is needed where there is damage"
    )
    if are_chances:
        reason = "must be below 100% to be a chance of loss: a larger CARF means “kept at strength”"
        for field in ("carf_percent", "assault_carf_percent"):
            yield from blame_rows("items", field, items.numbers(field) >= 100, reason)
    if not has_holdings:
        yield from blame_rows(
            "items", "quantity", is_blank("quantity"), "is needed, or else the item's rows in Holdings"
        )
    if has_budget and is_blank("unit_cost").all():
        yield FieldError(("budget",), "cannot be spent until the items have a unit cost")
    if not items.numbers("priority").any():
        yield FieldError(("items", 0, "priority"), "must be above 0 for at least one item")


def check_schedule(schedule: Columns[ScheduleRow]) -> Iterator[FieldError]:
    """The rows of one unit may stand in any order, but must not overlap."""
    unit, start, end = distinct(schedule.texts("unit"))[1], schedule.numbers("from_day"), schedule.numbers("to_day")
    yield from blame_rows("schedule", "to_day", end <= start, "must be later than the row's first day")
    order = np.lexsort((start, unit))
    earlier, later = order[:-1], order[1:]
    same_unit = unit[earlier] == unit[later]
    rows = np.arange(len(schedule))
    repeats = np.isin(rows, later[same_unit & (start[earlier] == start[later])])
    yield from blame_rows("schedule", "from_day", repeats, "is the same in another row for this unit: keep one of them")
    overlaps = np.isin(rows, earlier[same_unit & (end[earlier] > start[later])])
    yield from blame_rows("schedule", "to_day", overlaps, "must not be later than the start of the unit's next row")


def check_size(items: int, units: int, days: int, period_days: int) -> None:
    """Raise `FieldError` if the war has too many days or periods for this many items and units."""
    count, what = max((items, "item"), (units, "unit"))
    if count * days > _MAX_DAILY_CELLS:
        raise FieldError(("days",), f"must be at most {_MAX_DAILY_CELLS // count:,} for {counted(count, what)}")
    most_periods = min(_MAX_PERIODS, _MAX_PERIOD_CELLS // items)
    if days > most_periods * period_days:
        reason = f"must be at least {-(-days // most_periods):,}, since there may be at most {most_periods:,} periods"
        raise FieldError(("period_days",), reason)
