"""Whole items shared out in given proportions."""

import math
from collections.abc import Sequence

import numpy as np

_DECIMALS = 8
"""Quotas are rounded to so many, so that binary rounding neither breaks a tie nor takes a whole quota below itself."""


def largest_remainder(quantity: int, shares: Sequence[float]) -> list[int]:
    """Whole items in proportion to `shares`, by Hamilton's method. A tie goes to the first listed."""
    quotas = np.round(quantity * np.array(shares) / math.fsum(shares), _DECIMALS)
    items = np.floor(quotas).astype(int)
    by_remainder = np.argsort(np.round(items - quotas, _DECIMALS), kind="stable")
    left_over = quantity - items.sum()
    items[by_remainder[:left_over]] += 1
    return [int(count) for count in items]
