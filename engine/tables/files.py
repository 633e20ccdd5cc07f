"""From a file on disk to its grids."""

from pathlib import Path

from engine.core.errors import InputError
from engine.tables.grid import MAX_BYTES, Grid, is_blank
from engine.tables.options import ReadOptions
from engine.tables.text import grid_from_bytes
from engine.tables.workbook import grids_from_workbook, is_workbook

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods")


def read_bytes(path: Path, max_bytes: int = MAX_BYTES) -> bytes:
    """A file's contents. Raises InputError if it cannot be read or is over the limit."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file.")
        if path.stat().st_size > max_bytes:
            raise InputError(f"{path.name} is larger than {max_bytes // 2**20} MB, which is the limit.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None


def read_grids(path: Path, options: ReadOptions) -> list[Grid]:
    """One grid for a text file, and one for each sheet of a workbook that holds anything."""
    data = read_bytes(path)
    try:
        grids = grids_from_workbook(data) if is_workbook(data) else [grid_from_bytes(data, options)]
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    if filled := [grid for grid in grids if not all(map(is_blank, grid.rows))]:
        return filled
    raise InputError(f"{path.name} is empty.")
