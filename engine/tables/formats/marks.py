"""What a workbook says about its cells beyond their bare values, and putting that back.

A cell shown as 6.5% holds 0.065, and one shown as 00007 holds 7. An error, a formula that was never worked out, and all
but the first of some merged cells arrive empty. Each would be misread in silence.
"""

import re
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from engine.core.numerals import shifted
from engine.core.wording import listed
from engine.tables.grid import Cell, Grid, PaddedCode, Percentage, UncomputedFormula, address, is_blank

Position = tuple[int, int]
"""A row and a column, counted from zero."""

PERCENT = "%"
BUILT_IN_FORMATS = {9: PERCENT, 10: PERCENT}
"""Those of Excel's numbered formats that change what a cell means."""
_LITERALS = re.compile(r'"[^"]*"|\\.|_.')
_PADDING = re.compile(r"0[0\- ]*0")


class MergedArea(NamedTuple):
    """Cells that show one value. All four bounds are inside it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class CellMarks:
    """The marks of one sheet."""

    formats: dict[Position, str] = field(default_factory=dict)
    """As `telling_format` gives them."""
    errors: dict[Position, str] = field(default_factory=dict)
    uncomputed: dict[Position, str] = field(default_factory=dict)
    """The formulas that have no stored value, or only a placeholder."""
    doubtful: list[Position] = field(default_factory=list)
    """The formulas whose 0 may be a placeholder."""
    merged: list[MergedArea] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)


def telling_format(code: str) -> str:
    """`PERCENT`, or a pattern of digits such as 0000-00, or empty text for a number format that is only looks."""
    if "%" in _LITERALS.sub("", code):
        return PERCENT
    pattern = re.sub(r'["\\]', "", code.partition(";")[0])
    return pattern if _PADDING.fullmatch(pattern) else ""


def marked_grid(name: str, rows: list[list[Cell]], marks: CellMarks) -> Grid:
    """The sheet as a spreadsheet program shows it. `rows` are changed in place."""
    for (row, column), pattern in marks.formats.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = _formatted(rows[row][column], pattern)
    for position, formula in marks.uncomputed.items():
        _put(rows, position, UncomputedFormula(f"={formula}"))
    for position, error in marks.errors.items():
        _put(rows, position, error)
    merged = _fill_merged(rows, marks.merged)
    notes = []
    if marks.doubtful:
        cells = listed(address(row + 1, column) for row, column in marks.doubtful)
        notes.append(
            f"The 0 that a formula shows in {cells} may be only a placeholder: no spreadsheet program has worked it "
            "out. If it is, open the workbook in one and save it."
        )
    hidden = frozenset(row + 1 for row in marks.hidden_rows if row < len(rows) and not is_blank(rows[row]))
    return Grid(name, rows, range(1, len(rows) + 1), hidden_lines=hidden, merged_cells=merged, notes=notes)


def _formatted(cell: Cell, pattern: str) -> Cell:
    if isinstance(cell, bool) or not isinstance(cell, (int, float)):
        return cell
    if pattern == PERCENT:
        return Percentage(shifted(cell, 2))
    digits = str(int(cell)).zfill(pattern.count("0"))
    if cell < 0 or cell % 1 or len(digits) > pattern.count("0"):
        return cell
    return PaddedCode.shown_as(cell, pattern.replace("0", "{}").format(*digits))


def _put(rows: list[list[Cell]], position: Position, cell: Cell) -> None:
    """A cell that arrived empty may lie beyond the last that did not."""
    row, column = position
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([""] * (column + 1 - len(rows[row])))
    rows[row][column] = cell


def _fill_merged(rows: list[list[Cell]], areas: list[MergedArea]) -> frozenset[tuple[int, int]]:
    """Copy each area's value into its other cells, and return the line and column of those.

    Text is copied only downwards, since text that spans columns is a heading. An empty row stays empty.
    """
    filled = set()
    for top, left, bottom, right in areas:
        if top >= len(rows) or left >= len(rows[top]) or (value := rows[top][left]) == "":
            continue
        used_rows = [row for row in range(top, min(bottom + 1, len(rows))) if not is_blank(rows[row])]
        last_column = left if isinstance(value, str) else min(right, len(rows[top]) - 1)
        for row, column in product(used_rows, range(left, last_column + 1)):
            if (row, column) != (top, left):
                _put(rows, (row, column), value)
                filled.add((row + 1, column))
    return frozenset(filled)
