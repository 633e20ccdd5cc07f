"""The sheets of an xlsx, xls or ods workbook."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from engine.core.errors import InputError
from engine.tables.formats import ods_marks, xls_marks, xlsx_marks
from engine.tables.formats.marks import CellMarks, marked_grid
from engine.tables.grid import MAX_BYTES, Cell, Grid, check_size

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    *(CalamineError, zipfile.BadZipFile, zlib.error, ParseError, struct.error),
    *(ArithmeticError, EOFError, LookupError, OSError, RuntimeError, ValueError),
)
_UNMARKED = "In this kind of workbook, errors read as blank, and merged and hidden cells cannot be seen. Prefer xlsx."


def is_workbook(data: bytes) -> bool:
    """Go by the content: people rename files."""
    return data.startswith((_ZIP, _COMPOUND))


def grids_from_workbook(data: bytes) -> list[Grid]:
    """Every visible sheet."""
    try:
        return list(_sheets(data, _marks_in_archive(data) if data.startswith(_ZIP) else _marks_in_compound_file(data)))
    except InputError:
        raise
    except PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except BaseException as error:
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":  # Rust's, with no import.
            raise InputError("The file is damaged, or is not an xlsx, xls or ods workbook.") from None
        raise


def _marks_in_archive(data: bytes) -> dict[str, CellMarks]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"The workbook unpacks to more than {MAX_BYTES // 2**20} MB, which is the limit.")
        if ods_marks.is_encrypted(archive):
            raise PasswordError
        if "xl/workbook.xml" in archive.namelist():
            return xlsx_marks.marks_by_sheet(archive)
        return ods_marks.marks_by_sheet(archive) if "content.xml" in archive.namelist() else {}


def _marks_in_compound_file(data: bytes) -> dict[str, CellMarks]:
    if xls_marks.is_encrypted(data):
        raise PasswordError
    return xls_marks.marks_by_sheet(data)


def _sheets(data: bytes, marks: dict[str, CellMarks]) -> Iterator[Grid]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            check_size(last_row + 1, last_column + 1, about.name)
            rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
            grid = marked_grid(about.name, rows, marks.get(about.name, CellMarks()))
            yield grid if about.name in marks else replace(grid, percent_cells="unknown", notes=[_UNMARKED])
