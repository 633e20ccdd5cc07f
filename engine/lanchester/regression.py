"""Least squares on the logarithms of losses = rate × firers^p × targets^q, for both sides together."""

from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, fdtri, stdtrit

from engine.core.arrays import FloatArray, IntArray

LAWS = {"Square": (1.0, 0.0), "Linear": (1.0, 1.0), "Logarithmic": (0.0, 1.0)}
"""The exponents of the firers and of the targets."""
TERMS = 4
"""log a, log b, p and q."""


class InseparableError(ValueError):
    """The strengths do not vary enough, or vary only together, so that many pairs of exponents fit alike."""


@dataclass(frozen=True, eq=False)
class Observations:
    """One for each side on each day that it lost something."""

    side: IntArray
    firers: FloatArray
    targets: FloatArray
    losses: FloatArray

    @property
    def design(self) -> FloatArray:
        return np.column_stack([self.side == 0, self.side == 1, np.log(self.firers), np.log(self.targets)])


@dataclass(frozen=True, eq=False)
class Fit:
    terms: FloatArray
    residuals: FloatArray

    @property
    def squares(self) -> float:
        return float(self.residuals @ self.residuals)


@dataclass(frozen=True, eq=False)
class FreeFit(Fit):
    covariance: FloatArray

    @property
    def freedom(self) -> int:
        return len(self.residuals) - TERMS

    def intervals(self, confidence: float) -> tuple[FloatArray, FloatArray]:
        reach = stdtrit(self.freedom, (1 + confidence) / 2) * np.sqrt(np.diag(self.covariance))
        return self.terms - reach, self.terms + reach

    def region(self, confidence: float) -> FloatArray:
        """The outline of the pairs (p, q) that the F test does not reject."""
        sizes, directions = np.linalg.eigh(self.covariance[2:, 2:])
        radii = np.sqrt(2 * fdtri(2, self.freedom, confidence) * np.maximum(sizes, 0))
        angles = np.linspace(0, 2 * np.pi, 181)
        return np.asarray(self.terms[2:, None] + (directions * radii) @ [np.cos(angles), np.sin(angles)])

    def p_value(self, law: Fit) -> float:
        """The F test of a law's fixed exponents against free ones."""
        rounding = 1e-20 * len(self.residuals)
        excess = max(law.squares - self.squares - rounding, 0)
        return float(fdtrc(2, self.freedom, excess / 2 / ((self.squares + rounding) / self.freedom)))


def fit_freely(observed: Observations) -> FreeFit:
    design, logs = observed.design, np.log(observed.losses)
    left, sizes, right = np.linalg.svd(design, full_matrices=False)
    if sizes[-1] < 1e-9 * sizes[0]:
        raise InseparableError
    terms = right.T @ (left.T @ logs / sizes)
    residuals = logs - design @ terms
    return FreeFit(terms, residuals, residuals @ residuals / (len(logs) - TERMS) * (right.T / sizes**2) @ right)


def fit_law(observed: Observations, exponents: tuple[float, float]) -> Fit:
    rest = np.log(observed.losses) - observed.design[:, 2:] @ exponents
    rates = np.array([rest[observed.side == side].mean() for side in (0, 1)])
    return Fit(np.append(rates, exponents), rest - rates[observed.side])


def serial_correlation(observed: Observations, fit: Fit) -> float:
    """Between each miss and the same side's next. The intervals assume that there is none."""
    runs = [fit.residuals[observed.side == side] for side in (0, 1)]
    return sum(float(run[1:] @ run[:-1]) for run in runs) / fit.squares if fit.squares > 1e-18 else 0.0
