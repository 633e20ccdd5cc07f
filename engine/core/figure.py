"""A figure, described as data. Renderers decide what it looks like."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.core.raw import Raw
from engine.core.wording import with_unit

Numbers = Sequence[float] | NDArray[Any]


@dataclass(frozen=True)
class Axis:
    label: str
    unit: str = ""
    _: KW_ONLY
    log: bool = False
    whole: bool = False
    """It counts things, so its ticks are whole numbers."""
    include: Sequence[float] = ()
    """Values to show even if no data reach them, such as zero."""
    categories: Sequence[str] = ()
    """Names for the positions 0, 1, 2... On a vertical axis the first is at the top."""
    dates: bool = False
    """Its values are dates, as `to_serial` gives them."""
    limits: tuple[float | None, float | None] = (None, None)
    """Its two ends, where the analyst has set them or zoomed. An end that is None follows the data."""

    @property
    def caption(self) -> str:
        return with_unit(self.label, self.unit)


@dataclass(frozen=True, eq=False)
class Mark:
    name: str
    """Its entry in the legend. A mark with no name has none."""
    _: KW_ONLY
    colour: int | None = 0
    """Its place in the palette, or None for the neutral grey of a reference."""
    pattern: int | None = None
    """Its line style or symbol. By default this follows the colour, so that colour is never the only cue."""
    detail: bool = False
    """Left out when scenarios are overlaid."""

    @property
    def pattern_number(self) -> int:
        return (self.colour or 0) if self.pattern is None else self.pattern


@dataclass(frozen=True, eq=False)
class Line(Mark):
    """A curve. It has a gap wherever a value is not finite."""

    x: Numbers
    y: Numbers
    picks: Sequence[Raw] = ()
    """For each of its points, the inputs that a click there sets."""


@dataclass(frozen=True, eq=False)
class Band(Mark):
    x: Numbers
    low: Numbers
    high: Numbers


@dataclass(frozen=True, eq=False)
class Points(Mark):
    x: Numbers
    y: Numbers
    labels: Sequence[str] = ()
    """What each point is, for the read-out under the pointer."""


@dataclass(frozen=True, eq=False)
class Nodes(Points):
    """The boxes of a diagram, each with its label in it. A box is at most one unit wide and one high."""

    details: Sequence[str] = ()
    """More about each, which is shown if there is room."""


@dataclass(frozen=True, eq=False)
class Bars(Mark):
    """Bars from `base` to `values`. They lie on their sides if the vertical axis has categories."""

    positions: Numbers
    values: Numbers
    width: float = 0.8
    base: float = 0.0


@dataclass(frozen=True, eq=False)
class Intervals(Mark):
    """Whiskers from `low` to `high`. Like bars, they lie on their sides if the vertical axis has categories."""

    positions: Numbers
    low: Numbers
    high: Numbers


@dataclass(frozen=True, eq=False)
class Spans(Intervals):
    """Solid bars from `low` to `high` along the horizontal axis, as on a timeline."""

    labels: Sequence[str] = ()
    """What each span is, for the read-out under the pointer."""
    thickness: float = 0.6


@dataclass(frozen=True, eq=False)
class HeatMap(Mark):
    """`values[row, column]` as a colour at (`x[column]`, `y[row]`), which are evenly spaced along their axes.

    The colour runs from the palette's second, through a neutral middle, to its first. NaN is left blank.
    """

    x: Numbers
    y: Numbers
    values: NDArray[Any]
    limits: tuple[float, float]
    """The values at the two ends of the colours."""
    legend: Sequence[tuple[float, str]]
    """A few values, with what the colour of each means. `name` says what a value is, for the read-out."""
    one_sided: bool = False
    """The values are amounts of something bad. The colour runs from pale to full in the palette's second."""


@dataclass(frozen=True, eq=False)
class Rule(Mark):
    """A straight line right across the figure, at `x` or at `y`."""

    x: float | None = None
    y: float | None = None


@dataclass(frozen=True, eq=False)
class Figure:
    key: str
    title: str
    """Two or three words, for the figure's tab."""
    finding: str
    """What the figure shows, as a sentence. It stands above the plot."""
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    own_title: str = ""
    """The analyst's, which stands in place of the finding."""

    @property
    def heading(self) -> str:
        return self.own_title or self.finding

    @property
    def is_sideways(self) -> bool:
        return bool(self.y.categories)

    def looks_like(self, other: "Figure") -> bool:
        """Whether the two would be drawn alike, as most figures of a run's interim and final reports are."""
        if self.heading != other.heading or len(self.marks) != len(other.marks):
            return False
        has_same_axes = _are_alike(self.x, other.x) and _are_alike(self.y, other.y)
        return has_same_axes and all(map(_are_alike, self.marks, other.marks))


def _are_alike(part: Axis | Mark, other: Axis | Mark) -> bool:
    if type(part) is not type(other):
        return False
    return all(_are_equal(value, getattr(other, name)) for name, value in vars(part).items())


def _are_equal(value: Any, other: Any) -> bool:
    if isinstance(value, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(value, other, equal_nan=True)
    return bool(value == other)
