"""Failures and suspensions that stand side by side, brought into one column of ages with a status."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engine.core.wording import listed
from engine.tables.draft import Draft
from engine.tables.headers import is_running_total, split_unit
from engine.tables.leftovers import header_words
from engine.tables.numbers import number_in

RUNNING_HEADER = re.compile(
    r"suspen|\bsusp\b|censored|censor(ing)? (time|age)|surviv|unfailed|not failed|non failure|running|withdrawn|^s$"
)
FAILED_HEADER = re.compile(r"fail|^ttf|^f$|deaths|\bdead\b")
_NO_AGE_OR_COUNT = re.compile(r"mode|code|cause|rate|cost|prob|failure (no|number|id)\b|running (total|no|number)")
_NUMBER_OF = re.compile(r"\b(number|no|num|n|count|qty|quantity|frequency)\b")


class _StateColumns(NamedTuple):
    """Where the items of one state are."""

    state: str
    ages: int
    counts: int | None


def stack_failures_and_suspensions(draft: Draft) -> None:
    """Their columns hold ages, each perhaps with a count beside it, or else counts at the age in another column."""
    numeric = [column for column in range(len(draft.columns)) if draft.holds_figures(column)]
    words = {column: header_words(draft, column) for column in numeric if column not in draft.spent}
    named = [column for column, text in words.items() if not _NO_AGE_OR_COUNT.search(text)]
    running = [column for column in named if RUNNING_HEADER.search(words[column])]
    failed = [column for column in named if FAILED_HEADER.search(words[column]) and column not in running]
    states, time = {"failed": failed, "still running": running}, draft.roles.get("time")
    if draft.roles.get("failed") not in (None, *failed, *running):  # Another column gives the status.
        return
    if time is not None and time not in (*failed, *running):
        if len(failed) <= 1 and len(running) <= 1 and _are_counts(draft, [*failed, *running]):
            _stack(draft, [_StateColumns(state, time, columns[0]) for state, columns in states.items() if columns])
    elif failed and any(set(draft.figures(column)) - {0, 1, None} for column in running):
        _stack(draft, [_ages_and_counts(state, columns, words) for state, columns in states.items()])


def _are_counts(draft: Draft, columns: Sequence[int]) -> bool:
    """One column alone is a status, unless it is named as a number and goes above 1."""
    figures = {each for column in columns for each in draft.figures(column) if each is not None}
    if not figures or "count" in draft.roles or any(each % 1 or each < 0 for each in figures):
        return False
    if any(is_running_total(draft.titles[column]) for column in columns):
        return False
    words = header_words(draft, columns[0])
    is_named = re.search(r"failures|deaths", words) or _NUMBER_OF.search(words)
    return len(columns) == 2 or bool(is_named and max(figures) > 1)


def _ages_and_counts(state: str, columns: Sequence[int], words: Mapping[int, str]) -> _StateColumns:
    """A count is named for its state, or stands just after that state's ages."""
    counts = [column for column in columns if _NUMBER_OF.search(words[column])]
    ages = next((column for column in columns if column not in counts), columns[0])
    beside = [ages + 1] if _NUMBER_OF.search(words.get(ages + 1, "")) else []
    return _StateColumns(state, ages, next((column for column in (*counts, *beside) if column != ages), None))


def _stack(draft: Draft, sides: Sequence[_StateColumns]) -> None:
    """A row of the file may give an entry for each state."""
    shares_ages = len({side.ages for side in sides}) == 1

    def has_an_entry(side: _StateColumns, row: int) -> bool:
        has_items = side.counts is not None and number_in(draft.columns[side.counts][row], ".") not in (None, 0)
        return has_items or (not shares_ages and number_in(draft.columns[side.ages][row], ".") is not None)

    entries = [(side, row) for side in sides for row in range(len(draft.lines)) if has_an_entry(side, row)]
    ages = [draft.columns[side.ages][row] for side, row in entries]
    counts = ["" if side.counts is None else draft.columns[side.counts][row] for side, row in entries]
    units = [split_unit(draft.titles[side.ages])[1] for side, _ in entries]
    rows = [row for _, row in entries]

    telling = [(side.counts if shares_ages and side.counts is not None else side.ages, side.state) for side in sides]
    draft.notes.append(
        f"The columns were read with {listed(f'{draft.name(each)} as {state}' for each, state in telling)}."
    )
    empty = sorted(set(range(len(draft.lines))) - set(rows))
    draft.left_out |= {draft.lines[row]: "as holding no item" for row in empty}
    draft.take(rows)
    draft.spent.update(column for side in sides for column in (side.ages, side.counts) if column is not None)
    draft.add_column(draft.titles[sides[0].ages], ages, "time")
    draft.add_column("State", [side.state for side, _ in entries], "failed")
    draft.roles.pop("count", None)
    draft.settled.add("count")
    if any(side.counts is not None for side in sides):
        draft.add_column("Number in state", counts, "count")
    if len(set(units)) > 1:
        draft.add_column("Unit of age", units)
        draft.unit_columns["time"] = len(draft.columns) - 1
        draft.spent.add(len(draft.columns) - 1)
