"""The wording and the drawing aids that the planning analyses share."""

import numpy as np

from engine.core.arrays import IntArray
from engine.core.figure import Bars, Line, Mark, Numbers
from engine.stats.counts import CountDistribution

LEAST_COST, GREATEST_COST = 1e-4, 1e12
IN_CURRENCY = "In the study's currency."

MAX_POINTS = 200
"""Of one series in a figure."""
MAX_NAMES = 12
"""Along the axis of a figure."""
_MAX_BARS = 40


def cut_short(count: int, most: int = MAX_NAMES) -> str:
    """For the finding of a figure that has room for only some of the names."""
    return f" ({most} of {count:,} shown)" if count > most else ""


def spread(first: int, last: int, most: int = MAX_POINTS) -> IntArray:
    """The whole numbers from `first` to `last`, or `most` of them spread evenly, with both ends."""
    return np.unique(np.linspace(first, last, most).round().astype(np.int64))


def chance_mark(name: str, counts: CountDistribution, first: int, last: int) -> Mark:
    """The chance of each count from `first` to `last`, in percent: as bars if they are few, and else as a curve."""
    shown = spread(first, last)
    return (Bars if len(shown) <= _MAX_BARS else Line)(name, shown, 100 * counts.chances[shown - counts.first])


def paired_bars(name: str, values: Numbers, other_name: str, others: Numbers) -> list[Mark]:
    """Two bars for each name along an axis."""
    places = np.arange(len(values))
    return [Bars(name, places - 0.2, values, 0.4), Bars(other_name, places + 0.2, others, 0.4, colour=1)]
