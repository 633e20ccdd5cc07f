"""The scenarios of one kind: choosing, naming, ticking, copying, deleting and annotating them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QMenu, QPlainTextEdit, QSizePolicy, QWidget

from carfgui.shell.document import Document
from carfgui.widgets.controls import STRETCH, action, button, column, is_undo_shortcut, menu_button, row
from carfgui.widgets.text import label, tooltip, without_shortcut
from engine.catalog import analysis_for
from engine.core.analysis import Preset
from engine.core.raw import Raw
from engine.study.editing import without_scenario
from engine.study.model import Scenario, new_id, unused_name

_ROWS_SHOWN = 4
_ITEM_FLAGS = (
    Qt.ItemFlag.ItemIsEnabled
    | Qt.ItemFlag.ItemIsSelectable
    | Qt.ItemFlag.ItemIsEditable
    | Qt.ItemFlag.ItemIsUserCheckable
)


class _Notes(QPlainTextEdit):
    """A text area that leaves undo to the study's own history."""

    def event(self, event: QEvent, /) -> bool:
        return False if is_undo_shortcut(event) else super().event(event)


class ScenarioList(QWidget):
    chosen = Signal(str)
    """The id of the scenario to show."""

    def __init__(self, document: Document, inputs_of: Callable[[Preset, Scenario], Raw]) -> None:
        """`inputs_of` gives those of a new scenario, from its preset and the scenario on show."""
        super().__init__()
        self._inputs_of = inputs_of
        self._document = document
        self._scenarios: Sequence[Scenario] = ()
        self.list = QListWidget()
        self.list.setAccessibleName("Scenarios")
        self.list.setToolTip(tooltip("Tick a scenario to draw it with the one on show. Double-click to rename."))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(lambda index: self.chosen.emit(self._scenarios[index].id))
        self.list.itemChanged.connect(self._item_changed)
        self.notes = _Notes(placeholderText="Notes on this scenario", tabChangesFocus=True, undoRedoEnabled=False)
        self.notes.setAccessibleName("Notes")
        self.notes.textChanged.connect(self._notes_changed)
        for box in (self.list, self.notes):
            box.setFixedHeight(_ROWS_SHOWN * (self.fontMetrics().height() + 4) + 6)
            box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

        self.presets = QMenu(self)
        self.copy = action(self, "Copy", self._copy, tip="Make a copy to try a change on.")
        self.rename = action(self, "Rename", lambda: self.list.editItem(self.list.currentItem()))
        self.delete = action(self, "Delete", self._delete)
        buttons = menu_button("New", self.presets), *map(button, (self.copy, self.rename, self.delete))
        heading = row(label("Scenarios", "heading"), STRETCH, *buttons, spacing=3)
        self.setLayout(column(heading, row(self.list, self.notes), spacing=3))

    def show_scenarios(self, scenarios: Sequence[Scenario], current: Scenario) -> None:
        if not self._scenarios or self._scenarios[0].kind != current.kind:
            self._offer_presets(current.kind)
        self._scenarios = scenarios
        with QSignalBlocker(self.list), QSignalBlocker(self.notes):
            while self.list.count() > len(scenarios):
                self.list.takeItem(self.list.count() - 1)
            for index, scenario in enumerate(scenarios):
                item = self.list.item(index) or QListWidgetItem(self.list)
                item.setFlags(_ITEM_FLAGS)
                item.setText(scenario.name)
                item.setCheckState(Qt.CheckState.Checked if scenario.overlaid else Qt.CheckState.Unchecked)
                if scenario is current:
                    self.list.setCurrentRow(index)
            if self.notes.toPlainText() != current.notes:
                self.notes.setPlainText(current.notes)
        self.delete.setEnabled(self._document.study.find(current.id) is not None)

    def add_beside(self, scenario: Scenario, description: str) -> None:
        """Add a scenario that is to be compared with the one on show, and show it."""
        current, study = self._current, self._document.study
        compared = scenario.kind == current.kind
        study = study.with_scenario(replace(current, overlaid=current.overlaid or compared))
        name = unused_name(scenario.name, study.of_kind(scenario.kind))
        study = study.with_scenario(replace(scenario, name=name, overlaid=compared))
        self._document.change(study, description, scenario.id)
        self.chosen.emit(scenario.id)

    @property
    def _current(self) -> Scenario:
        return self._scenarios[self.list.currentRow()]

    def _offer_presets(self, kind: str) -> None:
        self.presets.clear()
        for preset in analysis_for(kind).presets:
            entry = self.presets.addAction(without_shortcut(preset.name))
            entry.triggered.connect(lambda _=False, preset=preset: self._add_preset(kind, preset))

    def _add_preset(self, kind: str, preset: Preset) -> None:
        name = unused_name(preset.name, self._document.study.of_kind(kind))
        scenario = Scenario(kind, name, self._inputs_of(preset, self._current), preset.notes)
        self._document.put(scenario, "add scenario")
        self.chosen.emit(scenario.id)

    def _copy(self) -> None:
        self.add_beside(replace(self._current, id=new_id(), name=f"{self._current.name} (copy)"), "copy scenario")

    def _delete(self) -> None:
        current = self._current
        self._document.change(without_scenario(self._document.study, current), "delete scenario", current.id)

    def _item_changed(self, item: QListWidgetItem) -> None:
        scenario = self._scenarios[self.list.row(item)]
        ticked = item.checkState() == Qt.CheckState.Checked
        if ticked != scenario.overlaid:
            self._document.put(replace(scenario, overlaid=ticked), "tick scenario" if ticked else "untick scenario")
            return
        others = [other for other in self._scenarios if other is not scenario]
        name = unused_name(item.text().strip() or scenario.name, others)
        with QSignalBlocker(self.list):
            item.setText(name)
        self._document.put(replace(scenario, name=name), "rename scenario")

    def _notes_changed(self) -> None:
        self._document.put(replace(self._current, notes=self.notes.toPlainText()), "change notes", gesture="notes")
