"""Tables in XML: Excel 2003's own format, or a database's export with an element for each record."""

import re
from collections import Counter
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from engine.core.errors import InputError
from engine.tables.formats.marks import PERCENT, CellMarks, MergedArea, Position, marked_grid, telling_format
from engine.tables.grid import Cell, Grid, check_size

_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"


def is_xml(text: str) -> bool:
    """Go by the content, whatever the file is called."""
    return bool(re.match(r"\s*<(\?xml|[\w:]+[^<>]*>\s*<[\w:]+[\s>/])", text))


def grids_from_xml(text: str) -> list[Grid]:
    """Each visible sheet, or the one table of records."""
    if "<!ENTITY" in text:
        raise InputError("The XML declares entities of its own, which are not read. Save it as xlsx or CSV.")
    try:
        root = ElementTree.fromstring(text.lstrip())
        if root.tag != f"{_EXCEL}Workbook":
            return [_records(root)]
        formats = {_attribute(style, "ID"): _format_of(style) for style in root.iter(f"{_EXCEL}Style")}
        sheets = (sheet for sheet in root.iter(f"{_EXCEL}Worksheet") if sheet.find("*/{*}Visible") is None)
        return [_worksheet(sheet, formats) for sheet in sheets]
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError) as error:
        raise InputError(f"The file is XML, but is damaged: {error}.") from None


def _attribute(element: Element, name: str, default: str = "") -> str:
    return element.get(_EXCEL + name) or element.get(name) or default


def _format_of(style: Element) -> str:
    code = "".join(_attribute(each, "Format") for each in style.iter(f"{_EXCEL}NumberFormat"))
    return PERCENT if code == "Percent" else telling_format(code)


def _worksheet(sheet: Element, formats: dict[str, str]) -> Grid:
    """An index, which counts from 1, passes over empty rows or cells."""
    name = _attribute(sheet, "Name")
    rows: list[list[Cell]] = []
    marks = CellMarks()
    for row in sheet.iter(f"{_EXCEL}Row"):
        top = max(int(_attribute(row, "Index", "0")) - 1, len(rows))
        check_size(top, sheet=name)
        rows += [[] for _ in range(top + 1 - len(rows))]
        if _attribute(row, "Hidden") == "1":
            marks.hidden_rows.add(top)
        for cell in row.iter(f"{_EXCEL}Cell"):
            left = max(int(_attribute(cell, "Index", "0")) - 1, len(rows[top]))
            down, across = (max(int(_attribute(cell, side, "0")), 0) for side in ("MergeDown", "MergeAcross"))
            check_size(top + 1, left + across + 1, name)
            rows[top] += [*[""] * (left - len(rows[top])), _value(cell, (top, left), marks), *[""] * across]
            if pattern := formats.get(_attribute(cell, "StyleID")):
                marks.formats[top, left] = pattern
            if down or across:
                marks.merged.append(MergedArea(top, left, top + down, left + across))
    return marked_grid(name, rows, marks)


def _value(cell: Element, position: Position, marks: CellMarks) -> Cell:
    data = cell.find(f"{_EXCEL}Data")
    text = "" if data is None else "".join(data.itertext())
    sort = "" if data is None else _attribute(data, "Type")
    if (formula := _attribute(cell, "Formula")) and not text and sort != "String":
        marks.uncomputed[position] = formula.removeprefix("=")
    return float(text) if sort == "Number" and text.strip() else text


def _records(root: Element) -> Grid:
    """The commonest element that holds only values is the record. Its attributes and children are the columns."""
    flat = [each for each in root.iter() if (len(each) or each.attrib) and not any(map(len, each))]
    by_children = [each for each in flat if len(each) > 1]
    tags = Counter(each.tag for each in by_children or flat)
    if by_children and tags.most_common(1)[0][1] == 1:
        tags = Counter(each.tag for each in flat)
    if not tags:
        raise InputError("This is XML with no table in it. Open it in Excel, and save it as xlsx.")
    tag = tags.most_common(1)[0][0]
    records = [_fields(each) for each in flat if each.tag == tag]
    headers = list(dict.fromkeys(name for record in records for name in record))
    check_size(len(records), len(headers))
    rows = [headers, *([record.get(name, "") for name in headers] for record in records)]
    return Grid("", rows, range(1, len(rows) + 1))


def _fields(record: Element) -> dict[str, str]:
    """Access writes a space in a name as _x0020_."""
    pairs = [*record.items(), *((child.get("name", child.tag), child.text or "") for child in record)]
    if len(dict(pairs)) < len(pairs):
        raise InputError("This XML is not a table of records. Open it in Excel, and save it as xlsx.")
    return {name.rpartition("}")[2].replace("_x0020_", " "): value for name, value in pairs}
