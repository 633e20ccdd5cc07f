"""Amounts that a table gives as running totals, turned back into each row's own."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from engine.core.inputs import Form
from engine.core.wording import given
from engine.tables.draft import Draft
from engine.tables.headers import is_running_total
from engine.tables.numbers import worked_out
from engine.tables.options import Question

USUAL_FIRST_TOTAL = 3
"""A first total of more than this many times the largest rise includes what came before the table."""


def is_taken_as_running(draft: Draft, column: int, *, is_evident: bool) -> bool:
    """Put the question of a column that is headed as a running total, or looks like one."""
    text = f"The column {draft.name(column)} {'is given as' if is_evident else 'never falls, like'} a running total."
    options = {"totals": "each figure includes those before it", "each": "each figure is its own row's"}
    return draft.ask(Question("running", text, options, "totals" if is_evident else None)) == "totals"


def never_falls(figures: Sequence[float], least: int) -> bool:
    """Whether there are at least so many figures, and they rise at most steps and fall at none."""
    steps = [later - earlier for earlier, later in pairwise(figures)]
    return len(figures) >= least and min(steps) >= 0 and 2 * sum(map(bool, steps)) > len(steps)


def difference_headed_totals(draft: Draft) -> None:
    """For every amount whose header says that it is a running total."""
    for name, column in draft.roles.items():
        about = draft.fields[name].about
        is_headed = about.adds_up and is_running_total(draft.titles[column]) and not is_running_total(about.label)
        if is_headed and "running" not in draft.questions and is_taken_as_running(draft, column, is_evident=True):
            difference(draft, name)


def difference(draft: Draft, name: str) -> None:
    """Put each rise of a field in place of its total, series by series."""
    for rows in series_in_order(draft, name):
        totals = [draft.rows[row][name] for row in rows]
        rises = [worked_out(later - earlier) for earlier, later in pairwise(totals)]
        for row, rise in zip(rows[1:], rises, strict=True):
            if rise < 0:
                where = f"under {draft.name(draft.roles[name])} falls by {given(-rise)} on line {draft.lines[row]:,}"
                draft.obstacles.append(f"The running total {where}. Mend it, or keep only one series.")
                return
            draft.rows[row][name] = rise
        spec = draft.fields[name]
        if rises and spec.default is None and not spec.required and totals[0] > USUAL_FIRST_TOTAL * max(rises):
            del draft.rows[rows[0]][name]
            draft.notes.append(f"The total on line {draft.lines[rows[0]]:,} includes an earlier time, and is not used.")


def series_in_order(draft: Draft, name: str) -> Iterator[list[int]]:
    """The rows that have a number in a field. A name that repeats is a series, and each is put in order of its days."""
    rows = [row for row, entry in enumerate(draft.rows) if isinstance(entry.get(name), (int, float))]
    day = next((each for each, spec in draft.fields.items() if spec.about.day_zero), "")
    if all(isinstance(draft.rows[row].get(day), (int, float)) for row in rows):
        rows.sort(key=lambda row: draft.rows[row][day])
    key = next((each for each in draft.fields if each in draft.roles and draft.fields[each].form is Form.TEXT), "")
    series: dict[object, list[int]] = {}
    for row in rows:
        series.setdefault(draft.rows[row].get(key), []).append(row)
    yield from series.values() if day or len(series) < len(rows) else [rows]
