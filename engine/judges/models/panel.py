"""The judges' answers as arrays, and the f array that counts them (Lindsay 1985, appendix B)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import UNWATCHED, Progress
from engine.stats.checked_blocks import checked_blocks

POOLED = -1
"""In place of the judge, for a count of several judges' answers."""

_LAST_RANK = 1e6
"""Below any that a judge can give."""
_MAX_CELLS_AT_ONCE = 4_000_000
"""Of the judges' preference matrices, which then take 16 MB."""
MAX_RANKS_AT_ONCE = 500_000
"""So many are sorted in a few milliseconds."""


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

    def joined(self, *others: "PairedComparisons") -> "PairedComparisons":
        """These entries, and then the others'."""
        return PairedComparisons(*map(np.concatenate, zip(self, *others, strict=True)))

    def of_items(self, new_index: IntArray) -> "PairedComparisons":
        """With the items numbered afresh, and without those whose new index is negative."""
        pairs = self._replace(higher=new_index[self.higher], lower=new_index[self.lower])
        return pairs.where((pairs.higher >= 0) & (pairs.lower >= 0))

    def of_judges(self, is_kept: BoolArray) -> "PairedComparisons":
        """The pooled entries and those of the judges who are kept, who are numbered afresh."""
        new_index = np.append(np.cumsum(is_kept) - 1, POOLED)  # POOLED is -1, so it picks this last entry.
        return self._replace(judge=new_index[self.judge]).where(np.append(is_kept, True)[self.judge])


NO_PAIRS = PairedComparisons(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


class AnswerWeights(NamedTuple):
    """How much each judge's ranking and each paired comparison counts, with a row for each of several resamples."""

    judges: FloatArray
    pairs: FloatArray


@dataclass(frozen=True, eq=False)
class Panel:
    """All that the judges said: their rankings, and their paired comparisons."""

    ranks: NDArray[np.float32]
    """Judges by items. Lower is nearer the top, equal is a tie, and NaN is an omission."""
    pairs: PairedComparisons = NO_PAIRS
    undecided: PairedComparisons = NO_PAIRS
    """The pairs that were asked and left unordered, either way round. They are ties."""
    is_counted: bool = True
    """False for shares of a panel whose size nobody gave."""
    splits_ties: bool = False
    """Whether a tie in a ranking counts as half a verdict each way, and not as nothing."""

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
        return self.judge_count + round(self.pooled_answers.max()) if self.is_counted else None

    @property
    def has_rankings(self) -> bool:
        """Whether any judge's ranking puts one item above another."""
        return bool((np.fmax.reduce(self.ranks, axis=1) > np.fmin.reduce(self.ranks, axis=1)).any())

    @property
    def has_pairs(self) -> bool:
        """Whether there are any paired comparisons."""
        return len(self.pairs.counts) > 0

    def has_ties(self, progress: Progress = UNWATCHED) -> bool:
        """Whether any judge tied two items, or left a pair undecided."""
        for judges in checked_blocks(self.judge_count, progress, self.item_count, MAX_RANKS_AT_ONCE):
            if (np.diff(np.sort(self.ranks[judges])) == 0).any():
                return True
        return len(self.undecided.counts) > 0

    @property
    def items_ranked(self) -> IntArray:
        """The length of each judge's ranking."""
        counts: IntArray = (~np.isnan(self.ranks)).sum(axis=1)
        return counts

    @property
    def pairs_compared(self) -> IntArray:
        """The number of each judge's paired comparisons."""
        return np.bincount(self.pairs.judge[~self.pairs.is_pooled], minlength=self.judge_count)

    def named_judges_by_item(self) -> IntArray:
        """How many of those who answered one by one ranked or compared each item."""
        has_judged = ~np.isnan(self.ranks)
        own = self.pairs.where(~self.pairs.is_pooled)
        has_judged[own.judge, own.higher] = True
        has_judged[own.judge, own.lower] = True
        counts: IntArray = has_judged.sum(axis=0)
        return counts

    def judges_by_item(self) -> IntArray:
        """How many judges ranked or compared each item. Pooled counts add those who answered its most-asked pair."""
        counts: IntArray = self.named_judges_by_item() + self.pooled_answers.max(axis=0).round().astype(np.int64)
        return counts

    def of_items(self, items: IntArray) -> "Panel":
        """The same judges' answers about only these items, which are numbered afresh."""
        new_index = np.full(self.item_count, -1)
        new_index[items] = np.arange(len(items))
        pairs, undecided = self.pairs.of_items(new_index), self.undecided.of_items(new_index)
        return replace(self, ranks=self.ranks.take(items, axis=1), pairs=pairs, undecided=undecided)

    def with_ties_split(self) -> "Panel":
        """The same answers, with each tie counted as half a verdict each way."""
        one_way = self.undecided._replace(counts=self.undecided.counts / 2)
        other_way = one_way._replace(higher=one_way.lower, lower=one_way.higher)
        return replace(self, pairs=self.pairs.joined(one_way, other_way), undecided=NO_PAIRS, splits_ties=True)

    def with_omissions_last(self) -> "Panel":
        """The same answers, with the items that a ranking omits tied at its foot."""
        return replace(self, ranks=np.where(np.isnan(self.ranks), np.float32(_LAST_RANK), self.ranks))

    def frequencies(self, progress: Progress = UNWATCHED) -> FloatArray:
        """f[i, j]: how many judges put j above i. Omissions add nothing, and nor do ties unless they are split."""
        ranks_by_item = np.ascontiguousarray(self.ranks.T)
        f = np.zeros((self.item_count, self.item_count))
        for row, ranks in zip(f, ranks_by_item, strict=True):
            progress.check()
            row += _count_in_rows(ranks_by_item < ranks)
            if self.splits_ties:
                row += _count_in_rows(ranks_by_item == ranks) / 2
        np.fill_diagonal(f, 0)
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
        """A few judges at a time: for each, a flattened array with 1 at [i, j] if they ranked j above i.

        Where those few have only compared pairs, they are skipped.
        """
        for judges in checked_blocks(self.judge_count, progress, self.item_count**2, _MAX_CELLS_AT_ONCE):
            if np.isnan(self.ranks[judges]).all():
                continue
            of_columns, of_rows = self.ranks[judges, None, :], self.ranks[judges, :, None]
            preferences = (of_columns < of_rows).astype(np.float32)
            if self.splits_ties:
                is_tied = (of_columns == of_rows) & ~np.eye(self.item_count, dtype=bool)
                preferences += np.float32(0.5) * is_tied
            yield judges, preferences.reshape(len(preferences), -1)

    @OnDemand
    def pooled_counts(self) -> FloatArray:
        """[i, j]: the pooled count of those who put j above i."""
        size = self.item_count
        counts = np.where(self.pairs.is_pooled, self.pairs.counts, 0)
        cells = np.bincount(self.pairs.lower * size + self.pairs.higher, counts, size * size)
        return cells.reshape(size, size).astype(np.float64)

    @OnDemand
    def pooled_answers(self) -> FloatArray:
        """[i, j]: the pooled counts for the pair, either way round."""
        return self.pooled_counts + self.pooled_counts.T


def _count_in_rows(cells: BoolArray) -> IntArray:
    """Counting bits is faster than adding booleans."""
    counts: IntArray = np.bitwise_count(np.packbits(cells, axis=1)).sum(axis=1)
    return counts
