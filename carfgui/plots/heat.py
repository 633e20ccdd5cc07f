"""A heat map as a picture."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage, QPixmap, QTransform
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPixmapItem

from carfgui.plots.scales import Scale, positions
from carfgui.widgets.theme import Theme
from engine.core.figure import HeatMap, Numbers

_MIN_PIXELS = 600
"""Cells are enlarged to this, because viewers blur a small picture when they stretch it."""


def colours(values: Numbers, mark: HeatMap, theme: Theme) -> NDArray[np.uint8]:
    """Red, green, blue and opacity for each value, along a new last axis."""
    stops = [theme.colour(1), theme.blend(QColor(theme.grid), 0.6), theme.colour(0)]
    if mark.one_sided:
        stops = [theme.blend(theme.colour(1), 0.15), theme.colour(1)]
    at, known = np.linspace(*mark.limits, len(stops)), np.nan_to_num(np.asarray(values, dtype=float))
    channels = [
        np.interp(known, at, [part(stop) for stop in stops]) for part in (QColor.red, QColor.green, QColor.blue)
    ]
    return np.stack([*channels, 255 * ~np.isnan(values)], axis=-1).round().astype(np.uint8)


def picture_item(mark: HeatMap, x: Scale, y: Scale, theme: Theme) -> QGraphicsItem:
    rows, columns = mark.values.shape
    pixels = colours(mark.values, mark, theme).tobytes()
    image = QImage(pixels, columns, rows, 4 * columns, QImage.Format.Format_RGBA8888)
    wider, taller = (-(-_MIN_PIXELS // count) for count in (columns, rows))
    item = QGraphicsPixmapItem(QPixmap.fromImage(image.scaled(columns * wider, rows * taller).copy()))
    item.setShapeMode(QGraphicsPixmapItem.ShapeMode.BoundingRectShape)
    (left, width), (top, height) = _first_edge_and_step(x, mark.x), _first_edge_and_step(y, mark.y)
    item.setTransform(QTransform(width / wider, 0, 0, height / taller, left, top))
    return item


def _first_edge_and_step(scale: Scale, centres: Numbers) -> tuple[float, float]:
    placed = positions(scale.axis, centres)
    step = float(placed[-1] - placed[0]) / (len(placed) - 1) if len(placed) > 1 else 1.0
    return float(placed[0]) - step / 2, step
