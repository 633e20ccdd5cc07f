"""Least squares on the logarithms of losses = rate × firers^p × targets^q, for both sides together."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, fdtri, stdtrit

from engine.core.arrays import FloatArray, IntArray
from engine.lanchester.models.forces import SIDES, X, Y

CLASSICAL_LAWS = {"square": (1.0, 0.0), "linear": (1.0, 1.0), "logarithmic": (0.0, 1.0)}
"""The exponents of the firers and of the targets."""

TERMS = 4
LOG_A, LOG_B, P, Q = range(TERMS)
"""The indices of a fit's terms. X's losses go with the rate a, and Y's with b."""
LOG_RATES, EXPONENTS = slice(LOG_A, P), slice(P, TERMS)
MAX_LOG_LOSSES = 200
"""Fitted losses and misses are cut to this logarithm, so that wild exponents do not overflow."""
FIXED_EXPONENTS = 2
"""A classical law fixes both, which gives the numerator of an F test its degrees of freedom."""
MIN_SUM_OF_SQUARES = 1e-18
"""Anything less is the rounding of a perfect fit."""

_MAX_LOG_RATE = 700
"""A rate much beyond this logarithm does not fit in a float."""
_MIN_SINGULAR_RATIO = 1e-9
"""A design whose least singular value is a smaller share of its largest is collinear."""
_SQUARE_ROUNDING = 1e-20
"""That of one squared residual. It keeps an F test between two perfect fits from being 0 / 0."""
_OUTLINE_POINTS = 181
"""One for every two degrees of the ellipse."""


class CollinearStrengthsError(ValueError):
    """The strengths do not vary enough, or vary only together, so that many pairs of exponents fit alike."""


@dataclass(frozen=True, eq=False)
class LossObservations:
    """A side's losses in a day, from one row of a record or a few on end. Its own strength is the targets."""

    side: IntArray
    row: IntArray
    """The index of the first of those rows."""
    firers: FloatArray
    targets: FloatArray
    losses: FloatArray

    @property
    def design(self) -> FloatArray:
        """The design matrix, with a column for each term."""
        return np.column_stack([self.side == X, self.side == Y, np.log(self.firers), np.log(self.targets)])


@dataclass(frozen=True, eq=False)
class AttritionFit:
    """The terms log a, log b, p and q, and the residuals of the logarithms of the losses."""

    terms: FloatArray
    residuals: FloatArray

    @property
    def sum_of_squares(self) -> float:
        """Of the residuals."""
        return float(self.residuals @ self.residuals)

    @property
    def a(self) -> float | None:
        """Y's kill rate, if a float can hold it."""
        return rate_from_log(self.terms[LOG_A])

    @property
    def b(self) -> float | None:
        """X's kill rate, if a float can hold it."""
        return rate_from_log(self.terms[LOG_B])

    @property
    def typical_miss(self) -> float:
        """The factor, less 1, by which it typically misses a day's losses: from the root mean square residual."""
        root_mean_square = math.sqrt(self.sum_of_squares / len(self.residuals))
        return math.expm1(min(root_mean_square, MAX_LOG_LOSSES))


@dataclass(frozen=True, eq=False)
class FreeAttritionFit(AttritionFit):
    """A fit in which the exponents are estimated too, with the covariance of its terms."""

    covariance: FloatArray

    @property
    def degrees_of_freedom(self) -> int:
        """Of the residuals."""
        return len(self.residuals) - TERMS

    def intervals(self, confidence: float) -> tuple[FloatArray, FloatArray]:
        """The lower and the upper ends of Student's t interval for each term."""
        t_quantile = stdtrit(self.degrees_of_freedom, (1 + confidence) / 2)
        half_widths = t_quantile * np.sqrt(np.diag(self.covariance))
        return self.terms - half_widths, self.terms + half_widths

    def confidence_ellipse(self, confidence: float) -> FloatArray:
        """The outline of the pairs that the F test does not reject, as a row of p and a row of q."""
        variances, axes = np.linalg.eigh(self.covariance[EXPONENTS, EXPONENTS])
        f_quantile = fdtri(FIXED_EXPONENTS, self.degrees_of_freedom, confidence)
        radii = np.sqrt(FIXED_EXPONENTS * f_quantile * np.maximum(variances, 0))
        angles = np.linspace(0, 2 * np.pi, _OUTLINE_POINTS)
        return np.asarray(self.terms[EXPONENTS, None] + (axes * radii) @ [np.cos(angles), np.sin(angles)])

    def p_value(self, law: AttritionFit) -> float:
        """The p-value of the F test of a law's fixed exponents against these free ones."""
        rounding = _SQUARE_ROUNDING * len(self.residuals)
        excess = max(law.sum_of_squares - self.sum_of_squares - rounding, 0)
        variance = (self.sum_of_squares + rounding) / self.degrees_of_freedom
        return float(fdtrc(FIXED_EXPONENTS, self.degrees_of_freedom, excess / FIXED_EXPONENTS / variance))


def rate_from_log(logarithm: float) -> float | None:
    """The rate with this logarithm, or None where wild exponents take it beyond what a float can hold."""
    return math.exp(logarithm) if abs(logarithm) < _MAX_LOG_RATE else None


def fit_free_exponents(observed: LossObservations) -> FreeAttritionFit:
    """All four terms, by the singular value decomposition of the design. Raises CollinearStrengthsError."""
    design, logs = observed.design, np.log(observed.losses)
    u, singular_values, vt = np.linalg.svd(design, full_matrices=False)
    if singular_values[-1] < _MIN_SINGULAR_RATIO * singular_values[0]:
        raise CollinearStrengthsError
    terms = vt.T @ (u.T @ logs / singular_values)
    residuals = logs - design @ terms
    variance = residuals @ residuals / (len(logs) - TERMS)
    return FreeAttritionFit(terms, residuals, variance * (vt.T / singular_values**2) @ vt)


def fit_fixed_exponents(observed: LossObservations, exponents: tuple[float, float]) -> AttritionFit:
    """The two rates for a given p and q. Each log rate is the mean of what the exponents leave unexplained."""
    unexplained = np.log(observed.losses) - observed.design[:, EXPONENTS] @ exponents
    log_rates = np.array([unexplained[observed.side == side].mean() for side in SIDES])
    return AttritionFit(np.append(log_rates, exponents), unexplained - log_rates[observed.side])


def explained_share(observed: LossObservations, fit: AttritionFit) -> float | None:
    """R², about each side's own mean. None if the losses do not vary."""
    total = fit_fixed_exponents(observed, (0, 0)).sum_of_squares
    if total <= MIN_SUM_OF_SQUARES:
        return None
    return max(1 - fit.sum_of_squares / total, 0.0)
