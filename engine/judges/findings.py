"""All that is worked out about a panel, before it is put into words."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.judges.agreement import Agreement, measure_agreement
from engine.judges.anchoring import Anchored, anchor
from engine.judges.ascent import NoConvergenceError
from engine.judges.inputs import METHOD_NAMES, JudgesInputs, ScalingMethod
from engine.judges.panel import Panel
from engine.judges.scaling import Scale, affordable_resamples, fit_scale, resample

MIN_TO_RESAMPLE = 3


@dataclass(frozen=True, eq=False)
class Findings:
    inputs: JudgesInputs
    panel: Panel
    f: FloatArray
    scales: dict[ScalingMethod, Scale]
    """Under every method that can be used."""
    agreement: Agreement
    draws: FloatArray | None = None
    """The chosen method's scores in each resample."""

    @property
    def scale(self) -> Scale:
        return self.scales[self.inputs.method]

    @cached_property
    def anchored(self) -> Anchored:
        return anchor(self.inputs, list(self.panel.codes), self.scale, self.draws)

    @property
    def has_values(self) -> bool:
        return bool(np.isfinite(self.anchored.values).any())

    @cached_property
    def order(self) -> IntArray:
        """The items from the top down."""
        order: IntArray = np.lexsort((-np.nan_to_num(self.scale.scores).round(7), self.scale.blocks.of_item))
        return order

    @cached_property
    def main(self) -> IntArray:
        """The anchors' block, or else the largest, from the top down."""
        numbers = self.scale.blocks.of_item
        number = numbers[self.anchored.items[0]] if self.has_values else self.scale.blocks.largest
        return np.extract(numbers[self.order] == number, self.order)

    @cached_property
    def positions(self) -> list[str]:
        """Where each item stands to the main block."""
        above, member = self.scale.blocks.above, self.main[0]
        if len(self.main) < 2:
            return [
                "order only" if above[item].any() or above[:, item].any() else "not placed"
                for item in range(len(above))
            ]
        cases = [np.isin(np.arange(len(above)), self.main), above[member], above[:, member]]
        return list(map(str, np.select(cases, ["on the scale", "above", "below"], "not placed")))

    @cached_property
    def score_interval(self) -> tuple[FloatArray, FloatArray]:
        if self.draws is None:
            return np.full(len(self.f), np.nan), np.full(len(self.f), np.nan)
        low, high = np.quantile(self.draws, [self._tail, 1 - self._tail], axis=0)
        return low, high

    @cached_property
    def rank_range(self) -> tuple[FloatArray, FloatArray]:
        best, worst = self.scale.rank_bounds(self.scale.scores)
        if self.draws is not None:
            bests, worsts = self.scale.rank_bounds(self.draws)
            best = np.minimum(best, np.quantile(bests, self._tail, axis=0, method="lower"))
            worst = np.maximum(worst, np.quantile(worsts, 1 - self._tail, axis=0, method="higher"))
        return best, worst

    @cached_property
    def rank_shifts(self) -> FloatArray:
        """How many places lie between each item's best and worst rank over the methods."""
        ranks = np.array([scale.ranks for scale in self.scales.values()])
        shifts: FloatArray = np.fmax.reduce(ranks) - np.fmin.reduce(ranks)
        return np.where(np.isfinite(ranks).sum(axis=0) > 1, shifts, np.nan)

    @property
    def resamples_wanted(self) -> int:
        if not self.scale.models or (self.panel.size or 0) < MIN_TO_RESAMPLE:
            return 0
        chosen = self.inputs.resamples
        return affordable_resamples(self.panel, self.inputs.method) if chosen is None else chosen

    @property
    def _tail(self) -> float:
        return (1 - self.inputs.confidence) / 2


def examine(inputs: JudgesInputs, panel: Panel, progress: Progress) -> Findings:
    """Everything but the resampling. Under Plackett-Luce, all of it rests on the rankings alone."""
    if inputs.method == "plackett_luce":
        if not panel.has_rankings:
            raise FieldError(
                ("method",), "cannot be Plackett-Luce, which needs rankings: choose Bradley-Terry for pairs"
            )
        panel = panel.without_pairs()
    f = panel.frequencies(progress)
    scales = {}
    for method in METHOD_NAMES:
        if method != "plackett_luce" or not len(panel.pairs.counts):
            with suppress(NoConvergenceError):
                scales[method] = fit_scale(panel, f, method, progress)
    if inputs.method not in scales:
        raise FieldError(("method",), "finds no estimate, because the judges are so nearly unanimous: choose Thurstone")
    return Findings(inputs, panel, f, scales, measure_agreement(panel, f, progress))


def with_resamples(findings: Findings, progress: Progress) -> Findings:
    try:
        draws = resample(findings.scale, findings.resamples_wanted, findings.inputs.seed, progress)
    except NoConvergenceError:
        raise FieldError(
            ("resamples",), "must be 0 for this panel, which is too nearly unanimous to resample"
        ) from None
    return replace(findings, draws=draws)
