"""A figure on screen, which can be zoomed and dragged, with a read-out of the data under the pointer."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, QSizeF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFontInfo, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsEllipseItem, QGraphicsRectItem, QWidget

from carfgui.plots.drawing import Drawing
from carfgui.plots.pointing import nearest_sample, row_at
from carfgui.plots.zoom import Zoom
from carfgui.widgets.controls import column, is_dragging
from carfgui.widgets.theme import current_theme
from engine.core.figure import Figure

_MILLISECONDS_BEFORE_VEILING = 400
_MILLISECONDS_BEFORE_REFITTING = 150
_CHANGES_OF_LOOK = (
    QEvent.Type.Resize,
    QEvent.Type.PaletteChange,
    QEvent.Type.StyleChange,
    QEvent.Type.DevicePixelRatioChange,
)
_ZOOM_STEP, _PAN_STEP, _WHEEL_NOTCH = 1.25, 0.1, 120
_ZOOM_KEYS = {Qt.Key.Key_Plus: _ZOOM_STEP, Qt.Key.Key_Equal: _ZOOM_STEP, Qt.Key.Key_Minus: 1 / _ZOOM_STEP}
_PAN_KEYS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class FigureView(QWidget):
    """It keeps still while a slider is dragged.

    The axes do not shrink until the mouse button is let go. A figure with no marks is one still being worked out:
    its last picture stays, veiled if the wait is long, and `figure` is None so that nobody copies it.
    """

    pointed_at = Signal(str)
    picked = Signal(object)
    """The inputs that a clicked point stands for."""
    row_clicked = Signal(object)
    """The name on a bar or a point that was clicked or, if a bar has none, its number."""
    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self._drawn: Figure | None = None
        self._zoom: Zoom | None = None
        self._held_at: QPointF | None = None
        """Where the mouse button went down or, in a drag, where the pointer last was."""
        self._is_panning = False
        self.has_row: Callable[[str | float], bool] = lambda _: False
        """Whether a click on this name or number would lead anywhere."""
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
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Figure")

    @property
    def is_zoomed(self) -> bool:
        return self._zoom is not None

    @property
    def as_shown(self) -> Figure | None:
        """The figure with the zoom as its limits."""
        return self._zoom.applied_to(self.figure) if self._zoom and self.figure else self.figure

    def reset_zoom(self) -> None:
        self._show_zoom(None)

    def show_figure(self, figure: Figure | None) -> None:
        follows = bool(figure and self._drawn and figure.key == self._drawn.key)
        if figure and follows and not figure.marks:
            if self.figure:
                self._awaited.start()
            self.figure = None
            return
        is_unchanged = figure.looks_like(self._drawn) if figure and self._drawn else figure is self._drawn
        self.figure = self._drawn = figure
        if self._zoom and not (figure and follows and self._zoom.suits(figure)):
            self._zoom = None
            self.zoomed.emit()
        if not is_unchanged:
            self.setAccessibleDescription(figure.heading if figure else "")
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
        self._veil.setBrush(QColor(current_theme().paper))
        if self._drawn is not None:
            theme = replace(current_theme(), pen_scale=self.devicePixelRatioF())
            figure = self._zoom.applied_to(self._drawn) if self._zoom else self._drawn
            self.drawing.draw(figure, theme, QSizeF(self.size()), steady=steady)
        self._point_at(None)
        if steady:
            self._refit.start()

    def event(self, event: QEvent, /) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.EnabledChange:
            self._show_veil()
        elif event.type() in _CHANGES_OF_LOOK:
            self._redraw(steady=self._refit.isActive())
        return handled

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        key = Qt.Key(event.key())
        if key in _ZOOM_KEYS:
            self._zoom_about(self._plot_area.center(), _ZOOM_KEYS[key], _ZOOM_KEYS[key])
        elif key in _PAN_KEYS:
            across, up = _PAN_KEYS[key]
            self._pan(_PAN_STEP * across, _PAN_STEP * up)
        elif key == Qt.Key.Key_Home:
            self.reset_zoom()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if isinstance(event, QWheelEvent):
            self._turn_wheel(event)
        elif isinstance(event, QMouseEvent):
            self._use_mouse(event)
        elif event.type() == QEvent.Type.Leave:
            self._point_at(None)
        return isinstance(event, (QWheelEvent, QMouseEvent))

    def _turn_wheel(self, event: QWheelEvent) -> None:
        """Shift zooms only across, and Ctrl only up and down."""
        factor = _ZOOM_STEP ** ((event.angleDelta().y() or event.angleDelta().x()) / _WHEEL_NOTCH)
        across = 1 if event.modifiers() & Qt.KeyboardModifier.ControlModifier else factor
        up = 1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else factor
        self._zoom_about(event.position(), across, up)

    def _use_mouse(self, event: QMouseEvent) -> None:
        at, is_left = event.position(), event.button() == Qt.MouseButton.LeftButton
        if event.type() == QEvent.Type.MouseMove and self._held_at is not None:
            self._drag(self._held_at, at)
        elif event.type() == QEvent.Type.MouseMove:
            self._point_at(at)
        elif event.type() == QEvent.Type.MouseButtonPress and is_left:
            self._held_at, self._is_panning = at, False
        elif event.type() == QEvent.Type.MouseButtonDblClick and self.is_zoomed:
            self.reset_zoom()
        elif event.type() == QEvent.Type.MouseButtonRelease and is_left:
            was_click, self._held_at = self._held_at is not None and not self._is_panning, None
            if was_click:
                self._click(at)

    def _drag(self, start: QPointF, end: QPointF) -> None:
        moved, area = end - start, self._plot_area
        if self._is_panning or moved.manhattanLength() >= QApplication.startDragDistance():
            self._held_at, self._is_panning = end, True
            self._pan(-moved.x() / max(area.width(), 1), moved.y() / max(area.height(), 1))

    def _click(self, at: QPointF) -> None:
        if self.figure is None:
            return
        if (nearest := nearest_sample(self.figure, self.drawing, at)) and nearest.pick:
            self.picked.emit(nearest.pick)
        elif (row := row_at(self.figure, self.drawing, at)) is not None:
            self.row_clicked.emit(row)

    @property
    def _plot_area(self) -> QRectF:
        return QRectF(self.drawing.plot.getViewBox().sceneBoundingRect())

    @property
    def _present_zoom(self) -> Zoom | None:
        return self._zoom or (Zoom.starting_from(*self.drawing.scales) if self.figure and self.drawing.scales else None)

    def _zoom_about(self, at: QPointF, across: float, up: float) -> None:
        if zoom := self._present_zoom:
            area = self._plot_area
            from_left = (at.x() - area.left()) / max(area.width(), 1)
            from_top = (at.y() - area.top()) / max(area.height(), 1)
            from_low_end = from_top if zoom.y.whole.axis.categories else 1 - from_top
            self._show_zoom(Zoom(zoom.x.zoomed(across, from_left), zoom.y.zoomed(up, from_low_end)))

    def _pan(self, right: float, up: float) -> None:
        """By shares of what is on show. Names run from the top down."""
        if zoom := self._present_zoom:
            self._show_zoom(Zoom(zoom.x.panned(right), zoom.y.panned(-up if zoom.y.whole.axis.categories else up)))

    def _show_zoom(self, zoom: Zoom | None) -> None:
        self._zoom = zoom
        self._redraw()
        self.zoomed.emit()

    def _point_at(self, pointer: QPointF | None) -> None:
        nearest, click = None, ""
        if self.figure and pointer is not None:
            nearest, row = (
                nearest_sample(self.figure, self.drawing, pointer),
                row_at(self.figure, self.drawing, pointer),
            )
            if nearest and nearest.pick:
                click = "Click to pick it"
            elif row is not None and self.has_row(row):
                click = "Click to go to its row"
        self._ring.setVisible(nearest is not None)
        if nearest:
            self._ring.setPen(current_theme().colour(None))
            self._ring.setPos(nearest.position)
        cursor = Qt.CursorShape.PointingHandCursor if click else Qt.CursorShape.ArrowCursor
        self.drawing.view.viewport().setCursor(cursor)
        self.pointed_at.emit("  ·  ".join(filter(None, [nearest and nearest.text, click])) or self._state_of_axes)

    @property
    def _state_of_axes(self) -> str:
        if self.is_zoomed:
            return "Zoomed. Drag to move, and double-click to see it all."
        is_cropped = self.figure and any(scale.crops_values for scale in self.drawing.scales or ())
        return "Some data lie beyond the ends that are set under “Title and axes”." if is_cropped else ""
