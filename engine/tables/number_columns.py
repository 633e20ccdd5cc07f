"""From columns of cells to numbers in their fields' units."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.core.numerals import DecimalMark, read_number, shifted, tidy
from engine.core.wording import counted, given, stated
from engine.tables.conversion import is_fraction, is_percent, row_factors
from engine.tables.date_columns import with_days_counted
from engine.tables.draft import Draft, SourceColumn
from engine.tables.grid import Cell, Percentage, text_of
from engine.tables.numbers import (
    NumberStyle,
    bare_numbers,
    clock_hours,
    figure_and_unit,
    number_in,
    number_style,
    worked_out,
)
from engine.tables.options import Question
from engine.tables.units import OPERATING_HOURS, parse_unit

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


def read_numbers(draft: Draft, columns: Sequence[SourceColumn]) -> dict[str, list[Any]]:
    """The values of each column, by its field. A cell that cannot be read keeps its text, to be shown and mended.

    They are read together, because one column may show the decimal mark of another.
    """
    bare = {column.spec.name: found for column in columns if (found := _bare(draft, column))}
    columns = [column if column.spec.name in bare else _as_figures(draft, column) for column in columns]
    styles = {
        column.spec.name: bare[column.spec.name][0] if column.spec.name in bare else number_style(column.cells)
        for column in columns
    }
    values = {}
    for column in columns:
        name = column.spec.name
        if name in bare:
            draft.units_found[name] = [column.unit] * len(column.cells)
            factor = row_factors(draft, column, [column.unit])[column.unit]
            values[name] = bare[name][1] if factor == 1 else [_scaled(each, factor) for each in bare[name][1]]
        else:
            values[name] = _numbers(draft, column, _decimal_mark(draft, column, styles))
        _note_blanks(draft, column, values[name])
    return values


def _bare(draft: Draft, column: SourceColumn) -> tuple[NumberStyle, list[float | None]] | None:
    is_simple = draft.grid.delimiter and not (column.spec.about.percent or column.row_units)
    return bare_numbers(column.cells) if is_simple else None


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else tidy(value) if factor == 1 else worked_out(value * factor)


def _as_figures(draft: Draft, column: SourceColumn) -> SourceColumn:
    """The column with its durations, and its cells such as "48 h" and "D+1", as figures with a unit for each."""
    if column.spec.about.day_zero:
        column = with_days_counted(draft, column)
    odd = [cell for cell in set(column.cells) if not isinstance(cell, (int, float)) and cell != ""]
    parts: dict[Cell, tuple[Cell, str]] = {cell: found for cell in odd if (found := _figure_and_unit(cell, column))}
    if not parts:
        return column
    cells = [parts[cell][0] if cell in parts else cell for cell in column.cells]
    units = list(column.row_units or [""] * len(cells))
    for row, cell in enumerate(column.cells):
        units[row] = (parts[cell][1] if cell in parts else "") or units[row]
    if timed := [row for row, cell in enumerate(column.cells) if cell in parts and isinstance(cells[row], float)]:
        draft.notes.append(f"{draft.where(column, timed[0])} was read as {given(float(str(cells[timed[0]])))}.")
    return replace(column, cells=cells, row_units=units)


def _figure_and_unit(cell: Cell, column: SourceColumn) -> tuple[Cell, str] | None:
    about = column.spec.about
    if (hours := clock_hours(cell)) is not None and (about.unit or about.is_usage):
        header = parse_unit(column.unit)
        if header and header.name == "minutes" and isinstance(cell, str) and cell.count(":") == 1:
            return hours, ""  # Minutes and seconds.
        return hours, OPERATING_HOURS if header and header.name == OPERATING_HOURS else "hours"
    if isinstance(cell, (datetime.date, datetime.time, datetime.timedelta)):
        return None
    figure, unit = figure_and_unit(str(cell), column.unit)
    return None if figure == cell else (figure, unit)


def _decimal_mark(draft: Draft, column: SourceColumn, styles: Mapping[str, NumberStyle]) -> DecimalMark:
    """From the column itself if it can tell, then from the other columns, and last from the user."""
    style = styles[column.spec.name]
    if len(style.proofs) == 1:
        draft.evident["decimal"] = "point" if "." in style.proofs else "comma"
    if style.unclear is None or len(style.proofs) == 1:
        return next(iter(style.proofs), ".")
    cell, where = text_of(column.cells[style.unclear]), draft.where(column, style.unclear)
    elsewhere = {mark for other in styles.values() for mark in other.proofs}
    if not elsewhere and draft.grid.delimiter == "," and not any("," in text_of(c) for c in column.cells):
        return "."  # Where commas part the cells, points mark the decimals.
    meanings = {name: given(read_number(cell, mark) or 0) for name, mark in _MARKS.items()}
    question = Question(
        "decimal",
        f"{where} depends on the decimal mark.",
        {name: f"it is {meaning.replace(',', ' ')}" for name, meaning in meanings.items()},
        next(name for name, mark in _MARKS.items() if mark in elsewhere) if len(elsewhere) == 1 else None,
    )
    return _MARKS[draft.ask(question) or "point"]


def _numbers(draft: Draft, column: SourceColumn, mark: DecimalMark) -> list[Any]:
    values: list[Any] = [number_in(cell, mark) for cell in column.cells]
    signed = [isinstance(c, Percentage) or (isinstance(c, str) and "%" in c) for c in column.cells]
    units = [unit or column.unit for unit in column.row_units] or [column.unit] * len(values)
    draft.units_found[column.spec.name] = units
    in_use = dict.fromkeys(unit for unit, value in zip(units, values, strict=True) if isinstance(value, float))
    factors = row_factors(draft, column, list(in_use) or [column.unit])
    places = _percent_places(draft, column, values, signed)
    spelt_out = (row for row, value in enumerate(values) if value is None and text_of(column.cells[row]))
    if (first := next(spelt_out, None)) is not None:
        draft.notes.append(f"{draft.where(column, first)} and any like it were read as blank.")
    for row, value in enumerate(values):
        if isinstance(value, float):
            shift = _places_of_a_percentage(column, units[row]) if signed[row] else places
            values[row] = _scaled(shifted(value, shift) if shift else value, factors[units[row]])
    return values


def _places_of_a_percentage(column: SourceColumn, unit: str) -> int:
    """How far to move the decimal point of a cell with a percent sign, unless its unit will see to that."""
    about = column.spec.about
    if is_percent(about.unit):
        return -2 if is_fraction(unit) else 0
    return 0 if is_percent(unit) and (about.is_multiplier or about.unit) else -2


def _percent_places(draft: Draft, column: SourceColumn, values: Sequence[Any], signed: Sequence[bool]) -> int:
    """How far to move the decimal point of the numbers that have no percent sign."""
    about = column.spec.about
    if not (about.percent or about.unit == "%") or is_fraction(column.unit):
        return 0
    bare = [row for row, value in enumerate(values) if isinstance(value, float) and value and not signed[row]]
    said_percent = is_percent(column.unit) or not column.header
    small = all(values[row] <= 1 for row in bare)
    are_fractions = about.percent and small and not said_percent
    if bare and small and draft.grid.percent_cells == "unknown" and not are_fractions:
        value = values[bare[0]]
        question = Question(
            "percent",
            f"{draft.where(column, bare[0])} may be formatted as a percentage in the workbook.",
            {"plain": f"it is {given(value)}%", "formatted": f"it is {stated(value)}"},
        )
        are_fractions = draft.ask(question) == "formatted"
    elif bare and about.percent and not small and not said_percent:
        draft.notes.append(f"The column {column.name} was read as percentages.")
    return (2 if are_fractions else 0) - (2 if about.percent else 0)


def _note_blanks(draft: Draft, column: SourceColumn, values: Sequence[Any]) -> None:
    """A blank count stands for one item, and so is not nothing."""
    if column.header and column.spec.about.adds_up and column.spec.default and None in values:
        blanks, line = counted(values.count(None), "blank"), draft.lines[values.index(None)]
        draft.notes.append(f"The column {column.name} has {blanks}, from line {line:,}, read as {column.spec.default}.")
