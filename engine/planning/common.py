"""The wording and the drawing aids that the planning analyses share."""

import numpy as np

from engine.core.arrays import IntArray
from engine.core.counts import CountDistribution
from engine.core.figure import Bars
from engine.core.wording import shortened

LEAST_COST, GREATEST_COST = 1e-4, 1e12
ANY_CURRENCY = "In any currency, the same throughout."

MOST_POINTS = 200
"""Of one series in a figure."""
MOST_NAMES = 12
"""Along the axis of a figure."""


def cited(authors: str, title: str) -> str:
    return f"{authors} (1982), {title}, Naval Research Logistics Quarterly 29(4)."


def brief(name: str) -> str:
    """A name that the analyst gave, short enough for a headline."""
    return shortened(name, 28)


def cut_short(count: int, most: int = MOST_NAMES) -> str:
    """For the finding of a figure that has room for only some of the names."""
    return f" ({most} of {count:,} shown)" if count > most else ""


def spread(first: int, last: int, most: int = MOST_POINTS) -> IntArray:
    """The whole numbers from `first` to `last`, or `most` of them spread evenly, with both ends."""
    return np.unique(np.linspace(first, last, most).round().astype(np.int64))


def chance_bars(name: str, counts: CountDistribution, first: int, last: int) -> Bars:
    """The chance of each count, in percent. Where there are many, a bar is the mean of several neighbours."""
    step = -(-(last - first + 1) // MOST_POINTS)
    starts = np.arange(first, last + 1, step)
    chances = counts.chances[first - counts.first : starts[-1] + step - counts.first]
    return Bars(name, starts + (step - 1) / 2, 100 * np.add.reduceat(chances, starts - first) / step, 0.8 * step)
