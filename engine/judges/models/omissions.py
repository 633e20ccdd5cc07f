"""Whether the judges left items off their lists because they thought them low, as when each names a top five.

Every method takes an omitted item as not offered. A low item is then seen only by the judges who overrate it, which
squeezes the scale.
"""

import numpy as np
from scipy.special import chdtrc

from engine.core.arrays import FloatArray
from engine.judges.models.panel import Panel

_MAX_LISTED_SHARE = 0.8
"""Longer lists than this, on average, lose too little to matter."""
_LEVEL = 0.01
"""Of the test that some items are listed more often than others."""


def are_top_lists(panel: Panel, f: FloatArray) -> bool:
    """Whether the lists are short, favour some items by the chi-square test, and put those above the others."""
    times_listed = (~np.isnan(panel.ranks)).sum(axis=0)
    is_listed = times_listed > 0
    if is_listed.sum() < 2:
        return False
    times_listed = times_listed[is_listed]
    listed_share = times_listed.mean() / np.count_nonzero(panel.items_ranked)
    if listed_share > _MAX_LISTED_SHARE:
        return False
    excess = times_listed - times_listed.mean()
    freedom = len(times_listed) - 1
    chi_square = freedom * np.mean(excess**2) / (times_listed.mean() * (1 - listed_share))
    net_wins = (f.sum(axis=0) - f.sum(axis=1))[is_listed]
    return bool(chdtrc(freedom, chi_square) < _LEVEL and excess @ net_wins > 0)
