"""What can be done with any number of the scenario on show: link it, ask “what if”, or trace it."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from carfgui.forms.editor import FieldSource
from carfgui.shell.document import Document
from carfgui.shell.linking.follow_dialog import FollowDialog
from carfgui.shell.linking.trace_dialog import TraceDialog
from carfgui.widgets.text import without_shortcut
from engine.catalog import WHAT_IF, analysis_for
from engine.core.errors import FieldPath
from engine.core.report import Report
from engine.core.table import Value
from engine.core.wording import brief, shortened
from engine.study.delivery import fields_in
from engine.study.editing import with_link, without_link
from engine.study.evaluator import Evaluator
from engine.study.lineage import trace, what_it_follows
from engine.study.links import Link, LinkedInputs, NumberLink
from engine.study.model import Scenario, Study, unused_name
from engine.study.numbers import StudyNumber, at_its_source, number_at
from engine.what_if.presets import NOTE
from engine.what_if.suggestions import suggested

_MODE_ENTRIES = {
    "sweep": "Sweep: how does it change?",
    "goal": "Goal: what would it take?",
    "tornado": "Tornado: what matters most?",
    "uncertainty": "Uncertainty: how sure is it?",
}


class NumberMenus(QObject):
    """It is the `FieldGuide` of one tab's forms."""

    scenario_wanted = Signal(str)

    def __init__(self, parent: QWidget, document: Document, evaluator: Evaluator) -> None:
        super().__init__(parent)
        self._owner, self._document, self._evaluator = parent, document, evaluator
        self._scenario = Scenario("", "", {})
        self._linked = LinkedInputs({}, {}, ())
        self._sources: dict[int, FieldSource] = {}

    def turn_to(self, scenario: Scenario) -> None:
        self._scenario, self._sources = scenario, {}
        self._linked = LinkedInputs(fields_in(scenario), scenario.inputs, scenario.links)

    @property
    def links_without_a_field(self) -> list[Link]:
        """All but those of single numbers that stand in the form itself, each beside its source."""

        def has_a_field(link: Link) -> bool:
            number = number_at(self._study, self._scenario, link.to) if isinstance(link, NumberLink) else None
            is_in_a_row = number is None or any(isinstance(step, int) for step in number.place.path)
            return number is not None and not is_in_a_row and not number.place.spec.about.rare

        return [link for link in self._scenario.links if not has_a_field(link)]

    def source_of(self, path: FieldPath) -> FieldSource | None:
        if (link := self._linked.at(path)) is None:
            return None
        if id(link) not in self._sources:  # Every linked cell asks, each time that it is painted.
            study = self._document.study
            source = study.find(link.source)
            self._sources[id(link)] = FieldSource(source.name if source else "gone", what_it_follows(study, link))
        return self._sources[id(link)]

    def go_to_source(self, path: FieldPath) -> None:
        if link := self._linked.at(path):
            self.scenario_wanted.emit(link.source)

    def unlink(self, link: Link) -> None:
        self._document.put(without_link(self._scenario, link), "unlink")

    def add_field_entries(self, menu: QMenu, path: FieldPath) -> None:
        number = number_at(self._study, self._scenario, path)
        if link := self._linked.at(path):
            source = self.source_of(path)
            assert source is not None
            menu.addAction(without_shortcut(f"Go to “{brief(source.name)}”"), partial(self.go_to_source, path))
            menu.addAction(
                "Unlink" if isinstance(link, NumberLink) else "Unlink all that it sends", partial(self.unlink, link)
            )
        if number:
            menu.addAction("Follow another number…", partial(self._follow, number))
        if number and self._scenario.kind != WHAT_IF.kind:
            self._add_modes(menu.addMenu("What if…"), self.leading_value(), at_its_source(self._study, number))
        menu.addSeparator()

    def add_result_entries(self, menu: QMenu, value: Value | None, *, nested: bool = True) -> None:
        """For one result or, with None, for the leading one."""
        value = value or self.leading_value()
        modes = menu.addMenu("What if…") if nested else menu
        if value:
            modes.addAction(without_shortcut(shortened(f"About “{value.label}”", 60))).setEnabled(False)
        self._add_modes(modes, value, None)
        menu.addSeparator()
        menu.addAction("Where does this number come from?", partial(self.trace, value))

    def leading_value(self) -> Value | None:
        """The first number under the headline, if the results are current."""
        report, outputs = self._report(), analysis_for(self._scenario.kind).result.outputs()
        numbers = (each for each in report.values if each.prominent and each.value is not None) if report else ()
        return next((each for each in numbers if outputs[each.key].is_number), None)

    def trace(self, value: Value | None = None) -> None:
        value, name = value or self.leading_value(), self._scenario.name
        subject = f"{value.label} in “{name}” is {value.text}. It rests on:" if value else f"“{name}” rests on:"
        dialog = TraceDialog(self._owner, subject, trace(self._study, self._scenario))
        if dialog.exec():
            self.scenario_wanted.emit(dialog.scenario_id)
        dialog.deleteLater()

    @property
    def _study(self) -> Study:
        """With the scenario on show, which may be a worked example that has yet to join it."""
        study = self._document.study
        return study if study.find(self._scenario.id) else study.with_scenario(self._scenario)

    def _report(self) -> Report | None:
        outcome = self._evaluator.outcome(self._scenario)
        return outcome.report if outcome and outcome.is_finished else None

    def _add_modes(self, menu: QMenu, value: Value | None, number: StudyNumber | None) -> None:
        is_word = value is not None and not analysis_for(self._scenario.kind).result.outputs()[value.key].is_number
        for mode, text in _MODE_ENTRIES.items():
            entry = menu.addAction(text, partial(self._what_if, mode, value, number))
            entry.setEnabled(mode == "sweep" or not is_word)

    def _what_if(self, mode: str, value: Value | None, number: StudyNumber | None) -> None:
        study, key, now = self._study, value.key if value else "", value.value if value else None
        inputs = suggested(study, self._scenario, mode, key, [number] if number else [], now)
        name = unused_name(f"{mode.capitalize()} of {self._scenario.name}", study.of_kind(WHAT_IF.kind))
        what_if = Scenario(WHAT_IF.kind, name, inputs, NOTE)
        self._document.change(study.with_scenario(what_if), "ask what if", what_if.id)
        self.scenario_wanted.emit(what_if.id)

    def _follow(self, number: StudyNumber) -> None:
        dialog = FollowDialog(self._owner, self._study, self._evaluator, number)
        if dialog.exec():
            study = with_link(self._study, self._scenario, dialog.link)
            self._document.change(study, f"link {number.place.spec.about.label}", self._scenario.id)
        dialog.deleteLater()
