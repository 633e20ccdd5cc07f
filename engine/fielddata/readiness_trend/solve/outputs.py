"""The result of the `readiness-trend` analysis: its declared outputs, and the numbers behind its checks and figures."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.result import OnDemand, Result, output
from engine.fielddata.models.autocorrelation import (
    Correlogram,
    autocorrelogram,
    ljung_box_p_value,
    prewhitened_correlogram,
)
from engine.fielddata.models.intervention_analysis import InterventionFit, TermEffect
from engine.fielddata.models.intervention_design import InterventionDesign
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.solve.periods import PeriodTimeline

_FALSE_ALARM = 0.01
"""The share of sound records in which some period is called an outlier all the same."""
_MAX_LOG_READINESS, _MAX_LOG_SHIFT = 700, 100
"""Logarithms are cut to these before they are undone, so that a wild fit does not overflow."""
_SHIFT_UNIT = "points or %"
"""Effects on the log of readiness are given as percentages of it."""


class ReadinessCourse(NamedTuple):
    """Readiness in each period, as it was given and not in logs."""

    reported: FloatArray
    explained: FloatArray
    without_changes: FloatArray


class FullEffect(NamedTuple):
    """What a change adds at its height, which for a ramp or a staircase is many times its estimate."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class TrendResult(Result):
    """The fitted effect of each change on readiness. The outputs are those of the first, unless they say otherwise."""

    inputs: TrendInputs
    timeline: PeriodTimeline
    design: InterventionDesign
    fit: InterventionFit

    @output("Effect", _SHIFT_UNIT, "What the first change adds to readiness, or each rise of a ramp or staircase does.")
    def effect(self) -> float:
        return self._as_shift(self.changes[0].estimate)

    @output("p-value", "", "The chance of so large an estimate if the first change had no effect.")
    def p_value(self) -> float:
        return self.changes[0].p_value

    @output("All changes, at the end", _SHIFT_UNIT, "What all the changes together add in the record's last period.")
    def effect_at_end(self) -> float:
        return self._as_shift(float(self._added_by_changes[-1]))

    @output("Periods reported", "", "The number of periods for which the record gives readiness.")
    def periods(self) -> int:
        return int((~self.design.is_missing).sum())

    @output("An effect is shown", "", "Whether the interval for the first change's effect keeps clear of zero.")
    def significant(self) -> bool:
        return self.changes[0].is_significant

    @output("Effect, low", _SHIFT_UNIT, "The low end of the interval for the first change's effect.")
    def effect_low(self) -> float:
        return self._as_shift(self.changes[0].interval[0])

    @output("Effect, high", _SHIFT_UNIT, "The high end of the interval for the first change's effect.")
    def effect_high(self) -> float:
        return self._as_shift(self.changes[0].interval[1])

    @output(
        "Standard deviation of a period's surprise", _SHIFT_UNIT, "The size of what neither terms nor past foretell."
    )
    def noise_sd(self) -> float:
        return self._as_shift(math.sqrt(self.fit.gls.variance))

    @output("p-value of the residuals' independence", "", "From the Ljung-Box test, if the record has lags enough.")
    def ljung_box_p(self) -> float | None:
        return ljung_box_p_value(self.residual_correlogram, self.design.noise.terms)

    @property
    def changes(self) -> list[TermEffect]:
        """The effects of the changes alone."""
        return self.fit.effects[: len(self.design.changes)]

    @OnDemand
    def full_effects(self) -> list[FullEffect]:
        """Each change at its height, so that all stand on one scale."""
        full = []
        for change, column in zip(self.changes, self.design.changes.values(), strict=True):
            height = float(column.max())
            shifts = [self._as_shift(height * each) for each in (change.estimate, *change.interval)]
            full.append(FullEffect(*shifts))
        return full

    @OnDemand
    def course(self) -> ReadinessCourse:
        """Readiness as it was, as the terms explain it, and as it would have been without the changes."""
        readiness = self.design.readiness
        explained = self.fit.explained + np.nanmean(readiness - self.fit.explained)
        explained[: self.design.skipped] = np.nan
        without = readiness - self._added_by_changes
        return ReadinessCourse(self._as_given(readiness), self._as_given(explained), self._as_given(without))

    @OnDemand
    def noise_coefficients(self) -> list[FloatArray]:
        """The autoregressive and moving-average coefficients, and then their seasonal counterparts."""
        return self.design.noise.coefficients(self.fit.partials)

    @OnDemand
    def standardized_residuals(self) -> FloatArray:
        """For each period, in standard deviations. NaN where there is none."""
        gls = self.fit.gls
        residuals = np.full(self.timeline.length, np.nan)
        residuals[-len(gls.residuals) :] = gls.residuals / np.sqrt(gls.variance)
        residuals[self.design.is_missing] = np.nan
        return residuals

    @OnDemand
    def outliers(self) -> IntArray:
        """The periods whose residuals are too large for chance, with Bonferroni's allowance for their number."""
        limit = -special.ndtri(_FALSE_ALARM / 2 / len(self.fit.gls.residuals))
        return np.flatnonzero(abs(self.standardized_residuals) > limit)

    @OnDemand
    def residual_correlogram(self) -> Correlogram:
        """The autocorrelations of the residuals."""
        return autocorrelogram(self.fit.gls.residuals)

    @OnDemand
    def activity_correlogram(self) -> Correlogram | None:
        """The prewhitened correlation of readiness, less the changes, with any activity so many periods before."""
        design = self.design
        if design.activity is None:
            return None
        periods, is_reported = np.arange(self.timeline.length), ~design.is_missing
        unchanged = design.readiness - self._added_by_changes
        filled = np.interp(periods, periods[is_reported], unchanged[is_reported])
        return prewhitened_correlogram(design.as_fitted(design.activity), design.as_fitted(filled))

    @OnDemand
    def periods_with_first_change(self) -> int:
        """Of those that give readiness."""
        column = self.design.changes[self.changes[0].term]
        return int((column[~self.design.is_missing] > 0).sum())

    @OnDemand
    def periods_without_activity(self) -> int:
        """How many had their activity filled in."""
        if self.design.activity is None:
            return 0
        return self.timeline.length - len([row for row in self.inputs.series if row.activity is not None])

    @OnDemand
    def _added_by_changes(self) -> FloatArray:
        return np.column_stack(list(self.design.changes.values())) @ [change.estimate for change in self.changes]

    def _as_shift(self, effect: float) -> float:
        return 100 * math.expm1(min(effect, _MAX_LOG_SHIFT)) if self.inputs.log_readiness else effect

    def _as_given(self, series: FloatArray) -> FloatArray:
        if not self.inputs.log_readiness:
            return series
        return np.exp(np.clip(series, -_MAX_LOG_READINESS, _MAX_LOG_READINESS))
