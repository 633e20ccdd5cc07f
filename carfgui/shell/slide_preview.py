"""A picture of one slide, as large as there is room for."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QSizePolicy, QWidget

from carfgui.briefing.slide import Box, Slide
from carfgui.briefing.slide_painting import paint_slide
from carfgui.widgets.theme import current_theme


class SlidePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.slide: Slide | None = None
        self._whole = Box(0, 0, 1, 1)
        self._picture = QPixmap()
        self.setAccessibleName("Preview of the slide")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(480, 270)

    def show_slide(self, slide: Slide | None, whole: Box) -> None:
        self.slide, self._whole = slide, whole
        self.setAccessibleDescription(slide.title.text if slide else "")
        self._repaint_picture()

    def resizeEvent(self, _event: object, /) -> None:
        self._repaint_picture()

    def paintEvent(self, event: QPaintEvent, /) -> None:
        if self.slide:
            size = self._picture.deviceIndependentSize().toSize()
            left, top = (self.width() - size.width()) // 2, (self.height() - size.height()) // 2
            with QPainter(self) as painter:
                painter.drawPixmap(left, top, self._picture)
                painter.setPen(current_theme().muted)
                painter.drawRect(left, top, size.width() - 1, size.height() - 1)

    def _repaint_picture(self) -> None:
        """Not in `paintEvent`, since drawing a figure lays out another widget."""
        if self.slide:
            whole, density = self._whole, self.devicePixelRatioF()
            scale = min(self.width() / whole.width, self.height() / whole.height)
            self._picture = QPixmap(QSize(int(whole.width * scale * density), int(whole.height * scale * density)))
            with QPainter(self._picture) as painter:
                painter.scale(scale * density, scale * density)
                paint_slide(painter, self.slide, whole)
            self._picture.setDevicePixelRatio(density)
        self.update()
