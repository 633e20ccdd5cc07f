"""The modules that wait for a crew. `spares`, the stock on day 0, is by type and column."""

from typing import cast

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.simulation.priorities import RepairPriority
from engine.availability.models.simulation.vectorized.branchless import (
    FEW_TYPES,
    NO_MODULE,
    NarrowInts,
    OneHotEncoder,
    as_ints,
    column_max,
    narrowest_dtype,
    only_where,
    present,
)
from engine.availability.models.simulation.vectorized.tournament import Tournament
from engine.core.arrays import BoolArray, FloatArray, IntArray

INITIAL_RING_SIZE = 64
"""A power of two, so that a position wraps round by a bit mask."""
_ALL_BITS = np.iinfo(np.int64).max


class RepairQueue:
    """What every queue does. A queue that has no use for some news ignores it."""

    def __init__(self, fleet: Fleet, spares: NarrowInts) -> None:
        all_modules = fleet.max_platforms * int(fleet.quantities.sum()) + fleet.types * int(spares.max())
        self.length: NarrowInts = np.zeros(spares.shape[1], narrowest_dtype(all_modules))

    def join(self, types: NarrowInts) -> None:
        """Add each column's module, if it has one."""
        raise NotImplementedError

    def take(self, wanted: BoolArray) -> NarrowInts:
        """Remove and return the next module of each wanted column, none of which may be empty."""
        raise NotImplementedError

    def note_distant(self, sent: NarrowInts, returned: NarrowInts) -> None:
        """A module has gone to distant repair or has come back, but not both in one column."""

    def note_outlook(self, columns: IntArray, platforms: NarrowInts, horizons: FloatArray) -> None:
        """These columns may now have another number of platforms, or look another number of days ahead."""


class FcfsQueue(RepairQueue):
    """First come, first served: a ring buffer of types for each column. All double in size when any is full."""

    def __init__(self, fleet: Fleet, spares: NarrowInts) -> None:
        columns = spares.shape[1]
        self.length = np.zeros(columns, np.int32)
        self._head: NarrowInts = np.zeros(columns, np.int32)
        self._columns = np.arange(columns, dtype=np.int32)
        self._ring = np.zeros((INITIAL_RING_SIZE, columns), narrowest_dtype(fleet.types))

    def join(self, types: NarrowInts) -> None:
        if self.length.max() == len(self._ring):
            self._ring = np.concatenate([self._ring, self._ring])  # Under the wider mask, either copy reads the same.
        self._ring.ravel()[self._flat_indices(self._head + self.length)] = types
        self.length += types != NO_MODULE

    def take(self, wanted: BoolArray) -> NarrowInts:
        types = only_where(wanted, self._ring.take(self._flat_indices(self._head)))
        self._head += wanted
        self.length -= wanted
        return types

    def _flat_indices(self, positions: NarrowInts) -> IntArray:
        rows = positions & (len(self._ring) - 1)
        return (rows * len(self._columns) + self._columns).astype(np.int64)


class DenseLainQueue(RepairQueue):
    """Plain LAIN for a few types. Of those that are equally scarce, the one with the highest rank goes first."""

    def __init__(self, fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> None:
        super().__init__(fleet, spares)
        self._one_hot = OneHotEncoder(fleet.types)
        self._type_of_rank = priority.tie_order[::-1].astype(self._one_hot.dtype)
        self._rank_of_type = np.argsort(self._type_of_rank).astype(self._one_hot.dtype)[:, None]
        self._waiting = np.zeros(spares.shape, spares.dtype)
        self._other_scarcity = np.ascontiguousarray(spares.max() - spares)
        """Counted down from the largest stock, so that a type with a module waiting always scores above zero."""

    def join(self, types: NarrowInts) -> None:
        self._waiting += self._one_hot(types)
        self.length += as_ints(types != NO_MODULE)

    def take(self, wanted: BoolArray) -> NarrowInts:
        scarcity = self._other_scarcity + self._waiting
        scarcity *= as_ints(self._waiting > 0)
        # A maximum of ranks stands in for argmax, which is slow down the rows.
        rank = column_max(as_ints(scarcity == column_max(scarcity)) * self._rank_of_type)
        types = only_where(wanted, self._type_of_rank.take(rank))
        self._waiting -= self._one_hot(types)
        self.length -= as_ints(wanted)
        return types

    def note_distant(self, sent: NarrowInts, returned: NarrowInts) -> None:
        self._other_scarcity += self._one_hot(sent) - self._one_hot(returned)


class PriorityQueue(RepairQueue):
    """Any `RepairPriority`, for any number of types, by a tournament among those that have a module waiting.

    A type's key has its score, upside down, in the high bits, and its rank for ties in the low ones. So the largest key
    both settles a tie and names the type. A type with nothing waiting has the key 0.
    """

    def __init__(self, fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> None:
        super().__init__(fleet, spares)
        columns, max_stock = spares.shape[1], int(spares.max())
        self._priority, self._types = priority, fleet.types
        self._rank_bits = fleet.types.bit_length()
        self._type_of_rank: IntArray = priority.tie_order[::-1].copy()
        max_plain_key = (fleet.max_platforms + max_stock + 1) << self._rank_bits
        key_dtype = narrowest_dtype(max_plain_key) if priority.is_plain else np.int64
        self._rank_of_type = np.argsort(self._type_of_rank).astype(key_dtype)
        self._plain_keys_at_no_stock = self._rank_of_type + (max_stock << self._rank_bits)
        self._tournament = Tournament(fleet.types, columns, key_dtype)

        self._stock = self._tournament.laid_out(spares)
        """In the tournament's cells, like the next: the spares of day 0, less the modules that are away."""
        self._waiting = np.zeros_like(self._stock)
        platforms = int(fleet.fielded.values[0]) if priority.follows_strength else fleet.max_platforms
        self._platforms = np.full(columns, platforms)
        self._horizons = np.full(columns, priority.horizons.values[0])
        self._none = np.full(columns, NO_MODULE, narrowest_dtype(fleet.types))

    def join(self, types: NarrowInts) -> None:
        self.length += as_ints(types != NO_MODULE)
        columns, joining = present(types)
        cells = self._tournament.cells(columns, joining)
        waiting = self._waiting.take(cells) + 1
        self._waiting[cells] = waiting
        self._tournament.raise_keys(cells, self._keys(columns, joining, self._stock.take(cells) - waiting))

    def take(self, wanted: BoolArray) -> NarrowInts:
        self.length -= as_ints(wanted)
        columns = wanted.nonzero()[0]
        ranks = self._tournament.winners.take(columns) & (2**self._rank_bits - 1)
        taken = self._type_of_rank.take(ranks)
        cells = self._tournament.cells(columns, taken)
        waiting = self._waiting.take(cells) - 1
        self._waiting[cells] = waiting
        keys = self._keys(columns, taken, self._stock.take(cells) - waiting)
        self._tournament.set_keys(cells, keys * as_ints(waiting > 0))
        types = self._none.copy()
        types[columns] = taken
        return types

    def note_distant(self, sent: NarrowInts, returned: NarrowInts) -> None:
        columns, moved = present(np.maximum(sent, returned))
        cells = self._tournament.cells(columns, moved)
        stock = self._stock.take(cells) + 2 * as_ints(sent.take(columns) == NO_MODULE) - 1
        self._stock[cells] = stock
        waiting = self._waiting.take(cells)
        self._tournament.set_keys(cells, self._keys(columns, moved, stock - waiting) * as_ints(waiting > 0))

    def note_outlook(self, columns: IntArray, platforms: NarrowInts, horizons: FloatArray) -> None:
        is_new = horizons != self._horizons[columns]
        self._horizons[columns] = horizons
        if self._priority.follows_strength:
            is_new |= platforms != self._platforms[columns]
            self._platforms[columns] = platforms
        if len(columns := columns[is_new]):
            cells = self._tournament.cells(columns[:, None], types := np.arange(self._types))
            waiting = self._waiting.take(cells)
            keys = self._keys(columns[:, None], types, self._stock.take(cells) - waiting)
            self._tournament.set_all_keys(columns, keys * (waiting > 0))

    def _keys(self, columns: IntArray, types: IntArray, stock: NarrowInts) -> NarrowInts:
        """For types that have a module waiting, and so much good stock beyond what the platforms need."""
        if self._priority.is_plain:
            at_no_stock = self._plain_keys_at_no_stock.take(types)
            return cast(NarrowInts, at_no_stock - (stock.astype(at_no_stock.dtype) << self._rank_bits))
        scores = self._priority.scores(types, stock, self._platforms[columns], self._horizons[columns])
        upside_down = _ALL_BITS - scores.view(np.int64)  # The bits of floats from zero up are in the same order.
        return cast(NarrowInts, upside_down >> self._rank_bits << self._rank_bits | self._rank_of_type.take(types))


def queue_for(fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> RepairQueue:
    """The quickest queue that follows this fleet's policy."""
    if fleet.policy == "fcfs":
        return FcfsQueue(fleet, spares)
    is_dense = priority.is_plain and fleet.types <= FEW_TYPES
    return (DenseLainQueue if is_dense else PriorityQueue)(fleet, spares, priority)
