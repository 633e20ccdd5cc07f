"""A panel's scale under one method, block by block, and how it varies when the judges are resampled."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.judges.blocks import Blocks, find_blocks
from engine.judges.bradley_terry import BradleyTerry
from engine.judges.inputs import ScalingMethod
from engine.judges.panel import Panel
from engine.judges.plackett_luce import PlackettLuce
from engine.judges.thurstone import Thurstone, kept_pairs

Model = Thurstone | BradleyTerry | PlackettLuce
_MODELS: dict[ScalingMethod, type[Model]] = {
    "thurstone": Thurstone,
    "bradley_terry": BradleyTerry,
    "plackett_luce": PlackettLuce,
}
_CELLS_IN_A_BATCH = 2_000_000
_SAME_SCORE = 1e-7


@dataclass(frozen=True, eq=False)
class Scale:
    method: ScalingMethod
    blocks: Blocks
    scores: FloatArray
    """Mean zero within each block. NaN for an item that is a block by itself."""
    models: dict[int, tuple[Panel, Model]]
    """For each block that has more than one item."""

    def rank_bounds(self, scores: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The best and the worst rank that each item can have, for each row of scores.

        They differ where scores are equal, and where blocks have no order.
        """
        above, size = self.blocks.above, len(self.scores)
        best = np.zeros(scores.shape) + 1 + above.sum(axis=1)
        worst = np.zeros(scores.shape) + size - above.sum(axis=0)
        for number in self.models:
            items = self.blocks.members[number]
            best[..., items] += _count_below(-scores[..., items])
            worst[..., items] -= _count_below(scores[..., items])
        return best, worst

    @property
    def ranks(self) -> FloatArray:
        """Equal scores share the better rank. NaN where an item's block has no order with some other."""
        above, numbers = self.blocks.above, self.blocks.of_item
        is_placed = (above | above.T | (numbers[:, None] == numbers)).all(axis=1)
        return np.where(is_placed, self.rank_bounds(self.scores)[0], np.nan)


def _count_below(scores: FloatArray) -> FloatArray:
    """For each score, how many in its row are distinctly lower."""
    order = np.argsort(scores, axis=-1)
    rises = np.diff(np.take_along_axis(scores, order, -1), prepend=-np.inf) > _SAME_SCORE
    counts = np.empty(scores.shape)
    np.put_along_axis(counts, order, np.maximum.accumulate(rises * np.arange(scores.shape[-1]), axis=-1), -1)
    return counts


def fit_scale(panel: Panel, f: FloatArray, method: ScalingMethod, progress: Progress) -> Scale:
    """Thurstone needs a chain of disputed pairs between items. A likelihood needs a chain of wins each way."""
    if method == "thurstone":
        kept = kept_pairs(f)
        blocks = find_blocks(kept, (f > f.T) & ~kept)
    else:
        blocks = find_blocks(f > 0, f > 0)
    scores, models = np.full(len(f), np.nan), {}
    for number, items in enumerate(blocks.members):
        if len(items) > 1:
            part = panel.of_items(items)
            model = _MODELS[method](part, f[np.ix_(items, items)], progress)
            scores[items], models[number] = model.scores, (part, model)
    return Scale(method, blocks, scores, models)


def affordable_resamples(panel: Panel, method: ScalingMethod) -> int:
    """1,000, or down to 100 where that would take more than a few seconds."""
    items, judges = len(panel.codes), len(panel.judges)
    work = {
        "thurstone": items**2 * (judges + 1000),
        "bradley_terry": items**2 * (judges + 3000),
        "plackett_luce": items * (judges + items) * 2000,
    }[method] + 1000 * len(panel.pairs.counts)
    return 100 * min(max(int(3e8 / work), 1), 10)


def resample(scale: Scale, count: int, seed: int, progress: Progress) -> FloatArray:
    """A row of scores for each random weighting of the judges.

    No weight is zero, so every block holds together in every resample and none has to be thrown away.
    """
    random = np.random.default_rng(seed)
    draws = np.full((count, len(scale.scores)), np.nan)
    done, total = 0, count * np.isfinite(scale.scores).sum()
    for number, (panel, model) in scale.models.items():
        items = scale.blocks.members[number]
        step = max(1, _CELLS_IN_A_BATCH // (len(items) ** 2 + len(panel.judges) + len(panel.pairs.counts)))
        for start in range(0, count, step):
            progress.advance(done / total)
            size = min(step, count - start)
            draws[start : start + size, items] = model.resampled(panel.random_weights(size, random))
            done += size * len(items)
    return draws
