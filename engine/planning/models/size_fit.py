"""Whether the logarithmic law may stand for a tally of requisition sizes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.planning.models.curves import whole_grid
from engine.planning.models.lead_time_demand import DemandDistribution
from engine.planning.models.logarithmic_law import LogarithmicSizes
from engine.planning.models.observed_sizes import ObservedSizes

_KOLMOGOROV_5_PERCENT = 1.36
"""A true law strays from a sample by more than this over √n at most one time in twenty."""
_MAX_HIDDEN_SHARE_OF_RISK, _MAX_HIDDEN_RISK = 0.1, 0.01
"""A promise of 95% may be worth 94.5%, and none may be more than a percentage point too high."""
_ROUNDING = 1e-9
"""Of the two transforms."""


@dataclass(frozen=True, eq=False)
class SizeFit:
    """The share of requisitions of some sizes or less, as observed and by the law."""

    sizes: IntArray
    observed: FloatArray
    fitted: FloatArray
    distance: float
    """Kolmogorov's statistic: the greatest difference between the two shares at any size."""
    is_rejected: bool
    """By Kolmogorov's test, at the 5% level."""


def size_fit(law: LogarithmicSizes, seen: ObservedSizes) -> SizeFit:
    """The law's cumulative chances beside those of a tally, on a grid from 1 to the tally's largest size."""
    observed = np.cumsum(np.bincount(seen.sizes, seen.shares)[1:], dtype=float)
    every_size = np.arange(1, len(observed) + 1)
    fitted = np.cumsum(law.chances(every_size))
    distance = float(np.abs(observed - fitted).max())
    is_rejected = distance > _KOLMOGOROV_5_PERCENT / math.sqrt(seen.requisitions)
    grid = whole_grid(0, len(observed) - 1)
    return SizeFit(every_size[grid], observed[grid], fitted[grid], distance, is_rejected)


def overstates_service(by_law: DemandDistribution, by_tally: DemandDistribution, levels: Iterable[float]) -> bool:
    """Whether the law's stock for any of these service levels gives clearly less than it claims, by the tally.

    Kolmogorov's test cannot see this, since a few large requisitions hardly move the shares.
    """
    stocks = [by_law.quantile(level) for level in levels]
    claimed = by_law.service_level(stocks)
    allowance = np.minimum(_MAX_HIDDEN_SHARE_OF_RISK * (1 - claimed), _MAX_HIDDEN_RISK)
    return bool(np.any(by_tally.service_level(stocks) < claimed - allowance - _ROUNDING))
