"""What a file's headers say beyond its columns: the kind of record that it is, and the unit of life or usage.

The functions take an analysis's declared `fields`, since the analyses import this module.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from engine.core.errors import InputError
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.files import read_grids
from engine.tables.framing import find_header
from engine.tables.grid import Grid, text_of
from engine.tables.headers import match_headers
from engine.tables.loading import LoadedData, loaded_table
from engine.tables.options import ReadOptions
from engine.tables.reader import Reading

_UNIT_SPELLINGS = {
    "hours": "hours?|hrs?|h",
    "days": "days?",
    "weeks": "weeks?",
    "months": "months?",
    "years": "years?",
    "minutes": "minutes?|mins",
    "km": "kms?|kilomet(?:er|re)s?",
    "miles": "miles?|mi|mileage",
    "rounds": "rounds?|rds",
    "cycles": "cycles?",
    "sorties": "sorties?",
    "landings": "landings?",
}
_MULTIPLE_OF_A_UNIT = re.compile(r"thousand|million|hundred|00|\bk\b")

_TABLE_SIGNATURES = (
    ("counts", {"count", "fleet_size"}),
    ("counts", {"cumulative", "fleet_size"}),
    ("events", {"serial", "date"}),
    ("gaps", {"gap"}),
    ("counts", {"count"}),
    ("counts", {"cumulative"}),
    ("events", {"date", "usage"}),
    ("events", {"date", "module"}),
    ("events", {"serial"}),
    ("counts", {"date"}),
)
"""A file fills the first of these tables of `poisson-test` for which it has all the columns named."""
_MAX_HEADERS_LISTED = 12


def unit_in(header: str) -> str:
    """The unit that a header names. Empty unless it names just one, and no multiple of it."""
    text = header.casefold().replace("_", " ")
    found = [unit for unit, spellings in _UNIT_SPELLINGS.items() if re.search(rf"\b(?:{spellings})\b", text)]
    return found[0] if len(found) == 1 and not _MULTIPLE_OF_A_UNIT.search(text) else ""


def time_unit_in(reading: Reading) -> str:
    """The unit in the header of a record of lives, or nothing."""
    return unit_in(reading.header_of("time"))


def usage_unit_in(reading: Reading) -> str:
    """The unit in the header of a log's usage, or of the times between failures, or nothing."""
    return unit_in(reading.header_of("usage") or reading.header_of("gap"))


def load_lives(fields: Mapping[str, FieldSpec], path: Path, options: ReadOptions) -> LoadedData:
    """The observations of `life-fit`, with the unit of time that their header suggests."""
    loaded, reading = loaded_table(fields["observations"], path, read_grids(path, options), options)
    unit = time_unit_in(reading)
    return replace(loaded, defaults={"time_unit": unit} if unit else {})


def load_failures(fields: Mapping[str, FieldSpec], path: Path, options: ReadOptions) -> LoadedData:
    """Whichever table of `poisson-test` the file holds, with the basis and the unit that its headers suggest."""
    grids = read_grids(path, options)
    table = failure_table_in(fields, grids, [field for field, header in options.columns.items() if header])
    try:
        loaded, reading = loaded_table(fields[table or "events"], path, grids, options)
    except InputError as error:
        if table:
            raise
        hint = "If this is no removal log, say which column is the count, cumulative or gap."
        raise InputError(f"{error}\n{hint}") from None
    if table == "counts":
        if reading.columns.keys() == {"date"}:
            raise InputError(
                f"{path.name}: Say which column is the count, or the running total (cumulative), or for a removal log "
                f"the serial, among {listed(map(quoted, reading.headers), most=_MAX_HEADERS_LISTED)}."
            )
        return replace(loaded, defaults={"basis": "counts"})
    unit = usage_unit_in(reading)
    defaults: Raw = {"usage_unit": unit} if unit else {}
    if table == "gaps":  # Such a file serves whatever basis was asked for.
        return replace(loaded, inputs={**loaded.inputs, "basis": "gaps"}, defaults=defaults)
    return replace(loaded, defaults=defaults)


def failure_table_in(fields: Mapping[str, FieldSpec], grids: Sequence[Grid], named: Collection[str] = ()) -> str | None:
    """The table of `poisson-test` that the grids fill, if they show it.

    `named` are the fields whose columns the user has given. One that only a single table has settles the matter.
    """
    decisive = set(named) - {"serial", "date"}
    for table in ("gaps", "counts"):
        if decisive & fields[table].children.keys():
            return table
    tables = {table for table, _ in _TABLE_SIGNATURES}
    found = {table: [_fields_with_columns(grid, fields[table]) | set(named) for grid in grids] for table in tables}
    for table, signature in _TABLE_SIGNATURES:
        if any(signature <= in_grid for in_grid in found[table]):
            return table
    return None


def _fields_with_columns(grid: Grid, table: FieldSpec) -> set[str]:
    header_row, _ = find_header(grid, table.children)
    headers = [] if header_row is None else [text_of(cell) for cell in grid.rows[header_row]]
    matching = match_headers(headers, table.children, {})
    return {*matching.columns, *matching.rivals}
