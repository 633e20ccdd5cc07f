"""A figure laid out in a pyqtgraph scene. The screen and every export show this same drawing."""

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter
from PySide6.QtWidgets import QApplication, QGraphicsItem, QGraphicsView

from carfgui.plots.captions import Caption, Legend
from carfgui.plots.eliding import elided, elided_name
from carfgui.plots.marks import extent, item_for, legend_entries, look_of
from carfgui.plots.scales import Scale, scale_for
from carfgui.widgets.theme import Theme
from engine.core.figure import Band, Figure, HeatMap

_MARGIN = 12
_MIN_NAME_SCALE = 0.65
_CENTRED = Qt.AlignmentFlag.AlignHCenter

Ticks = list[tuple[float, str]]


class _Axis(pg.AxisItem):  # type: ignore[misc]
    """Each of pyqtgraph's setters lays the axis out again, so nothing is set unless it has changed."""

    _dressed_in: tuple[QFont, Theme, bool] | None = None
    _marked_with: tuple[Ticks, float] | None = None

    def mark(self, ticks: Ticks, thickness: float) -> None:
        if self._marked_with != (ticks, thickness):
            self._marked_with = ticks, thickness
            self.setTicks([ticks])
            (self.setWidth if self.orientation == "left" else self.setHeight)(thickness)

    def dress(self, font: QFont, theme: Theme, *, has_grid: bool) -> None:
        if self._dressed_in == (font, theme, has_grid):
            return
        self._dressed_in = font, theme, has_grid
        self.setStyle(
            tickFont=font,
            tickLength=0,
            tickTextOffset=5,
            hideOverlappingLabels=False,
            autoExpandTextSpace=False,
            autoReduceTextSpace=False,
            textFillLimits=[(0, 1e9)],
        )
        self.setPen(theme.muted, width=theme.pen_scale)
        self.setTextPen(theme.ink)
        self.setTickPen(theme.grid, width=theme.pen_scale)
        self.setGrid(255 if has_grid else False)
        self.setZValue(-1000)

    def boundingRect(self) -> QRectF:
        """With room for the labels at its two ends, which pyqtgraph would otherwise drop."""
        return QRectF(super().boundingRect()).adjusted(-40, -40, 40, 40)


class Drawing:
    """Keep one and draw on it again: making plot items afresh is slow."""

    def __init__(self, text_pixels: int) -> None:
        self.view: QGraphicsView = pg.GraphicsView()
        self.view.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.plot = pg.PlotItem(enableMenu=False, axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self.plot.hideButtons()
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.layout.setContentsMargins(0, 0, 0, 0)
        self.legend = Legend()
        self._finding = Caption(Qt.AlignmentFlag.AlignLeft)
        self._x_caption, self._y_caption = Caption(_CENTRED), Caption(_CENTRED)
        self._y_caption.setRotation(-90)
        self._markings = Caption(_CENTRED), Caption(_CENTRED)
        for item in (
            self.plot,
            self.legend,
            self._finding,
            self._x_caption,
            self._y_caption,
            *self._markings,
        ):
            self.view.scene().addItem(item)
        self._font = QFont(QApplication.font().family())
        self._font.setPixelSize(text_pixels)
        self._font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # Widths must scale evenly.
        self.view.scene().setFont(self._font)
        self._bold = QFont(self._font)
        self._bold.setBold(True)
        self.items: list[QGraphicsItem] = []
        self.scales: tuple[Scale, Scale] | None = None

    def draw(self, figure: Figure, theme: Theme, size: QSizeF, marking: str = "", *, steady: bool = False) -> None:
        """If `steady`, the axes keep the reach that they had, and only grow."""
        self.view.setBackgroundBrush(pg.mkBrush(theme.paper))
        extents = [extent(mark, figure) for mark in figure.marks]
        padded = not any(isinstance(mark, HeatMap) for mark in figure.marks)
        x = scale_for(figure.x, (across for across, _ in extents), padding=0.02 * padded)
        y = scale_for(figure.y, (up for _, up in extents), padding=0.06 * padded)
        if steady and padded and self.scales:
            x, y = x.covering(self.scales[0]), y.covering(self.scales[1])
        self.scales = x, y
        room = self._place_words(figure, theme, size, marking)
        self._place_plot(x, y, theme, room)

        box = self.plot.getViewBox()
        for item in self.items:
            self.view.scene().removeItem(item)
        self.items = [item_for(mark, look_of(mark, theme), x, y) for mark in figure.marks]
        for mark, item in zip(figure.marks, self.items, strict=True):
            item.setZValue(-1 if isinstance(mark, (Band, HeatMap)) else 0)
            item.setParentItem(box.childGroup)
        box.invertY(figure.is_sideways)
        box.setRange(xRange=(x.low, x.high), yRange=(y.low, y.high), padding=0)
        box.updateMatrix()

    def _place_words(self, figure: Figure, theme: Theme, size: QSizeF, marking: str) -> QRectF:
        """Put the marking, the finding and the legend in place, and return the room that is left."""
        room = QRectF(_MARGIN, _MARGIN / 2, size.width() - 2 * _MARGIN, size.height() - _MARGIN)
        above, below = self._markings
        for caption, text in ((above, marking), (self._finding, figure.heading)):
            caption.setPos(room.topLeft())
            room.setTop(room.top() + caption.set_text(text, self._bold, theme.ink, room.width()) + 4)
        room.setBottom(room.bottom() - below.set_text(marking, self._bold, theme.ink, room.width()))
        below.setPos(room.bottomLeft())
        entries = [entry for mark in figure.marks for entry in legend_entries(mark, theme)]
        room.setBottom(room.bottom() - self.legend.set_entries(entries, self._font, theme.ink, room.width()))
        self.legend.setPos(room.bottomLeft())
        return room.adjusted(0, 4, 0, -2)

    def _place_plot(self, x: Scale, y: Scale, theme: Theme, room: QRectF) -> None:
        metrics = QFontMetricsF(self._font)
        line = metrics.height()
        height = max(room.height() - 2 * line - 8, line)
        room.setLeft(room.left() + self._y_caption.set_text(y.caption, self._font, theme.ink, height))
        self._y_caption.setPos(_MARGIN - 4, room.top() + height)

        y_font = self._font_for_rows(len(y.ticks(0)) if y.axis.categories else 0, height)
        y_ticks = _thinned(y.ticks(int(height / (2.4 * line))), height / y_font.pixelSize())
        y_ticks = [(at, elided_name(text, y_font, 0.36 * room.width())) for at, text in y_ticks]
        gutter = 10 + max((QFontMetricsF(y_font).horizontalAdvance(text) for _, text in y_ticks), default=0)
        width = max(room.width() - gutter - line, line)
        widest = max((metrics.horizontalAdvance(text) for _, text in x.ticks(8)), default=0)
        x_ticks = x.ticks(int(width / max(widest + 2 * line, 4.5 * line)))
        if x.axis.categories:
            x_ticks = _thinned(x_ticks, width / (2.5 * line))
            x_ticks = [(at, elided(text, self._font, width / len(x_ticks) - 4)) for at, text in x_ticks]

        room.setBottom(room.bottom() - self._x_caption.set_text(x.caption, self._font, theme.ink, width))
        self._x_caption.setPos(room.left() + gutter, room.bottom())
        left, bottom = self.plot.getAxis("left"), self.plot.getAxis("bottom")
        left.dress(y_font, theme, has_grid=not y.axis.categories)
        left.mark(y_ticks, gutter)
        bottom.dress(self._font, theme, has_grid=not x.axis.categories)
        bottom.mark(x_ticks, line + 6)
        self.plot.setGeometry(room.adjusted(0, 0, -line, 0))
        self.plot.layout.activate()

    def _font_for_rows(self, rows: int, height: float) -> QFont:
        """Somewhat smaller, if that lets every row have its name."""
        font, usual = QFont(self._font), self._font.pixelSize()
        if (fitting := int(height / (rows + 1))) >= _MIN_NAME_SCALE * usual:
            font.setPixelSize(min(fitting, usual))
        return font


def _thinned(ticks: Ticks, room_for: float) -> Ticks:
    return ticks[:: 1 + int((len(ticks) - 1) / max(room_for, 1))] if ticks else ticks
