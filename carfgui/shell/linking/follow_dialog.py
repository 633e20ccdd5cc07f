"""Choosing the number that a field is to follow."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtWidgets import QLineEdit, QWidget

from carfgui.forms.number_picker import NumberPicker, Pick
from carfgui.widgets.controls import row
from carfgui.widgets.text import label, set_role
from engine.catalog import analysis_for
from engine.core.errors import FieldPath
from engine.core.numerals import read_typed, tidy
from engine.core.wording import exact
from engine.study.evaluator import Evaluator
from engine.study.graph import LinkGraph
from engine.study.links import NumberLink
from engine.study.model import Scenario, Study
from engine.study.numbers import StudyNumber, numbers_of


class _Followed(NamedTuple):
    source: Scenario
    what: str | StudyNumber
    """The key of a result, or an input."""
    value: float | None
    unit: str
    is_fraction: bool


class FollowDialog(NumberPicker):
    def __init__(self, parent: QWidget, study: Study, evaluator: Evaluator, field: StudyNumber) -> None:
        hint = "It will keep up with the number that you choose. Scenarios that depend on this one are not listed."
        super().__init__(parent, f"Make {field.place.label} follow…", hint, self._numbers)
        self._study, self._evaluator, self._field = study, evaluator, field
        self._has_own_factor = False
        self.factor = QLineEdit("1")
        self.factor.setMaximumWidth(90)
        self.factor.setAccessibleName("Times")
        self.factor.textEdited.connect(self._factor_typed)
        self.outcome = label(wrap=True)
        line = row(label("Times"), self.factor, self.outcome)
        line.setStretchFactor(self.outcome, 1)
        self.below.addLayout(line)

    @property
    def link(self) -> NumberLink:
        followed: _Followed = self.chosen
        follows: str | FieldPath = followed.what if isinstance(followed.what, str) else followed.what.path
        return NumberLink(followed.source.id, self._field.path, follows, tidy(read_typed(self.factor.text())))

    def show_choice(self) -> None:
        followed, place = self.chosen, self._field.place
        if followed and not self._has_own_factor:
            self.factor.setText(exact(self._usual_factor(followed)))
        try:
            factor, text = read_typed(self.factor.text()), ""
        except ValueError as error:
            factor, text = None, f"The factor {error}."
        if followed and factor is not None and followed.value is not None:
            value = followed.value * factor
            text = f"{place.label} will be {place.text(int(value + 0.5) if place.is_whole else value)}."
        self.outcome.setText(text)
        set_role(self.outcome, "error" if factor is None else "heading")
        self.choose.setEnabled(followed is not None and factor is not None)

    def _usual_factor(self, followed: _Followed) -> float:
        """Some fields hold a share as a fraction, and others as a percentage."""
        place = self._field.place
        if place.is_percent:
            return 0.01 if followed.unit.startswith("%") and not followed.is_fraction else 1
        return 100 if followed.is_fraction and place.unit.startswith("%") else 1

    def _factor_typed(self) -> None:
        self._has_own_factor = True
        self.show_choice()

    def _numbers(self, search: str) -> Iterator[Pick]:
        graph = LinkGraph(self._study.scenarios)
        for source in self._study.scenarios:
            if not graph.would_circle(source.id, self._field.scenario.id):
                yield from self._inputs_of(source, search)
                yield from self._results_of(source)

    def _inputs_of(self, source: Scenario, search: str) -> Iterator[Pick]:
        for number in numbers_of(self._study, source, search):
            place = number.place
            if place.value is not None and not place.is_column:
                followed = _Followed(source, number, place.value, place.unit, place.is_percent)
                yield Pick(source.name, place.label, "Input", place.text(place.value), followed)

    def _results_of(self, source: Scenario) -> Iterator[Pick]:
        outcome = self._evaluator.outcome(source)
        known = (
            {each.key: each for each in outcome.report.values}
            if outcome and outcome.report and outcome.is_finished
            else {}
        )
        for key, output in analysis_for(source.kind).result.outputs().items():
            value = known.get(key)
            number = value.value if value and isinstance(value.value, (int, float)) else None
            if output.is_number and (number is not None or not known):
                followed = _Followed(source, key, number, output.unit, value is not None and value.style.percent)
                yield Pick(source.name, output.label, "Result", value.text if value else "not yet run", followed)
