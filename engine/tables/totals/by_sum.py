"""Totals that have no label, and are known only by being sums."""

import re
from collections import Counter

from engine.core.inputs import Form
from engine.core.numerals import DecimalMark
from engine.tables.draft import Draft, needed_fields
from engine.tables.grid import text_of
from engine.tables.numbers import number_in
from engine.tables.totals.evidence import (
    AS_A_TOTAL,
    amount_columns,
    columns_of_form,
    figure_columns,
    is_taken_for_totals,
    rows_lacking_the_usual,
    run_sums,
    unfinished_rows,
)
from engine.tables.totals.sums import RunSums, heads_of_groups

_COLLECTIVE = re.compile(
    r"(?i)(all(?![- ]?(terrain|purpose|weather|wheel))|whole|entire|overall|combined|everything|tot|ttl)\b.*"
    r"|(the )?(force|fleet|battalion|brigade|regiment|division)"
)
_MIN_ROWS_IN_A_SUM = 3
"""A complete row that equals the sum of fewer is taken for a coincidence, and only noted."""
_LEAST_NAMELESS_TOTAL = 20
"""Among small counts, one is too often the sum of the others."""


def leave_out_unfinished_sums(draft: Draft) -> None:
    """Rows that could not be used as entries anyway. One entry alone has a subtotal only where others have too."""
    if unfinished := unfinished_rows(draft):
        sums = run_sums(draft, unfinished)
        summed = {row: sums.rows_summed(row) for row in unfinished}
        least = 1 if max(summed.values()) > 1 else 2
        totals = {row for row, count in summed.items() if count >= least}
        draft.leave_out(totals - _with_figures_of_their_own(draft, totals), AS_A_TOTAL)


def _with_figures_of_their_own(draft: Draft, rows: set[int]) -> set[int]:
    """Those that give a needed rate or time which is no sum. Such a row is an entry with a cell missing."""
    needed = {draft.roles[name] for names in needed_fields(draft.fields) for name in names if name in draft.roles}
    amounts, entries = amount_columns(draft), set()
    for column in needed.intersection(figure_columns(draft)).difference(amounts) if amounts and rows else ():
        figures, sums = draft.figures(column), RunSums([draft.columns[column]], rows, gaps=())
        entries |= {row for row in rows if figures[row] and not sums.rows_summed(row)}
    return entries


def ask_about_whole_sums(draft: Draft) -> None:
    """Complete rows with no label, each the sum of a group, where the groups account for the whole table."""
    amounts, names = amount_columns(draft), columns_of_form(draft, Form.TEXT)
    is_named = bool(amounts and names)
    columns = amounts if is_named else figure_columns(draft)
    found = Counter(_heads(draft, column) for column in columns)
    heads, agreeing = next(((heads, count) for heads, count in found.most_common() if heads), ((), 0))
    if not heads:
        return
    filled = [figures for figures in map(draft.figures, columns) if figures[heads[0]]]
    if not filled or 2 * agreeing <= len(filled):  # A total would sum the other columns too.
        return
    members = sum(map(any, zip(*filled, strict=True))) - len(heads)
    marks = columns_of_form(draft, Form.DATE, Form.FLAG)
    lacks_a_mark = bool(rows_lacking_the_usual(draft, set(heads), marks))
    if marks and not lacks_a_mark:  # A row with a date or a status is a record of its own.
        return
    is_telling = members >= _MIN_ROWS_IN_A_SUM + (not is_named and not lacks_a_mark)
    is_collective = any(_COLLECTIVE.fullmatch(text_of(draft.columns[each][row])) for each in names for row in heads)
    is_large = max(figures[heads[0]] or 0 for figures in filled) >= _LEAST_NAMELESS_TOTAL
    is_named_as_one = is_collective and (is_named or is_telling or agreeing > 1)
    is_borne_out = is_telling and (lacks_a_mark or (agreeing > 1 and bool(names)))
    if is_named_as_one or is_borne_out:
        assumed = "totals"
    elif is_telling and (is_named or is_large):
        assumed = None
    elif is_named:
        assumed = "rows"
    else:
        return
    if is_taken_for_totals(draft, heads, "is the sum of other rows", assumed):
        draft.leave_out(heads, AS_A_TOTAL)


def _heads(draft: Draft, column: int) -> tuple[int, ...]:
    cells = draft.columns[column]

    def under(mark: DecimalMark) -> tuple[int, ...]:
        def figure(row: int) -> float:
            return value if isinstance(value := number_in(cells[row], mark), float) else 0.0

        return heads_of_groups(figure, len(cells))

    return under(".") or under(",")
