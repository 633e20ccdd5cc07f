"""Tables as an Excel workbook, one to a sheet, with real numbers and no formulas."""

import io
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count

import xlsxwriter

from engine.core.progress import Progress
from engine.core.table import Column, Scalar, Style, Table
from engine.core.wording import decimal_places, printable

_MAX_SHEET_NAME_LETTERS = 31
_ROWS_MEASURED = 200
_LINE_HEIGHT = 15
_CENTRED_AND_BOLD = "&C&B"
_MAX_PRINTED_MARKING_LETTERS = 125
"""Excel allows a header 255 characters, and a letter can take two."""


@dataclass(frozen=True)
class Sheet:
    table: Table
    name: str
    heading: str = ""


def workbook_bytes(sheets: Sequence[Sheet], marking: str = "", progress: Progress | None = None) -> bytes:
    data, progress = io.BytesIO(), progress or Progress()
    book = xlsxwriter.Workbook(data, {"in_memory": True})
    writer, done = _SheetWriter(book, marking), 0
    cells = sum(sheet.table.row_count * len(sheet.table.columns) for sheet in sheets)
    for sheet in sheets:
        for written in writer.add(sheet):
            done += written
            progress.advance(0.7 * done / max(cells, 1))  # The rest is packing the file.
    book.close()
    return data.getvalue()


class _SheetWriter:
    def __init__(self, book: xlsxwriter.Workbook, marking: str) -> None:
        self._book, self._marking = book, marking
        self._names = {"history"}  # Excel keeps this one for itself.
        self._bold = book.add_format({"bold": True})
        header = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E8EEF3", "bottom": 1}
        self._headers = {
            side: book.add_format({**header, "align": side, "indent": int(side == "left")})
            for side in ("left", "right")
        }
        self._text = book.add_format({"text_wrap": True, "valign": "top", "align": "left", "indent": 1})
        self._format = cache(lambda code: book.add_format({"num_format": code, "valign": "top"}))

    def add(self, content: Sheet) -> Iterator[int]:
        """Writes a column at a time, and yields the number of cells in each."""
        table, sheet = content.table, self._book.add_worksheet(self._sheet_name(content.name))
        top = bool(self._marking) + bool(content.heading)
        if content.heading:
            write_text(sheet, top - 1, 0, content.heading, self._bold)
        if self._marking:
            for row in (0, top + table.row_count + 2):
                write_text(sheet, row, 0, self._marking, self._bold)
            _print_on_every_page(sheet, self._marking)
        lines: dict[int, int] = {}
        for column_index, column in enumerate(table.columns):
            cells = column.plain_cells()
            is_text = all(cell is None or isinstance(cell, (str, bool)) for cell in cells[:_ROWS_MEASURED])
            width = _width(column)
            sheet.set_column(column_index, column_index, width)
            for row, text in enumerate([column.caption, *cells], start=top):
                if isinstance(text, str) and (len(text) > width - 4 or "\n" in text):
                    lines[row] = max(lines.get(row, 1), _line_count(text, width - 4))
            write_text(sheet, top, column_index, column.caption, self._headers["left" if is_text else "right"])
            for row, cell in enumerate(cells):
                self._write(sheet, top + 1 + row, column_index, cell, column.style_at(row))
            yield len(cells)
        for row, line_count in lines.items():  # Not every program fits a row to its wrapped text.
            sheet.set_row(row, min(_LINE_HEIGHT * line_count, 400))
        sheet.freeze_panes(top + 1, 0)
        sheet.repeat_rows(top)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _write(
        self, sheet: xlsxwriter.worksheet.Worksheet, row: int, column_index: int, cell: Scalar, style: Style
    ) -> None:
        if isinstance(cell, bool):
            sheet.write_string(row, column_index, style.text(cell), self._text)
        elif isinstance(cell, str):
            write_text(sheet, row, column_index, cell, self._text)
        elif cell is not None:
            sheet.write_number(row, column_index, cell, self._format(number_format(cell, style)))

    def _sheet_name(self, title: str) -> str:
        stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "", title)[:_MAX_SHEET_NAME_LETTERS].strip("' ") or "Table"
        numbered = (stem if n == 1 else f"{stem[: _MAX_SHEET_NAME_LETTERS - 4]} {n}" for n in count(1))
        name = next(name for name in numbered if name.lower() not in self._names)
        self._names.add(name.lower())
        return name


def _print_on_every_page(sheet: xlsxwriter.worksheet.Worksheet, marking: str) -> None:
    """In the header and the footer, where a plain & is written &&."""
    sheet.set_header(_CENTRED_AND_BOLD)
    sheet.set_footer(_CENTRED_AND_BOLD)
    text = printable(marking[:_MAX_PRINTED_MARKING_LETTERS]).replace("&", "&&")
    sheet.header = sheet.footer = _CENTRED_AND_BOLD + text  # The setters would take the &G in "R&&G" for a picture.


def write_text(sheet: xlsxwriter.worksheet.Worksheet, row: int, column_index: int, text: str, *look: object) -> int:
    """Write text as text, whatever it looks like. Returns XlsxWriter's status."""
    text = text.encode("utf-8", "replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as raw XML.
        return int(sheet.write_rich_string(row, column_index, text[:1], text[1:2], text[2:], *filter(None, look)))
    return int(sheet.write_string(row, column_index, text, *look)) if text else 0


def number_format(value: float, style: Style) -> str:
    """The Excel format that shows a number as the screen does."""
    shown = abs(100 * value if style.percent else value)
    if style.exact and not style.percent and shown != round(shown):
        return "General"
    if style.decimals is None and shown and not 1e-4 <= shown < 1e15:
        return "0.00E+00"
    if style.decimals is not None:
        decimals = style.decimals
    elif not shown or isinstance(value, int) or (style.exact and shown == round(shown)):
        decimals = 0
    else:
        decimals = decimal_places(shown, style.digits)
    return f"#,##0{'.' if decimals else ''}{'0' * decimals}{'%' if style.percent else ''}"


def _line_count(text: str, letters: int) -> int:
    return sum(len(textwrap.wrap(line, letters)) or 1 for line in text.split("\n"))


def _width(column: Column) -> int:
    texts = [column.text_at(row) for row in range(min(len(column.cells), _ROWS_MEASURED))]
    header = max(len(column.caption) // 2 + 4, *map(len, column.caption.split() or [""]))
    least = 8 if texts else 14  # An empty column is there to be filled in.
    return min(max(header, least, *map(len, texts)) + 4, 90)
