"""The judges' answers as arrays, and the f array that counts them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress

POOLED = -1
"""In place of the judge, for a count of several judges' answers."""

_CELLS_AT_ONCE = 4_000_000


class Pairs(NamedTuple):
    """Paired comparisons, one to an entry. Every count is above zero."""

    judge: IntArray
    higher: IntArray
    lower: IntArray
    counts: FloatArray

    def where(self, chosen: BoolArray | IntArray) -> "Pairs":
        return Pairs(self.judge[chosen], self.higher[chosen], self.lower[chosen], self.counts[chosen])


class Weights(NamedTuple):
    """How much each answer counts, with a row for each of several resamples."""

    judges: FloatArray
    pairs: FloatArray


@dataclass(frozen=True, eq=False)
class Panel:
    codes: Sequence[str]
    names: Sequence[str]
    judges: Sequence[str]
    ranks: NDArray[np.float32]
    """Judges by items. Lower is nearer the top, equal is a tie, and NaN is an omission."""
    pairs: Pairs
    is_counted: bool = True
    """False for shares of a panel whose size nobody gave."""

    @property
    def labels(self) -> list[str]:
        return [name or code for code, name in zip(self.codes, self.names, strict=True)]

    @property
    def items_ranked(self) -> IntArray:
        """By each judge."""
        counts: IntArray = (~np.isnan(self.ranks)).sum(axis=1)
        return counts

    @property
    def has_rankings(self) -> bool:
        return bool((np.fmax.reduce(self.ranks, axis=1) > np.fmin.reduce(self.ranks, axis=1)).any())

    @property
    def size(self) -> int | None:
        """The number of judges. Pooled counts stand for as many as answered the most-asked pair."""
        return len(self.judges) + round(self._pooled().max()) if self.is_counted else None

    def judges_by_item(self) -> IntArray:
        seen = ~np.isnan(self.ranks)
        named = self.pairs.where(self.pairs.judge != POOLED)
        seen[named.judge, named.higher] = seen[named.judge, named.lower] = True
        counts: IntArray = seen.sum(axis=0) + self._pooled().max(axis=0).round().astype(np.int64)
        return counts

    def _pooled(self) -> FloatArray:
        pooled = self.pairs.where(self.pairs.judge == POOLED)
        counts = np.zeros((len(self.codes),) * 2)
        np.add.at(counts, (pooled.lower, pooled.higher), pooled.counts)
        return counts + counts.T

    def of_items(self, items: IntArray) -> "Panel":
        """The same judges' answers about only these items."""
        places = np.full(len(self.codes), -1)
        places[items] = np.arange(len(items))
        pairs = self.pairs._replace(higher=places[self.pairs.higher], lower=places[self.pairs.lower])
        return replace(
            self,
            codes=[self.codes[item] for item in items],
            names=[self.names[item] for item in items],
            ranks=self.ranks[:, items],
            pairs=pairs.where((pairs.higher >= 0) & (pairs.lower >= 0)),
        )

    def without_pairs(self) -> "Panel":
        ranked = np.flatnonzero(self.items_ranked)
        judges = [self.judges[judge] for judge in ranked.tolist()]
        return Panel(self.codes, self.names, judges, self.ranks[ranked], self.pairs.where(self.pairs.counts < 0))

    def random_weights(self, count: int, random: np.random.Generator) -> Weights:
        """The Bayesian bootstrap. A pooled count of k gets the sum of k judges' weights, which is gamma."""
        judges = random.standard_exponential((count, len(self.judges)))
        pooled = self.pairs.judge == POOLED
        pairs = np.empty((count, len(pooled)))
        pairs[:, ~pooled] = judges[:, self.pairs.judge[~pooled]] * self.pairs.counts[~pooled]
        pairs[:, pooled] = random.standard_gamma(self.pairs.counts[pooled], (count, int(pooled.sum())))
        return Weights(judges, np.maximum(pairs, 1e-6 * self.pairs.counts))

    def preferences(self, progress: Progress) -> Iterator[tuple[slice, NDArray[np.float32]]]:
        """A few judges at a time: for each, a flattened array with 1 at [i, j] if they ranked j above i."""
        step = max(1, _CELLS_AT_ONCE // len(self.codes) ** 2)
        for start in range(0, len(self.judges), step):
            progress.check()
            ranks = self.ranks[start : start + step]
            above = ranks[:, None, :] < ranks[:, :, None]
            yield slice(start, start + step), above.reshape(len(ranks), -1).astype(np.float32)

    def frequencies(self, progress: Progress) -> FloatArray:
        """f[i, j]: how many judges put j above i. Ties and omissions add nothing."""
        by_item = np.ascontiguousarray(self.ranks.T)
        f = np.zeros((len(by_item), len(by_item)))
        for row, ranks in zip(f, by_item, strict=True):
            progress.check()
            row += np.bitwise_count(np.packbits(by_item < ranks, axis=1)).sum(axis=1)
        np.add.at(f, (self.pairs.lower, self.pairs.higher), self.pairs.counts)
        return f

    def weighted_frequencies(self, weights: Weights, progress: Progress) -> FloatArray:
        """An f array for each row of weights."""
        size = len(self.codes)
        ranked = np.zeros((len(weights.judges), size * size), np.float32)
        for judges, above in self.preferences(progress):
            ranked += weights.judges[:, judges].astype(np.float32) @ above
        total = ranked.astype(np.float64)
        if len(cells := self.pairs.lower * size + self.pairs.higher):
            for row, counts in zip(total, weights.pairs, strict=True):
                row += np.bincount(cells, counts, size * size)
        return total.reshape(-1, size, size)
