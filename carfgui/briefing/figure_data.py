"""The numbers behind a figure, as a table."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np

from engine.core.figure import Axis, Band, Bars, Figure, HeatMap, Intervals, Line, Mark, Points, Rule, Spans
from engine.core.serial_dates import from_serial
from engine.core.table import Column, Style, Table

_SHOWN = Style(digits=4)


def figure_table(figure: Figure) -> Table:
    """One row for each point of each series. Columns that no series fills are left out."""
    points = [(_name_of(mark, figure), point) for mark in figure.marks for point in _points(mark, figure)]
    measured = figure.x if figure.is_sideways else figure.y
    heat = next((mark.name for mark in figure.marks if isinstance(mark, HeatMap)), "")
    columns = [Column("series", "Series", [name for name, _ in points])]
    for key, label, axis in (
        ("label", "Point", None),
        ("x", figure.x.caption or "Name", figure.x),
        ("y", figure.y.caption or "Name", figure.y),
        ("low", f"Low: {measured.caption}", None),
        ("high", f"High: {measured.caption}", None),
        ("value", heat, None),
    ):
        if any(point.get(key) is not None for _, point in points):
            columns.append(Column(key, label, [_named(axis, point.get(key)) for _, point in points], style=_SHOWN))
    return Table(figure.key, f"{figure.title} (figure)", columns)


def _name_of(mark: Mark, figure: Figure) -> str:
    """A mark with no name belongs with the one of its colour."""
    return mark.name or next((m.name for m in figure.marks if m.name and m.colour == mark.colour), figure.title)


def _points(mark: Mark, figure: Figure) -> Iterator[dict[str, Any]]:
    along, size = ("y", "x") if figure.is_sideways else ("x", "y")
    parts: dict[str, Any] = {}
    match mark:
        case Line():
            parts = {"x": mark.x, "y": mark.y}
        case Points():
            parts = {"x": mark.x, "y": mark.y, "label": mark.labels or repeat(None)}
        case Band():
            parts = {"x": mark.x, "low": mark.low, "high": mark.high}
        case Bars():
            parts = {along: mark.positions, size: mark.values}
        case Spans():
            parts = {along: mark.positions, "low": mark.low, "high": mark.high, "label": mark.labels or repeat(None)}
        case Intervals():
            parts = {along: mark.positions, "low": mark.low, "high": mark.high}
        case HeatMap():
            parts = {"x": np.tile(mark.x, len(mark.y)), "y": np.repeat(mark.y, len(mark.x)), "value": mark.values.flat}
        case Rule():
            parts = {"x": [mark.x], "y": [mark.y]}
    return (dict(zip(parts, point, strict=True)) for point in zip(*parts.values(), strict=False))


def _named(axis: Axis | None, value: Any) -> Any:
    if axis is None or value is None or not (axis.categories or axis.dates) or not np.isfinite(value):
        return value
    if axis.dates:
        return from_serial(value).isoformat()
    return axis.categories[min(max(round(value), 0), len(axis.categories) - 1)]
