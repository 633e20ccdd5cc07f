"""A tournament tree for each column: the largest of many keys, kept up to date as one key at a time changes."""

import numpy as np

from engine.availability.models.simulation.vectorized.branchless import NarrowInts
from engine.core.arrays import IntArray

_BLOCK_BITS = 4
_BLOCK = 2**_BLOCK_BITS
"""The entries under one parent. So many keys fill a line of the cache."""
_MAX_FINALISTS = 48
"""So many rows are compared more quickly than one more level could be kept."""


class Tournament:
    """Keys are zero at first, and never below. Each level holds the largest key of each block of the level under it.

    A level has the entries of a column side by side, so that a block is read at once. The last, the finalists, has a
    row for each entry instead, so that all the columns are compared at once.
    """

    def __init__(self, entries: int, columns: int, dtype: type[np.signedinteger]) -> None:
        finalists, depth = entries, 0
        while finalists > _MAX_FINALISTS:
            finalists, depth = -(-finalists // _BLOCK), depth + 1
        self._width = finalists * _BLOCK**depth
        self._levels = [np.zeros(columns * self._width // _BLOCK**level, dtype) for level in range(depth)]
        self._finalists = np.zeros((finalists, columns), dtype)

    @property
    def winners(self) -> NarrowInts:
        """The largest key of each column."""
        largest: NarrowInts = self._finalists.max(axis=0)
        return largest

    def raise_keys(self, columns: IntArray, entries: IntArray, keys: NarrowInts) -> None:
        """Set one key in each of these columns, to no less than it was."""
        cells = columns * self._width + entries
        for level in self._levels:
            level[cells] = keys if level is self._levels[0] else np.maximum(level.take(cells), keys)
            cells >>= _BLOCK_BITS
        cells, finalists = self._finalist_cells(columns, entries), self._finalists.ravel()
        finalists[cells] = np.maximum(finalists.take(cells), keys)

    def set_keys(self, columns: IntArray, entries: IntArray, keys: NarrowInts) -> None:
        """Set one key in each of these columns. It may fall, so every block above it is read again."""
        cells = columns * self._width + entries
        for level in self._levels:
            level[cells] = keys
            cells >>= _BLOCK_BITS
            blocks = level.reshape(-1, _BLOCK).take(cells, axis=0)
            keys = np.ascontiguousarray(blocks.T).max(axis=0)  # A maximum along short rows would be slow.
        self._finalists.ravel()[self._finalist_cells(columns, entries)] = keys

    def set_all_keys(self, columns: IntArray, keys: NarrowInts) -> None:
        """Set every key of these columns, from a row for each column."""
        keys = np.pad(keys, ((0, 0), (0, self._width - keys.shape[1])))
        for level in self._levels:
            level.reshape(-1, keys.shape[1])[columns] = keys
            keys = keys.reshape(len(columns), -1, _BLOCK).max(axis=2)
        self._finalists[:, columns] = keys.T

    def _finalist_cells(self, columns: IntArray, entries: IntArray) -> IntArray:
        rows = entries >> (_BLOCK_BITS * len(self._levels))
        cells: IntArray = rows * self._finalists.shape[1] + columns
        return cells
