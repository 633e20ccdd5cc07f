"""The phrases and the parts of figures that several planning analyses share."""

import numpy as np

from engine.core.figure import Bars, Line, Mark, Numbers, Rule
from engine.core.table import Style

INVENTED = "All figures are invented."
STATED_CHANCE = Style(percent=True, exact=True)

MAX_NAMES = 12
"""More cannot be read along the axis of a figure."""
_MAX_BARS = 40
"""More are too thin to tell apart."""
_PAIRED_BAR_WIDTH = 0.4
"""Two take the room of one ordinary bar."""


def shown_of(count: int, max_shown: int = MAX_NAMES) -> str:
    """The words " (12 of 40 shown)", for the finding of a figure that has room for only some of the names."""
    return f" ({max_shown} of {count:,} shown)" if count > max_shown else ""


def chance_mark(name: str, counts: Numbers, chances: Numbers) -> Mark:
    """The chance of each count, in percent: as bars if they are few, and else as a curve."""
    percentages = 100 * np.asarray(chances)
    if len(counts) <= _MAX_BARS:
        return Bars(name, counts, percentages)
    return Line(name, counts, percentages)


def paired_bars(name: str, values: Numbers, other_name: str, other_values: Numbers) -> list[Mark]:
    """Two bars for each name along an axis."""
    positions = np.arange(len(values))
    offset = _PAIRED_BAR_WIDTH / 2
    return [
        Bars(name, positions - offset, values, _PAIRED_BAR_WIDTH),
        Bars(other_name, positions + offset, other_values, _PAIRED_BAR_WIDTH, colour=1),
    ]


def reference_rule(name: str, *, x: float | None = None, y: float | None = None) -> Rule:
    """A grey, broken line across a figure, which is left out when scenarios are overlaid."""
    return Rule(name, x=x, y=y, colour=None, pattern=1, detail=True)
