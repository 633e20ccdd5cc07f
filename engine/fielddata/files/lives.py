"""The shapes of a record of lives, such as those of Minitab, Weibull++, reliability and lifelines."""

import re

from engine.fielddata.files.inspections import settle_intervals
from engine.fielddata.files.suspensions import FAILED_HEADER, RUNNING_HEADER, stack_failures_and_suspensions
from engine.tables.draft import Draft
from engine.tables.headers import is_running_total
from engine.tables.leftovers import header_words
from engine.tables.running_totals import difference, is_taken_as_running

QUESTIONS = ("inspections",)

_ENTRY = re.compile(r"\b(entry|entered|truncat\w*)\b(?! (no|number|id)\b)")
_SERIAL = re.compile(r"^(id|serial|unit|engine|system|machine|vehicle|aircraft|asset)( (id|no|number))?$")
_MAY_COUNT = ("no", "num", "weight")
"""Headers for a count, or for something else. A serial number would not repeat."""
_PLUS = re.compile(r" *([\d.,]+ ?\+|> ?[\d.,]+) *")


def arrange_lives(draft: Draft) -> None:
    """Bring failures and suspensions that stand side by side into one column, and settle any intervals."""
    if "time" not in draft.options.columns or "failed" not in draft.options.columns:
        stack_failures_and_suspensions(draft)
    settle_intervals(draft)
    _read_plus_signs(draft)
    for column in draft.leftover:
        _consider_leftover(draft, column)
    if (
        draft.is_open("failed")
        and "time" in draft.roles
        and RUNNING_HEADER.search(header_words(draft, draft.roles["time"]))
    ):
        text = f"The only times are under {draft.name(draft.roles['time'])}, and would all be taken as failures."
        draft.obstacles.append(f"{text} Say which column is the status (failed), or that none is.")


def _consider_leftover(draft: Draft, column: int) -> None:
    words = header_words(draft, column)
    if _ENTRY.search(words) and any(draft.figures(column)):
        draft.ask_to_ignore(column, "each item's age when its record began. Without it the life comes out too long")
    elif not draft.holds_figures(column):
        return
    elif "at risk" in words and ("failed" not in draft.roles or len(draft.tally(draft.roles["failed"])) == 1):
        draft.ask_to_ignore(column, "how many were running. Without the survivors the life comes out too short")
    elif draft.is_open("count") and is_running_total(draft.titles[column]) and _counts_failures(draft, column):
        draft.roles["count"] = column
    elif draft.is_open("count") and words in _MAY_COUNT and 1 < len(draft.tally(column)) < len(draft.lines):
        draft.ask_for_column("count", [column])


def _read_plus_signs(draft: Draft) -> None:
    """Books and R write 300+, or >300, for an item that was still running at 300."""
    if "time" not in draft.roles or not draft.is_open("failed"):
        return
    column = draft.roles["time"]
    cells = draft.columns[column]
    marked = {cell for cell in set(cells) if isinstance(cell, str) and _PLUS.fullmatch(cell)}
    if marked:
        ages = [str(cell).strip(" +>") if cell in marked else cell for cell in cells]
        draft.spent.add(column)
        draft.add_column(draft.titles[column], ages, "time")
        draft.add_column("Plus sign", ["still running" if cell in marked else "failed" for cell in cells], "failed")


def finish_lives(draft: Draft) -> None:
    """An item that has not yet run tells nothing. The unit of time comes from the file."""
    column = draft.roles.get("count")
    if column is not None and is_running_total(draft.titles[column]) and "time" in draft.roles:
        draft.take(sorted(range(len(draft.rows)), key=lambda row: _number(draft.rows[row].get("time"))))
        if is_taken_as_running(draft, column, is_evident=True):
            difference(draft, "count")
    unused = [row for row, life in enumerate(draft.rows) if life.get("time") == 0 and life.get("failed") is False]
    draft.leave_out(unused, "as still running at age 0, which tells nothing")
    if unit := draft.usage_units.get("time"):
        draft.suggested["time_unit"] = unit
    _ask_about_repairs(draft)


def _number(value: object) -> float:
    return value if isinstance(value, (int, float)) else 0


def _counts_failures(draft: Draft, column: int) -> bool:
    figures = [each for each in draft.figures(column) if each is not None]
    words = header_words(draft, column)
    is_share = re.search(r"percent|prob|fraction|hazard|hours|time", words) or "%" in draft.titles[column]
    return bool(figures and FAILED_HEADER.search(words) and not is_share) and not any(each % 1 for each in figures)


def _ask_about_repairs(draft: Draft) -> None:
    """A serial that fails several times, at rising ages and before its record ends, has been repaired."""
    for column in draft.leftover:
        if not _SERIAL.search(header_words(draft, column)) or len(draft.tally(column)) == len(draft.rows):
            continue
        records: dict[str, list[tuple[float, bool]]] = {}
        for serial, life in zip(draft.texts(column), draft.rows, strict=True):
            records.setdefault(serial, []).append((_number(life.get("time")), life.get("failed", True) is True))
        several = [[failed for _, failed in sorted(record)] for record in records.values() if len(record) > 1]
        if len(several) > 1 and all(all(states[:-1]) and not states[-1] for states in several):
            meaning = "platforms that were repaired and went on, so that the times are ages and not lives"
            draft.ask_to_ignore(column, meaning)
