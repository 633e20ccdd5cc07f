"""Lindsay's cautions (1985, appendix A) as checks of a current CARF against an independent estimate."""

import numpy as np

from engine.core.arrays import FloatArray

AGREES = ""
PROPORTION = "proportion, not percent?"
DAILY = "daily rate (WARF)?"
TOO_LOW = "current CARF is low"
TOO_HIGH = "current CARF is high"
OTHER_BASE = "based on another amount"
ALL_SMALL = (
    "No CARF is above 1%. If they are proportions, or daily rates such as Army WARFs, the losses are understated 100 "
    "or 30 times."
)


def flags(current: FloatArray, estimate: FloatArray, days: float, tolerance: float) -> list[str]:
    """Why each current CARF differs from its estimate by more than a factor of `tolerance`, if it does.

    Both are percentages for the same `days`. A current CARF of NaN is not given, and gets no flag.
    """
    with np.errstate(all="ignore"):
        gap = np.log(estimate) - np.log(current)
    allowed = np.log(tolerance) + 1e-12
    if_proportion = np.where(current <= 1, np.abs(gap - np.log(100)), np.inf)
    if_daily = np.abs(gap - np.log(days)) if days > 1 else np.full_like(gap, np.inf)
    found = np.select(
        [
            ~(np.abs(gap) > allowed),
            gap < 0,
            (if_proportion <= allowed) & (if_proportion <= if_daily),
            if_daily <= allowed,
        ],
        range(4),
        4,
    )
    names = AGREES, TOO_HIGH, PROPORTION, DAILY, TOO_LOW
    return [names[place] for place in found.tolist()]
