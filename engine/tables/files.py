"""From a file on disk to its grids."""

import os
from dataclasses import replace
from pathlib import Path

from engine.core.errors import InputError
from engine.tables.formats.text import decode, grid_from_text
from engine.tables.formats.web_page import grids_from_web_page, is_web_page, page_in_archive
from engine.tables.formats.workbook import grids_from_workbook, is_workbook
from engine.tables.formats.xml_tables import grids_from_xml, is_xml
from engine.tables.grid import MAX_BYTES, Grid, is_blank
from engine.tables.options import ReadOptions

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".htm", ".html")


def read_bytes(path: Path, max_bytes: int = MAX_BYTES) -> bytes:
    """A file's contents. Raises InputError if it cannot be read or is over the limit."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file.")
        if path.stat().st_size > max_bytes:
            raise InputError(f"{path.name} is larger than {max_bytes // 2**20} MB, which is the limit.")
        return path.read_bytes()
    except OSError as error:
        may_be_held = isinstance(error, PermissionError) and os.name == "nt"
        hint = " Is it open in another program?" if may_be_held else ""
        raise InputError(f"Cannot read {path}: {error.strerror or error}.{hint}") from None


def read_grids(path: Path, options: ReadOptions) -> list[Grid]:
    """One grid for a text file, and one for each sheet of a workbook that holds anything."""
    data = read_bytes(path)
    try:
        grids = grids_from_workbook(data) if is_workbook(data) else _grids_from_text(data, options)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    if filled := [grid for grid in grids if not all(map(is_blank, grid.rows))]:
        return filled
    raise InputError(f"{path.name} is empty.")


def _grids_from_text(data: bytes, options: ReadOptions) -> list[Grid]:
    """Each with any question about the file's encoding."""
    text, questions = decode(page_in_archive(data) or data, options)
    if is_web_page(text):
        grids = grids_from_web_page(text)
    elif is_xml(text):
        grids = grids_from_xml(text)
    else:
        grids = [grid_from_text(text)]
    return [replace(grid, questions=questions) for grid in grids]
