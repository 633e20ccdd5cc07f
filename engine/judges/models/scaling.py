"""A panel's scale under one method, fitted block by block, and the ranks that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.blocks import ItemBlocks, find_blocks
from engine.judges.models.bradley_terry import BradleyTerry
from engine.judges.models.panel import Panel
from engine.judges.models.plackett_luce import PlackettLuce
from engine.judges.models.thurstone import Thurstone, kept_pairs

ScalingMethod = Literal["thurstone", "bradley_terry", "plackett_luce"]
ScalingModel = Thurstone | BradleyTerry | PlackettLuce

MIN_SCORE_GAP = 1e-6
"""No conclusion is drawn from a smaller difference between scores, which may be the search's own error."""

_MODELS: dict[ScalingMethod, type[ScalingModel]] = {
    "thurstone": Thurstone,
    "bradley_terry": BradleyTerry,
    "plackett_luce": PlackettLuce,
}
_SCORE_DECIMALS = 7
_MAX_TIED_GAP = 1e-7
"""Scores that agree to `_SCORE_DECIMALS`, ten times the tolerance of the fit, share a rank."""


class BlockFit(NamedTuple):
    """The items of one block, the answers about them with their f array, and the model that was fitted to those."""

    items: IntArray
    panel: Panel
    f: FloatArray
    model: ScalingModel


class ItemBounds(NamedTuple):
    """The lower and the upper end of some quantity for each item. NaN where there is none."""

    low: FloatArray
    high: FloatArray

    def only(self, chosen: BoolArray) -> "ItemBounds":
        """With none for the other items."""
        return ItemBounds(np.where(chosen, self.low, np.nan), np.where(chosen, self.high, np.nan))


@dataclass(frozen=True, eq=False)
class FittedScale:
    """The items' scores under one method."""

    blocks: ItemBlocks
    scores: FloatArray
    """Mean zero within each block. NaN for an item that is a block by itself."""
    fits: list[BlockFit]
    """For each block that has more than one item."""

    def order(self) -> IntArray:
        """The items from the top down: by block, then by score, and then as they were listed."""
        scores = np.nan_to_num(self.scores).round(_SCORE_DECIMALS)
        order: IntArray = np.lexsort((-scores, self.blocks.of_item))
        return order

    def rank_bounds(self, scores: FloatArray) -> ItemBounds:
        """The best and the worst rank that each item can have, for each row of scores.

        They differ where scores are equal, and where blocks have no order.
        """
        above = self.blocks.above
        best = np.zeros(scores.shape) + 1 + above.sum(axis=1)
        worst = np.zeros(scores.shape) + len(above) - above.sum(axis=0)
        for fit in self.fits:
            best[..., fit.items] += _count_below(-scores[..., fit.items])
            worst[..., fit.items] -= _count_below(scores[..., fit.items])
        return ItemBounds(best, worst)

    def ranks(self) -> FloatArray:
        """Each item's rank. Equal scores share the better one. NaN where its block has no order with some other."""
        above, block = self.blocks.above, self.blocks.of_item
        is_comparable = above | above.T | (block[:, None] == block)
        return np.where(is_comparable.all(axis=1), self.rank_bounds(self.scores).low, np.nan)

    def sole_holder(self, rank: int) -> int | None:
        """The item whose best and worst rank are both `rank`, if there is one."""
        best, worst = self.rank_bounds(self.scores)
        holders = np.flatnonzero((best == rank) & (worst == rank))
        return int(holders[0]) if len(holders) else None


def fit_scale(panel: Panel, f: FloatArray, method: ScalingMethod, progress: Progress = UNWATCHED) -> FittedScale:
    """The blocks that a method can scale, and its scores within each. Raises NoConvergenceError.

    Thurstone needs a chain of disputed pairs between items. A likelihood needs a chain of wins each way.
    """
    if method == "thurstone":
        kept = kept_pairs(f)
        blocks = find_blocks(kept, (f > f.T) & ~kept, progress)
    else:
        blocks = find_blocks(f > 0, f > 0, progress)
    scores = np.full(len(f), np.nan)
    fits = []
    for items in blocks.members:
        if len(items) > 1:
            progress.check()
            answers, counts = panel.of_items(items), f[np.ix_(items, items)]
            model = _MODELS[method](answers, counts, progress)
            scores[items] = model.scores
            fits.append(BlockFit(items, answers, counts, model))
    return FittedScale(blocks, scores, fits)


def rank_shifts(ranks_by_method: Sequence[FloatArray]) -> FloatArray:
    """The places between each item's best and worst rank over the methods. NaN unless two methods rank it."""
    ranks = np.array(ranks_by_method)
    shifts = np.fmax.reduce(ranks) - np.fmin.reduce(ranks)
    return np.where(np.isfinite(ranks).sum(axis=0) > 1, shifts, np.nan)


def _count_below(scores: FloatArray) -> FloatArray:
    """For each score, how many in its row are distinctly lower."""
    order = np.argsort(scores, axis=-1)
    ascending = np.take_along_axis(scores, order, -1)
    starts_a_tie = np.diff(ascending, prepend=-np.inf) > _MAX_TIED_GAP
    start_of_tie = np.maximum.accumulate(np.where(starts_a_tie, np.arange(scores.shape[-1]), 0), axis=-1)
    counts = np.empty(scores.shape)
    np.put_along_axis(counts, order, start_of_tie, -1)
    return counts
