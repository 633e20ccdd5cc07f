"""Lindsay's cautions (1985, appendix A) as checks of a current CARF against an independent estimate."""

from enum import IntEnum
from statistics import median

import numpy as np

from engine.core.arrays import FloatArray, IntArray

_LOG_ROUNDING = 1e-12
"""Lets a ratio that is exactly the tolerance pass, however its logarithm was rounded."""


class Discrepancy(IntEnum):
    """How a current CARF stands to its estimates."""

    NONE = 0
    TOO_HIGH = 1
    TOO_LOW = 2
    PROPORTION = 3
    """It would agree if it were multiplied by 100."""
    DAILY_RATE = 4
    """It would agree if it were a percentage a day, as an Army WARF is."""
    BOTH_SIDES = 5
    """Of several estimates, one is far above it and another far below."""


def classify_discrepancies(
    current: FloatArray, estimate: FloatArray, daily_rate: FloatArray, tolerance: float
) -> IntArray:
    """The `Discrepancy` of each current CARF that is more than a factor of `tolerance` from its estimate.

    Both are percentages for the same period, and `daily_rate` is the estimate as a percentage a day. Where either of
    the two is NaN, there is no discrepancy. Where both slips would explain a gap, the one that fits better is taken.
    """
    with np.errstate(all="ignore"):
        log_ratio = np.log(estimate) - np.log(current)
        gap_if_daily = np.nan_to_num(np.abs(np.log(daily_rate) - np.log(current)), nan=np.inf)
    allowed = np.log(tolerance) + _LOG_ROUNDING
    disagrees = np.abs(log_ratio) > allowed
    gap_if_proportion = np.where(current <= 1, np.abs(log_ratio - np.log(100)), np.inf)
    in_order_of_precedence = {
        Discrepancy.NONE: ~disagrees,
        Discrepancy.TOO_HIGH: log_ratio < 0,
        Discrepancy.PROPORTION: (gap_if_proportion <= allowed) & (gap_if_proportion <= gap_if_daily),
        Discrepancy.DAILY_RATE: gap_if_daily <= allowed,
    }
    return np.select(list(in_order_of_precedence.values()), list(in_order_of_precedence), Discrepancy.TOO_LOW)


def joint_discrepancy(current: float, disagreeing: list[float], days: float, tolerance: float) -> Discrepancy:
    """The discrepancy of one current CARF from the median of the estimates that disagree with it."""
    if not disagreeing:
        return Discrepancy.NONE
    is_above = [estimate > current for estimate in disagreeing]
    if any(is_above) and not all(is_above):
        return Discrepancy.BOTH_SIDES
    estimate = np.array([median(disagreeing)])
    with np.errstate(divide="ignore"):  # A certain loss has an infinite rate.
        daily_rate = -100 * np.log1p(-estimate / 100) / days
    (found,) = classify_discrepancies(np.array([current]), estimate, daily_rate, tolerance)
    return Discrepancy(found)
