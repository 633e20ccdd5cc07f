"""The modules that wait for a crew. `spares`, the stock on day 0, is by type and column."""

import math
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
    low_bits,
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


class TournamentQueue(RepairQueue):
    """For any number of types. Each has a key, which holds its rank for ties, and the largest key names the next."""

    def __init__(self, fleet: Fleet, spares: NarrowInts, priority: RepairPriority, max_key: int) -> None:
        super().__init__(fleet, spares)
        self._dtype = narrowest_dtype(max_key)
        self._tournament = Tournament(fleet.types, spares.shape[1], self._dtype)
        self._type_of_rank: IntArray = priority.tie_order[::-1].copy()
        self._rank_of_type = np.argsort(self._type_of_rank).astype(self._dtype)
        self._rank_bits = fleet.types.bit_length()
        self._none = np.full(spares.shape[1], NO_MODULE, narrowest_dtype(fleet.types))

    def join(self, types: NarrowInts) -> None:
        self.length += as_ints(types != NO_MODULE)
        self._add(*present(types))

    def take(self, wanted: BoolArray) -> NarrowInts:
        self.length -= as_ints(wanted)
        columns = wanted.nonzero()[0]
        types = self._none.copy()
        types[columns] = self._remove(columns, self._tournament.winners.take(columns))
        return types

    def _add(self, columns: IntArray, types: IntArray) -> None:
        raise NotImplementedError

    def _remove(self, columns: IntArray, keys: NarrowInts) -> IntArray:
        """Remove a module of the type that has each key. Returns those types."""
        raise NotImplementedError


class LainQueue(TournamentQueue):
    """LAIN in whole numbers. A type's key is all that is kept of it, so an event only adds to one cell.

    From the top down, a key's bits say whether any module waits, the type's scarcity, its rank, and how many wait.
    Scarcity is counted in parts of a platform, so small that one module of any type is a whole number of them.
    """

    def __init__(self, fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> None:
        max_stock = int(spares.max())
        parts, self._waiting_bits, scarcity_shift, self._any_waiting = self.layout(fleet, max_stock)
        super().__init__(fleet, spares, priority, max_key=self._any_waiting)
        self._one_scarcer = (parts // fleet.quantities << scarcity_shift).astype(self._dtype)
        self._one_more_waiting = self._one_scarcer + 1
        at_no_stock = (max_stock * parts << scarcity_shift) + (self._rank_of_type << self._waiting_bits)
        self._tournament.set_all_keys(np.arange(spares.shape[1]), at_no_stock - spares.T * self._one_scarcer)

    @staticmethod
    def layout(fleet: Fleet, max_stock: int) -> tuple[int, int, int, int]:
        """The parts in a platform, the bits for those that wait, the bits under the scarcity, and the top bit."""
        parts = math.lcm(*np.unique(fleet.quantities).tolist())
        waiting_bits = (fleet.max_platforms * int(fleet.quantities.max()) + max_stock).bit_length()
        scarcity_shift = waiting_bits + fleet.types.bit_length()
        scarcity_bits = ((fleet.max_platforms + max_stock) * parts).bit_length()
        return parts, waiting_bits, scarcity_shift, 1 << (scarcity_shift + scarcity_bits)

    def note_distant(self, sent: NarrowInts, returned: NarrowInts) -> None:
        columns, moved = present(np.maximum(sent, returned))
        cells = self._tournament.cells(columns, moved)
        change = self._one_scarcer.take(moved) * np.sign(sent - returned).take(columns)
        self._tournament.set_keys(cells, self._tournament.keys(cells) + change)

    def _add(self, columns: IntArray, types: IntArray) -> None:
        cells = self._tournament.cells(columns, types)
        keys = self._tournament.keys(cells) + self._one_more_waiting.take(types)
        self._tournament.raise_keys(cells, keys | self._any_waiting)

    def _remove(self, columns: IntArray, keys: NarrowInts) -> IntArray:
        types = self._type_of_rank.take(low_bits(keys >> self._waiting_bits, self._rank_bits))
        keys -= self._one_more_waiting.take(types)
        keys = np.where(low_bits(keys, self._waiting_bits), keys, keys - self._any_waiting)
        self._tournament.set_keys(self._tournament.cells(columns, types), keys)
        return types


class ScoredQueue(TournamentQueue):
    """Any `RepairPriority`. A key has the score, upside down, above the rank. It is 0 while no module waits."""

    def __init__(self, fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> None:
        super().__init__(fleet, spares, priority, max_key=_ALL_BITS)
        self._priority, self._types = priority, np.arange(fleet.types)
        self._stock = self._tournament.laid_out(spares)
        """In the tournament's cells, like the next: the spares of day 0, less the modules that are away."""
        self._waiting = np.zeros_like(self._stock)
        platforms = int(fleet.fielded.values[0]) if priority.follows_strength else fleet.max_platforms
        self._platforms = np.full(spares.shape[1], platforms)
        self._horizons = np.full(spares.shape[1], priority.horizons.values[0])

    def note_distant(self, sent: NarrowInts, returned: NarrowInts) -> None:
        columns, moved = present(np.maximum(sent, returned))
        cells = self._tournament.cells(columns, moved)
        self._stock[cells] = self._stock.take(cells) + np.sign(returned - sent).take(columns)
        self._tournament.set_keys(cells, self._keys(columns, moved, cells))

    def note_outlook(self, columns: IntArray, platforms: NarrowInts, horizons: FloatArray) -> None:
        is_new = horizons != self._horizons[columns]
        self._horizons[columns] = horizons
        if self._priority.follows_strength:
            is_new |= platforms != self._platforms[columns]
            self._platforms[columns] = platforms
        if len(columns := columns[is_new]):
            cells = self._tournament.cells(columns[:, None], self._types)
            self._tournament.set_all_keys(columns, self._keys(columns[:, None], self._types, cells))

    def _add(self, columns: IntArray, types: IntArray) -> None:
        cells = self._tournament.cells(columns, types)
        self._waiting[cells] = self._waiting.take(cells) + 1
        self._tournament.raise_keys(cells, self._keys(columns, types, cells))

    def _remove(self, columns: IntArray, keys: NarrowInts) -> IntArray:
        types = self._type_of_rank.take(low_bits(keys, self._rank_bits))
        cells = self._tournament.cells(columns, types)
        self._waiting[cells] = self._waiting.take(cells) - 1
        self._tournament.set_keys(cells, self._keys(columns, types, cells))
        return types

    def _keys(self, columns: IntArray, types: IntArray, cells: IntArray) -> NarrowInts:
        waiting = self._waiting.take(cells)
        stock = self._stock.take(cells) - waiting
        scores = self._priority.scores(types, stock, self._platforms[columns], self._horizons[columns])
        upside_down = _ALL_BITS - scores.view(np.int64)  # The bits of floats from zero up are in the same order.
        keys = upside_down >> self._rank_bits << self._rank_bits | self._rank_of_type.take(types)
        return cast(NarrowInts, keys * (waiting > 0))


def queue_for(fleet: Fleet, spares: NarrowInts, priority: RepairPriority) -> RepairQueue:
    """The quickest queue that follows this fleet's policy."""
    if fleet.policy == "fcfs":
        return FcfsQueue(fleet, spares)
    if priority.is_plain and fleet.types <= FEW_TYPES:
        return DenseLainQueue(fleet, spares, priority)
    *_, top_bit = LainQueue.layout(fleet, int(spares.max()))
    is_whole = fleet.policy == "lain" and top_bit <= _ALL_BITS
    return (LainQueue if is_whole else ScoredQueue)(fleet, spares, priority)
