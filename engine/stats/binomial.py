"""How sure a share of successes is."""

from typing import TypeVar

from engine.core.arrays import FloatArray

Share = TypeVar("Share", float, FloatArray)

_Z_95 = 1.959964
"""The normal quantile that leaves 2.5% in each tail."""


def share_error(share: Share, trials: int) -> Share:
    """The standard error of a share of independent trials."""
    error: Share = (share * (1 - share) / trials) ** 0.5
    return error


def wilson_interval(share: float, trials: int) -> tuple[float, float]:
    """Wilson's 95% score interval, which keeps its width when the share is 0 or 1."""
    weight = _Z_95**2 / trials
    centre = share + weight / 2
    reach = (weight * share * (1 - share) + weight**2 / 4) ** 0.5
    return max((centre - reach) / (1 + weight), 0.0), min((centre + reach) / (1 + weight), 1.0)


def clopper_pearson_interval(successes: int, trials: int, confidence: float) -> tuple[float, float]:
    """The exact two-sided interval for a binomial chance, from the quantiles of the beta distribution."""
    from scipy import special  # The other intervals should not wait for SciPy to load.

    tail, failures = (1 - confidence) / 2, trials - successes
    low = special.betaincinv(successes, failures + 1, tail) if successes else 0.0
    high = special.betaincinv(successes + 1, failures, 1 - tail) if failures else 1.0
    return float(low), float(high)
