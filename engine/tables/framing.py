"""From a grid to the first draft of its table: the columns under the header, without the titles and remarks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.core.inputs import FieldSpec
from engine.core.wording import listed, quoted
from engine.tables.draft import Draft
from engine.tables.grid import Cell, Grid, check_size, column_index, is_blank, text_of
from engine.tables.header_rows import HeaderRows, find_header, joined_header
from engine.tables.options import ChoiceError, ReadOptions

NO_HEADER = "none"
ABOVE_THE_HEADER, AS_A_REMARK = "as standing above the header", "as a remark"
REPEATED_HEADER = "as repeating the header"
_REMARK = re.compile(r"#(?![A-Z/0]+[!?]|N/A)|//|\*|```|(?i:source|notes?)\b.*:")
_RULE_STROKES = frozenset("-–—=_")
_RANGE = re.compile(r"([A-Z]{0,3})(\d{0,7}):([A-Z]{0,3})(\d{0,7})")
_ROWS_IN_A_BLOCK = 1000


def cropped(grid: Grid, options: ReadOptions) -> Grid:
    """The grid with every cell outside the analyst's range emptied, so that the others keep their addresses.

    A range is written as in a spreadsheet, and any of its bounds may be left open: B3:F40, B3:F, 3:40 or B:F.
    """
    if not (answer := options.answers.get("range")):
        return grid
    found = _RANGE.fullmatch(answer.upper().replace("$", "").replace(" ", ""))
    if found is None:
        raise ChoiceError(f"The range must be written like B3:F40, B3:F or 3:40, not {quoted(answer)}.", answer="range")
    left, right = column_index(found[1] or "A"), column_index(found[3]) + 1 if found[3] else None
    lines = range(int(found[2] or 1), int(found[4] or max(grid.lines, default=0)) + 1)
    rows: list[Sequence[Cell]] = [
        [*[""] * min(left, len(row)), *row[left:right]] if line in lines else []
        for row, line in zip(grid.rows, grid.lines, strict=True)
    ]
    if all(map(is_blank, rows)):
        raise ChoiceError(f"There is nothing in the range {answer}.", answer="range")
    return replace(grid, rows=rows)


def chosen_header(grid: Grid, fields: Mapping[str, FieldSpec], options: ReadOptions) -> HeaderRows:
    """The lines that the analyst has named, such as 3 or 2-4, or else those that are found."""
    named = list(options.columns.values())
    if not (answer := options.answers.get("header", "").strip().casefold()):
        return find_header(grid, fields, named)
    if answer == NO_HEADER:
        return joined_header(grid, range(0), fields)
    found = re.fullmatch(r"(\d{1,7})(?: ?[-–:] ?(\d{1,7}))?", answer)
    lines = range(int(found[1]), int(found[2] or found[1]) + 1) if found else range(0)
    rows = [index for index, line in enumerate(grid.lines) if line in lines]
    if not 0 < len(rows) <= 10 or all(is_blank(grid.rows[index]) for index in rows):
        message = (
            f"The header must be a few lines that hold something, such as 3 or 2-4, or none, not {quoted(answer)}."
        )
        raise ChoiceError(message, answer="header")
    return joined_header(grid, range(rows[0], rows[-1] + 1), fields, named)


def header_in(grid: Grid, fields: Mapping[str, FieldSpec], options: ReadOptions) -> HeaderRows:
    """For trying a table against a sheet. The analyst's range and header may be meant for another, and not fit."""
    try:
        return chosen_header(cropped(grid, options), fields, options)
    except ChoiceError:
        return find_header(grid, fields, list(options.columns.values()))


def frame_table(
    whole: Grid, fields: Mapping[str, FieldSpec], options: ReadOptions, header: HeaderRows | None = None
) -> Draft:
    """The table in a grid, under this header or else the one that is chosen or found."""
    grid = cropped(whole, options)
    header = header or chosen_header(grid, fields, options)
    body = [index for index in range(header.rows.stop, len(grid.rows)) if not is_blank(grid.rows[index])]
    left_out: dict[str, list[int]] = {}
    if grid is not whole:
        emptied = (index for index, row in enumerate(grid.rows) if is_blank(row))
        left_out["as lying outside the range"] = [index for index in emptied if not is_blank(whole.rows[index])]
    if header.rows:
        above = range(header.rows.start)
        header_rows = [grid.rows[index] for index in header.rows]
        left_out[ABOVE_THE_HEADER] = [index for index in above if not is_blank(grid.rows[index])]
        left_out[REPEATED_HEADER] = [index for index in body if grid.rows[index] in header_rows]
        if sum(map(bool, header.titles)) > 1:
            left_out["as a ruled line"] = [index for index in body if _is_a_rule(grid.rows[index])]
            left_out[AS_A_REMARK] = _remarks(grid, body)
    reasons = {grid.lines[index]: why for why, indices in left_out.items() for index in indices}
    kept = [index for index in body if grid.lines[index] not in reasons] if reasons else body
    draft = draft_of(
        replace(grid, rows=whole.rows), fields, options, [grid.rows[index] for index in kept], header.titles
    )
    draft.lines, draft.left_out = [grid.lines[index] for index in kept], reasons
    draft.header_lines = [grid.lines[index] for index in header.rows if not is_blank(grid.rows[index])]
    if len(header.rows) > 1:
        draft.notes.append(f"Lines {listed(f'{line:,}' for line in draft.header_lines)} were joined into one header.")
    if header.rows and grid.delimiter:
        draft.obstacles += _overflowing(draft, len(header.titles))
    return draft


def draft_of(
    grid: Grid,
    fields: Mapping[str, FieldSpec],
    options: ReadOptions,
    rows: Sequence[Sequence[Cell]],
    titles: Sequence[str] = (),
) -> Draft:
    """A draft of these rows, which are taken to be the grid's first."""
    width = max(len(titles), max(map(len, rows), default=0))
    check_size(len(rows), width)
    columns = _columns_of(rows, width, is_text=bool(grid.delimiter))
    padded = [*titles, *[""] * (width - len(titles))]
    return Draft(grid, dict(fields), options, padded, columns, list(grid.lines[: len(rows)]))


def _columns_of(rows: Sequence[Sequence[Cell]], width: int, *, is_text: bool) -> list[list[Cell]]:
    """The cells by column.

    A long table outgrows the processor's cache, and its cells lie in memory row by row. So it is turned a
    block at a time, and text is copied so that each column's cells lie together for the passes to come.
    """
    columns: list[list[Cell]] = [[] for _ in range(width)]
    for start in range(0, len(rows), _ROWS_IN_A_BLOCK):
        block = rows[start : start + _ROWS_IN_A_BLOCK]
        for index, column in enumerate(columns):
            cells: list[Any] = [row[index] if index < len(row) else "" for row in block]
            copied = "\0".join(cells).split("\0") if is_text else cells
            column += copied if len(copied) == len(cells) else cells
    return columns


def filled_texts(row: Sequence[Cell]) -> list[str]:
    """The cells of a row that hold something, as text."""
    return [text for cell in row if (text := text_of(cell))]


def _is_a_rule(row: Sequence[Cell]) -> bool:
    """Whether a row is only a ruled line, or the dashes of a row of units."""
    first = row[0] or next(filter(None, row), "")
    return (
        isinstance(first, str) and first[:1] in _RULE_STROKES and _RULE_STROKES.issuperset("".join(filled_texts(row)))
    )


def _remarks(grid: Grid, body: Sequence[int]) -> list[int]:
    """Rows of one cell that are marked as remarks, or that stand apart below the table."""
    marked = [
        index
        for index in body
        if isinstance(first := grid.rows[index][0], str)
        and _REMARK.match(first)
        and len(filled_texts(grid.rows[index])) == 1
    ]
    end = len(body)
    while end > 1 and len(filled_texts(grid.rows[body[end - 1]])) == 1:
        end -= 1
    apart = next((row for row in range(end, len(body)) if body[row] > body[row - 1] + 1), len(body))
    return sorted({*marked, *body[apart:]})


def _overflowing(draft: Draft, width: int) -> list[str]:
    """A row longer than the header has had a cell split in two, and everything after it has shifted."""
    for row, cells in enumerate(zip(*draft.columns[width:], strict=True)):
        if not is_blank(cells):
            count = width + max(index for index, cell in enumerate(cells, start=1) if text_of(cell))
            return [
                f"Line {draft.lines[row]:,} has {count} cells, but the header has {width}. A name or number that holds "
                "the separator needs quotation marks round it."
            ]
    return []


def left_out_notes(grid: Grid, left_out: Mapping[int, str]) -> list[str]:
    """A note for each reason, which names its lines and quotes the first."""
    by_reason: dict[str, list[int]] = {}
    for line, why in left_out.items():
        by_reason.setdefault(why, []).append(line)
    notes = []
    for why, lines in by_reason.items():
        numbers = listed(f"{line:,}" for line in lines)
        subject = f"Line {numbers} was" if len(lines) == 1 else f"Lines {numbers} were"
        first = grid.row_at(lines[0])
        notes.append(f"{subject} left out {why}: {quoted(' '.join(filled_texts(first)))}.")
    return notes
