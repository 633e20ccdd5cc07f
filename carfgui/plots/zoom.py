"""The part of a figure that the analyst has zoomed or dragged to."""

from dataclasses import dataclass, replace
from typing import Self

from carfgui.plots.scales import Scale
from engine.core.figure import Figure

_CLOSEST, _FARTHEST = 1e-4, 4.0
"""The least and the greatest span of an axis, as multiples of its span before any zoom."""


@dataclass(frozen=True)
class AxisView:
    whole: Scale
    """The axis before any zoom."""
    low: float
    high: float

    def zoomed(self, factor: float, about: float) -> Self:
        """`about` is the share of the way along the axis that stays in place."""
        span, whole = self.high - self.low, self.whole.high - self.whole.low
        least, most = (1.0, whole) if self.whole.axis.categories else (_CLOSEST * whole, _FARTHEST * whole)
        wanted = min(max(span / factor, min(least, whole)), most)
        return self._spanning(self.low + about * (span - wanted), wanted)

    def panned(self, share: float) -> Self:
        """By a share of what is on show."""
        span = self.high - self.low
        return self._spanning(self.low + share * span, span)

    @property
    def limits(self) -> tuple[float, float]:
        return self.whole.value_at(self.low), self.whole.value_at(self.high)

    def _spanning(self, low: float, span: float) -> Self:
        """Names stay on show. Numbers can be dragged as far as one whole span out of sight."""
        slack = 0 if self.whole.axis.categories else self.whole.high - self.whole.low + span
        low = min(max(low, self.whole.low - slack), self.whole.high + slack - span)
        return replace(self, low=low, high=low + span)


@dataclass(frozen=True)
class Zoom:
    x: AxisView
    y: AxisView

    @classmethod
    def starting_from(cls, x: Scale, y: Scale) -> Self:
        return cls(AxisView(x, x.low, x.high), AxisView(y, y.low, y.high))

    def applied_to(self, figure: Figure) -> Figure:
        return replace(figure, x=replace(figure.x, limits=self.x.limits), y=replace(figure.y, limits=self.y.limits))

    def suits(self, figure: Figure) -> bool:
        """Whether the figure still has the axes that were zoomed."""
        return all(
            (old.caption, old.log, old.limits, len(old.categories))
            == (new.caption, new.log, new.limits, len(new.categories))
            for old, new in ((self.x.whole.axis, figure.x), (self.y.whole.axis, figure.y))
        )
