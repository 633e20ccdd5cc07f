"""Whether a figure is the sum of a run of rows beside it."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence, Set
from itertools import accumulate

from engine.core.numerals import DecimalMark
from engine.tables.grid import Cell
from engine.tables.numbers import number_in

_MARKS: tuple[DecimalMark, ...] = (".", ",")
_TOLERANCE = 1e-9
_MAX_EMPTY_ROWS = 50
"""A sum stands no further than this from the end of its table."""
_NEAR = 0.2
"""A total that is out of date is within about this share of the true sum."""


class RunSums:
    """The sums of the runs of ordinary rows, which are all but the `candidates` for a total.

    A run begins and ends at a candidate, at one of the `gaps`, or at an end of the table. It may pass over others,
    as that of a grand total does.
    """

    def __init__(self, columns: Sequence[Sequence[Cell]], candidates: Set[int], gaps: Sequence[int]) -> None:
        length = len(columns[0]) if columns else 0
        self._bounds = sorted({0, length, *gaps, *candidates})
        self._counts = [0, *accumulate(row not in candidates for row in range(length))]
        self._readings = []
        for cells in columns:
            has_marks = any(isinstance(cell, str) and ("," in cell or "." in cell) for cell in cells)
            for mark in _MARKS[: 1 + has_marks]:
                figures = [each if isinstance(each := number_in(cell, mark), float) else 0.0 for cell in cells]
                ordinary = (0.0 if row in candidates else abs(each) for row, each in enumerate(figures))
                totals = [0.0, *accumulate(ordinary)]
                self._readings.append((figures, totals, [totals[bound] for bound in self._bounds]))

    def rows_summed(self, row: int) -> int:
        """The length of the longest run, just above or below, whose sum the row shows in some column. 0 if none."""
        return max((count for count, error in self._closest_runs(row) if error <= _TOLERANCE), default=0)

    def is_near_a_sum(self, row: int, least: int) -> bool:
        """Whether the row comes close to the sum of a run of at least so many."""
        return any(count >= least and error <= _NEAR for count, error in self._closest_runs(row))

    def _closest_runs(self, row: int) -> Iterator[tuple[int, float]]:
        """The length and the relative error of the runs whose sums are nearest to the row's figures."""
        for figures, totals, at_bounds in self._readings:
            if (figure := figures[row]) <= 0:
                continue
            for wanted in (totals[row] - figure, totals[row] + figure):
                nearest = bisect_left(at_bounds, wanted)
                for bound in self._bounds[max(nearest - 1, 0) : nearest + 1]:
                    yield abs(self._counts[bound] - self._counts[row]), abs(totals[bound] - wanted) / figure


def heads_of_groups(figure: Callable[[int], float], length: int) -> tuple[int, ...]:
    """The rows that each sum two or more beside them, if such groups make up the whole table. Otherwise none.

    All the sums stand above their groups, or all below. One more may stand at either end for the whole. The figures are
    asked for one at a time, since most tables are ruled out by their first few.
    """
    for rows in (range(length), range(length - 1, -1, -1)):
        if heads := _leading_sums(figure, rows):
            return tuple(sorted(heads))
        for whole, rest in ((rows[0], rows[1:]), (rows[-1], rows[:-1])) if length > 1 else ():
            heads = _leading_sums(figure, rest)
            if heads and math.isclose(figure(whole), sum(map(figure, heads))):
                return tuple(sorted([whole, *heads]))
    return ()


def _leading_sums(figure: Callable[[int], float], rows: range) -> list[int]:
    heads: list[int] = []
    wanted, so_far, members = 0.0, 0.0, 2
    if not any(map(figure, rows[:_MAX_EMPTY_ROWS])):
        return []
    for row in rows:
        value = figure(row)
        if value and math.isclose(so_far, wanted):
            if members < 2:
                return []
            heads.append(row)
            wanted, so_far, members = value, 0.0, 0
        elif value:
            so_far, members = so_far + value, members + 1
            if value < 0 or so_far > wanted * (1 + _TOLERANCE):
                return []
    return heads if members > 1 and math.isclose(so_far, wanted) else []
