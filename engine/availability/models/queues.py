"""The modules that wait for a crew, under each repair discipline, with a column for each replication.

The two queues have the same methods, so each is handed an argument or two that only the other needs.
"""

import numpy as np

from engine.availability.models.branchless import (
    NO_MODULE,
    NarrowInts,
    OneHotEncoder,
    as_ints,
    column_max,
    narrowest_dtype,
    only_where,
)
from engine.availability.models.fleet import Fleet
from engine.core.arrays import BoolArray, IntArray

INITIAL_RING_SIZE = 64
"""A power of two, so that a position wraps round by a bit mask."""


class FcfsQueue:
    """First come, first served: a ring buffer of types for each column. All double in size when any is full."""

    def __init__(self, fleet: Fleet, columns: int) -> None:
        self.length: NarrowInts = np.zeros(columns, np.int32)
        self._head: NarrowInts = np.zeros(columns, np.int32)
        self._columns = np.arange(columns, dtype=np.int32)
        self._ring = np.zeros((INITIAL_RING_SIZE, columns), narrowest_dtype(fleet.types))

    def join(self, types: NarrowInts, one_hot: NarrowInts) -> None:
        """Add each column's module, if it has one, at the tail."""
        if self.length.max() == len(self._ring):
            self._ring = np.concatenate([self._ring, self._ring])  # Under the wider mask, either copy reads the same.
        self._ring.ravel()[self._flat_indices(self._head + self.length)] = types
        self.length += types != NO_MODULE

    def take(self, wanted: BoolArray, away: NarrowInts | None) -> NarrowInts:
        """Remove and return the module at the head, in the wanted columns, none of which may be empty."""
        types = only_where(wanted, self._ring.take(self._flat_indices(self._head)))
        self._head += wanted
        self.length -= wanted
        return types

    def _flat_indices(self, positions: NarrowInts) -> IntArray:
        rows = positions & (len(self._ring) - 1)
        return (rows * len(self._columns) + self._columns).astype(np.int64)


class LainQueue:
    """Least available item next. A module on a bench counts as good.

    Ties go to the highest rank, which is the highest failure rate, and then the first listed.
    """

    def __init__(self, fleet: Fleet, spares: NarrowInts) -> None:
        self._one_hot = OneHotEncoder(fleet.types)
        self._type_of_rank = np.argsort(-fleet.failure_rates, kind="stable")[::-1].astype(self._one_hot.dtype)
        self._rank_of_type = np.argsort(self._type_of_rank).astype(self._one_hot.dtype)[:, None]
        self._initial_scarcity = spares.max() - spares
        """Counted down from the largest stock, so that a type with a module waiting always scores above zero."""
        self._waiting = np.zeros_like(spares)
        max_length = fleet.types * (fleet.platforms + int(spares.max()))
        self.length: NarrowInts = np.zeros(spares.shape[1], narrowest_dtype(max_length))

    def join(self, types: NarrowInts, one_hot: NarrowInts) -> None:
        """Add each column's module, if it has one. `one_hot` is the encoding of `types`."""
        self._waiting += one_hot
        self.length += as_ints(types != NO_MODULE)

    def take(self, wanted: BoolArray, away: NarrowInts | None) -> NarrowInts:
        """Remove and return a module of the scarcest waiting type, in the wanted columns, none of which may be empty.

        `away` counts the modules at distant repair, which add to their type's scarcity.
        """
        scarcity = self._initial_scarcity + self._waiting
        if away is not None:
            scarcity += away
        scarcity *= as_ints(self._waiting > 0)
        # A maximum of ranks stands in for argmax, which is slow down the rows.
        rank = column_max(as_ints(scarcity == column_max(scarcity)) * self._rank_of_type)
        types = only_where(wanted, self._type_of_rank.take(rank))
        self._waiting -= self._one_hot(types)
        self.length -= as_ints(wanted)
        return types
