"""A table as it stands in a file or on the clipboard: rows of cells, with no meaning yet."""

import datetime
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, reduce
from typing import Literal, Self

from engine.core.errors import InputError
from engine.core.wording import exact, quoted
from engine.tables.options import Question

MAX_BYTES = 100 * 2**20
MAX_ROWS = 1_000_000
MAX_CELLS = 30_000_000

Cell = str | float | bool | datetime.date | datetime.time | datetime.timedelta
"""An empty cell is the empty string."""

ERRORS = frozenset({"#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#SPILL!", "#CALC!"})
"""What a spreadsheet shows for a formula that has failed."""


class Percentage(float):
    """A workbook cell that is shown with a percent sign. 6.5% is held as 6.5."""


class PaddedCode(float):
    """A workbook's number that is shown with leading zeros, as 7 is by 00007."""

    text: str

    @classmethod
    def shown_as(cls, value: float, text: str) -> Self:
        code = cls(value)
        code.text = text
        return code


class UncomputedFormula(str):
    """A workbook's formula whose value was never worked out."""


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    """The sheet's name, if it is one."""
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    """The line of the file, or row of the sheet, on which each row begins."""
    delimiter: str = ""
    percent_cells: Literal["marked", "unknown"] = "marked"
    """Whether a cell shown as 6.5% is sure to arrive with its percent sign, and not as 0.065."""
    questions: Sequence[Question] = field(default_factory=tuple)
    notes: Sequence[str] = ()
    hidden_lines: frozenset[int] = frozenset()
    """The rows that hold something, and are hidden or filtered out."""
    merged_cells: frozenset[tuple[int, int]] = frozenset()
    """The line and column of each cell that has taken its value from one with which it is merged."""

    def row_at(self, line: int) -> Sequence[Cell]:
        """The row that begins on this line."""
        return self.rows[bisect_left(self.lines, line)]


def text_of(cell: Cell) -> str:
    """A cell as text. The code 10 in a workbook reads "10", not "10.0"."""
    if isinstance(cell, str):
        return cell.replace("\u00a0", " ").strip()
    if isinstance(cell, PaddedCode):
        return cell.text
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, float):
        return exact(cell) + ("%" if isinstance(cell, Percentage) else "")
    return str(cell)


def is_faulty(cell: Cell) -> bool:
    """Whether a cell is an error, or a formula that has no value."""
    return cell in ERRORS or isinstance(cell, UncomputedFormula)


def is_blank(row: Sequence[Cell]) -> bool:
    """Whether a row holds nothing but spaces."""
    if row and row[0] and str(row[0]).strip():  # Spares nearly every row the full search.
        return False
    return all(isinstance(cell, str) and not cell.strip() for cell in row)


def column_letters(column: int) -> str:
    """A column, counted from zero, as a spreadsheet names it."""
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


@cache
def column_index(letters: str) -> int:
    """The column, counted from zero, that a spreadsheet calls by these capitals."""
    return reduce(lambda number, letter: 26 * number + ord(letter) - ord("A") + 1, letters, 0) - 1


def address(line: int, column: int) -> str:
    """A cell as a spreadsheet names it: "C7"."""
    return f"{column_letters(column)}{line}"


def check_size(rows: int, columns: int = 1, sheet: str = "") -> None:
    """Raise InputError if a table has more rows or cells than the limits allow."""
    subject = f"The sheet {quoted(sheet)}" if sheet else "The table"
    if rows > MAX_ROWS + 1:
        raise InputError(f"{subject} has more than {MAX_ROWS:,} rows, which is the limit.")
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{subject} spans more than {MAX_CELLS:,} cells, which is the limit. Look for a stray cell far "
            "below it or to its right."
        )
