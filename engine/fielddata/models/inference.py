"""What the family's tests and intervals share: their level, their tails and their multipliers."""

from typing import NamedTuple

from scipy import special

SIGNIFICANCE = 0.05
"""The customary level, which is Frazza's too. It serves every test whose level the analyst does not set."""


class TailChances(NamedTuple):
    """The chances, if nothing changed, of a statistic at least as high as the one seen, and at least as low."""

    as_high: float
    as_low: float


def t_multiplier(confidence: float, freedom: float) -> float:
    """How many estimated standard errors an interval reaches to each side: a quantile of Student's t."""
    return float(special.stdtrit(freedom, (1 + confidence) / 2))


def normal_multiplier(confidence: float) -> float:
    """How many known standard errors an interval reaches to each side: a normal quantile."""
    return float(special.ndtri((1 + confidence) / 2))
