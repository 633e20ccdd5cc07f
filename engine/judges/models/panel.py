"""The judges' answers as arrays, and the f array that counts them (Lindsay 1985, appendix B)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress

POOLED = -1
"""In place of the judge, for a count of several judges' answers."""

_MAX_CELLS_AT_ONCE = 4_000_000
"""Of the judges' preference matrices, which then take 16 MB."""


class PairedComparisons(NamedTuple):
    """Verdicts that one item is above another, one to an entry. Every count is above zero."""

    judge: IntArray
    higher: IntArray
    lower: IntArray
    counts: FloatArray

    def where(self, chosen: BoolArray | IntArray) -> "PairedComparisons":
        """The entries that a mask or a list of indices picks."""
        return PairedComparisons(self.judge[chosen], self.higher[chosen], self.lower[chosen], self.counts[chosen])

    @property
    def is_pooled(self) -> BoolArray:
        """Whether each entry is a total for several judges, and not one judge's answer."""
        is_pooled: BoolArray = self.judge == POOLED
        return is_pooled


class AnswerWeights(NamedTuple):
    """How much each judge's ranking and each paired comparison counts, with a row for each of several resamples."""

    judges: FloatArray
    pairs: FloatArray


@dataclass(frozen=True, eq=False)
class Panel:
    """All that the judges said: their rankings, and their paired comparisons."""

    ranks: NDArray[np.float32]
    """Judges by items. Lower is nearer the top, equal is a tie, and NaN is an omission."""
    pairs: PairedComparisons
    is_counted: bool = True
    """False for shares of a panel whose size nobody gave."""

    @property
    def judge_count(self) -> int:
        """The judges who answered one by one. `size` also counts those behind pooled counts."""
        return len(self.ranks)

    @property
    def item_count(self) -> int:
        """The items, whether or not anyone ranked them."""
        return int(self.ranks.shape[1])

    @property
    def size(self) -> int | None:
        """The number of judges, if it is known. Pooled counts stand for as many as answered the most-asked pair."""
        return self.judge_count + round(self._pooled_answers().max()) if self.is_counted else None

    @property
    def has_rankings(self) -> bool:
        """Whether any judge's ranking puts one item above another."""
        return bool((np.fmax.reduce(self.ranks, axis=1) > np.fmin.reduce(self.ranks, axis=1)).any())

    @property
    def has_pairs(self) -> bool:
        """Whether there are any paired comparisons."""
        return len(self.pairs.counts) > 0

    @property
    def items_ranked(self) -> IntArray:
        """The length of each judge's ranking."""
        counts: IntArray = (~np.isnan(self.ranks)).sum(axis=1)
        return counts

    @property
    def pairs_compared(self) -> IntArray:
        """The number of each judge's paired comparisons."""
        return np.bincount(self.pairs.judge[~self.pairs.is_pooled], minlength=self.judge_count)

    def judges_by_item(self) -> IntArray:
        """How many judges ranked or compared each item. Pooled counts add those who answered its most-asked pair."""
        has_judged = ~np.isnan(self.ranks)
        own = self.pairs.where(~self.pairs.is_pooled)
        has_judged[own.judge, own.higher] = True
        has_judged[own.judge, own.lower] = True
        pooled = self._pooled_answers().max(axis=0).round().astype(np.int64)
        counts: IntArray = has_judged.sum(axis=0) + pooled
        return counts

    def of_items(self, items: IntArray) -> "Panel":
        """The same judges' answers about only these items, which are numbered afresh."""
        new_index = np.full(self.item_count, -1)
        new_index[items] = np.arange(len(items))
        pairs = self.pairs._replace(higher=new_index[self.pairs.higher], lower=new_index[self.pairs.lower])
        return replace(self, ranks=self.ranks[:, items], pairs=pairs.where((pairs.higher >= 0) & (pairs.lower >= 0)))

    def without_pairs(self) -> "Panel":
        """The same judges' rankings alone."""
        return Panel(self.ranks, self.pairs.where(np.zeros(0, np.int64)))

    def frequencies(self, progress: Progress = UNWATCHED) -> FloatArray:
        """f[i, j]: how many judges put j above i. Ties and omissions add nothing."""
        ranks_by_item = np.ascontiguousarray(self.ranks.T)
        f = np.zeros((self.item_count, self.item_count))
        for row, ranks in zip(f, ranks_by_item, strict=True):
            progress.check()
            is_above = np.packbits(ranks_by_item < ranks, axis=1)  # Counting bits is faster than adding booleans.
            row += np.bitwise_count(is_above).sum(axis=1)
        np.add.at(f, (self.pairs.lower, self.pairs.higher), self.pairs.counts)
        return f

    def weighted_frequencies(self, weights: AnswerWeights, progress: Progress = UNWATCHED) -> FloatArray:
        """An f array for each row of weights."""
        size = self.item_count
        from_rankings = np.zeros((len(weights.judges), size * size), np.float32)
        for judges, preferences in self.preference_matrices(progress):
            from_rankings += weights.judges[:, judges].astype(np.float32) @ preferences
        total = from_rankings.astype(np.float64)
        if self.has_pairs:
            cells = self.pairs.lower * size + self.pairs.higher
            for row, counts in zip(total, weights.pairs, strict=True):
                row += np.bincount(cells, counts, size * size)
        return total.reshape(-1, size, size)

    def preference_matrices(self, progress: Progress = UNWATCHED) -> Iterator[tuple[slice, NDArray[np.float32]]]:
        """A few judges at a time: for each, a flattened array with 1 at [i, j] if they ranked j above i."""
        step = max(1, _MAX_CELLS_AT_ONCE // self.item_count**2)
        for start in range(0, self.judge_count, step):
            progress.check()
            judges = slice(start, start + step)
            ranks = self.ranks[judges]
            is_above = ranks[:, None, :] < ranks[:, :, None]
            yield judges, is_above.reshape(len(ranks), -1).astype(np.float32)

    def _pooled_answers(self) -> FloatArray:
        """[i, j]: the pooled counts for the pair, either way round."""
        pooled = self.pairs.where(self.pairs.is_pooled)
        counts = np.zeros((self.item_count, self.item_count))
        np.add.at(counts, (pooled.lower, pooled.higher), pooled.counts)
        return counts + counts.T
