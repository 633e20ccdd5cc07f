"""How sure a Poisson count is."""

from scipy import special


def garwood_interval(count: int, confidence: float) -> tuple[float, float]:
    """The exact two-sided interval for a Poisson mean, from the quantiles of the gamma distribution."""
    tail = (1 - confidence) / 2
    low = special.gammaincinv(count, tail) if count else 0.0
    return float(low), float(special.gammainccinv(count + 1, tail))
