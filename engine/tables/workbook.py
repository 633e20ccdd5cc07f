"""The sheets of an xlsx, xls or ods workbook."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import ParseError

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from engine.core.errors import InputError
from engine.core.numerals import shifted
from engine.tables import xlsx_marks
from engine.tables.grid import MAX_BYTES, Cell, Grid, Percentage, check_size

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ParseError,
    EOFError,
    KeyError,
    OSError,
    RuntimeError,
    ValueError,
)


def is_workbook(data: bytes) -> bool:
    """Go by the content: people rename files."""
    return data.startswith((_ZIP, _COMPOUND))


def grids_from_workbook(data: bytes) -> list[Grid]:
    """Every visible sheet."""
    try:
        return list(_sheets(data))
    except InputError:
        raise
    except PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except BaseException as error:
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":  # Rust's, with no import.
            raise InputError("The file is damaged, or is not an xlsx, xls or ods workbook.") from None
        raise


def _sheets(data: bytes) -> Iterator[Grid]:
    marks = None
    if data.startswith(_ZIP):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(f"The workbook unpacks to more than {MAX_BYTES // 2**20} MB, which is the limit.")
            if "xl/workbook.xml" in archive.namelist():
                marks = xlsx_marks.marks_by_sheet(archive)
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            check_size(last_row + 1, last_column + 1)
            rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False)
            if marks is not None:
                _restore(rows, marks[about.name])
            yield Grid(
                about.name,
                rows,
                range(1, len(rows) + 1),
                percent_cells="unknown" if marks is None else "marked",
            )


def _restore(rows: list[list[Cell]], marks: xlsx_marks.CellMarks) -> None:
    """Put back what the analyst sees in Excel and the bare values hide."""
    for row, column in marks.percentages:
        if row < len(rows) and column < len(rows[row]) and isinstance(value := rows[row][column], float):
            rows[row][column] = Percentage(shifted(value, 2))
    for (row, column), error in marks.errors.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = error
