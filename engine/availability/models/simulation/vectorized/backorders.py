"""The net backorders of each type, and the platforms that they ground.

A type's net backorders are the modules that the platforms lack or, below zero, the spares on the shelf. With
cannibalization, the gaps are gathered on as few platforms as will hold them. Without it, each gap grounds a platform.
"""

from typing import cast

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.simulation.vectorized.branchless import (
    FEW_TYPES,
    NarrowInts,
    OneHotEncoder,
    as_ints,
    narrowest_dtype,
)
from engine.core.arrays import IntArray


class DenseBackorders:
    """For a few types, one of each to a platform. `spares` is by type and column."""

    def __init__(self, fleet: Fleet, spares: NarrowInts) -> None:
        self._cannibalize = fleet.cannibalize
        self._one_hot = OneHotEncoder(fleet.types)
        self._net: NarrowInts = np.ascontiguousarray(-spares)

    def change(self, failed: NarrowInts, restored: NarrowInts) -> NarrowInts:
        """Count a module out or a good one in, but not both in one column. Returns the platforms grounded."""
        self._net += self._one_hot(failed)
        self._net -= self._one_hot(restored)
        if self._cannibalize:
            return cast(NarrowInts, self._net.max(axis=0, initial=0))
        return cast(NarrowInts, (self._net * as_ints(self._net > 0)).sum(axis=0, dtype=self._net.dtype))

    def of(self, columns: IntArray) -> NarrowInts:
        """The net backorders in these columns, with a row for each column and an entry for each type."""
        return self._net[:, columns].T


class IndexedBackorders:
    """For any fleet, at a cost that does not grow with the types.

    With cannibalization it counts, for each n, the types that ground at least n platforms. The number grounded changes
    only when one of those counts leaves zero or comes back to it.
    """

    def __init__(self, fleet: Fleet, spares: NarrowInts) -> None:
        columns = np.arange(spares.shape[1])
        self._cannibalize = fleet.cannibalize
        self._quantities = None if (fleet.quantities == 1).all() else fleet.quantities.astype(spares.dtype)
        self._net = np.zeros((len(columns), 1 + fleet.types), spares.dtype)  # The first cell is that of NO_MODULE.
        np.negative(spares.T, out=self._net[:, 1:])
        self._cell_of_first_type = columns * (1 + fleet.types) + 1
        levels = fleet.max_platforms + 1
        self._types_at_level = np.zeros(len(columns) * levels, narrowest_dtype(fleet.types * (1 + int(spares.max()))))
        self._cell_of_level_zero = columns * levels
        self._types_at_level[self._cell_of_level_zero] = 1  # It counts the spares used, and must never be empty.
        self._grounded = np.zeros(len(columns), spares.dtype)

    def change(self, failed: NarrowInts, restored: NarrowInts) -> NarrowInts:
        """Count a module out or a good one in, but not both in one column. Returns the platforms grounded."""
        types = np.maximum(failed, restored)
        step = np.sign(failed - restored).astype(self._net.dtype)
        cells, net = self._cell_of_first_type + types, self._net.ravel()
        before = net.take(cells)
        net[cells] = after = before + step
        # The gap that opens or closes is its type's first, second and so on. It is 0 if only the shelf changes.
        gap = np.maximum(np.maximum(before, after), 0)
        self._grounded += self._change_level(types, gap, step) if self._cannibalize else step * as_ints(gap > 0)
        return self._grounded

    def of(self, columns: IntArray) -> NarrowInts:
        """The net backorders in these columns, with a row for each column and an entry for each type."""
        return self._net[columns, 1:]

    def _change_level(self, types: NarrowInts, gap: NarrowInts, step: NarrowInts) -> NarrowInts:
        """Returns `step` where it changes the most platforms that any type grounds, and 0 elsewhere."""
        level = gap
        if self._quantities is not None:
            full_platforms, place = np.divmod(gap - 1, self._quantities.take(types))
            level, step = full_platforms + 1, step * as_ints(place == 0)
        cells = self._cell_of_level_zero + level
        before = self._types_at_level.take(cells)
        after = before + step
        self._types_at_level[cells] = after
        return step * as_ints(np.minimum(before, after) == 0)


def backorders_for(fleet: Fleet, spares: NarrowInts) -> DenseBackorders | IndexedBackorders:
    """The quicker of the two for this fleet."""
    is_dense = fleet.types <= FEW_TYPES and (fleet.quantities == 1).all()
    return DenseBackorders(fleet, spares) if is_dense else IndexedBackorders(fleet, spares)
