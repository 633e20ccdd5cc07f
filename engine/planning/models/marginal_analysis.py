"""Marginal analysis: spares are added one at a time, always the one that takes away the most risk for its price."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress

_MIN_PRICE = 1e-100
"""A free spare ranks first, with no division by zero."""
_SPARES_PER_SORT = 200_000
"""Bounds the wait for Cancel."""
_SAMPLE_STEP = 97
"""One key in so many is enough to cut them all into bands of about equal size."""


@dataclass(frozen=True, eq=False)
class MarginalKits:
    """The kits that marginal analysis passes through. Kit n holds the first n spares that were added."""

    part_count: int
    added: IntArray
    """The part of each spare, in order."""
    risk: FloatArray
    """Of each kit, starting with the empty one."""

    def totals(self, usage: FloatArray) -> FloatArray:
        """What each kit takes of a resource, given what one spare of each part takes."""
        return np.append(0.0, np.cumsum(usage[self.added]))

    def kit(self, size: int) -> IntArray:
        """The spares of each part in the kit that holds `size` in all."""
        return np.bincount(self.added[:size], minlength=self.part_count)


def marginal_kits(risks: Sequence[FloatArray], prices: FloatArray, progress: Progress = UNWATCHED) -> MarginalKits:
    """Every spare in order of gain for its price, given each part's risk with 0, 1, 2... spares.

    A spare never ranks above an earlier one of its own part, even where the risk is not convex.
    """
    gains = [-np.diff(risk) for risk in risks]
    parts = np.repeat(np.arange(len(gains)), [len(gain) for gain in gains])
    progress.check()
    falling_gains = np.concatenate([np.minimum.accumulate(gain) for gain in gains])
    order = _stable_order(-falling_gains / np.maximum(prices, _MIN_PRICE)[parts], progress)
    ordered_gains = np.concatenate(gains)[order]
    gain_to_come = np.append(np.cumsum(ordered_gains[::-1])[::-1], 0.0)
    progress.check()
    residual_risk = sum(risk[-1] for risk in risks)
    return MarginalKits(len(risks), parts[order], gain_to_come + residual_risk)


def _stable_order(keys: FloatArray, progress: Progress) -> IntArray:
    """The indices that sort the keys, by a sample sort, which can be cancelled between its bands."""
    step = _SPARES_PER_SORT // _SAMPLE_STEP
    splitters = np.sort(keys[::_SAMPLE_STEP])[step::step]
    orders = []
    for low, high in pairwise([-np.inf, *splitters, np.inf]):
        progress.check()
        band = np.flatnonzero((low <= keys) & (keys < high))
        orders.append(band[np.argsort(keys[band], kind="stable")])
    progress.check()
    return np.concatenate(orders)
