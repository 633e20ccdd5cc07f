"""A table as CSV, or as the tab-separated cells that spreadsheets paste."""

import csv
import io

from engine.core.table import Column, Scalar, Table
from engine.core.wording import exact
from engine.tables.safe_text import guarded


def csv_bytes(table: Table, marking: str = "") -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for its own code page."""
    text = delimited(table, ",")
    if marking:
        banner = _lines([[guarded(marking)]], ",")
        text = f"{banner}{text}\r\n{banner}"
    return text.encode("utf-8-sig", "replace")


def delimited(table: Table, delimiter: str, *, header: bool = True, decimal_mark: str = ".") -> str:
    columns = [_texts(column, decimal_mark) for column in table.columns]
    captions = [[guarded(column.caption) for column in table.columns]] if header else []
    return _lines([*captions, *map(list, zip(*columns, strict=True))], delimiter)


def _lines(rows: list[list[str]], delimiter: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def _texts(column: Column, decimal_mark: str) -> list[str]:
    def text(row: int, cell: Scalar) -> str:
        if cell is None or isinstance(cell, str):
            return guarded(cell or "")
        if isinstance(cell, bool):
            return "yes" if cell else "no"
        digits = f"{exact(100 * cell)}%" if column.style_at(row).percent else exact(cell)
        if digits.rstrip("%")[-4:-3] == ".":  # 1.234 could be read as a thousand and more; 1.2340 cannot.
            digits = digits.replace("%", "0%") if "%" in digits else digits + "0"
        return digits.replace(".", decimal_mark)

    return [text(row, cell) for row, cell in enumerate(column.plain_cells())]
