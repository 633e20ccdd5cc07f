"""The labelled boxes of a diagram, such as a tree."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from carfgui.plots.eliding import elided, elided_name
from carfgui.widgets.theme import Theme
from engine.core.figure import Nodes

_BOX_WIDTH, _BOX_HEIGHT = 0.8, 0.88
"""In units of the axes."""
_PADDING = 0.6
"""In lines of text."""
_LEAST_TEXT_PIXELS = 7
_TINT = 0.14


class NodeBoxes(QGraphicsItem):
    """They are placed by the axes, and painted in the scene's own pixels, so that the text keeps its shape."""

    def __init__(self, nodes: Nodes, pen: QPen, theme: Theme) -> None:
        super().__init__()
        self._nodes, self._pen, self._theme = nodes, pen, theme

    def boundingRect(self) -> QRectF:
        x, y = self._nodes.x, self._nodes.y
        return QRectF(QPointF(min(x) - 0.5, min(y) - 0.5), QPointF(max(x) + 0.5, max(y) + 0.5))

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, /, widget: QWidget | None = None) -> None:
        to_scene, font = self.sceneTransform(), QFont(self.scene().font())
        painter.setTransform(to_scene.inverted()[0], combine=True)
        width, height = _BOX_WIDTH * abs(to_scene.m11()), _BOX_HEIGHT * abs(to_scene.m22())
        font.setPixelSize(max(min(font.pixelSize(), int(height - 2)), _LEAST_TEXT_PIXELS))
        metrics = QFontMetricsF(font)
        lines = 2 if any(self._nodes.details) and height > 2 * metrics.height() else 1
        box = QRectF(0, 0, width, min(height, (lines + _PADDING) * metrics.height()))
        painter.setFont(font)
        painter.setBrush(self._theme.blend(self._pen.color(), _TINT))
        nodes, room = self._nodes, width - 6
        for x, y, label, detail in zip(nodes.x, nodes.y, nodes.labels, nodes.details, strict=True):
            text, on_one_line = elided_name(label, font, room), f"{label} ({detail})"
            if detail and lines == 2:
                text = f"{text}\n{elided(detail, font, room)}"
            elif detail and elided(on_one_line, font, room) == on_one_line:
                text = on_one_line
            box.moveCenter(to_scene.map(QPointF(x, y)))
            painter.setPen(self._pen)
            painter.drawRect(box)
            painter.setPen(self._theme.ink)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextDontClip.value, text)
