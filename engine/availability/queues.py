"""The modules that wait for a crew, in many replications at once: a column for each.

A type is given by its place in the fleet's list, and `NOTHING` stands for no module.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.availability.fleet import Fleet
from engine.core.arrays import BoolArray, IntArray

Counts = NDArray[np.signedinteger[Any]]
"""Whole numbers in as few bytes as will hold them, which is what makes a step fast."""

NOTHING = -1


def narrowest(most: int) -> type[np.signedinteger[Any]]:
    return np.int8 if most < 2**7 else np.int16 if most < 2**15 else np.int32


def only_where(chosen: BoolArray, types: Counts) -> Counts:
    """`types` in the chosen columns and `NOTHING` elsewhere. It has no branch, so it is far faster than `where`."""
    return types | (ones(chosen) - 1)


def largest(table: Counts) -> Counts:
    """In each column."""
    found: Counts = table[0] if len(table) == 1 else np.maximum.reduce(table)
    return found


def ones(flags: BoolArray) -> Counts:
    """Flags as 0 and 1, without a copy."""
    return flags.view(np.int8)


class Marks:
    """Turns one type for each column into a table of types by columns, with a 1 at each."""

    def __init__(self, types: int) -> None:
        self.dtype = narrowest(types)
        self._types = np.arange(types, dtype=self.dtype)[:, None]

    def __call__(self, types: Counts) -> Counts:
        return ones(self._types == types)


class LongestWaitingFirst:
    """First come, first served: a ring of types for each column, which doubles when any is full."""

    def __init__(self, fleet: Fleet, columns: int) -> None:
        self.length: Counts = np.zeros(columns, np.int32)
        self._first: Counts = np.zeros(columns, np.int32)
        self._columns = np.arange(columns, dtype=np.int32)
        self._ring = np.zeros((64, columns), narrowest(fleet.types))

    def join(self, types: Counts, marks: Counts) -> None:
        if self.length.max() == len(self._ring):
            self._ring = np.concatenate([self._ring, self._ring])
        self._ring.ravel()[self._cells(self._first + self.length)] = types
        self.length += types != NOTHING

    def take(self, wanted: BoolArray, away: Counts | None) -> Counts:
        types = only_where(wanted, self._ring.take(self._cells(self._first)))
        self._first += wanted
        self.length -= wanted
        return types

    def _cells(self, places: Counts) -> IntArray:
        return ((places & (len(self._ring) - 1)) * len(self._columns) + self._columns).astype(np.int64)


class ScarcestFirst:
    """Least available item next. A module on a bench counts as good.

    Ties go to the highest rank, which is the highest failure rate, and then the first listed.
    """

    def __init__(self, fleet: Fleet, spares: Counts) -> None:
        self._marks = Marks(fleet.types)
        self._by_rank = np.argsort(-fleet.failure_rates, kind="stable")[::-1].astype(self._marks.dtype)
        self._ranks = np.argsort(self._by_rank).astype(self._marks.dtype)[:, None]
        self._scarcity_at_start = spares.max() - spares
        self._waiting = np.zeros_like(spares)
        self.length: Counts = np.zeros(spares.shape[1], narrowest(fleet.types * (fleet.platforms + int(spares.max()))))

    def join(self, types: Counts, marks: Counts) -> None:
        self._waiting += marks
        self.length += ones(types != NOTHING)

    def take(self, wanted: BoolArray, away: Counts | None) -> Counts:
        scarcity = self._scarcity_at_start + self._waiting
        if away is not None:
            scarcity += away
        scarcity *= ones(self._waiting > 0)
        rank = largest(ones(scarcity == largest(scarcity)) * self._ranks)
        types = only_where(wanted, self._by_rank.take(rank))
        self._waiting -= self._marks(types)
        self.length -= ones(wanted)
        return types
