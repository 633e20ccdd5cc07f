"""What a table's columns and blanks say about a row that may be a total."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from engine.core.inputs import Form
from engine.core.wording import listed, quoted
from engine.tables.draft import Draft, needed_fields
from engine.tables.framing import filled_texts
from engine.tables.options import Question
from engine.tables.totals.sums import RunSums

AS_A_TOTAL = "as a total"


def unfinished_rows(draft: Draft) -> set[int]:
    """The rows that would be refused for want of a cell."""
    rows: set[int] = set()
    for names in needed_fields(draft.fields):
        if columns := [draft.roles[name] for name in names if name in draft.roles]:
            rows |= set.intersection(*(_blank_rows(draft, column) for column in columns))
    return rows


def _blank_rows(draft: Draft, column: int) -> set[int]:
    return set(draft.rows_with(column, ("", "-", "–", "—")))


def columns_of_form(draft: Draft, *forms: Form) -> list[int]:
    """The columns whose fields have one of these forms."""
    return [column for name, column in draft.roles.items() if draft.fields[name].form in forms]


def figure_columns(draft: Draft) -> list[int]:
    """Those of the numeric fields or, where none has a column yet, all that hold numbers."""
    return columns_of_form(draft, Form.NUMBER, Form.WHOLE) or [
        each for each in draft.leftover if draft.holds_figures(each)
    ]


def amount_columns(draft: Draft) -> list[int]:
    """The columns whose figures add up."""
    return [column for name, column in draft.roles.items() if draft.fields[name].about.adds_up]


def run_sums(draft: Draft, candidates: Iterable[int]) -> RunSums:
    """A run of rows ends at a candidate, or where a line has been passed over."""
    gaps = [row for row, (above, line) in enumerate(pairwise(draft.lines), start=1) if line > above + 1]
    costs = [column for name, column in draft.roles.items() if draft.fields[name].about.measure]
    summed = [*amounts, *costs] if (amounts := amount_columns(draft)) else figure_columns(draft)
    return RunSums([draft.columns[column] for column in summed], set(candidates), gaps)


def rows_lacking_the_usual(draft: Draft, rows: set[int], columns: Iterable[int]) -> set[int]:
    """Those of `rows` that are blank in a column which all the other rows fill."""
    blanks = (_blank_rows(draft, column) for column in columns)
    return set().union(*(each for each in blanks if each <= rows and len(each) < len(draft.lines)))


def is_taken_for_totals(draft: Draft, rows: Sequence[int], why: str, assumed: str | None = None) -> bool:
    """Put the question of these rows. `why` continues their description."""
    first = quoted(" ".join(filled_texts([column[rows[0]] for column in draft.columns])))
    lines = listed(f"{draft.lines[row]:,}" for row in rows)
    subject = f"Line {lines}, {first}," if len(rows) == 1 else f"Each of lines {lines}, such as {first},"
    options = {"totals": "leave it out as a total", "rows": "count it like any other row"}
    return draft.ask(Question("sums", f"{subject} {why}.", options, assumed)) == "totals"
