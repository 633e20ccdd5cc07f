"""The open study. Every change to it passes through here, and so every change can be undone."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from carfgui.forms.editor import Edit
from engine.core.errors import FieldPath
from engine.core.measures import Measures
from engine.core.raw import value_at, with_value
from engine.study.editing import with_edited
from engine.study.graph import sources_of
from engine.study.model import Scenario, Study


class Document(QObject):
    changed = Signal()
    replaced = Signal()
    """Another study has been opened. `changed` follows."""
    arrived = Signal(str)
    """Links have brought new inputs to a scenario of this kind. It is no step in the history, but follows the last."""
    revisited = Signal(str)
    """Undo or redo has changed the scenario with this id, which should now be shown."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.study = Study()
        self.path: Path | None = None
        self.history = QUndoStack(self)

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def name(self) -> str:
        return self.path.stem if self.path else self.study.title or "Untitled"

    def reset(self, study: Study, path: Path | None, *, modified: bool = False) -> None:
        self.study, self.path = study, path
        self.history.clear()
        if modified:
            self.history.resetClean()
        else:
            self.history.setClean()  # Clearing a history that is empty, as after a recovery, leaves it unsaved.
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()
        self.changed.emit()

    def change(self, study: Study, description: str, scenario_id: str = "", gesture: object = None) -> None:
        """Make `study` the open one, as a single step in the history."""
        if study != self.study:
            self.history.push(_StudyChange(self, description, scenario_id, gesture, self.study, study))

    def put(self, scenario: Scenario, description: str, gesture: object = None) -> None:
        self.change(with_edited(self.study, scenario), description, scenario.id, gesture)

    def put_imported(self, scenario: Scenario, stated: Measures, description: str) -> None:
        """The study takes the measures that the file stated, in the same step."""
        study = replace(with_edited(self.study, scenario), measures=self.study.measures.updated(stated))
        self.change(study, description, scenario.id)

    def take_arrival(self, arrived: Scenario) -> None:
        if scenario := self.study.find(arrived.id):
            self.study = self.study.with_scenario(replace(scenario, inputs=arrived.inputs, links=arrived.links))
            self.arrived.emit(scenario.kind)

    def edit(self, scenario: Scenario, edit: Edit) -> None:
        """Change one input. A scenario that is not yet in the study, such as a worked example, joins it."""
        old = value_at(scenario.inputs, edit.path)
        if old == edit.value:
            return
        is_followed = any(scenario.id in sources_of(each) for each in self.study.scenarios)
        if is_followed or sources_of(scenario) or self.study.find(scenario.id) is None:
            study = with_edited(
                self.study, replace(scenario, inputs=with_value(scenario.inputs, edit.path, edit.value))
            )
            self.history.push(
                _StudyChange(self, edit.description, scenario.id, edit.gesture, self.study, study, edit.path)
            )
        else:
            change = _InputChange(self, edit.description, scenario.id, edit.gesture, old, edit.value, edit.path)
            self.history.push(change)


class _Change(QUndoCommand):
    def __init__(
        self,
        document: Document,
        description: str,
        scenario_id: str,
        gesture: object,
        old: Any,
        new: Any,
        path: FieldPath = (),
    ) -> None:
        super().__init__(description.replace("&", "&&"))
        self.document, self.scenario_id, self.gesture = document, scenario_id, gesture
        self.old, self.new, self.path = old, new, path
        self._is_fresh = True

    def study_with(self, value: Any) -> Study:
        raise NotImplementedError

    def redo(self) -> None:
        self._apply(self.new)

    def undo(self) -> None:
        self._apply(self.old)

    def id(self) -> int:
        return -1 if self.gesture is None else 1

    def mergeWith(self, other: QUndoCommand, /) -> bool:
        if type(other) is type(self) and isinstance(other, _Change) and other._subject == self._subject:
            self.new = other.new
            return True
        return False

    @property
    def _subject(self) -> tuple[object, ...]:
        return self.gesture, self.scenario_id, self.path

    def _apply(self, value: Any) -> None:
        self.document.study = self.study_with(value)
        self.document.changed.emit()
        if not self._is_fresh:
            self.document.revisited.emit(self.scenario_id)
        self._is_fresh = False


class _StudyChange(_Change):
    """Keeps the study before and after, which share all that did not change."""

    def study_with(self, value: Study) -> Study:
        return value


class _InputChange(_Change):
    """Keeps only the value that changed, so that editing a cell does not keep a copy of a long table.

    It is for a scenario that no link touches, since an edit there changes nothing else.
    """

    def study_with(self, value: Any) -> Study:
        study = self.document.study
        scenario = study.find(self.scenario_id)
        assert scenario is not None
        return study.with_scenario(replace(scenario, inputs=with_value(scenario.inputs, self.path, value)))
