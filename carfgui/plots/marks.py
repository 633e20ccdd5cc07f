"""Each kind of mark: the room it needs, its pyqtgraph item, and the points that the pointer can read."""

from dataclasses import dataclass
from functools import singledispatch

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainterPath, QPen
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from carfgui.plots import heat
from carfgui.plots.nodes import NodeBoxes
from carfgui.plots.scales import Scale, positions
from carfgui.widgets.theme import Theme
from engine.core.figure import Band, Bars, Figure, HeatMap, Intervals, Line, Mark, Nodes, Numbers, Points, Rule, Spans
from engine.core.wording import number

_DASHES: tuple[list[float], ...] = (
    [],
    [4, 2],
    [1, 1.6],
    [5, 1.6, 1, 1.6],
    [8, 2.5],
    [4, 1.5, 1, 1.5, 1, 1.5],
)
_SYMBOLS = ("o", "d", "s", "t1", "t", "star")
SYMBOL_SIZE = 10


@dataclass(frozen=True)
class Look:
    pen: QPen
    brush: QBrush
    symbol: str
    theme: Theme


def look_of(mark: Mark, theme: Theme) -> Look:
    colour = theme.colour(mark.colour)
    pattern = mark.pattern_number
    pen = QPen(colour, theme.pen_scale * (2.2 if isinstance(mark, Line) and mark.colour is not None else 1.2))
    pen.setCosmetic(True)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    fill = QColor(colour)
    if isinstance(mark, Band):
        pen.setStyle(Qt.PenStyle.NoPen)
        fill.setAlphaF(0.18)
    elif isinstance(mark, (Bars, Spans)) and pattern:
        fill = theme.blend(colour, 0.35)
    elif isinstance(mark, (Line, Rule)) and (dashes := _DASHES[pattern % len(_DASHES)]):
        pen.setDashPattern(dashes)
    return Look(pen, QBrush(fill), _SYMBOLS[pattern % len(_SYMBOLS)], theme)


def legend_entries(mark: Mark, theme: Theme) -> list[tuple[Mark, Look]]:
    if isinstance(mark, HeatMap):
        colours = heat.colours([value for value, _ in mark.legend], mark, theme)
        return [
            (Bars(name, [], []), Look(QPen(QColor(theme.grid)), QBrush(QColor(*map(int, colour))), "", theme))
            for (_, name), colour in zip(mark.legend, colours, strict=True)
        ]
    return [(mark, look_of(mark, theme))] if mark.name else []


def name_at(mark: Mark, index: int) -> str:
    """What to call one of a mark's samples."""
    if isinstance(mark, HeatMap):
        value = float(mark.values.flat[index])
        return f"{mark.name}: {'none' if np.isnan(value) else number(value)}"
    if isinstance(mark, (Points, Spans)) and mark.labels:
        return mark.labels[index % len(mark.labels)]  # A span has a sample at each end.
    return mark.name


def samples(mark: Mark, figure: Figure) -> tuple[Numbers, Numbers]:
    """The x and y of a mark's data."""
    match mark:
        case Line() | Points():
            return mark.x, mark.y
        case Band():
            return np.concatenate([mark.x, mark.x]), np.concatenate([mark.low, mark.high])
        case Bars():
            return (mark.values, mark.positions) if figure.is_sideways else (mark.positions, mark.values)
        case Intervals():
            positions, ends = np.tile(mark.positions, 2), np.concatenate([mark.low, mark.high])
            return (ends, positions) if figure.is_sideways else (positions, ends)
        case HeatMap():
            return np.tile(mark.x, len(mark.y)), np.repeat(mark.y, len(mark.x))
    return [], []


def extent(mark: Mark, figure: Figure) -> tuple[Numbers, Numbers]:
    """The values that each axis must reach for the whole mark to show."""
    match mark:
        case Rule():
            return [] if mark.x is None else [mark.x], [] if mark.y is None else [mark.y]
        case Bars():
            across = np.add.outer(np.asarray(mark.positions), [-mark.width / 2, mark.width / 2]).ravel()
            along = np.append(mark.values, mark.base)
            return (along, across) if figure.is_sideways else (across, along)
    return samples(mark, figure)


@singledispatch
def item_for(mark: Mark, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    raise TypeError(f"No way to draw a {type(mark).__name__}")


@item_for.register
def _line(mark: Line, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    path = pg.arrayToQPath(positions(x.axis, mark.x), positions(y.axis, mark.y), connect="finite")
    return _path_item(path, look.pen, QBrush())


@item_for.register
def _band(mark: Band, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    along, low, high = positions(x.axis, mark.x), positions(y.axis, mark.low), positions(y.axis, mark.high)
    if y.axis.log:  # A band that reaches down to 0 goes to the foot of the plot.
        low = np.where(np.less_equal(mark.low, 0), np.minimum(y.low, high), low)
    known = np.isfinite(along + low + high)
    along, low, high = along[known], low[known], high[known]
    path = pg.arrayToQPath(np.append(along, along[::-1]), np.append(low, high[::-1]))
    return _path_item(path, look.pen, look.brush)


@item_for.register
def _points(mark: Points, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    across, up = positions(x.axis, mark.x), positions(y.axis, mark.y)
    known = np.isfinite(across + up)
    size = SYMBOL_SIZE if known.sum() < 100 else SYMBOL_SIZE // 2
    item: QGraphicsItem = pg.ScatterPlotItem(
        across[known], up[known], pen=look.pen, brush=look.brush, symbol=look.symbol, size=size
    )
    return item


@item_for.register
def _nodes(mark: Nodes, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    return NodeBoxes(mark, look.pen, look.theme)


@item_for.register
def _bars(mark: Bars, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    sideways = bool(y.axis.categories)
    across, along = (y, x) if sideways else (x, y)
    sides = [positions(across.axis, np.add(mark.positions, half)) for half in (-mark.width / 2, mark.width / 2)]
    base = float(np.nan_to_num(positions(along.axis, [mark.base])[0], nan=along.low))
    path = QPainterPath()
    for start, stop, value in zip(*sides, positions(along.axis, mark.values), strict=True):
        if np.isfinite(start + stop + value):
            if sideways:
                path.addRect(base, start, value - base, stop - start)
            else:
                path.addRect(start, base, stop - start, value - base)
    return _path_item(path, look.pen, look.brush)


@item_for.register
def _intervals(mark: Intervals, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    sideways = bool(y.axis.categories)
    across, along = (y, x) if sideways else (x, y)
    at = positions(across.axis, mark.positions)
    low, high = positions(along.axis, mark.low), positions(along.axis, mark.high)
    if along.axis.log:
        low = np.where(np.less_equal(mark.low, 0), along.low - 1, low)
    cap, gap = (across.high - across.low) / max(8 * len(at), 80), np.full(len(at), np.nan)
    spots = np.column_stack([at - cap, at + cap, at, at, at - cap, at + cap, gap]).ravel()
    ends = np.column_stack([low, low, low, high, high, high, gap]).ravel()
    path = pg.arrayToQPath(*((ends, spots) if sideways else (spots, ends)), connect="finite")
    return _path_item(path, look.pen, QBrush())


@item_for.register
def _spans(mark: Spans, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    path = QPainterPath()
    starts, ends = (np.nan_to_num(positions(x.axis, days), nan=x.low) for days in (mark.low, mark.high))
    for row, start, end in zip(positions(y.axis, mark.positions), starts, ends, strict=True):
        path.addRect(start, row - mark.thickness / 2, end - start, mark.thickness)
    return _path_item(path, look.pen, look.brush)


@item_for.register
def _heat_map(mark: HeatMap, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    return heat.picture_item(mark, x, y, look.theme)


@item_for.register
def _rule(mark: Rule, look: Look, x: Scale, y: Scale) -> QGraphicsItem:
    across = np.array([x.low, x.high]) if mark.x is None else positions(x.axis, [mark.x] * 2)
    up = np.array([y.low, y.high]) if mark.y is None else positions(y.axis, [mark.y] * 2)
    return _path_item(pg.arrayToQPath(across, up, connect="finite"), look.pen, QBrush())


def _path_item(path: QPainterPath, pen: QPen, brush: QBrush) -> QGraphicsItem:
    item = QGraphicsPathItem(path)
    item.setPen(pen)
    item.setBrush(brush)
    return item
