"""What lies under the pointer in a drawn figure."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from carfgui.plots.drawing import Drawing
from carfgui.plots.marks import name_at, samples
from carfgui.plots.scales import positions
from engine.core.figure import Bars, Figure, Line, Points
from engine.core.raw import Raw

_REACH = 60
"""How many pixels from the pointer a data point may be and still be read out."""
_FAVOUR_OF_A_PICK = 0.5
"""In pixels, so that a dot which is drawn on a curve does not hide that it can be clicked."""


class DrawnSample(NamedTuple):
    """A point of the data, as it is drawn."""

    position: QPointF
    text: str
    pick: Raw | None
    label: str
    """Its own name, if the points of its series have names."""


def nearest_sample(figure: Figure, drawing: Drawing, pointer: QPointF) -> DrawnSample | None:
    """Among those that are on show."""
    if drawing.scales is None:
        return None
    (x, y), to_scene = drawing.scales, drawing.plot.getViewBox().childGroup.sceneTransform()
    best, found = float(_REACH), None
    for mark in figure.marks:
        across, up = samples(mark, figure)
        along_x, along_y = positions(x.axis, across), positions(y.axis, up)
        left, top = to_scene.m11() * along_x + to_scene.dx(), to_scene.m22() * along_y + to_scene.dy()
        distance = np.where(
            x.holds(along_x) & y.holds(along_y), np.hypot(left - pointer.x(), top - pointer.y()), np.inf
        )
        to_beat = best - _FAVOUR_OF_A_PICK if found and found.pick else best
        if distance.size and distance.min() <= to_beat:
            index, best = int(distance.argmin()), float(distance.min())
            name = name_at(mark, index)
            values = [
                f"{scale.axis.label}: {scale.describe(float(data[index]))}".removeprefix(": ")
                for scale, data in ((x, across), (y, up))
            ]
            pick = mark.picks[index] if isinstance(mark, Line) and mark.picks else None
            label = name if isinstance(mark, Points) and mark.labels else ""
            text = "  ·  ".join(filter(None, [name, *values]))
            found = DrawnSample(QPointF(left[index], top[index]), text, pick, label)
    return found


def row_at(figure: Figure, drawing: Drawing, pointer: QPointF) -> str | float | None:
    """The name of the row that the pointer is on or, for a bar along an axis of numbers, the bar's number."""
    box = drawing.plot.getViewBox()
    area, at = box.sceneBoundingRect(), box.mapSceneToView(pointer)
    if not area.top() <= pointer.y() <= area.bottom() or pointer.x() > area.right():
        return None
    for axis, position in ((figure.y, at.y()), (figure.x, at.x())):
        if 0 <= round(position) < len(axis.categories) and (name := axis.categories[round(position)]):
            return str(name)
    for mark in figure.marks:
        if isinstance(mark, Bars) and not figure.is_sideways:
            starts, ends = (positions(figure.x, np.add(mark.positions, side * mark.width / 2)) for side in (-1, 1))
            if len(under := np.flatnonzero((starts <= at.x()) & (at.x() <= ends))):
                return float(mark.positions[under[0]])
    nearest = nearest_sample(figure, drawing, pointer)
    return nearest.label or None if nearest else None
