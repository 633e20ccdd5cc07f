"""Whether a fit's misses are independent and of one size, as the intervals of least squares assume."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from engine.core.arrays import FloatArray
from engine.lanchester.models.forces import SIDES, X, Y
from engine.lanchester.models.regression import MIN_SUM_OF_SQUARES, TERMS, AttritionFit, LossObservations

_MIN_ROWS = 8
"""A shorter record cannot show a pattern in its misses, nor be cut into blocks."""
_STREAK_STANDARD_ERRORS = 1.28
"""A one-sided test at 10%. Streaks that are missed do the most harm, so it takes less to suspect them."""
_OTHER_STANDARD_ERRORS = 1.96
"""A two-sided test at 5%."""
_MIN_PERIOD_SPREAD = 1e-3
"""Of the logarithms. Periods that differ by less are equal."""
_MIN_POWER_OF_PERIOD = 0.5
"""Halfway from a day's losses, which go with the power 0 of the period, to totals, which go with the power 1."""
_PERIOD_TEST_LEVEL = 0.01
"""One-sided. A false alarm would discredit a sound record."""


@dataclass(frozen=True)
class ResidualPattern:
    """Each finding is a correlation that chance alone would seldom give."""

    serial_correlation: float = 0.0
    """From one row to the next, with the bias that fitting puts on it taken out."""
    has_streaks: bool = False
    is_shared: bool = False
    """The two sides' misses on the same day go together."""
    is_uneven: bool = False
    """Their size goes with the side, or with the losses, as it does for small counts (Glejser's test)."""

    @property
    def is_found(self) -> bool:
        """Whether any assumption fails."""
        return self.has_streaks or self.is_shared or self.is_uneven


def residual_pattern(observed: LossObservations, fit: AttritionFit) -> ResidualPattern:
    """The pattern in the residuals of a free fit."""
    if fit.sum_of_squares <= MIN_SUM_OF_SQUARES or len(np.unique(observed.row)) < _MIN_ROWS:
        return ResidualPattern()
    count = len(fit.residuals)
    series = [fit.residuals[observed.side == side] for side in SIDES]
    lag_one = sum(float(misses[1:] @ misses[:-1]) for misses in series) / fit.sum_of_squares
    serial_correlation = lag_one + TERMS / count

    rows = [observed.row[observed.side == side] for side in SIDES]
    _, in_x, in_y = np.intersect1d(rows[X], rows[Y], return_indices=True)
    fitted = np.log(observed.losses) - fit.residuals
    causes = fitted, observed.side.astype(float)
    return ResidualPattern(
        serial_correlation,
        has_streaks=serial_correlation > _STREAK_STANDARD_ERRORS / math.sqrt(count),
        is_shared=_go_together(series[X][in_x], series[Y][in_y]),
        is_uneven=any(_go_together(np.abs(fit.residuals), cause) for cause in causes),
    )


def grows_with_period(observed: LossObservations, periods: FloatArray) -> bool:
    """Whether the losses rise with the `periods` of their rows, as totals would, by a t test of one more term."""
    log_periods = np.log(periods[observed.row])
    is_known = np.isfinite(log_periods)
    freedom = np.count_nonzero(is_known) - TERMS - 1
    if freedom < 1:
        return False
    design = observed.design[is_known]
    logs = np.column_stack([log_periods, np.log(observed.losses)])[is_known]
    spans, losses = (logs - design @ np.linalg.lstsq(design, logs)[0]).T  # What the strengths leave unexplained.
    if spans.std() < _MIN_PERIOD_SPREAD:
        return False
    power = spans @ losses / (spans @ spans)
    error = np.linalg.norm(losses - power * spans) / math.sqrt(freedom * spans @ spans)
    return bool(power > _MIN_POWER_OF_PERIOD and power > stdtrit(freedom, 1 - _PERIOD_TEST_LEVEL) * error)


def _go_together(first: FloatArray, second: FloatArray) -> bool:
    """Whether their correlation is beyond chance, which gives it a standard error of 1/√n."""
    if len(first) < _MIN_ROWS:
        return False
    covariance = np.mean((first - first.mean()) * (second - second.mean()))
    return bool(abs(covariance) * math.sqrt(len(first)) > _OTHER_STANDARD_ERRORS * first.std() * second.std())
