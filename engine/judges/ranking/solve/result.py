"""The result of the `judges` analysis: its declared outputs, and the parts that its report needs."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.result import Result, output, stage
from engine.judges.models import bootstrap, intervals, thurstone
from engine.judges.models.agreement import JudgeDiagnostics, diagnose_judges, panel_agreement
from engine.judges.models.bfgs import NoConvergenceError
from engine.judges.models.blocks import BlockPosition
from engine.judges.models.omissions import are_top_lists
from engine.judges.models.panel import Panel
from engine.judges.models.readings import MIN_JUDGES_TO_RESAMPLE
from engine.judges.models.scaling import FittedScale, ItemBounds, ScalingMethod, fit_scale, rank_shifts
from engine.judges.ranking.inputs import METHOD_NAMES, RankingInputs
from engine.judges.ranking.solve.anchors import Anchoring, anchoring_of
from engine.judges.ranking.solve.panel_building import PanelNames

_MAX_QUICK_CELLS = 5_000_000
"""Judges times items squared, beyond which the scale is worth showing before its intervals are ready."""
_FIT_AS_JUDGES = 100
"""Fitting a resample is reckoned to cost as much as counting this many more judges."""
_MIN_AGREEMENT = 0.525
"""Kendall's u is then 0.05: hardly better than tossing coins."""


@dataclass(frozen=True, eq=False)
class RankingResult(Result):
    """A panel's scale. Arrays have an entry for each item, in the order of `names.codes`, and NaN for no value."""

    inputs: RankingInputs
    panel: Panel
    names: PanelNames
    f: FloatArray
    """f[i, j]: how many judges put j above i."""
    scale: FittedScale
    """Under the chosen method."""

    @output("Judges", "", "How many judges answered, unless only their shares are known.")
    def judges(self) -> int | None:
        return self.panel.size

    @output("Items", "", "How many items there are, without those left out.")
    def items(self) -> int:
        return self.panel.item_count

    @output("Items on the scale", "", "How many items have a score on the anchors' scale, or else on the largest.")
    def scaled_items(self) -> int:
        return len(self.main_items) if len(self.main_items) > 1 else 0

    @output("Blocks", "", "Into how many sets the items fall, between which no distance can be measured.")
    def blocks(self) -> int:
        return len(self.scale.blocks.members)

    @output("Two judges agree on a pair", "", "The chance that two judges who ordered the same pair ordered it alike.")
    def agreement(self) -> float | None:
        return panel_agreement(self.panel, self.f)

    @output("Methods differ by up to", "places", "The most by which any item's rank differs between scaling methods.")
    def rank_shift(self) -> int | None:
        return int(np.nanmax(self.rank_shifts)) if np.isfinite(self.rank_shifts).any() else None

    @output("Highest item", "", "The code of the item that alone ranks first, if one does.")
    def highest(self) -> str | None:
        return None if self.top_item is None else self.names.codes[self.top_item]

    @output("Lowest item", "", "The code of the item that alone ranks last, if one does.")
    def lowest(self) -> str | None:
        return None if self.bottom_item is None else self.names.codes[self.bottom_item]

    @output("Ranked by", "", "What the judges were asked about, and so what an anchored value is.")
    def ranked_by(self) -> str:
        return self.inputs.ranked_by

    @output("Resamples", "", "How many random weightings of the judges the intervals rest on.")
    def resamples(self) -> int:
        return len(self.resampled_scores.readings[0]) if self.resampled_scores else 0

    @stage(is_slow=lambda _: False)
    def _checks(self) -> object:
        """These come before the resampling, so that every result so far shares them and need not work them out."""
        return self.scales, self.diagnostics, self.has_top_lists

    @stage(is_slow=lambda result: result.is_slow_to_resample)
    def resampled_scores(self) -> bootstrap.Resamples | None:
        """By the Bayesian bootstrap. None if the panel is not resampled."""
        if not self._resamples_wanted:
            return None
        self.progress.keep(self.so_far)
        recounts = [Panel.with_ties_split] if self.has_ties else []
        if self.has_top_lists:
            recounts.append(Panel.with_omissions_last)
        count, confidence, seed = self._resamples_wanted, self.inputs.confidence, self.inputs.seed
        try:
            return bootstrap.resampled_scores(self.scale, recounts, count, confidence, seed, self.progress)
        except NoConvergenceError:
            reason = "must be 0 for this panel, which is too nearly unanimous to resample"
            raise FieldError(("resamples",), reason) from None

    @property
    def is_slow_to_resample(self) -> bool:
        """Whether the scale is shown before its intervals."""
        cells = (self.panel.judge_count + _FIT_AS_JUDGES) * self.f.size
        return self._resamples_wanted > 0 and cells > _MAX_QUICK_CELLS

    @property
    def _wants_intervals(self) -> bool:
        return self.inputs.resamples != 0 and (self.judges or 0) >= MIN_JUDGES_TO_RESAMPLE

    @OnDemand
    def _resamples_wanted(self) -> int:
        if not self.scale.fits or not self._wants_intervals:
            return 0
        if self.inputs.resamples is None:
            return bootstrap.affordable_resamples(self.panel, self.inputs.method)
        return self.inputs.resamples

    @OnDemand
    def has_ties(self) -> bool:
        """Whether any judge tied two items, or left a pair undecided."""
        return self.panel.has_ties(self.progress)

    @OnDemand
    def has_top_lists(self) -> bool:
        """Whether the judges seem to have listed only the items that they thought highest."""
        return are_top_lists(self.panel, self.f)

    @OnDemand
    def order(self) -> IntArray:
        """The items from the top down."""
        return self.scale.order()

    @OnDemand
    def top_item(self) -> int | None:
        """The item that alone ranks first."""
        return self.scale.sole_holder(1)

    @OnDemand
    def bottom_item(self) -> int | None:
        """The item that alone ranks last."""
        return self.scale.sole_holder(self.items)

    @OnDemand
    def ranks(self) -> FloatArray:
        """Under the chosen method."""
        return self.scale.ranks()

    @OnDemand
    def _main_block(self) -> int:
        line, blocks = self.anchoring.line, self.scale.blocks
        return int(blocks.of_item[line.lower]) if line else blocks.largest

    @OnDemand
    def main_items(self) -> IntArray:
        """Those of the anchors' block, or else of the largest, from the top down."""
        return np.extract(self.scale.blocks.of_item[self.order] == self._main_block, self.order)

    @OnDemand
    def positions(self) -> list[BlockPosition]:
        """Where each item stands to the main block."""
        return self.scale.blocks.positions(self._main_block)

    @OnDemand
    def anchoring(self) -> Anchoring:
        """The line through the anchors, or why there is none."""
        return anchoring_of(self.inputs, self.names.codes, self.scale)

    @OnDemand
    def values(self) -> FloatArray:
        """The anchored values. Only the anchors' block has any."""
        return self.anchoring.line.values(self.scale.scores) if self.anchoring.line else self._no_values()

    @property
    def has_values(self) -> bool:
        """Whether there are anchors that can carry the scale."""
        return self.anchoring.line is not None

    @OnDemand
    def is_impossible(self) -> BoolArray:
        """Whether each value is a chance or a time below zero, or a chance beyond certainty."""
        if self.inputs.ranked_by == "other":
            return np.zeros(self.items, bool)
        return (self.values < 0) | (self.values > (self.inputs.quantity.ceiling or math.inf))

    @OnDemand
    def are_anchors_unsure(self) -> bool:
        """Whether they change places too often, or have too few judges, for the values to have bounds."""
        line, resampled = self.anchoring.line, self.resampled_scores
        return line is not None and resampled is not None and line.is_unsure(resampled, self.inputs.confidence)

    @OnDemand
    def value_interval(self) -> ItemBounds:
        """Percentiles of the resamples, each anchored afresh."""
        line, resamples = self.anchoring.line, self.resampled_scores
        if line is None or resamples is None or self.are_anchors_unsure:
            return ItemBounds(self._no_values(), self._no_values())
        bounds = line.interval(self.scale.scores, resamples, self.inputs.confidence, self.progress)
        return bounds.only(resamples.has_enough_judges)

    @OnDemand
    def score_interval(self) -> ItemBounds:
        """Percentiles of the resamples."""
        scores, resamples = self.scale.scores, self.resampled_scores
        if resamples is None:
            return ItemBounds(self._no_values(), self._no_values())
        bounds = intervals.percentile_interval(scores, resamples.readings, self.inputs.confidence, self.progress)
        return bounds.only(resamples.has_enough_judges)

    @property
    def has_rank_ranges(self) -> bool:
        """Whether the ranges allow for chance. With no scale to resample, they rest on the sign test alone."""
        return bool(self.resamples) if self.scale.fits else self._wants_intervals

    @OnDemand
    def rank_interval(self) -> ItemBounds:
        """The ranks that the panel cannot rule out or, with no intervals, those that the fit itself leaves open."""
        if self.has_rank_ranges:
            return intervals.rank_ranges(self._sure_order)
        return self.scale.rank_bounds(self.scale.scores)

    @OnDemand
    def _sure_order(self) -> BoolArray:
        """[i, j]: whether the panel can tell that j is above i."""
        if self.judges is None:
            return np.zeros(self.f.shape, bool)
        return intervals.sure_order(self.scale, self.f, self.resampled_scores, self.inputs.confidence, self.progress)

    @property
    def is_large_enough_to_test(self) -> bool:
        """Whether the panel is known to be so large that, if unanimous, it would pass the sign test."""
        return 0.5 ** (self.judges or 0) <= bootstrap.tail_chance(self.inputs.confidence)

    @OnDemand
    def compared_items(self) -> IntArray:
        """Those that some judge put above or below another, from the top down."""
        return np.extract((self.f + self.f.T)[self.order].any(axis=1), self.order)

    @OnDemand
    def contenders(self) -> IntArray:
        """The compared items that none is surely above, from the top down."""
        return np.extract(~self._sure_order[self.compared_items].any(axis=1), self.compared_items)

    @OnDemand
    def sure_bottom_item(self) -> int | None:
        """The item that every other compared item is surely above, if there is one."""
        is_above_none = ~self._sure_order[:, self.compared_items].any(axis=0)
        return int(self.compared_items[is_above_none][0]) if is_above_none.sum() == 1 else None

    @property
    def barely_agrees(self) -> bool:
        """Whether the judges agree little better than tossed coins would."""
        return self.agreement is not None and self.agreement < _MIN_AGREEMENT

    @OnDemand
    def scales(self) -> dict[ScalingMethod, FittedScale]:
        """Under every method that can use all the answers and finds an estimate."""
        scales = {}
        for method in METHOD_NAMES:
            if method == self.inputs.method:
                scales[method] = self.scale
            elif method != "plackett_luce" or not self.panel.has_pairs:
                with suppress(NoConvergenceError):
                    scales[method] = fit_scale(self.panel, self.f, method, self.progress)
        return scales

    @OnDemand
    def ranks_by_method(self) -> dict[ScalingMethod, FloatArray]:
        """On each of `scales`."""
        return {method: scale.ranks() for method, scale in self.scales.items()}

    @OnDemand
    def rank_shifts(self) -> FloatArray:
        """The places between each item's best and worst rank over the methods."""
        return rank_shifts(list(self.ranks_by_method.values()))

    @OnDemand
    def diagnostics(self) -> JudgeDiagnostics:
        """How each judge stands to the rest."""
        return diagnose_judges(self.panel, self.f, self.progress)

    @OnDemand
    def typical_agreement(self) -> float | None:
        """The median of the judges' agreement with the rest, over those who can be compared."""
        shares = self.diagnostics.agreement[self.diagnostics.comparable_judges]
        return float(np.median(shares)) if len(shares) else None

    @OnDemand
    def judges_by_item(self) -> IntArray:
        """How many ranked or compared each item."""
        return self.panel.judges_by_item()

    @OnDemand
    def p(self) -> FloatArray:
        """p[i, j]: the share who put j above i."""
        return thurstone.proportions(self.f)

    @OnDemand
    def z(self) -> FloatArray:
        """The normal deviates of p, for the pairs that Thurstone's method keeps."""
        return thurstone.deviates(self.f)

    @OnDemand
    def dropped_share(self) -> float:
        """The share of the main block's compared pairs that Thurstone's method drops."""
        return thurstone.dropped_share(self.f[np.ix_(self.main_items, self.main_items)])

    def _no_values(self) -> FloatArray:
        return np.full(self.items, np.nan)
