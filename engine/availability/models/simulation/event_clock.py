"""When each replication's next event comes, and which it is, by Gillespie's direct method.

A column waits an exponential time at the sum of its rates, and then draws one of them in proportion. It halts instead
if its next stop comes first. Waits have no memory, so halting changes nothing.

Plans for spares are best compared when they meet the same failures and losses at the same moments. For that the rates
are uniformized: each sort of event is padded with null events, up to its highest rate in any of the plans.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from engine.availability.models.simulation.vectorized.draws import Float32Array
from engine.core.arrays import BoolArray

_MIN_TOTAL_RATE = np.float32(1e-30)
"""Added to every total, so that a column where nothing can happen still reaches its next stop."""


class NextEvents(NamedTuple):
    halted: BoolArray
    """The columns whose stop came first."""
    happened: list[BoolArray]
    """For each sort of event, by rate and column. A column has at most one in all."""
    is_of_first_sort: BoolArray
    """The columns that drew an event of the first sort, or one of the null events that pad it."""


class EventClock:
    def __init__(self, rows: list[int], columns: int, paired_plans: int, uniform: Callable[[], Float32Array]) -> None:
        """Each sort of event has so many `rows` of rates. The columns are those of the `paired_plans` in turn."""
        self.time_left = np.zeros(columns)
        """The days until each column's next stop."""
        self._plans, self._uniform = paired_plans, uniform
        null_rows = int(paired_plans > 1)
        ends = list(accumulate(count + null_rows for count in rows))
        self._sorts = [slice(end - null_rows - count, end - null_rows) for end, count in zip(ends, rows, strict=True)]
        self._last_row_of_first_sort = ends[0] - 1
        self._table = np.zeros((1 + ends[-1], columns), np.float32)
        """The running sums of the rates, under a row of zeros."""
        self._rows, self._cumulative = list(self._table), self._table[1:]

    def tick(self, rates: Sequence[Float32Array], waits: BoolArray | None) -> NextEvents:
        """Move each column on to its next event. If `waits` is given, the other columns stand still and have none."""
        total = self._accumulate(rates) + _MIN_TOTAL_RATE
        draw = self._uniform() * total
        elapsed = np.log(1 - self._uniform())
        elapsed /= total
        self.time_left += elapsed if waits is None else elapsed * waits
        halted = self.time_left < 0

        # A column's event is the first row whose cumulative rate is above its draw.
        is_above = draw < self._cumulative
        is_above &= ~halted if waits is None else waits & ~halted
        happened = is_above.copy()
        happened[1:] ^= is_above[:-1]
        return NextEvents(halted, [happened[sort] for sort in self._sorts], is_above[self._last_row_of_first_sort])

    def _accumulate(self, rates: Sequence[Float32Array]) -> Float32Array:
        """Fill the table, with any null events after each sort. Returns the total. Cumsum would be much slower."""
        rows = iter(self._rows)
        total = next(rows)
        for of_one_sort in rates:
            for index in range(len(of_one_sort)):
                total = np.add(total, of_one_sort[index], out=next(rows))
            if self._plans > 1:
                highest, total = total.reshape(self._plans, -1).max(axis=0), next(rows)
                total.reshape(self._plans, -1)[:] = highest
        return total
