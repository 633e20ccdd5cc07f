"""The study at a glance: every scenario, the links between them, and the questions that the program answers."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter

from carfgui.shell.document import Document
from carfgui.shell.overview.link_map import LinkMap
from carfgui.shell.overview.questions import CatalogList
from carfgui.shell.overview.scenario_table import ScenarioTable
from carfgui.shell.runner import Runner
from carfgui.widgets.controls import STRETCH, action, button, column, panel, row
from carfgui.widgets.find_bar import FindBar
from carfgui.widgets.full_window import Enlargeable
from carfgui.widgets.text import label

_MILLISECONDS_BETWEEN_UPDATES = 100
"""Many scenarios may finish at once."""


class Overview(QSplitter):
    scenario_wanted = Signal(str)
    kind_wanted = Signal(str)

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._document, self._evaluator = document, runner.evaluator
        self.map, self.table, self.questions = LinkMap(), ScenarioTable(), CatalogList()
        self.map.chosen.connect(self.scenario_wanted)
        self.table.chosen.connect(self.scenario_wanted)
        self.questions.chosen.connect(self.kind_wanted)
        self.run_all = action(self, "Run all that wait", self._run_all, tip="Searches, and runs that were cancelled.")

        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setWidget(self.map)
        key = label("A solid arrow is a Send to, a dashed one a single number, and a dotted one a what-if.", "hint")
        self.addWidget(panel(column(row(label("Links", "heading"), key, STRETCH), scroller, margin=8)))
        lower = QSplitter(childrenCollapsible=False)
        self.find_bar, frame = FindBar(self.table), Enlargeable()
        heading = row(
            label("Scenarios", "heading"), STRETCH, *map(button, (self.run_all, self.find_bar.open, frame.toggle))
        )
        frame.hold(panel(column(heading, self.find_bar, self.table, margin=8)))
        lower.addWidget(frame)
        lower.addWidget(panel(column(label("Questions that you can ask", "heading"), self.questions, margin=8)))
        lower.setSizes([900, 460])
        self.addWidget(lower)
        self.setSizes([300, 380])

        self._update = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_UPDATES)
        self._update.timeout.connect(self._show_outcomes)
        runner.updated.connect(lambda: None if self._update.isActive() else self._update.start())
        document.changed.connect(self.refresh)

    def refresh(self) -> None:
        """Run whatever is out of date, except searches."""
        if self.isVisible():
            for scenario in self._document.study.scenarios:
                self._evaluator.request(scenario)
            self._show_outcomes()

    def showEvent(self, event: QShowEvent, /) -> None:
        super().showEvent(event)
        self.refresh()

    def _run_all(self) -> None:
        for scenario in self._document.study.scenarios:
            self._evaluator.request(scenario, demanded=True)
        self._show_outcomes()

    def _show_outcomes(self) -> None:
        if self.isVisible():
            study = self._document.study
            outcomes = {scenario.id: self._evaluator.outcome(scenario) for scenario in study.scenarios}
            self.map.show_study(study, outcomes)
            self.table.show_study(study, outcomes)
            self.find_bar.rows_changed()
            self.run_all.setEnabled(
                any(each is None or each.awaits_run or each.cancelled for each in outcomes.values())
            )
