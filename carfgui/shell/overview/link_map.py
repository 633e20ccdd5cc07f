"""A map of the study: a box for each scenario, with arrows from left to right for its links."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRect, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from carfgui.shell.overview.layered_layout import Gap, LayeredLayout, Node
from carfgui.shell.states import state_of
from carfgui.widgets.text import tooltip, without_shortcut
from carfgui.widgets.theme import current_theme
from engine.catalog import entry_for
from engine.study.graph import LinkGraph
from engine.study.job import Outcome
from engine.study.links import RouteLink
from engine.study.model import Scenario, Study

_MIN_BOX_WIDTH, _MAX_BOX_WIDTH = 130, 210
_MIN_GAP_ACROSS, _GAP_DOWN = 50, 10
_ARROWHEAD = 7


class LinkMap(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QPushButton] = {}
        self._texts: dict[str, tuple[str, str]] = {}
        self._layout = LayeredLayout(LinkGraph(()))
        self._places: dict[Node, QRect] = {}
        self._arrows: list[tuple[str, str, Qt.PenStyle]] = []

    def show_study(self, study: Study, outcomes: Mapping[str, Outcome | None]) -> None:
        graph = LinkGraph(study.scenarios)
        for key in self.boxes.keys() - graph.sources.keys():
            self.boxes[key].hide()
            self.boxes.pop(key).deleteLater()
        self._texts, self._arrows = {}, []
        for scenario in study.scenarios:
            state, entry = state_of(outcomes[scenario.id]), entry_for(scenario.kind)
            self._texts[scenario.id] = scenario.name, entry.family if state == "Current" else f"{entry.family}: {state}"
            self._box_of(scenario.id).setToolTip(tooltip(f"{scenario.name}\n{entry.question}"))
            self._arrows += [(source, scenario.id, _style(scenario, source)) for source in graph.sources[scenario.id]]
        self._layout, self._places = LayeredLayout(graph), {}
        self._arrange()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        self._arrange()

    def paintEvent(self, event: QPaintEvent, /) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for source, receiver, style in self._arrows:
                colour = theme.colour(0) if style == Qt.PenStyle.SolidLine else QColor(theme.muted)
                curve = _curve([self._places[node] for node in self._layout.route(source, receiver)])
                painter.strokePath(curve, QPen(colour, 1.6 if style == Qt.PenStyle.SolidLine else 1.1, style))
                painter.fillPath(_arrowhead(curve.currentPosition()), colour)

    def _box_of(self, key: str) -> QPushButton:
        if key not in self.boxes:
            self.boxes[key] = QPushButton(self)
            self.boxes[key].clicked.connect(lambda: self.chosen.emit(key))
            self.boxes[key].show()
        return self.boxes[key]

    def _arrange(self) -> None:
        metrics, columns = self.fontMetrics(), self._layout.columns
        box_height, across = 2 * metrics.height() + 8, max(len(columns), 1)
        heights = [[0 if isinstance(node, Gap) else box_height for node in column] for column in columns]
        tallest = max((sum(each) + _GAP_DOWN * len(each) for each in heights), default=0)
        self.setMinimumSize(across * (_MIN_BOX_WIDTH + _MIN_GAP_ACROSS) - _MIN_GAP_ACROSS, tallest)
        width = min((self.width() + _MIN_GAP_ACROSS) // across - _MIN_GAP_ACROSS, _MAX_BOX_WIDTH)
        step = min((self.width() - width) // max(across - 1, 1), 2 * width)
        for place, (column, column_heights) in enumerate(zip(columns, heights, strict=True)):
            space = (self.height() - sum(column_heights)) / len(column)
            top = space / 2
            for node, height in zip(column, column_heights, strict=True):
                self._places[node] = QRect(place * step, round(top), width, height or 1)
                top += height + space
        for key, box in self.boxes.items():
            box.setGeometry(self._places[key])
            lines = (metrics.elidedText(text, Qt.TextElideMode.ElideRight, width - 12) for text in self._texts[key])
            box.setText(without_shortcut("\n".join(lines)))
        self.update()


def _style(receiver: Scenario, source: str) -> Qt.PenStyle:
    links = [link for link in receiver.links if link.source == source]
    if any(isinstance(link, RouteLink) for link in links):
        return Qt.PenStyle.SolidLine
    return Qt.PenStyle.DashLine if links else Qt.PenStyle.DotLine


def _curve(stops: Sequence[QRect]) -> QPainterPath:
    """From the first box to the last, straight through the gaps that were left for it between."""
    path = QPainterPath(QPointF(stops[0].right(), stops[0].center().y()))
    for stop in stops[1:]:
        start, end = path.currentPosition(), QPointF(stop.left(), stop.center().y())
        bend = QPointF(max(abs(end.x() - start.x()) / 2, _MIN_GAP_ACROSS / 2), 0)
        path.cubicTo(start + bend, end - bend, end)
        if stop is not stops[-1]:
            path.lineTo(stop.right(), end.y())
    return path


def _arrowhead(tip: QPointF) -> QPainterPath:
    path = QPainterPath(tip)
    for side in (-1, 1):
        path.lineTo(tip + QPointF(-_ARROWHEAD, side * _ARROWHEAD / 2))
    return path
