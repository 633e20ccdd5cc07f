"""The few icons of the window. They are drawn, so that they suit both themes and any scale."""

from functools import cache
from typing import Literal

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

IconName = Literal["find", "enlarge"]
_SIDE, _DENSITY = 16, 4
_INK = "#86919b"
"""Legible on a light button and on a dark one."""


@cache
def drawn_icon(name: IconName) -> QIcon:
    picture = QPixmap(_SIDE * _DENSITY, _SIDE * _DENSITY)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_DENSITY, _DENSITY)
        painter.setPen(QPen(QColor(_INK), 2))
        if name == "find":
            painter.drawEllipse(QPointF(6.5, 6.5), 4.5, 4.5)
            painter.drawLine(QLineF(10, 10, 14, 14))
        else:
            for x, y in ((2, 2), (14, 2), (2, 14), (14, 14)):
                painter.drawLine(QLineF(x, y, (x + 8) / 2, y))
                painter.drawLine(QLineF(x, y, x, (y + 8) / 2))
    return QIcon(picture)
