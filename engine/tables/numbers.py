"""Reading a whole column of numbers, whose style only the whole column can show."""

import datetime
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from engine.core.numerals import DecimalMark, read_number, tidy
from engine.core.wording import exact
from engine.tables.grid import Cell, text_of
from engine.tables.measures import names_a_measure
from engine.tables.units import parse_unit

_NOT_GIVEN = {"", "-", "–", "—", "na", "n/a", "n.a.", "#n/a", "null", "none", "nan"}
_PLAIN = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")
_NOT_BARE = re.compile(r"[^-0-9.\n]|[0-9]{25}")
_SURE_DECIMAL = re.compile(r"\.(?:[0-9]{1,2}|[0-9]{4,})(?![0-9])")
_GREATEST = 1e300
_CLOCK = re.compile(r"(\d{1,3}(?:,\d{3})*|\d{1,9}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_ISO_DURATION = re.compile(r"PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
"""An ods workbook gives a duration of over a day so."""
_WITH_UNIT = re.compile(r"([-+]?[\d.,' ]*\d(?:[eE][-+]?\d+)?) ?([^\W\d_].{0,30}|/.{1,30})")
_EXCEL_CLOCK_ZERO = datetime.datetime(1899, 12, 31)
"""A duration that is formatted as a time of day arrives as a date so long after this."""
_GROUP_OR_DECIMALS = re.compile(r"[.,][0-9]{3}(?![0-9])")


@dataclass(frozen=True)
class NumberStyle:
    """What a column's cells say about its decimal mark."""

    proofs: dict[DecimalMark, int]
    """For each mark, the first row that reads only with it."""
    unclear: int | None
    """The first row that reads both ways, such as 1,500."""


def bare_numbers(cells: Sequence[Cell]) -> tuple[NumberStyle, list[float | None]] | None:
    """The style and values of a column of plain digits that can mean only one thing. None for any other column.

    Most long columns are like this, and reading them as one text is several times faster than cell by cell.
    """
    try:
        text = "\n".join(cells)  # type: ignore[arg-type]
        proof = _SURE_DECIMAL.search(text)
        if _NOT_BARE.search(text) or (proof is None and "." in text):
            return None
        values = [(tidy(float(cell)) if "." in cell else int(cell)) if cell else None for cell in text.split("\n")]
    except (TypeError, ValueError):
        return None
    style = NumberStyle({".": text.count("\n", 0, proof.start())} if proof else {}, None)
    return (style, values) if len(values) == len(cells) else None


def number_style(cells: Sequence[Cell]) -> NumberStyle:
    """The first row that proves each decimal mark, and the first that reads differently under the two."""
    proofs: dict[DecimalMark, int] = {}
    unclear = None
    for row, cell in enumerate(cells):
        if not isinstance(cell, str) or ("," not in cell and "." not in cell):
            continue
        if "." in proofs and "," not in cell and not _GROUP_OR_DECIMALS.search(cell):
            continue  # Nothing new to learn, and most cells are like this.
        by_point, by_comma = read_number(cell, "."), read_number(cell, ",")
        if (by_point is None) != (by_comma is None):
            proofs.setdefault("," if by_point is None else ".", row)
        elif by_point != by_comma and unclear is None:
            unclear = row
    return NumberStyle(proofs, unclear)


def holds_numbers(cells: Iterable[Cell]) -> bool:
    """Whether any cell reads as a number, with either decimal mark."""
    return any(isinstance(number_in(cell, mark), float) for cell in cells if cell != "" for mark in (".", ","))


def worked_out(value: float) -> float:
    """A figure that the reader has computed, without binary rounding, and finite so that a study can hold it."""
    return tidy(float(exact(max(-_GREATEST, min(value, _GREATEST)))))


def clock_hours(cell: Cell) -> float | None:
    """The hours in a duration such as 120:30, or None for any other cell."""
    if isinstance(cell, datetime.datetime) and cell < datetime.datetime(1900, 3, 1):
        cell = cell - _EXCEL_CLOCK_ZERO
    if isinstance(cell, datetime.timedelta):
        return cell.total_seconds() / 3600
    found = _CLOCK.fullmatch(text := text_of(cell)) or _ISO_DURATION.fullmatch(text)
    return int(found[1].replace(",", "")) + int(found[2]) / 60 + float(found[3] or 0) / 3600 if found else None


def figure_and_unit(text: str, header_unit: str = "") -> tuple[str, str]:
    """The two parts of a cell such as "48 h". Without a known unit, or the header's, the second is empty."""
    if found := _WITH_UNIT.fullmatch(text.strip()):
        if found[2].casefold() == header_unit.casefold():
            return found[1], ""
        unit = parse_unit(found[2]) if " " not in found[2] or found[2].startswith("per ") else None
        if (unit and not unit.is_plain) or (names_a_measure(found[2]) and read_number(text, ".") is None):
            return found[1], found[2]
    return text, ""


def is_figure(text: str) -> bool:
    """Whether a cell is a number, perhaps with its unit, or a duration."""
    return isinstance(number_in(figure_and_unit(text)[0], "."), float) or clock_hours(text) is not None


def number_in(cell: Cell, mark: DecimalMark) -> float | str | None:
    """A cell's number, None if it is empty, or its text if it is not a number."""
    if isinstance(cell, str):
        if mark == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        text = cell.strip()
        if text.casefold() in _NOT_GIVEN:
            return None
        value = read_number(text.removeprefix("'"), mark)
        if value is None and not _GROUP_OR_DECIMALS.search(text):  # A stray 2,5 among points is still clear.
            value = read_number(text, "," if mark == "." else ".")
        return text if value is None else value
    if isinstance(cell, (int, float)) and not isinstance(cell, bool):
        return float(cell)
    return text_of(cell)
