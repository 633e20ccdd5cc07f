"""The marks of an xlsx workbook's cells, found by searching its XML."""

import re
from html import unescape
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZipFile

from engine.tables.formats.marks import BUILT_IN_FORMATS, CellMarks, MergedArea, Position, telling_format
from engine.tables.grid import check_size, column_index

_CELL = rb"<(?:\w+:)?c"
_FORMULA_CELL = re.compile(
    _CELL + rb'(?=[^>]* r="([A-Z]+)(\d+)")([^>]*)>\s*'
    rb"<(?:\w+:)?f\b[^>]*?(?:/>|>([^<]*)</[\w:]+>)\s*"
    rb"(?:<(?:\w+:)?v\b[^>/]*>([^<]*))?"
)


class _Formula(NamedTuple):
    position: Position
    text: str
    value: bytes
    gives_text: bool


def marks_by_sheet(archive: ZipFile) -> dict[str, CellMarks]:
    """Of the visible sheets. Refuses one whose cells are so far apart that opening it would exhaust memory."""
    styles = _telling_styles(archive)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    awaits_calculation = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    marks = {}
    for sheet in book.iterfind(".//{*}sheet"):
        if sheet.get("state", "visible") != "visible":
            continue
        name = sheet.attrib["name"]
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        _check_extent(xml, name)
        found = CellMarks(_styled_cells(xml, styles), _error_cells(xml), merged=_merged_areas(xml))
        found.hidden_rows = _hidden_rows(xml)
        _mark_formulas(found, _formulas(xml), awaits_calculation=awaits_calculation)
        marks[name] = found
    return marks


def _telling_styles(archive: ZipFile) -> dict[int, str]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = BUILT_IN_FORMATS | {
        int(custom.attrib["numFmtId"]): telling_format(custom.get("formatCode", ""))
        for custom in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = (formats.get(int(style.get("numFmtId", 0))) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {index: pattern for index, pattern in enumerate(styles) if pattern}


def _check_extent(xml: bytes, sheet: str) -> None:
    filled = rb' r="%s"[^>]*(?<!/)>'  # Excel also lists cells that are formatted but empty.
    if far_right := set(re.findall(filled % rb"([A-Z]{2,3})\d+", xml)):
        last_row = max(map(int, re.findall(filled % rb"[A-Z]+(\d+)", xml)))
        check_size(last_row, 1 + max(column_index(letters.decode()) for letters in far_right), sheet)


def _position(letters: bytes, line: bytes) -> Position:
    return int(line) - 1, column_index(letters.decode())


def _styled_cells(xml: bytes, styles: dict[int, str]) -> dict[Position, str]:
    if not styles:
        return {}
    wanted = b"|".join(b"%d" % style for style in styles)
    cells = re.findall(_CELL + rb'(?=[^>]* s="(%s)")[^>]* r="([A-Z]+)(\d+)"' % wanted, xml)
    return {_position(letters, line): styles[int(style)] for style, letters, line in cells}


def _error_cells(xml: bytes) -> dict[Position, str]:
    if b't="e"' not in xml:
        return {}
    cells = re.findall(_CELL + rb'(?=[^>]* t="e")[^>]* r="([A-Z]+)(\d+)".{0,9000}?v>(#[^<]*)<', xml, re.DOTALL)
    return {_position(letters, line): text.decode() for letters, line, text in cells}


def _merged_areas(xml: bytes) -> list[MergedArea]:
    areas = re.findall(rb'mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', xml)
    return [MergedArea(*_position(*area[:2]), *_position(*area[2:])) for area in areas]


def _hidden_rows(xml: bytes) -> set[int]:
    if b' hidden="' not in xml:
        return set()
    return {int(line) - 1 for line in re.findall(rb'<(?:\w+:)?row(?=[^>]* hidden="[1t])[^>]* r="(\d+)"', xml)}


def _formulas(xml: bytes) -> list[_Formula]:
    if not re.search(rb"[<:]f[ >/]", xml):
        return []
    return [
        _Formula(_position(letters, line), unescape(text.decode()), value, b'tr"' in attributes)
        for letters, line, attributes, text, value in _FORMULA_CELL.findall(xml)
    ]


def _mark_formulas(marks: CellMarks, formulas: list[_Formula], *, awaits_calculation: bool) -> None:
    """A program that writes formulas without working them out leaves them empty or 0, and asks Excel to calculate.

    If it has stored other values too, its zeros may be true ones. A formula may truly give empty text.
    """
    are_placeholders = awaits_calculation and all(formula.value in (b"", b"0") for formula in formulas)
    for formula in formulas:
        if are_placeholders or not (formula.value or formula.gives_text):
            marks.uncomputed[formula.position] = formula.text
        elif awaits_calculation and formula.value == b"0":
            marks.doubtful.append(formula.position)
