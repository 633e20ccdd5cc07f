"""A figure on screen, with a read-out of the data under the pointer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFontInfo, QMouseEvent
from PySide6.QtWidgets import QGraphicsEllipseItem, QGraphicsRectItem, QWidget

from carfgui.plots.drawing import Drawing
from carfgui.plots.marks import name_at, samples
from carfgui.plots.scales import positions
from carfgui.widgets.controls import column, is_dragging
from carfgui.widgets.theme import current_theme
from engine.core.figure import Figure, Line
from engine.core.raw import Raw

_REACH = 60
"""How many pixels from the pointer a data point may be and still be read out."""
_FAVOUR_OF_A_PICK = 0.5
"""In pixels, so that a dot which is drawn on a curve does not hide that it can be clicked."""
_MILLISECONDS_BEFORE_VEILING = 400
_MILLISECONDS_BEFORE_REFITTING = 150
_CHANGES_OF_LOOK = (
    QEvent.Type.Resize,
    QEvent.Type.PaletteChange,
    QEvent.Type.StyleChange,
    QEvent.Type.DevicePixelRatioChange,
)


class _Sample(NamedTuple):
    """A point of the data, as it is drawn."""

    position: QPointF
    text: str
    pick: Raw | None


class FigureView(QWidget):
    """It keeps still while a slider is dragged.

    The axes do not shrink until the mouse button is let go. A figure with no marks is one still being worked out:
    its last picture stays, veiled if the wait is long, and `figure` is None so that nobody copies it.
    """

    pointed_at = Signal(str)
    picked = Signal(object)
    """The inputs that a clicked point stands for."""

    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._drawn: Figure | None = None
        self._awaited = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_VEILING)
        self._awaited.timeout.connect(self._show_veil)
        self._refit = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_REFITTING)
        self._refit.timeout.connect(self._refit_if_let_go)
        self.drawing = Drawing(QFontInfo(self.font()).pixelSize())
        view = self.drawing.view
        view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        view.viewport().installEventFilter(self)
        view.hide()
        self._ring = QGraphicsEllipseItem(-5, -5, 10, 10)
        self._ring.hide()
        view.scene().addItem(self._ring)
        self._veil = QGraphicsRectItem(-1, -1, 1e5, 1e5)
        self._veil.setOpacity(0.7)
        self._veil.hide()
        view.scene().addItem(self._veil)
        self.setLayout(column(view))
        self.setMinimumSize(320, 220)

    def show_figure(self, figure: Figure | None) -> None:
        follows = bool(figure and self._drawn and figure.key == self._drawn.key)
        if figure and follows and not figure.marks:
            if self.figure:
                self._awaited.start()
            self.figure = None
            return
        is_unchanged = figure.looks_like(self._drawn) if figure and self._drawn else figure is self._drawn
        self.figure = self._drawn = figure
        if not is_unchanged:
            self.setAccessibleDescription(figure.finding if figure else "")
            self.drawing.view.setVisible(figure is not None)
            self._redraw(steady=follows and is_dragging())
        self._show_veil()

    def _show_veil(self) -> None:
        overdue = self.figure is not self._drawn and not self._awaited.isActive()
        self._veil.setVisible(overdue or not self.isEnabled())

    def _refit_if_let_go(self) -> None:
        if is_dragging():
            self._refit.start()
        else:
            self._redraw()

    def _redraw(self, *, steady: bool = False) -> None:
        self._point_at(None)
        self._veil.setBrush(QColor(current_theme().paper))
        if self._drawn is not None:
            theme = replace(current_theme(), pen_scale=self.devicePixelRatioF())
            self.drawing.draw(self._drawn, theme, QSizeF(self.size()), steady=steady)
        if steady:
            self._refit.start()

    def event(self, event: QEvent, /) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.EnabledChange:
            self._show_veil()
        elif event.type() in _CHANGES_OF_LOOK:
            self._redraw(steady=self._refit.isActive())
        return handled

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseMove:
            self._point_at(event.position())
            return True
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
            nearest = self._nearest(event.position())
            if nearest and nearest.pick and event.button() == Qt.MouseButton.LeftButton:
                self.picked.emit(nearest.pick)
        if event.type() == QEvent.Type.Leave:
            self._point_at(None)
        return False

    def _point_at(self, pointer: QPointF | None) -> None:
        nearest = self._nearest(pointer) if pointer is not None else None
        self._ring.setVisible(nearest is not None)
        if nearest:
            self._ring.setPen(current_theme().colour(None))
            self._ring.setPos(nearest.position)
        can_pick = nearest and nearest.pick
        cursor = Qt.CursorShape.PointingHandCursor if can_pick else Qt.CursorShape.ArrowCursor
        self.drawing.view.viewport().setCursor(cursor)
        self.pointed_at.emit(f"{nearest.text}{'  ·  Click to pick it' if can_pick else ''}" if nearest else "")

    def _nearest(self, pointer: QPointF) -> _Sample | None:
        if self.figure is None or self.drawing.scales is None:
            return None
        x, y = self.drawing.scales
        to_scene = self.drawing.plot.getViewBox().childGroup.sceneTransform()
        best, found = float(_REACH), None
        for mark in self.figure.marks:
            across, up = samples(mark, self.figure)
            left = to_scene.m11() * positions(x.axis, across) + to_scene.dx()
            top = to_scene.m22() * positions(y.axis, up) + to_scene.dy()
            distance = np.nan_to_num(np.hypot(left - pointer.x(), top - pointer.y()), nan=np.inf)
            to_beat = best - _FAVOUR_OF_A_PICK if found and found.pick else best
            if distance.size and distance.min() <= to_beat:
                index, best = int(distance.argmin()), float(distance.min())
                name = name_at(mark, index)
                values = [
                    f"{scale.axis.label}: {scale.describe(float(data[index]))}".removeprefix(": ")
                    for scale, data in ((x, across), (y, up))
                ]
                pick = mark.picks[index] if isinstance(mark, Line) and mark.picks else None
                found = _Sample(QPointF(left[index], top[index]), "  ·  ".join(filter(None, [name, *values])), pick)
        return found
