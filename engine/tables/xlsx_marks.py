"""What an xlsx file says about its cells beyond their values, which is all that calamine passes on.

A cell shown as 6.5% holds 0.065, and one shown as #DIV/0! arrives empty. Either would be misread in silence.
"""

import re
from dataclasses import dataclass
from functools import cache, reduce
from xml.etree import ElementTree
from zipfile import ZipFile

from engine.tables.grid import check_size

_BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_LITERALS = re.compile(r'"[^"]*"|\\.|_.')


@dataclass(frozen=True)
class CellMarks:
    """Cells by (row, column), counted from zero."""

    percentages: list[tuple[int, int]]
    errors: dict[tuple[int, int], str]


def marks_by_sheet(archive: ZipFile) -> dict[str, CellMarks]:
    """Also refuses a sheet whose cells are so far apart that opening it would exhaust memory."""
    styles = _percent_styles(archive)
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    marks = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        _check_extent(xml)
        marks[sheet.attrib["name"]] = CellMarks(_styled_cells(xml, styles), _error_cells(xml))
    return marks


def _percent_styles(archive: ZipFile) -> list[int]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _BUILT_IN_PERCENT_FORMATS | {
        custom.attrib["numFmtId"]
        for custom in root.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERALS.sub("", custom.get("formatCode", ""))
    }
    return [index for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats]


def _check_extent(xml: bytes) -> None:
    filled = rb' r="%s"[^>]*(?<!/)>'  # Excel also lists cells that are formatted but empty.
    if far_right := set(re.findall(filled % rb"([A-Z]{2,3})\d+", xml)):
        last_row = max(map(int, re.findall(filled % rb"[A-Z]+(\d+)", xml)))
        check_size(last_row, 1 + max(map(_column_number, far_right)))


def _styled_cells(xml: bytes, styles: list[int]) -> list[tuple[int, int]]:
    if not styles:
        return []
    wanted = b"|".join(b"%d" % style for style in styles)
    cells = re.findall(rb'<(?:\w+:)?c(?=[^>]* s="(?:%s)")[^>]* r="([A-Z]+)(\d+)"' % wanted, xml)
    return [(int(row) - 1, _column_number(letters)) for letters, row in cells]


def _error_cells(xml: bytes) -> dict[tuple[int, int], str]:
    if b't="e"' not in xml:
        return {}
    cells = re.findall(rb'<(?:\w+:)?c(?=[^>]* t="e")[^>]* r="([A-Z]+)(\d+)".{0,9000}?v>(#[^<]*)<', xml, re.DOTALL)
    return {(int(row) - 1, _column_number(letters)): text.decode() for letters, row, text in cells}


@cache
def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0) - 1
