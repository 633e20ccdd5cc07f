"""A tournament tree for each column: the largest of many keys, kept up to date as one key at a time changes."""

import numpy as np

from engine.availability.models.simulation.vectorized.branchless import NarrowInts, column_max
from engine.core.arrays import IntArray

_BLOCK_BITS = 4
_BLOCK = 2**_BLOCK_BITS
"""The entries under one parent. So many keys fill a line of the cache."""
_MAX_FINALISTS = 48
"""So many rows are compared more quickly than one more level could be kept."""


class Tournament:
    """Keys are zero at first, and never below. Each level holds the largest key of each block of the level under it.

    The top level, the finalists, has a row for each finalist and an entry for each column, so that all the columns are
    compared at once. Under each of its cells lies a block of cells, side by side so that they are read at once, and so
    on down. A cell's parent is therefore found by a shift.
    """

    def __init__(self, entries: int, columns: int, dtype: type[np.signedinteger]) -> None:
        finalists, depth = entries, 0
        while finalists > _MAX_FINALISTS:
            finalists, depth = -(-finalists // _BLOCK), depth + 1
        self._cells_under_a_finalist = span = _BLOCK**depth
        self.size = finalists * columns * span
        """The cells of the lowest level, some of which are spare."""
        finalist, place = np.divmod(np.arange(entries), span)
        self._cell_in_first_column = finalist * columns * span + place
        *self._levels, self._top = (np.zeros(self.size // _BLOCK**level, dtype) for level in range(depth + 1))
        self._finalists = self._top.reshape(finalists, columns)

    @property
    def winners(self) -> NarrowInts:
        """The largest key of each column."""
        return column_max(self._finalists)

    def cells(self, columns: IntArray, entries: IntArray) -> IntArray:
        """Where the keys of these entries are."""
        cells: IntArray = self._cell_in_first_column.take(entries) + columns * self._cells_under_a_finalist
        return cells

    def keys(self, cells: IntArray) -> NarrowInts:
        return (self._levels[0] if self._levels else self._top).take(cells)

    def raise_keys(self, cells: IntArray, keys: NarrowInts) -> None:
        """Set at most one key in each column, to no less than it was."""
        for level in self._levels:
            np.maximum.at(level, cells, keys)
            cells = cells >> _BLOCK_BITS
        np.maximum.at(self._top, cells, keys)

    def set_keys(self, cells: IntArray, keys: NarrowInts) -> None:
        """Set at most one key in each column. It may fall, so every block above it is read again."""
        for level in self._levels:
            level[cells] = keys
            cells = cells >> _BLOCK_BITS
            blocks = level.reshape(-1, _BLOCK).take(cells, axis=0)
            keys = column_max(blocks.T.copy())  # A maximum along short rows would be slow.
        self._top[cells] = keys

    def set_all_keys(self, columns: IntArray, keys: NarrowInts) -> None:
        """Set every key of these columns, from a row for each column."""
        finalists, span = len(self._finalists), self._cells_under_a_finalist
        keys = np.pad(keys, ((0, 0), (0, finalists * span - keys.shape[1])))
        keys = keys.reshape(len(columns), finalists, span).swapaxes(0, 1)
        for level in self._levels:
            level.reshape(*self._finalists.shape, -1)[:, columns] = keys
            keys = keys.reshape(finalists, len(columns), -1, _BLOCK).max(axis=3)
        self._finalists[:, columns] = keys[:, :, 0]

    def laid_out(self, table: NarrowInts) -> NarrowInts:
        """A table of entries by columns, with each figure in the cell of its key."""
        finalists, span = len(self._finalists), self._cells_under_a_finalist
        padded = np.pad(table, ((0, finalists * span - len(table)), (0, 0)))
        return padded.reshape(finalists, span, -1).swapaxes(1, 2).flatten()
