"""The Plackett-Luce model: a judge picks the top item by its worth, then the next from those left, and so on.

An omitted item was not offered. Each of several tied items is picked from itself and the items below the tie,
so that a tie says nothing of its members' order. Where the panel splits ties, their members are picked in a random
order, by Efron's approximation. Scores are the logarithms of the worths.
"""

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.bfgs import FIT_TOLERANCE, RESAMPLE_TOLERANCE, Gradient, maximize
from engine.judges.models.panel import AnswerWeights, Panel
from engine.stats.checked_blocks import checked_blocks

_MAX_CELLS_AT_ONCE = 100_000
"""The gradient passes over its arrays many times, so they are kept small enough for the processor's cache."""


class PlackettLuce:
    """The maximum-likelihood `scores` of a block in which a chain of wins leads from every item to every other."""

    def __init__(self, panel: Panel, f: FloatArray, progress: Progress = UNWATCHED) -> None:
        self._chunks: list[tuple[slice, _PaddedRankings]] = []
        for judges in checked_blocks(panel.judge_count, progress, panel.item_count, _MAX_CELLS_AT_ONCE):
            self._chunks.append((judges, _PaddedRankings(panel.ranks[judges], panel.splits_ties)))
        log_odds = np.log(f.sum(axis=0) / f.sum(axis=1))
        times_ranked = (~np.isnan(panel.ranks)).sum(axis=0)
        rough_inverse_hessian = np.diag(1 / np.maximum(times_ranked, 1))
        gradient = self._gradient(np.ones((1, panel.judge_count)), progress)
        maxima = maximize(gradient, log_odds - log_odds.mean(), rough_inverse_hessian, 1, FIT_TOLERANCE, progress)
        self._inverse_hessian = maxima.inverse_hessian
        self.scores: FloatArray = maxima.scores[0]

    def reweighted_scores(self, weights: AnswerWeights, progress: Progress = UNWATCHED) -> FloatArray:
        """A row of scores for each row of weights, by BFGS from the unweighted fit."""
        gradient = self._gradient(weights.judges, progress)
        problems = len(weights.judges)
        return maximize(gradient, self.scores, self._inverse_hessian, problems, RESAMPLE_TOLERANCE, progress).scores

    def _gradient(self, weights: FloatArray, progress: Progress) -> Gradient:
        """Of the log-likelihood under each row of the judges' weights."""

        def gradient(scores: FloatArray, problems: IntArray) -> FloatArray:
            slopes = np.zeros_like(scores)
            for judges, rankings in self._chunks:
                for rows in checked_blocks(len(problems), progress, rankings.items.size, _MAX_CELLS_AT_ONCE):
                    slopes[rows] += rankings.gradient(scores[rows], weights[problems[rows], judges])
            return slopes

        return gradient


class _Ties:
    """Where the tie of each position begins and ends, in positions by judges. An untied item is a tie by itself."""

    def __init__(self, is_tied_with_next: BoolArray) -> None:
        bottom, judges = is_tied_with_next.shape
        positions = np.arange(bottom + 1)[:, None]
        untied = np.zeros_like(is_tied_with_next[:1])
        starts = np.where(np.vstack([untied, is_tied_with_next]), 0, positions)
        ends = np.where(np.vstack([is_tied_with_next, untied]), bottom, positions)
        first, last = np.maximum.accumulate(starts), np.minimum.accumulate(ends[::-1])[::-1]
        self._first_cells, self._last_cells = first * judges + np.arange(judges), last * judges + np.arange(judges)
        self.share_left = ((last - positions + 1) / (last - first + 1)).astype(np.float64)
        """Of the tie's members, when the pick at this position is made."""

    def at_first(self, terms: FloatArray) -> FloatArray:
        """For each position and judge, the row of terms at the first position of its tie."""
        return np.asarray(terms.reshape(-1, terms.shape[-1]).take(self._first_cells, axis=0))

    def at_last(self, terms: FloatArray) -> FloatArray:
        """Likewise at the last."""
        return np.asarray(terms.reshape(-1, terms.shape[-1]).take(self._last_cells, axis=0))


class _PaddedRankings:
    """Some judges' rankings, as `items` in positions by judges. A short list is padded with an item of no worth."""

    def __init__(self, ranks: NDArray[np.float32], splits_ties: bool) -> None:
        from scipy.sparse import csc_array

        padding_item = ranks.shape[1]
        longest = max(1, int((~np.isnan(ranks)).sum(axis=1).max()))
        order = np.argsort(ranks, axis=1)[:, :longest]
        sorted_ranks = np.take_along_axis(ranks, order, axis=1).T
        self.items = np.ascontiguousarray(np.where(np.isnan(sorted_ranks), padding_item, order.T))
        self._padding = np.nonzero(self.items == padding_item)
        cells = self.items.size
        one_in_each_column = np.ones(cells), self.items.ravel(), np.arange(cells + 1)
        self._sum_by_item = csc_array(one_in_each_column, (padding_item + 1, cells))
        is_tied_with_next = sorted_ranks[1:] == sorted_ranks[:-1]
        self._ties = _Ties(is_tied_with_next) if is_tied_with_next.any() else None
        self._splits_ties = splits_ties

    def gradient(self, scores: FloatArray, weights: FloatArray) -> FloatArray:
        """Each item's picks less its expected picks, for each row of scores and of the judges' weights."""
        worths = np.vstack([np.exp(scores.T), np.zeros(len(scores))]).take(self.items, axis=0)
        if self._ties and self._splits_ties:
            slopes = self._efron_slopes(worths, weights, self._ties)
        else:
            slopes = self._slopes(worths, weights)
        totals = np.asarray(self._sum_by_item @ slopes.reshape(-1, len(scores)))
        return totals[:-1].T

    def _slopes(self, worths: FloatArray, weights: FloatArray) -> FloatArray:
        """Positions by judges by rows, as are the arrays within, which are overwritten where that saves making one."""
        worth_below = _sums_before(worths[::-1])[::-1]
        if self._ties:
            worth_below = self._ties.at_last(worth_below)
        worth_offered = worths + worth_below
        worth_offered[self._padding] = 1
        picks_per_worth = np.divide(weights.T, worth_offered, out=worth_offered)
        expected_earlier = _sums_before(picks_per_worth)
        if self._ties:
            expected_earlier = self._ties.at_first(expected_earlier)
        expected_earlier *= worths
        slopes: FloatArray = np.multiply(picks_per_worth, worth_below, out=picks_per_worth)  # The pick less its chance.
        slopes -= expected_earlier
        return slopes

    def _efron_slopes(self, worths: FloatArray, weights: FloatArray, ties: _Ties) -> FloatArray:
        """Likewise, where a tie of m items takes m picks, and each pick leaves 1/m less of every member on offer."""
        share_left = ties.share_left[..., None]
        worth_below = _sums_before(worths[::-1])[::-1]
        below_the_tie = ties.at_last(worth_below)
        of_the_tie = ties.at_first(worths + worth_below) - below_the_tie
        worth_offered = below_the_tie + share_left * of_the_tie
        worth_offered[self._padding] = 1
        picks_per_worth = np.divide(weights.T, worth_offered, out=worth_offered)
        in_part = share_left * picks_per_worth
        expected = ties.at_last(_sums_before(in_part) + in_part)
        expected += ties.at_first(
            _sums_before(picks_per_worth - in_part)
        )  # An earlier tie had the whole of it on offer.
        expected *= worths
        slopes: FloatArray = np.subtract(weights.T, expected, out=expected)
        return slopes


def _sums_before(terms: FloatArray) -> FloatArray:
    """Exclusive prefix sums along the first axis. Whole rows at a time are several times as fast as `cumsum` there."""
    sums = np.zeros_like(terms)
    for index in range(1, len(terms)):
        np.add(sums[index - 1], terms[index - 1], out=sums[index])
    return sums
