"""A table as it stands in a file or on the clipboard: rows of cells, with no meaning yet."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from engine.core.errors import InputError
from engine.core.wording import exact
from engine.tables.options import Question

MAX_BYTES = 100 * 2**20
MAX_ROWS = 1_000_000
MAX_CELLS = 30_000_000

Cell = str | float | bool | datetime.date | datetime.time | datetime.timedelta
"""An empty cell is the empty string."""


class Percentage(float):
    """A workbook cell that is shown with a percent sign. 6.5% is held as 6.5."""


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


def text_of(cell: Cell) -> str:
    """A cell as text. The code 10 in a workbook reads "10", not "10.0"."""
    if isinstance(cell, str):
        return cell.replace("\u00a0", " ").strip()
    if isinstance(cell, float):
        return exact(cell) + ("%" if isinstance(cell, Percentage) else "")
    return str(cell)


def is_blank(row: Sequence[Cell]) -> bool:
    """Whether a row holds nothing but spaces."""
    if row and row[0] and str(row[0]).strip():  # Spares nearly every row the full search.
        return False
    return all(isinstance(cell, str) and not cell.strip() for cell in row)


def check_size(rows: int, columns: int = 1) -> None:
    """Raise InputError if a table has more rows or cells than the limits allow."""
    if rows > MAX_ROWS + 1:
        raise InputError(f"The table has more than {MAX_ROWS:,} rows, which is the limit.")
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table spans more than {MAX_CELLS:,} cells, which is the limit. Look for a stray cell far "
            "below it or to its right."
        )
