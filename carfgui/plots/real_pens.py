"""A paint device that passes drawing on to another painter, with cosmetic pens turned into real ones.

pyqtgraph draws in data coordinates with pens that ignore scaling. Painted straight into a larger image
they come out as hairlines, and into SVG as non-scaling strokes that other programs draw wrongly.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QGuiApplication,
    QPaintDevice,
    QPaintEngine,
    QPaintEngineState,
    QPainter,
    QPainterPath,
    QPen,
    QPixmap,
    QPolygonF,
    QTextItem,
)


class RealPenDevice(QPaintDevice):
    def __init__(self, target: QPainter, size: QSize) -> None:
        super().__init__()
        self._engine, self._size = _Engine(target), size

    def paintEngine(self) -> QPaintEngine:
        return self._engine

    def metric(self, metric: QPaintDevice.PaintDeviceMetric, /) -> int:
        kinds = QPaintDevice.PaintDeviceMetric
        dpi = round(QGuiApplication.primaryScreen().logicalDotsPerInch())  # A QPicture rescales on any other.
        return {
            kinds.PdmWidth: self._size.width(),
            kinds.PdmHeight: self._size.height(),
            kinds.PdmDepth: 32,
            kinds.PdmDevicePixelRatio: 1,
            kinds.PdmDevicePixelRatioScaled: int(QPaintDevice.devicePixelRatioFScale()),
            **dict.fromkeys((kinds.PdmDpiX, kinds.PdmDpiY, kinds.PdmPhysicalDpiX, kinds.PdmPhysicalDpiY), dpi),
        }.get(metric, 0)


class _Engine(QPaintEngine):
    def __init__(self, target: QPainter) -> None:
        super().__init__(QPaintEngine.PaintEngineFeature.AllFeatures)
        self._target = target

    def begin(self, device: QPaintDevice, /) -> bool:
        return True

    def end(self) -> bool:
        return True

    def type(self) -> QPaintEngine.Type:
        return QPaintEngine.Type.User

    def updateState(self, state: QPaintEngineState, /) -> None:
        """Nothing to keep: each drawing call reads the state from the painter."""

    @contextmanager
    def _clipped(self) -> Iterator[tuple[QPainter, QPainter]]:
        source, target = self.painter(), self._target
        target.save()
        if source.hasClipping():
            target.setClipRect(source.combinedTransform().mapRect(source.clipBoundingRect()))
        target.setOpacity(source.opacity())
        yield source, target
        target.restore()

    def drawPath(self, path: QPainterPath, /) -> None:
        self._draw(path, filled=True)

    def drawPolygon(self, points: Any, mode: Any, /, *_: Any) -> None:
        path = QPainterPath()
        path.addPolygon(QPolygonF([QPointF(point) for point in points]))
        filled = mode != QPaintEngine.PolygonDrawMode.PolylineMode
        if filled:
            path.closeSubpath()
        self._draw(path, filled=filled)

    def _draw(self, path: QPainterPath, *, filled: bool) -> None:
        with self._clipped() as (source, target):
            pen = QPen(source.pen())
            pen.setCosmetic(False)
            pen.setWidthF(pen.widthF() or 1.0)
            target.setPen(pen)
            target.setBrush(source.brush() if filled else Qt.BrushStyle.NoBrush)
            target.drawPath(source.combinedTransform().map(path))

    def drawTextItem(self, at: Any, item: QTextItem, /) -> None:
        with self._clipped() as (source, target):
            target.setTransform(source.combinedTransform(), combine=True)
            target.setFont(source.font())
            target.setPen(source.pen().color())
            target.drawText(at, item.text())

    def drawPixmap(self, area: QRectF | QRect, pixmap: QPixmap | Any, part: QRectF | QRect, /) -> None:
        with self._clipped() as (source, target):
            target.setTransform(source.combinedTransform(), combine=True)
            target.drawPixmap(QRectF(area), pixmap, QRectF(part))
