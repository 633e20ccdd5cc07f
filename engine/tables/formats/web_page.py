"""The tables of a web page. Many reporting systems export one, and call it an xls file."""

import email
import re
from html.parser import HTMLParser

from engine.core.errors import InputError
from engine.core.numerals import read_number
from engine.tables.formats.marks import CellMarks, MergedArea, marked_grid
from engine.tables.grid import Cell, Grid, check_size

_HIDDEN = re.compile(r"display\s*:\s*none")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?([eE][-+]?\d+)?")
_MAX_SPAN = 1000
"""HTML's own limit on the columns of a cell."""


def page_in_archive(data: bytes) -> bytes | None:
    """The pages of a file saved as a "single file web page", one after another. None for any other file."""
    if not re.match(rb"\s*MIME-Version:", data, re.IGNORECASE):
        return None
    pages = (part for part in email.message_from_bytes(data).walk() if part.get_content_type() == "text/html")
    return b"".join(content for page in pages if isinstance(content := page.get_payload(decode=True), bytes))


def is_web_page(text: str) -> bool:
    """Go by the content, whatever the file is called."""
    return text.lstrip().startswith("<") and bool(re.search(r"<(html|body|td|th)[\s>]", text[:200_000], re.IGNORECASE))


def grids_from_web_page(text: str) -> list[Grid]:
    """One grid for each table that holds no other, since the outer ones only lay out the page."""
    parser = _TableParser()
    parser.feed(text)
    parser.close()
    tables = [table for table in parser.tables if table.rows and not table.holds_another]
    if not tables:
        raise InputError("This is a web page with no table in it. Open it in Excel, and save it as xlsx.")
    names = [f"Table {number}" for number in range(1, len(tables) + 1)] if len(tables) > 1 else [""]
    return [marked_grid(name, table.rows, table.marks) for name, table in zip(names, tables, strict=True)]


class _WebTable:
    def __init__(self) -> None:
        self.rows: list[list[Cell]] = []
        self.marks = CellMarks()
        self.holds_another = False
        self.pieces: list[str] | None = None
        """The text of the open cell, if one is."""
        self._attributes: dict[str, str] = {}
        self._spanning: list[MergedArea] = []

    def open_row(self, attributes: dict[str, str]) -> None:
        self.close_cell()
        if _HIDDEN.search(attributes.get("style", "")):
            self.marks.hidden_rows.add(len(self.rows))
        self._spanning = [area for area in self._spanning if area.bottom >= len(self.rows)]
        self.rows.append([])

    def open_cell(self, attributes: dict[str, str]) -> None:
        self.close_cell()
        if not self.rows:
            self.open_row({})
        self.pieces, self._attributes = [], attributes

    def close_cell(self) -> None:
        if self.pieces is None:
            return
        top, row = len(self.rows) - 1, self.rows[-1]
        while any(area.left <= len(row) <= area.right for area in self._spanning):
            row.append("")
        height, width = self._span("rowspan"), self._span("colspan")
        if height * width > 1:
            area = MergedArea(top, len(row), top + height - 1, len(row) + width - 1)
            self.marks.merged.append(area)
            self._spanning.append(area)
        row += [self._value(" ".join("".join(self.pieces).split())), *[""] * (width - 1)]
        check_size(len(self.rows), len(row))
        self.pieces = None

    def _span(self, name: str) -> int:
        given = self._attributes.get(name, "")
        return max(1, min(int(given), _MAX_SPAN)) if given.isdecimal() and len(given) < 9 else 1

    def _value(self, shown: str) -> Cell:
        """Excel and LibreOffice keep the unrounded number beside what they show."""
        exact = self._attributes.get("x:num") or self._attributes.get("sdval", "")
        is_number = read_number(shown, ".") is not None or read_number(shown, ",") is not None
        is_quantity = is_number and "%" not in shown and not re.match(r"0\d", shown)
        return float(exact) if is_quantity and _PLAIN_NUMBER.fullmatch(exact) else shown


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_WebTable] = []
        self._open: list[_WebTable] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        if tag == "table":
            if self._open:
                self._open[-1].holds_another = True
            self._open.append(_WebTable())
            self.tables.append(self._open[-1])
        elif self._open and tag == "tr":
            self._open[-1].open_row(attributes)
        elif self._open and tag in ("td", "th"):
            self._open[-1].open_cell(attributes)
        elif tag in ("br", "p", "div", "sup"):
            self.handle_data("^" if tag == "sup" else " ")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "tr", "table"):
            self._open[-1].close_cell()
        if self._open and tag == "table":
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].pieces is not None and self.cdata_elem is None:
            self._open[-1].pieces.append(data)

    def close(self) -> None:
        super().close()
        if self._open:
            raise InputError("The web page ends in the middle of a table, so it is damaged or cut short.")
