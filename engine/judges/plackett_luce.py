"""The Plackett-Luce model: a judge picks the top item by its worth, then the next from those left, and so on.

An omitted item was not offered. Each of several tied items is picked from itself and the items below the tie,
so that a tie says nothing of its members' order.
"""

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.judges.ascent import FIT_TOLERANCE, RESAMPLE_TOLERANCE, climb
from engine.judges.panel import Panel, Weights

_CELLS_AT_ONCE = 100_000


class PlackettLuce:
    """Maximum likelihood for a block in which a chain of wins leads from every item to every other."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress) -> None:
        self._progress = progress
        step = max(1, _CELLS_AT_ONCE // len(f))
        self._parts = [slice(start, start + step) for start in range(0, len(panel.judges), step)]
        self._lists = []
        for part in self._parts:
            progress.check()
            self._lists.append(_Lists(panel.ranks[part]))
        guess = np.diag(1 / np.maximum((~np.isnan(panel.ranks)).sum(axis=0), 1))
        odds = np.log(f.sum(axis=0) / f.sum(axis=1))
        found, self._inverse = self._climb(np.ones((1, len(panel.judges))), odds - odds.mean(), guess, FIT_TOLERANCE)
        self.scores: FloatArray = found[0]

    def resampled(self, weights: Weights) -> FloatArray:
        return self._climb(weights.judges, self.scores, self._inverse, RESAMPLE_TOLERANCE)[0]

    def _climb(
        self, weights: FloatArray, start: FloatArray, inverse: FloatArray, tolerance: float
    ) -> tuple[FloatArray, FloatArray]:
        def gradient(scores: FloatArray, rows: IntArray) -> FloatArray:
            slopes = np.zeros_like(scores)
            for part, lists in zip(self._parts, self._lists, strict=True):
                step = max(1, _CELLS_AT_ONCE // max(lists.items.size, 1))
                for some in (slice(first, first + step) for first in range(0, len(rows), step)):
                    self._progress.check()
                    slopes[some] += lists.gradient(scores[some], weights[rows[some], part])
            return slopes

        return climb(gradient, start, inverse, len(weights), tolerance, self._progress)


class _Lists:
    """Some judges' rankings, as places by judges. A short list is padded with an item that has no worth."""

    def __init__(self, ranks: NDArray[np.float32]) -> None:
        from scipy.sparse import csc_array

        self._size = ranks.shape[1]
        longest = max(1, int((~np.isnan(ranks)).sum(axis=1).max()))
        order = np.argsort(ranks, axis=1)[:, :longest]
        levels = np.take_along_axis(ranks, order, axis=1).T
        self.items = np.ascontiguousarray(np.where(np.isnan(levels), self._size, order.T))
        self._padding = np.nonzero(self.items == self._size)
        cells = self.items.size
        self._to_items = csc_array((np.ones(cells), self.items.ravel(), np.arange(cells + 1)), (self._size + 1, cells))
        tied = levels[1:] == levels[:-1]
        self._ties = _ends_of_ties(tied) if tied.any() else None

    def gradient(self, scores: FloatArray, weights: FloatArray) -> FloatArray:
        """Each item's picks less its expected picks. The arrays within are places by judges by resamples."""
        worths = np.vstack([np.exp(scores.T), np.zeros(len(scores))]).take(self.items, axis=0)
        below = _sums_before(worths[::-1])[::-1]
        if self._ties:
            below = below[self._ties[1], np.arange(weights.shape[1])]
        shares = worths + below
        shares[self._padding] = 1
        np.divide(weights.T, shares, out=shares)
        passed_over = _sums_before(shares)
        if self._ties:
            passed_over = passed_over[self._ties[0], np.arange(weights.shape[1])]
        passed_over *= worths
        slopes = np.subtract(np.multiply(shares, below, out=shares), passed_over, out=shares)
        totals: FloatArray = self._to_items @ slopes.reshape(-1, len(scores))
        return totals[:-1].T


def _ends_of_ties(tied: BoolArray) -> tuple[IntArray, IntArray]:
    """For each place, the first and the last place that it is tied with. `tied` compares each with the next."""
    places, edge = np.arange(len(tied) + 1)[:, None], np.zeros_like(tied[:1])
    first = np.maximum.accumulate(np.where(np.vstack([edge, tied]), 0, places))
    last = np.minimum.accumulate(np.where(np.vstack([tied, edge]), len(tied), places)[::-1])[::-1]
    return first, last


def _sums_before(terms: FloatArray) -> FloatArray:
    """Along the first axis. Whole rows at a time are several times as fast as `cumsum` there."""
    sums = np.zeros_like(terms)
    for place in range(1, len(terms)):
        np.add(sums[place - 1], terms[place - 1], out=sums[place])
    return sums
