"""The arithmetic of the `lanchester-fit` analysis."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.result import OnDemand, Result, output
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.fit.inputs import AttritionFitInputs
from engine.lanchester.models.daily_record import DailyBattleRecord
from engine.lanchester.models.forces import SIDES
from engine.lanchester.models.regression import (
    CLASSICAL_LAWS,
    EXPONENTS,
    LOG_A,
    LOG_B,
    TERMS,
    AttritionFit,
    CollinearStrengthsError,
    FreeAttritionFit,
    LossObservations,
    P,
    Q,
    explained_share,
    fit_fixed_exponents,
    fit_free_exponents,
    rate_from_log,
    serial_correlation,
)

_NOISE_STANDARD_ERRORS = 2
"""Independent residuals seldom have a serial correlation of more than this many times 1/√n."""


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
        return len(self.observed.losses)

    @output("Daily losses left out", "", "The number that were zero or blank, or fell on a day with a side absent.")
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
        return [int(np.count_nonzero(~is_usable)) for is_usable in self.record.is_usable]

    @OnDemand
    def looks_cumulative(self) -> list[bool]:
        """For each side, whether its losses look like running totals."""
        return [self.record.looks_cumulative(side) for side in SIDES]

    @OnDemand
    def serial_correlation(self) -> float:
        """Of the free fit's residuals, from one day to the next."""
        return serial_correlation(self.observed, self.free_fit)

    @OnDemand
    def correlation_noise(self) -> float:
        """The serial correlation that chance alone might give."""
        return _NOISE_STANDARD_ERRORS / math.sqrt(self.observations)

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


def solve(inputs: AttritionFitInputs, progress: Progress) -> AttritionFitResult:
    """Fit both rates and both exponents to the record, by least squares on the logarithms."""
    record = _record_of(inputs)
    _check_enough_losses(record)
    observed = record.observations()
    progress.check()
    try:
        free_fit = fit_free_exponents(observed)
    except CollinearStrengthsError:
        reason = "must have strengths that change, and not in step, or the two exponents cannot be told apart"
        raise FieldError(("rows",), reason) from None
    return AttritionFitResult(record, observed, free_fit, inputs.confidence)


def _record_of(inputs: AttritionFitInputs) -> DailyBattleRecord:
    rows = sorted(inputs.rows, key=lambda row: row.time)
    cells = [(row.time, row.x_strength, row.y_strength, row.x_losses, row.y_losses) for row in rows]
    columns = np.array(cells, dtype=float).T
    return DailyBattleRecord(days=columns[0], strengths=columns[1:3], losses=columns[3:])


def _check_enough_losses(record: DailyBattleRecord) -> None:
    is_usable = record.is_usable
    for side in SIDES:
        if not is_usable[side].any():
            column = f"{SIDE_KEYS[side].upper()} losses"
            raise FieldError(("rows",), f"needs “{column}” above 0 on some day when both sides were present")
    if np.count_nonzero(is_usable) <= TERMS:
        raise FieldError(("rows",), f"must hold at least {TERMS + 1} losses above 0, counting both sides")
