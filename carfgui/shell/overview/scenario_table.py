"""Every scenario of the study, with its state and its headline."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from carfgui.shell.states import notice_of, state_of
from carfgui.widgets.text import tooltip
from engine.catalog import entry_for
from engine.study.graph import LinkGraph
from engine.study.job import Outcome
from engine.study.model import Study

_WIDTHS = {"Scenario": 170, "State": 100, "Headline": 500}


class ScenarioTable(QTableWidget):
    """Each scenario comes after those that it depends on."""

    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(0, len(_WIDTHS))
        self._ids: list[str] = []
        self.setAccessibleName("Scenarios")
        self.setHorizontalHeaderLabels(list(_WIDTHS))
        for index, width in enumerate(_WIDTHS.values()):
            self.setColumnWidth(index, width)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.cellActivated.connect(lambda index: self.chosen.emit(self._ids[index]))

    def show_study(self, study: Study, outcomes: Mapping[str, Outcome | None]) -> None:
        self._ids, by_id = LinkGraph(study.scenarios).order, {scenario.id: scenario for scenario in study.scenarios}
        self.setRowCount(len(self._ids))
        for index, key in enumerate(self._ids):
            texts = by_id[key].name, state_of(outcomes[key]), _headline(outcomes[key])
            tips = entry_for(by_id[key].kind).question, "", ""
            for place, (text, tip) in enumerate(zip(texts, tips, strict=True)):
                if (item := self.item(index, place)) is None or item.text() != text:
                    item = QTableWidgetItem(text)
                    item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
                    item.setToolTip(tooltip(tip))
                    self.setItem(index, place, item)
        self.resizeRowsToContents()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        super().resizeEvent(event)
        self.resizeRowsToContents()


def _headline(outcome: Outcome | None) -> str:
    if outcome is None or outcome.running:
        return ""
    if outcome.report is None:
        return notice_of(outcome)
    warnings = len(outcome.report.warnings)
    return outcome.report.headline[:600] + (f"  ⚠ {warnings}" if warnings else "")
