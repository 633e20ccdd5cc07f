"""The links of the scenario on show, above its form."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QWidget

from carfgui.widgets.controls import action, button, column, panel, row
from carfgui.widgets.text import label, tooltip
from engine.study.lineage import route_in_words, what_it_fills, what_it_follows
from engine.study.links import Link, RouteLink
from engine.study.model import Scenario, Study


class LinksBar(QWidget):
    source_wanted = Signal(object)
    unlink_wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._links: Sequence[Link] = ()
        self._lines: list[QWidget] = []
        self.texts: list[QLabel] = []
        self._stack = column(spacing=2)
        self.setLayout(self._stack)
        self.hide()

    def show_links(self, study: Study, scenario: Scenario, links: Sequence[Link]) -> None:
        self._links = links
        for index in range(len(self._lines), len(links)):
            self._add_line(index)
        for index, line in enumerate(self._lines):
            line.setVisible(index < len(links))
        for text, link in zip(self.texts, links, strict=False):
            text.setText(f"{what_it_fills(study, scenario, link)} ← {what_it_follows(study, link)}")
            text.setToolTip(tooltip(f"It brings {route_in_words(link)}." if isinstance(link, RouteLink) else ""))
        self.setVisible(bool(links))

    def _add_line(self, index: int) -> None:
        text = label(role="link", wrap=True)
        go = action(self, "Go there", lambda: self.source_wanted.emit(self._links[index]))
        tip = "The inputs keep their present values, and can then be changed."
        unlink = action(self, "Unlink", lambda: self.unlink_wanted.emit(self._links[index]), tip=tip)
        line = row(text, button(go), button(unlink), spacing=3)
        line.setStretchFactor(text, 1)
        self.texts.append(text)
        self._lines.append(panel(line))
        self._stack.addWidget(self._lines[-1])
