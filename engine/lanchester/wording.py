"""What the reports of the analyses share."""

from engine.core.figure import Axis
from engine.core.wording import about, given, number

TAYLOR = (
    "Taylor, J. G. (1982). Theoretical analysis of the general linear model for Lanchester-type combat between two "
    "homogeneous forces. Naval Research Logistics Quarterly 29(4)."
)

STRENGTH_AXIS = Axis("Strength", include=(0,))
DAY_AXIS = Axis("Time", "days", include=(0,))

_MIN_QUOTED_LEVEL = 0.01
"""A force that dwindles never reaches zero, but the digits of what is left mean nothing."""
_DECIMALS_SOLVED = 6


def level_text(level: float) -> str:
    """A force level as people say it, since in these equations it need not be whole: "about 43"."""
    return "almost 0" if 0 < level < _MIN_QUOTED_LEVEL else about(round(level, _DECIMALS_SOLVED))


def day_text(day: float) -> str:
    """A moment in the battle: "day 30", "day 44.2"."""
    return f"day {given(day) if day == round(day) else number(day)}"
