"""Changes to a list of raw rows. Each returns a new list."""

import re
from collections.abc import Iterable, Sequence
from itertools import repeat
from typing import Any

from engine.core.raw import Raw


def overwritten(rows: list[Raw], top: int, names: Sequence[str], block: Iterable[Raw]) -> list[Raw]:
    """The columns `names` taken from `block`, from the row `top` down. The list grows if it must."""
    changed = list(rows)
    for index, cells in enumerate(block, start=top):
        kept = {name: value for name, value in rows[index].items() if name not in names} if index < len(rows) else {}
        changed[index : index + 1] = [{**kept, **cells}]
    return changed


def cleared(rows: list[Raw], chosen_rows: range, names: Sequence[str]) -> list[Raw]:
    return overwritten(rows, chosen_rows.start, names, repeat({}, len(chosen_rows)))


def substituted(rows: list[Raw], name: str, old: Any, new: Any) -> list[Raw]:
    """With `new` in every cell of the column `name` that holds `old`."""
    return [{**row, name: new} if row.get(name) == old else row for row in rows]


def sorted_by(rows: list[Raw], name: str, *, descending: bool) -> list[Raw]:
    """Numbers before text, "M2" before "M10", and blanks last in either direction."""
    filled = [row for row in rows if row.get(name) is not None]
    filled.sort(key=lambda row: _sort_key(row[name]), reverse=descending)
    return [*filled, *(row for row in rows if row.get(name) is None)]


_DIGITS = re.compile(r"\d+")


def _sort_key(value: Any) -> tuple[float, str]:
    if isinstance(value, str):
        return float("inf"), _DIGITS.sub(lambda digits: digits[0].zfill(20), value.casefold())
    return value, ""
