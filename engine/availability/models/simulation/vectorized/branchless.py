"""Branch-free operations on narrow integers, from which the containers are built."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, IntArray

NarrowInts = NDArray[np.signedinteger[Any]]
"""Whole numbers in as few bytes as will hold them, which is what makes a step fast."""

NO_MODULE = -1
"""It has every bit set, so an OR with it gives itself, and it is below every type, so a maximum ignores it."""

FEW_TYPES = 48
"""Up to so many, it is quicker to touch every type than to pick one out."""


def narrowest_dtype(max_value: int) -> type[np.signedinteger[Any]]:
    """The smallest signed integer type that holds `max_value`."""
    if max_value < 2**7:
        return np.int8
    if max_value < 2**15:
        return np.int16
    return np.int32 if max_value < 2**31 else np.int64


def as_ints(flags: BoolArray) -> NarrowInts:
    """Flags as 0 and 1, without a copy."""
    return flags.view(np.int8)


def only_where(chosen: BoolArray, types: NarrowInts) -> NarrowInts:
    """`types` in the chosen columns and `NO_MODULE` elsewhere, by a bit mask, which is far faster than `np.where`."""
    return types | (as_ints(chosen) - 1)


def low_bits(numbers: NarrowInts, count: int) -> NarrowInts:
    """What the lowest `count` bits of each number hold."""
    return numbers & ((1 << count) - 1)


def present(types: NarrowInts) -> tuple[IntArray, IntArray]:
    """The columns that have a module, and the type of each."""
    columns = (types != NO_MODULE).nonzero()[0]
    return columns, types.take(columns).astype(np.int64)


def column_max(table: NarrowInts) -> NarrowInts:
    """The largest entry of each column. A table of one row is not copied."""
    largest: NarrowInts = table[0] if len(table) == 1 else np.maximum.reduce(table)
    return largest


class OneHotEncoder:
    """Turns one type for each column into a table of types by columns, with a 1 at each. `NO_MODULE` gives no 1."""

    def __init__(self, types: int) -> None:
        self.dtype = narrowest_dtype(types)
        self._types = np.arange(types, dtype=self.dtype)[:, None]

    def __call__(self, types: NarrowInts) -> NarrowInts:
        return as_ints(self._types == types)
