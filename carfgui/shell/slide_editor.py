"""Leafing through a briefing's slides, and writing on them."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from carfgui.briefing.pages import Page
from carfgui.briefing.slide import Slide, SlideFrame
from carfgui.briefing.slide_layout import slides_of
from carfgui.briefing.summary import SUMMARY
from carfgui.shell.own_text_box import OwnTextBox
from carfgui.shell.slide_preview import SlidePreview
from carfgui.widgets.controls import STRETCH, action, button, column, row
from carfgui.widgets.text import label
from engine.study.briefing import PartKey, SlideWords


class SlideEditor(QWidget):
    turned_to = Signal(PartKey)
    words_changed = Signal(PartKey, SlideWords)
    figure_wanted = Signal()
    """To set the title and axes of the figure on show."""

    def __init__(self, frame: SlideFrame, marking: str) -> None:
        super().__init__()
        self.frame, self._marking = frame, marking
        self._pages: list[Page] = []
        self._key, self._number = SUMMARY, 0
        self._slides: Sequence[Slide] = ()
        self.preview, self.place = SlidePreview(), label(role="hint")
        self.title, self.so_what = OwnTextBox("Title"), OwnTextBox("So what")
        for box in (self.title, self.so_what):
            box.edited.connect(self._write)
        self.previous = action(self, "Previous", lambda: self._step(-1), "PgUp", "Page Up")
        self.next = action(self, "Next", lambda: self._step(1), "PgDown", "Page Down")
        self._axes = action(self, "Figure's title and axes…", self.figure_wanted.emit)
        leafing = row(button(self.previous), button(self.next), self.place, STRETCH, button(self._axes))
        self.setLayout(column(self.preview, leafing, self.title, self.so_what))

    @property
    def page(self) -> Page | None:
        return next((page for page in self._pages if page.key == self._key), None)

    def show_pages(self, pages: Sequence[Page]) -> None:
        self._pages = list(pages)
        self._lay_out()

    def turn_to(self, key: PartKey) -> None:
        if key != self._key:
            self._key, self._number = key, 0
            self._lay_out()

    def _step(self, direction: int) -> None:
        """Through the slides of this page, and then on to the next page."""
        if 0 <= self._number + direction < len(self._slides):
            self._number += direction
            self._show()
        elif self._pages:
            index = self._pages.index(self.page) + direction if self.page else 0
            self._key, self._number = self._pages[index % len(self._pages)].key, min(direction, 0)
            self._lay_out()
            self.turned_to.emit(self._key)

    def _write(self) -> None:
        if page := self.page:
            words = SlideWords(self.title.text, self.so_what.text)
            self._pages[self._pages.index(page)] = replace(page, words=words)
            self.words_changed.emit(page.key, words)
            self._lay_out()

    def _lay_out(self) -> None:
        page = self.page
        self._slides = slides_of(page, self.frame, self._marking) if page else ()
        self._number = min(self._number, len(self._slides) - 1) % max(len(self._slides), 1)
        words, basis = (page.words, page.basis) if page else (SlideWords(), "")
        self.title.show_text(words.title, basis, page.usual_title if page else "")
        self.so_what.show_text(words.so_what, basis, "What this means for the commander, in one line")
        self.so_what.caption.setText(page.so_what_label if page else "So what")
        for box in (self.title, self.so_what):
            box.setEnabled(page is not None)
        self._axes.setEnabled(bool(page and page.figure))
        self._show()

    def _show(self) -> None:
        page = self.page
        self.preview.show_slide(self._slides[self._number] if self._slides else None, self.frame.whole)
        if page is None:
            self.place.setText("Tick it to see its slide." if self._pages else "")
            return
        within = f", slide {self._number + 1} of {len(self._slides)}" if len(self._slides) > 1 else ""
        self.place.setText(f"Page {self._pages.index(page) + 1} of {len(self._pages)}{within}")
