"""What the analyst has set for a figure: its title, the ends of its axes, and their scales."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.core.figure import Axis, Figure, HeatMap
from engine.core.report import Report
from engine.study.own_text import UNWRITTEN, OwnText, fingerprint


@dataclass(frozen=True)
class AxisSettings:
    """Whatever is None is left to the program."""

    low: float | None = None
    high: float | None = None
    log: bool | None = None
    dates: bool = False
    """The ends are dates. They lapse if the records stop having dates, and the other way round."""

    def applied_to(self, axis: Axis, figure: Figure) -> Axis:
        if axis.categories or axis.dates != self.dates:
            return axis
        log = self.log if self.log is not None and can_change_scale(axis, figure) else axis.log
        return replace(axis, limits=(self.low, self.high), log=log)


@dataclass(frozen=True)
class FigureSettings:
    title: OwnText = UNWRITTEN
    x: AxisSettings = AxisSettings()
    y: AxisSettings = AxisSettings()

    def applied_to(self, figure: Figure, reports: Iterable[Report]) -> Figure:
        """`reports` are those that it draws on. The title is marked if their numbers have changed."""
        if self == FigureSettings():
            return figure
        title = self.title.marked(basis_of(figure, reports)) if self.title.text else ""
        x, y = self.x.applied_to(figure.x, figure), self.y.applied_to(figure.y, figure)
        return replace(figure, own_title=title, x=x, y=y)


def basis_of(figure: Figure, reports: Iterable[Report]) -> str:
    return fingerprint(reports, f"figure:{figure.key}")


def can_change_scale(axis: Axis, figure: Figure) -> bool:
    """A heat map's cells are evenly spaced on the scale that it came with."""
    return not (axis.categories or axis.dates or any(isinstance(mark, HeatMap) for mark in figure.marks))
