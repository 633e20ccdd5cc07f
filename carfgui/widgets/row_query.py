"""Which rows of a table fit what was typed in its find bar."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.numerals import read_typed

_COMPARISON = re.compile(r"\s*(<=|>=|<>|<|>|=)\s*(.*?)\s*")
_ORDERS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}


class ColumnCells(NamedTuple):
    texts: Sequence[str]
    """As they are shown."""
    values: Sequence[object] = ()
    """For a column of numbers, each with all its digits, in the unit in which it is shown."""


def matching_rows(query: str, columns: Sequence[ColumnCells]) -> BoolArray:
    """Whether each row holds all the words, in any case, or else passes a test such as "> 100" or "= Tank".

    Raises ValueError, with the reason, for a test that cannot be made.
    """
    if comparison := _COMPARISON.fullmatch(query):
        passes = [_passing(column, *comparison.groups()) for column in columns]
        return np.asarray(np.all(passes, axis=0) if comparison[1] == "<>" else np.any(passes, axis=0))
    words = query.casefold().split()
    lines = ("\t".join(cells).casefold() for cells in zip(*(column.texts for column in columns), strict=True))
    return np.array(
        [all(word in line or word in line.replace(",", "") for word in words) for line in lines], dtype=bool
    )


def _passing(column: ColumnCells, sign: str, operand: str) -> BoolArray:
    if sign in ("=", "<>"):
        is_equal = np.array([text.casefold() == operand.casefold() for text in column.texts], dtype=bool)
        with suppress(ValueError):
            is_equal |= _numbers(column) == read_typed(operand)
        return is_equal if sign == "=" else ~is_equal
    try:
        limit = read_typed(operand)
    except ValueError as error:
        raise ValueError(f"What follows {sign} {error}.") from None
    return np.asarray(_ORDERS[sign](_numbers(column), limit))


def _numbers(column: ColumnCells) -> FloatArray:
    values = column.values or [None] * len(column.texts)
    return np.array([value if type(value) in (int, float) else np.nan for value in values], dtype=float)
