"""The result of the `lanchester-fit` analysis."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.result import Result, output
from engine.lanchester.models.daily_record import DailyBattleRecord
from engine.lanchester.models.forces import SIDES
from engine.lanchester.models.regression import (
    CLASSICAL_LAWS,
    EXPONENTS,
    LOG_A,
    LOG_B,
    AttritionFit,
    FreeAttritionFit,
    LossObservations,
    P,
    Q,
    explained_share,
    fit_fixed_exponents,
    rate_from_log,
)
from engine.lanchester.models.residual_tests import ResidualPattern


class ClassicalLawTest(NamedTuple):
    """A classical law's best fit, and the F test of it against the free fit."""

    fit: AttritionFit
    p_value: float
    is_accepted: bool


@dataclass(frozen=True, eq=False)
class AttritionFitResult(Result):
    """The free fit of a record. Its intervals, the classical laws and the diagnostics follow when they are read."""

    record: DailyBattleRecord
    observed: LossObservations
    free_fit: FreeAttritionFit
    """Its covariance is the jackknife's if a pattern was found."""
    pattern: ResidualPattern
    looks_by_period: bool
    """The losses were taken as a day's, but grow with the time until the next row."""
    confidence: float

    @output("Firers' exponent p", "", "The power of the enemy's strength to which a side's losses are proportional.")
    def firer_exponent(self) -> float:
        return float(self.free_fit.terms[P])

    @output("Firers' exponent p, interval from", "", "The lower end of Student's t interval for p.")
    def firer_exponent_low(self) -> float:
        return float(self._lowest_terms[P])

    @output("Firers' exponent p, interval to", "", "The upper end of Student's t interval for p.")
    def firer_exponent_high(self) -> float:
        return float(self._highest_terms[P])

    @output("Targets' exponent q", "", "The power of a side's own strength to which its losses are proportional.")
    def target_exponent(self) -> float:
        return float(self.free_fit.terms[Q])

    @output("Targets' exponent q, interval from", "", "The lower end of Student's t interval for q.")
    def target_exponent_low(self) -> float:
        return float(self._lowest_terms[Q])

    @output("Targets' exponent q, interval to", "", "The upper end of Student's t interval for q.")
    def target_exponent_high(self) -> float:
        return float(self._highest_terms[Q])

    @output("Rate a of Y", "", "The factor in X's daily losses, a y^p x^q, with the fitted exponents.")
    def a(self) -> float | None:
        return self.free_fit.a

    @output("Rate a of Y, interval from", "", "The lower end of the interval for a, from that of its logarithm.")
    def a_low(self) -> float | None:
        return rate_from_log(self._lowest_terms[LOG_A])

    @output("Rate a of Y, interval to", "", "The upper end of the interval for a, from that of its logarithm.")
    def a_high(self) -> float | None:
        return rate_from_log(self._highest_terms[LOG_A])

    @output("Rate b of X", "", "The factor in Y's daily losses, b x^p y^q, with the fitted exponents.")
    def b(self) -> float | None:
        return self.free_fit.b

    @output("Rate b of X, interval from", "", "The lower end of the interval for b, from that of its logarithm.")
    def b_low(self) -> float | None:
        return rate_from_log(self._lowest_terms[LOG_B])

    @output("Rate b of X, interval to", "", "The upper end of the interval for b, from that of its logarithm.")
    def b_high(self) -> float | None:
        return rate_from_log(self._highest_terms[LOG_B])

    @output("Closest law", "", "Whichever of the square, linear and logarithmic laws has the least sum of squares.")
    def best_law(self) -> str:
        return min(self.laws, key=lambda name: self.laws[name].fit.sum_of_squares)

    @output("Variation explained", "", "The share of the variation in the log losses that the strengths explain.")
    def r_squared(self) -> float | None:
        return explained_share(self.observed, self.free_fit)

    @output("Daily losses used", "", "The number of daily losses that were fitted, counting both sides.")
    def observations(self) -> int:
        return self.record.losses.size - self.left_out

    @output(
        "Daily losses left out", "", "The number that were blank, a zero that was not pooled, or with a side absent."
    )
    def left_out(self) -> int:
        return sum(self.days_left_out)

    @OnDemand
    def laws(self) -> dict[str, ClassicalLawTest]:
        """Each classical law by name, fitted and tested at the chosen confidence."""
        laws = {}
        for name, exponents in CLASSICAL_LAWS.items():
            fit = fit_fixed_exponents(self.observed, exponents)
            p_value = self.free_fit.p_value(fit)
            laws[name] = ClassicalLawTest(fit, p_value, is_accepted=p_value >= 1 - self.confidence)
        return laws

    @OnDemand
    def fitted_losses(self) -> FloatArray:
        """By side and day, under the free fit."""
        return self.record.fitted_losses(self.free_fit)

    @OnDemand
    def confidence_ellipse(self) -> FloatArray:
        """The outline of the joint region for the exponents, as a row of p and a row of q."""
        return self.free_fit.confidence_ellipse(self.confidence)

    @OnDemand
    def widest_exponent_interval(self) -> float:
        """The width of the wider of the intervals for p and q."""
        widths = self._highest_terms - self._lowest_terms
        return float(widths[EXPONENTS].max())

    @OnDemand
    def strength_spreads(self) -> list[float]:
        """For each side, how far its lowest strength is below its highest, as a share of the highest."""
        return [float(1 - levels.min() / levels.max()) for levels in self.record.strengths]

    @OnDemand
    def days_left_out(self) -> list[int]:
        """For each side, the number of days whose losses could not be used."""
        return [len(self.record.days) - len(self.record.rows_used(side)) for side in SIDES]

    @OnDemand
    def looks_cumulative(self) -> list[bool]:
        """For each side, whether its losses look like running totals."""
        return [self.record.looks_cumulative(side) for side in SIDES]

    @OnDemand
    def is_pooled(self) -> list[bool]:
        """For each side, whether its small counts were joined into runs of days."""
        return [self.record.is_pooled(side) for side in SIDES]

    @OnDemand
    def has_too_few_losses(self) -> bool:
        """Whether a side has so few losses that its zeros could be neither pooled nor safely left out."""
        return any(self.record.is_sparse(side) and not self.is_pooled[side] for side in SIDES)

    @OnDemand
    def p_value_of_no_law(self) -> float:
        """That of the test of p = q = 0, which has losses that do not depend on the strengths at all."""
        return self.free_fit.p_value(fit_fixed_exponents(self.observed, (0, 0)))

    @OnDemand
    def is_daily(self) -> bool:
        """Whether the closest rows are a day apart."""
        return bool(np.isclose(np.diff(self.record.days).min(), 1))

    @OnDemand
    def opening_strengths(self) -> list[float]:
        """On the first day when both sides were present."""
        strengths: list[float] = self.record.strengths[:, self.record.is_contested.argmax()].tolist()
        return strengths

    @OnDemand
    def days_spanned(self) -> float:
        """From the start of the first day to the end of the last."""
        return float(self.record.days[-1] - self.record.days[0]) + 1

    @OnDemand
    def _lowest_terms(self) -> FloatArray:
        return self.free_fit.intervals(self.confidence)[0]

    @OnDemand
    def _highest_terms(self) -> FloatArray:
        return self.free_fit.intervals(self.confidence)[1]
