"""The marks of an ods workbook's cells, from its XML."""

import re
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from engine.tables.formats.marks import PERCENT, CellMarks, MergedArea, Position
from engine.tables.grid import ERRORS, MAX_ROWS, check_size

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_LIBRE_OFFICE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ZERO_LED = re.compile(r"0\d[\d\- ]*")


def is_encrypted(archive: ZipFile) -> bool:
    """Whether the archive is an ods workbook that needs a password."""
    manifest = "META-INF/manifest.xml"
    return manifest in archive.namelist() and b"encryption-data" in archive.read(manifest)


def marks_by_sheet(archive: ZipFile) -> dict[str, CellMarks]:
    """Each row is forgotten once it has been read, so that a long sheet takes little memory."""
    by_sheet: dict[str, CellMarks] = {}
    marks, top = CellMarks(), 0
    with archive.open("content.xml") as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                rows = range(top, top + int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                _mark_row(marks, element, rows)
                top = rows.stop
                element.clear()
            elif element.tag == f"{_TABLE}table":
                by_sheet[element.get(f"{_TABLE}name", "")] = marks
                marks, top = CellMarks(), 0
    return by_sheet


def _mark_row(marks: CellMarks, row: Element, rows: range) -> None:
    cells = list(_filled_cells(row))
    if cells and row.get(f"{_TABLE}visibility", "visible") != "visible":
        marks.hidden_rows.update(rows[:MAX_ROWS])
    for columns, cell in cells:
        check_size(len(rows), columns.stop)
        for position in product(rows, columns):
            _mark_cell(marks, position, cell)


def _filled_cells(row: Element) -> Iterator[tuple[range, Element]]:
    left = 0
    for cell in row:
        columns = range(left, left + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        left = columns.stop
        if len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula"):
            yield columns, cell


def _mark_cell(marks: CellMarks, position: Position, cell: Element) -> None:
    shown = "".join(text for paragraph in cell.iterfind("{*}p") for text in paragraph.itertext())
    sort, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if cell.get(f"{_LIBRE_OFFICE}value-type") == "error" or (formula and shown in ERRORS):
        marks.errors[position] = shown if shown in ERRORS else "#VALUE!"
    elif formula and not len(cell) and cell.get(f"{_OFFICE}value", "0") == "0" and sort != "string":
        marks.uncomputed[position] = formula.partition("=")[2]
    elif sort == "percentage":
        marks.formats[position] = PERCENT
    elif sort == "float" and _ZERO_LED.fullmatch(shown):
        marks.formats[position] = re.sub(r"\d", "0", shown)
    height, width = (int(cell.get(f"{_TABLE}number-{side}-spanned", 1)) for side in ("rows", "columns"))
    if height * width > 1:
        top, left = position
        marks.merged.append(MergedArea(top, left, top + height - 1, left + width - 1))
