"""One model fitted to a record of readiness: its effects in the record's own terms, and the checks on it."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.fielddata.models.autocorrelation import (
    Correlogram,
    autocorrelogram,
    ljung_box_p_value,
    prewhitened_correlogram,
)
from engine.fielddata.models.intervention_analysis import InterventionFit, TermEffect
from engine.fielddata.models.intervention_design import BEND, DRIFT, InterventionDesign

_FALSE_ALARM = 0.01
"""The share of sound records in which some period is called an outlier all the same."""
_MAX_LOG_READINESS, _MAX_LOG_SHIFT = 700, 100
"""Logarithms are cut to these before they are undone, so that a wild fit does not overflow."""


class ReadinessCourse(NamedTuple):
    """Readiness in each period, as it was given and not in logs."""

    reported: FloatArray
    explained: FloatArray
    without_changes: FloatArray


class ReadinessShift(NamedTuple):
    """What a term adds to readiness, with its interval: in points or, in a fit to logs, as a percentage."""

    estimate: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class FittedTrend:
    """A design with its fit."""

    design: InterventionDesign
    fit: InterventionFit
    is_in_logs: bool

    @property
    def changes(self) -> list[TermEffect]:
        """The effects of the changes alone."""
        return self.fit.effects[: len(self.design.changes)]

    @property
    def first_change(self) -> TermEffect:
        """The one that the outputs and the headline are about."""
        return self.fit.effects[0]

    @property
    def drift(self) -> TermEffect | None:
        """The drift in each period, if it is one of the terms."""
        return self._term(DRIFT)

    @property
    def bend(self) -> TermEffect | None:
        """The bend in the drift, if it is one of the terms."""
        return self._term(BEND)

    @OnDemand
    def first_shift(self) -> ReadinessShift:
        """What the first change adds, or each of its rises does."""
        return self._shift_of(self.first_change)

    @OnDemand
    def drift_shift(self) -> ReadinessShift | None:
        """What the drift adds in each period."""
        return self._shift_of(self.drift) if self.drift else None

    @OnDemand
    def full_shifts(self) -> list[ReadinessShift]:
        """Each change at its height, which for a ramp or a staircase is many times its estimate."""
        heights = [float(column.max()) for column in self.design.changes.values()]
        return list(map(self._shift_of, self.changes, heights))

    @OnDemand
    def shift_at_end(self) -> float:
        """What all the changes add in the last period."""
        return self._as_shift(float(self._added_by_changes[-1]))

    @OnDemand
    def noise_sd(self) -> float:
        """The standard deviation of a period's innovation."""
        return self._as_shift(math.sqrt(self.fit.gls.variance))

    @OnDemand
    def ljung_box_p(self) -> float | None:
        """The test that the residuals are independent."""
        return ljung_box_p_value(self.residual_correlogram, self.design.noise.terms)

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
        residuals = np.full(len(self.design.readiness), np.nan)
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
        periods, is_reported = np.arange(len(design.readiness)), ~design.is_missing
        unchanged = design.readiness - self._added_by_changes
        filled = np.interp(periods, periods[is_reported], unchanged[is_reported])
        return prewhitened_correlogram(design.as_fitted(design.activity), design.as_fitted(filled))

    @OnDemand
    def _added_by_changes(self) -> FloatArray:
        return np.column_stack(list(self.design.changes.values())) @ [change.estimate for change in self.changes]

    def _term(self, usual_key: str) -> TermEffect | None:
        key = self.design.key_of(usual_key)
        return next((effect for effect in self.fit.effects if effect.term == key), None)

    def _shift_of(self, effect: TermEffect, height: float = 1) -> ReadinessShift:
        return ReadinessShift(*(self._as_shift(height * each) for each in (effect.estimate, *effect.interval)))

    def _as_shift(self, effect: float) -> float:
        return 100 * math.expm1(min(effect, _MAX_LOG_SHIFT)) if self.is_in_logs else effect

    def _as_given(self, series: FloatArray) -> FloatArray:
        if not self.is_in_logs:
            return series
        return np.exp(np.clip(series, -_MAX_LOG_READINESS, _MAX_LOG_READINESS))
