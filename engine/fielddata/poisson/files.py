"""Telling from its headers whether a file is a removal log, counts, or times between failures."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from engine.core.errors import InputError
from engine.core.inputs import fields_of
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.fielddata.poisson.inputs import PoissonInputs
from engine.fielddata.units import unit_in
from engine.tables.files import read_grids
from engine.tables.framing import find_header
from engine.tables.grid import Grid, text_of
from engine.tables.headers import match_headers
from engine.tables.loading import LoadedData, loaded_table
from engine.tables.options import ReadOptions
from engine.tables.reader import Reading

_TELLTALES = (
    ("events", {"serial", "date"}),
    ("gaps", {"gap"}),
    ("counts", {"count"}),
    ("counts", {"cumulative"}),
    ("events", {"date", "usage"}),
    ("events", {"date", "module"}),
    ("events", {"serial"}),
    ("counts", {"date"}),
)
"""The first list whose fields all have columns is the one."""


def table_in(grids: Sequence[Grid], named: Sequence[str] = ()) -> str | None:
    """The list that the grids fill, if they show it. `named` are the fields whose columns the user has given."""
    for table in ("gaps", "counts"):
        if not fields_of(PoissonInputs)[table].children.keys().isdisjoint(set(named) - {"serial", "date"}):
            return table
    found = {table: [_matched(grid, table) | set(named) for grid in grids] for table in dict(_TELLTALES)}
    return next((table for table, fields in _TELLTALES if any(fields <= each for each in found[table])), None)


def _matched(grid: Grid, table: str) -> set[str]:
    fields = fields_of(PoissonInputs)[table].children
    header, _ = find_header(grid, fields)
    matching = match_headers([] if header is None else list(map(text_of, grid.rows[header])), fields, {})
    return {*matching.columns, *matching.rivals}


def unit_of(reading: Reading) -> str:
    return unit_in(reading.header_of("usage") or reading.header_of("gap"))


def load_records(path: Path, options: ReadOptions) -> LoadedData:
    grids = read_grids(path, options)
    table = table_in(grids, [field for field, header in options.columns.items() if header])
    try:
        loaded, reading = loaded_table(fields_of(PoissonInputs)[table or "events"], path, grids, options)
    except InputError as error:
        hint = "\nIf this is no removal log, say which column is the count, cumulative or gap."
        raise (error if table else InputError(f"{error}{hint}")) from None
    if table == "counts" and reading.columns.keys() == {"date"}:
        raise InputError(
            f"{path.name}: Say which column is the count, or the running total (cumulative), or for a removal log "
            f"the serial, among {listed(map(quoted, reading.headers), most=12)}."
        )
    defaults: Raw = {"usage_unit": unit} if (unit := unit_of(reading)) else {}
    if table == "gaps":  # Such a file serves whatever basis was asked for.
        return replace(loaded, inputs={**loaded.inputs, "basis": "gaps"}, defaults=defaults)
    return replace(loaded, defaults={"basis": "counts"} if table == "counts" else defaults)
