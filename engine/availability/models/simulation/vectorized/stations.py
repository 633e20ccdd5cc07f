"""Places that hold each module for an exponential time at its type's rate: the crews' benches, and distant repair.

A station offers some rows of `rates`. The simulation draws at most one of those rows in a column, and hands its draws
to `release`.
"""

from collections.abc import Callable

import numpy as np

from engine.availability.models.simulation.vectorized.branchless import (
    NO_MODULE,
    NarrowInts,
    as_ints,
    column_max,
    narrowest_dtype,
    only_where,
    present,
)
from engine.availability.models.simulation.vectorized.draws import Float32Array
from engine.core.arrays import BoolArray, FloatArray, IntArray

FEW_CREWS = 8
"""Up to so many, a row for each bench is quicker than piles."""
_INITIAL_PILE_HEIGHT = 16


class Benches:
    """For a few modules at a time. It has a row for each bench."""

    def __init__(self, rates: FloatArray, benches: int, columns: int) -> None:
        self._rates = np.append(rates, 0).astype(np.float32)  # The last is that of NO_MODULE.
        self._types: NarrowInts = np.full((benches, columns), NO_MODULE, narrowest_dtype(len(rates)))

    @property
    def held(self) -> NarrowInts:
        """The modules in each column."""
        is_held = as_ints(self._types != NO_MODULE)
        held: NarrowInts = is_held[0] if len(is_held) == 1 else is_held.sum(axis=0, dtype=np.int8)
        return held

    @property
    def rates(self) -> Float32Array:
        return self._rates.take(self._types, mode="wrap")

    def admit(self, types: NarrowInts) -> None:
        """Put each column's module on its first free bench. It must have one."""
        if len(self._types) == 1:
            np.maximum(self._types, types, out=self._types)
            return
        is_free = self._types == NO_MODULE
        any_free = is_free[0]
        for bench in range(1, len(is_free)):
            is_free[bench] &= ~any_free
            any_free = any_free | is_free[bench]
        np.maximum(self._types, only_where(is_free, types), out=self._types)

    def release(self, drawn: BoolArray) -> NarrowInts:
        """Remove and return the module of each row that was drawn."""
        types = column_max(only_where(drawn, self._types))
        self._types |= -as_ints(drawn)
        return types


class Piles:
    """For any number of modules, by composition and rejection (Slepoy, Thompson and Plimpton 2008).

    Types whose rates are within a factor of two share a pile, which has a row and runs at the fastest of those rates.
    A module is picked from it at random, and is let go with the chance that brings it down to its own rate.
    """

    def __init__(self, rates: FloatArray, columns: int, uniform: Callable[[], Float32Array]) -> None:
        """A type whose rate is zero must never be admitted."""
        rates = np.where(rates > 0, rates, rates.max())
        _, pile_of_type = np.unique(np.floor(np.log2(rates.max() / rates)), return_inverse=True)
        fastest = np.zeros(pile_of_type.max() + 1)
        np.maximum.at(fastest, pile_of_type, rates)
        self._uniform = uniform
        self._fastest = fastest.astype(np.float32)[:, None]
        self._chance_to_leave = (rates / fastest[pile_of_type]).astype(np.float32)
        self._first_pile_of_type: IntArray = pile_of_type * columns
        self._heights = np.zeros((len(fastest), columns), np.int32)
        self._types = np.zeros((_INITIAL_PILE_HEIGHT, self._heights.size), narrowest_dtype(len(rates)))
        """By height, and then by pile and column."""

    @property
    def held(self) -> NarrowInts:
        """The modules in each column."""
        held: NarrowInts = self._heights.sum(axis=0, dtype=np.int32)
        return held

    @property
    def rates(self) -> Float32Array:
        return self._heights.astype(np.float32) * self._fastest

    def admit(self, types: NarrowInts) -> None:
        """Put each column's module on top of its pile. All piles get twice the room when any is full."""
        columns, admitted = present(types)
        piles = self._first_pile_of_type.take(admitted) + columns
        heights = self._heights.take(piles)
        if heights.max(initial=0) == len(self._types):
            self._types = np.concatenate([self._types, self._types])
        self._types.ravel()[self._cells(heights, piles)] = admitted
        self._heights.ravel()[piles] = heights + 1

    def release(self, drawn: BoolArray) -> NarrowInts:
        """Pick a module from each pile that was drawn, and perhaps remove and return it. The top fills its gap."""
        piles = drawn.ravel().nonzero()[0]
        columns = piles % drawn.shape[1]
        heights = self._heights.take(piles)
        cells = self._cells(self._uniform().take(columns) * heights, piles)
        picked = self._types.take(cells)
        leaves = self._uniform().take(columns) < self._chance_to_leave.take(picked)
        self._types.ravel()[cells] = np.where(leaves, self._types.take(self._cells(heights - 1, piles)), picked)
        self._heights.ravel()[piles] = heights - leaves
        types = np.full(drawn.shape[1], NO_MODULE, picked.dtype)
        types[columns] = only_where(leaves, picked)
        return types

    def _cells(self, heights: NarrowInts | FloatArray, piles: IntArray) -> IntArray:
        return heights.astype(np.int64) * self._heights.size + piles


def shop_for(rates: FloatArray, crews: int, columns: int, uniform: Callable[[], Float32Array]) -> Benches | Piles:
    """The quicker station for so many crews."""
    return Benches(rates, crews, columns) if crews <= FEW_CREWS else Piles(rates, columns, uniform)
