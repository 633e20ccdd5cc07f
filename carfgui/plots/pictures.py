"""A figure as a PNG, SVG or PDF picture, always on white."""

import atexit
from collections.abc import Callable
from functools import cache

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QMarginsF, QRect, QRectF, QSize, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from carfgui.plots.drawing import Drawing
from carfgui.plots.real_pens import RealPenDevice
from carfgui.widgets.theme import LIGHT
from engine.core.figure import Figure
from engine.version import PROGRAM, VERSION

SIZE = QSize(960, 540)
"""In pixels of 1/96 inch: the shape of a slide."""
PNG_SCALE = 3
_DPI = 96
_TEXT_PIXELS = 17


@cache
def _drawing() -> Drawing:
    # Once Python is shutting down, PySide frees objects but leaves pyqtgraph's weak references to them: a crash.
    atexit.register(_drawing.cache_clear)
    return Drawing(_TEXT_PIXELS)


def paint_figure(target: QPainter, figure: Figure, marking: str = "", size: QSize = SIZE) -> None:
    """Paint at the target's origin and in its units. Only the GUI thread may call this."""
    drawing, area = _drawing(), QRectF(0, 0, size.width(), size.height())
    drawing.view.resize(size)
    drawing.draw(figure, LIGHT, QSizeF(size), marking)
    target.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    target.fillRect(area, LIGHT.paper)
    device = RealPenDevice(target, size)
    with QPainter(device) as painter:
        for item in drawing.items:
            if isinstance(item, pg.ScatterPlotItem):  # Shapes, and not the screen's cached pixmaps.
                item.setExportMode(True, {"painter": painter, "antialias": True})
        drawing.view.scene().render(painter, area, area)


def image(figure: Figure, marking: str = "", size: QSize = SIZE) -> QImage:
    picture = QImage(size * PNG_SCALE, QImage.Format.Format_RGB32)
    with QPainter(picture) as painter:
        painter.scale(PNG_SCALE, PNG_SCALE)
        paint_figure(painter, figure, marking, size)
    dots_per_metre = round(PNG_SCALE * _DPI / 0.0254)
    picture.setDotsPerMeterX(dots_per_metre)
    picture.setDotsPerMeterY(dots_per_metre)
    return picture


def png_of(picture: QImage) -> bytes:
    return captured(lambda buffer: picture.save(buffer, "PNG"))  # type: ignore[call-overload]


def png(figure: Figure, marking: str = "") -> bytes:
    return png_of(image(figure, marking))


def svg(figure: Figure, marking: str = "") -> bytes:
    def write(buffer: QBuffer) -> None:
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        generator.setOutputDevice(buffer)
        generator.setResolution(_DPI)
        generator.setSize(SIZE)
        generator.setViewBox(QRect(0, 0, SIZE.width(), SIZE.height()))
        generator.setTitle(figure.title)
        generator.setDescription(f"{PROGRAM} {VERSION}")
        with QPainter(generator) as painter:
            paint_figure(painter, figure, marking)

    return captured(write)


def pdf(figure: Figure, marking: str = "") -> bytes:
    def write(buffer: QBuffer) -> None:
        writer = QPdfWriter(buffer)
        writer.setResolution(_DPI)
        writer.setPageSize(
            QPageSize(QSizeF(SIZE) / _DPI, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        writer.setPageMargins(QMarginsF())
        writer.setTitle(figure.title)
        writer.setCreator(f"{PROGRAM} {VERSION}")
        with QPainter(writer) as painter:
            paint_figure(painter, figure, marking)

    return captured(write)


def captured(write: Callable[[QBuffer], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())
