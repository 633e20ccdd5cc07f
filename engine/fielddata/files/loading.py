"""Which of the three records of `poisson-test` a file holds.

The functions take the analysis's declared `fields`, since the analysis imports this module.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from engine.core.inputs import FieldSpec
from engine.fielddata.files.failures import may_be_a_count
from engine.tables.files import read_grids
from engine.tables.framing import frame_table, header_in
from engine.tables.grid import Grid
from engine.tables.headers import is_running_total, match_headers, split_unit
from engine.tables.leftovers import holds_dates
from engine.tables.loading import LoadedData, UnsettledError, loaded_table
from engine.tables.options import ReadOptions
from engine.tables.units import Unit, parse_unit

_FIGURES = "figures"
"""Stands among a sheet's fields for a column of numbers that none of them has claimed."""
_TABLE_SIGNATURES = (
    ("counts", {"count", "fleet_size"}),
    ("counts", {"cumulative", "fleet_size"}),
    ("events", {"serial", "date"}),
    ("gaps", {"gap"}),
    ("counts", {"count"}),
    ("counts", {"cumulative"}),
    ("events", {"serial"}),
)
"""A file fills the first of these tables for which it has all the columns named."""
_ROWS_SAMPLED = 300


def load_failures(fields: Mapping[str, FieldSpec], path: Path, options: ReadOptions) -> LoadedData:
    """Whichever table the file holds, with the basis that it implies."""
    grids = read_grids(path, options)
    table = failure_table_in(fields, grids, options)
    try:
        loaded = loaded_table(fields[table or "events"], path, grids, options)
    except UnsettledError as error:
        if table or "date" in error.readings["events"].fields:
            raise
        hint = "If this is no removal log, say which column is the count, cumulative or gap."
        raise UnsettledError(f"{error}\n{hint}", error.readings) from None
    if table == "counts":
        return replace(loaded, defaults={"basis": "counts"})
    if table == "gaps":  # Such a file serves whatever basis was asked for.
        return replace(loaded, inputs={**loaded.inputs, "basis": "gaps"})
    return loaded


def failure_table_in(fields: Mapping[str, FieldSpec], grids: Sequence[Grid], options: ReadOptions) -> str | None:
    """The table that the grids fill, if they show it. A chosen field that only one table has settles the matter."""
    named = {name for name, header in options.columns.items() if header or name == "serial"}
    for table in ("gaps", "counts"):
        if (named - {"serial", "date"}) & fields[table].children.keys():
            return table
    tables = {table for table, _ in _TABLE_SIGNATURES}
    found = {table: [_fields_with_columns(grid, fields[table], options) | named for grid in grids] for table in tables}
    for table, signature in _TABLE_SIGNATURES:
        if any(signature <= in_grid for in_grid in found[table]):
            return table
    is_log = any("date" in each and _FIGURES not in each for each in found["events"])
    return "events" if is_log else None


def _fields_with_columns(grid: Grid, table: FieldSpec, options: ReadOptions) -> set[str]:
    """By the headers, and by the first rows."""
    header = header_in(grid, table.children, options)
    matching = match_headers(header.titles, table.children, {})
    found = {*matching.columns, *matching.rivals}
    end = header.rows.stop + _ROWS_SAMPLED
    top = replace(grid, rows=grid.rows[:end], lines=grid.lines[:end])
    draft = frame_table(top, table.children, ReadOptions(), header)
    draft.roles = matching.columns
    for column in draft.leftover:
        title = draft.titles[column]
        if holds_dates(draft, column):
            found.add("date")
        elif draft.holds_figures(column) and is_running_total(title):
            found.add("gap" if parse_unit(split_unit(title)[1]) not in (None, Unit()) else "cumulative")
        elif may_be_a_count(draft, column):
            found.add(_FIGURES)
    return found
