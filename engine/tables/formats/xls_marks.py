"""The marks of an xls workbook's cells, from its BIFF8 records as Microsoft's [MS-XLS] lays them out."""

import io
import struct
from collections.abc import Iterator
from enum import IntEnum

import olefile

from engine.tables.formats.marks import BUILT_IN_FORMATS, CellMarks, MergedArea, Position, telling_format

_ERRORS = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!", 0x2A: "#N/A"}
_HIDDEN_ROW = 0x20
_NOT_A_NUMBER = b"\xff\xff"
"""Ends the eight bytes of a formula's result. The first of them then says what it is."""
_ERROR_RESULT, _EMPTY_RESULT = 2, 3


class _Record(IntEnum):
    FORMULA = 0x0006
    EOF = 0x000A
    FILE_PASS = 0x002F
    BOUND_SHEET = 0x0085
    MUL_RK = 0x00BD
    XF = 0x00E0
    MERGE_CELLS = 0x00E5
    NUMBER = 0x0203
    BOOL_ERR = 0x0205
    ROW = 0x0208
    RK = 0x027E
    FORMAT = 0x041E
    BOF = 0x0809


def is_encrypted(data: bytes) -> bool:
    """Whether a compound file is a workbook that needs a password. An encrypted xlsx is such a file too."""
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        if file.exists("EncryptedPackage"):
            return True
        stream = file.openstream("Workbook").read() if file.exists("Workbook") else b""
    return any(kind == _Record.FILE_PASS for kind, _ in _records(stream, 0))


def marks_by_sheet(data: bytes) -> dict[str, CellMarks]:
    """Empty for a workbook from before Excel 97."""
    with olefile.OleFileIO(io.BytesIO(data)) as file:
        if not file.exists("Workbook"):
            return {}
        stream = file.openstream("Workbook").read()
        was_calculated = file.exists("\x05SummaryInformation")  # Libraries that only write workbooks leave it out.
    formats, styles, starts = dict(BUILT_IN_FORMATS), [], {}
    for kind, body in _records(stream, 0):
        if kind == _Record.FORMAT:
            number, length = struct.unpack_from("<HH", body)
            formats[number] = telling_format(_text(body[4:], length))
        elif kind == _Record.XF:
            styles.append(struct.unpack_from("<H", body, 2)[0])
        elif kind == _Record.BOUND_SHEET:
            start, length = struct.unpack_from("<I2xB", body)
            starts[_text(body[7:], length)] = start
    patterns = {style: formats[number] for style, number in enumerate(styles) if formats.get(number)}
    return {name: _sheet_marks(stream, start, patterns, was_calculated) for name, start in starts.items()}


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The kind and body of each record of one part of the workbook, without those of the charts inside it."""
    depth = 0
    while start + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, start)
        depth += (kind == _Record.BOF) - (kind == _Record.EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size


def _text(flagged: bytes, length: int) -> str:
    is_wide = flagged[:1] == b"\x01"
    return flagged[1 : 1 + length * (1 + is_wide)].decode("utf-16-le" if is_wide else "latin-1", "replace")


def _sheet_marks(stream: bytes, start: int, patterns: dict[int, str], was_calculated: bool) -> CellMarks:
    marks = CellMarks()
    for kind, body in _records(stream, start):
        for position, style in _styles_of_numbers(kind, body):
            if style in patterns:
                marks.formats[position] = patterns[style]
        if kind == _Record.ROW and body[12] & _HIDDEN_ROW:
            marks.hidden_rows.add(struct.unpack_from("<H", body)[0])
        elif kind == _Record.MERGE_CELLS:
            areas = struct.iter_unpack("<4H", body[2:])
            marks.merged += [MergedArea(top, left, bottom, right) for top, bottom, left, right in areas]
        elif kind == _Record.BOOL_ERR and body[7]:
            marks.errors[_position(body)] = _ERRORS.get(body[6], "#VALUE!")
        elif kind == _Record.FORMULA:
            _mark_formula(marks, _position(body), body[6:14], was_calculated)
    return marks


def _position(body: bytes) -> Position:
    row, column = struct.unpack_from("<HH", body)
    return row, column % 256


def _styles_of_numbers(kind: int, body: bytes) -> Iterator[tuple[Position, int]]:
    if kind in (_Record.NUMBER, _Record.RK, _Record.FORMULA):
        yield _position(body), struct.unpack_from("<H", body, 4)[0]
    elif kind == _Record.MUL_RK:
        row, first = _position(body)
        for offset, (style,) in enumerate(struct.iter_unpack("<H4x", body[4:-2])):
            yield (row, first + offset), style


def _mark_formula(marks: CellMarks, position: Position, result: bytes, was_calculated: bool) -> None:
    sort = result[0] if result.endswith(_NOT_A_NUMBER) else None
    if sort == _ERROR_RESULT:
        marks.errors[position] = _ERRORS.get(result[2], "#VALUE!")
    elif not was_calculated and (sort == _EMPTY_RESULT or not any(result)):
        marks.uncomputed[position] = "formula"
