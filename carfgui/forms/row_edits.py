"""Changes to a list of raw rows. Each returns a new list."""

import re
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from engine.core.raw import Raw


def overwritten(rows: list[Raw], targets: Iterable[int], names: Sequence[str], block: Iterable[Raw]) -> list[Raw]:
    """The columns `names` of the target rows, taken from `block`. What is left of the block becomes new rows."""
    changed, rest = list(rows), iter(block)
    for index, cells in zip(targets, rest, strict=False):
        changed[index] = {name: value for name, value in rows[index].items() if name not in names} | cells
    return [*changed, *map(dict, rest)]


def cleared(rows: list[Raw], chosen_rows: Sequence[int], names: Sequence[str]) -> list[Raw]:
    return overwritten(rows, chosen_rows, names, repeat({}, len(chosen_rows)))


def without(rows: list[Raw], chosen_rows: Iterable[int]) -> list[Raw]:
    gone = set(chosen_rows)
    return [row for index, row in enumerate(rows) if index not in gone]


def substituted(rows: list[Raw], name: str, old: Any, new: Any) -> list[Raw]:
    """With `new` in every cell of the column `name` that holds `old`."""
    return [{**row, name: new} if row.get(name) == old else row for row in rows]


def sorted_by(rows: list[Raw], name: str, *, descending: bool) -> list[Raw]:
    return [rows[index] for index in sorting_order([row.get(name) for row in rows], descending=descending)]


def sorting_order(cells: Sequence[Any], *, descending: bool) -> list[int]:
    """Numbers before text, "M2" before "M10", and blanks last in either direction."""
    filled = [index for index, cell in enumerate(cells) if cell is not None]
    filled.sort(key=lambda index: _sort_key(cells[index]), reverse=descending)
    return [*filled, *(index for index, cell in enumerate(cells) if cell is None)]


_DIGITS = re.compile(r"\d+")


def _sort_key(value: Any) -> tuple[float, str]:
    if isinstance(value, str):
        return float("inf"), _DIGITS.sub(lambda digits: digits[0].zfill(20), value.casefold())
    return value, ""
