"""Headings among a table's rows. Each is left out, and its text fills a new column for the rows beneath it."""

from itertools import pairwise

from engine.core.inputs import Form
from engine.core.joins import folded
from engine.core.wording import counted, quoted
from engine.tables.dates import day_number, is_written_date, month_in
from engine.tables.draft import Draft
from engine.tables.framing import REPEATED_HEADER
from engine.tables.grid import ERRORS, Cell, UncomputedFormula, text_of
from engine.tables.numbers import is_figure, number_in
from engine.tables.options import Question
from engine.tables.totals.evidence import unfinished_rows

SECTION = "Section"


def leave_out_headings(draft: Draft, *, only_in_other_columns: bool, parent_field: str = "") -> None:
    """A row with one cell of words is a heading if it stands where headings do. Elsewhere it may be unfinished.

    One that another row names as its parent is neither: the top of a tree may need nothing but its name.
    """
    lone = _lone_texts(draft) if draft.header_lines else {}
    if lone and parent_field in draft.roles:
        parents = set(map(folded, draft.tally(draft.roles[parent_field])))
        lone = {row: (column, text) for row, (column, text) in lone.items() if folded(text) not in parents}
    if not lone:
        return
    roles = {column: draft.fields[name] for name, column in draft.roles.items()}
    unfinished = unfinished_rows(draft)
    after_gap = {row for row, (above, line) in enumerate(pairwise(draft.lines), start=1) if line > above + 1}
    headings: list[int] = []
    doubted: list[int] = []
    for row, (column, text) in lone.items():
        is_name = column in roles and roles[column].form is Form.TEXT
        if column in roles and (only_in_other_columns or (column > 0 and not is_name)):
            continue
        if is_name and row not in unfinished and not _is_unlike_the_names(draft, column, text, lone):
            continue
        is_placed = (
            row in after_gap
            or draft.left_out.get(draft.lines[row] + 1) == REPEATED_HEADER
            or text.endswith(":")
            or column not in roles
        )
        is_sure = 0 in lone or is_placed or (is_name and row not in unfinished)
        (headings if is_sure else doubted).append(row)
    if doubted and len(draft.columns) > 1:
        others = f", like {counted(len(doubted) - 1, 'other')}" if len(doubted) > 1 else ""
        text = f"Line {draft.lines[doubted[0]]:,} holds nothing but {quoted(lone[doubted[0]][1])}{others}."
        options = {"headings": "leave it out as a heading", "rows": "it is a row that needs finishing"}
        headings += doubted if draft.ask(Question("headings", text, options)) == "headings" else []
    if headings:
        _add_sections(draft, {row: lone[row][1].rstrip(": ") for row in headings})
        draft.leave_out(headings, "as a heading")


def _lone_texts(draft: Draft) -> dict[int, tuple[int, str]]:
    """By row, the column and the text of the rows that hold only words in one cell, and have an entry below."""
    fullest = sorted(range(len(draft.columns)), key=lambda column: draft.columns[column].count(""))
    if len(fullest) == 1:
        rows = list(range(len(draft.lines))) if draft.holds_figures(0) else []
    else:  # Such a row is blank in one of any two columns.
        rows = sorted({*draft.rows_with(fullest[0], ("",)), *draft.rows_with(fullest[1], ("",))})
    if not any(map(draft.holds_figures, fullest)) and not any(spec.form is Form.DATE for spec in draft.fields.values()):
        return {}
    lone = {}
    for row in rows:
        filled = [(column, cells[row]) for column, cells in enumerate(draft.columns) if cells[row] != ""]
        if len(filled) == 1 and _is_words(filled[0][1]):
            lone[row] = filled[0][0], text_of(filled[0][1])
    last_entry = next((row for row in reversed(range(len(draft.lines))) if row not in lone), 0)
    return {row: found for row, found in lone.items() if row < last_entry}


def _is_words(cell: Cell) -> bool:
    if not isinstance(cell, str) or isinstance(cell, UncomputedFormula) or not any(map(str.isalpha, cell)):
        return False
    text = cell.strip()
    is_value = text in ERRORS or is_figure(text) or number_in(text, ".") is None or day_number(text) is not None
    return not (is_value or is_written_date(text))


def _is_unlike_the_names(draft: Draft, column: int, text: str, lone: dict[int, tuple[int, str]]) -> bool:
    """Where a name alone makes a row, as a month with no report does, a heading must be told from the names."""
    names = [text_of(cell) for row, cell in enumerate(draft.columns[column][:200]) if row not in lone]
    are_numbered = all(any(map(str.isdigit, name)) for name in names)
    if are_numbered or any(month_in(f"{name} 2000") for name in names):
        return are_numbered and not any(map(str.isdigit, text))
    return 0 in lone and len(lone) > 1


def _add_sections(draft: Draft, headings: dict[int, str]) -> None:
    cells, heading = [], ""
    for row in range(len(draft.lines)):
        heading = headings.get(row, heading)
        cells.append(heading)
    draft.add_column(SECTION if SECTION not in draft.titles else f"{SECTION} heading", cells)
