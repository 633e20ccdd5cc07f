"""Choosing the scenario, the result and the sort of question."""

from typing import Any

from PySide6.QtCore import QSignalBlocker

from carfgui.forms.editor import Edit, Editor, Surroundings
from carfgui.forms.form import FormEditor
from carfgui.forms.single import SingleEditor
from carfgui.widgets.controls import Choice
from engine.catalog import analysis_for, entry_for
from engine.core.inputs import FieldSpec
from engine.core.wording import shortened, with_unit
from engine.study.graph import LinkGraph
from engine.what_if.inputs import MAX_VARIED_IN
from engine.what_if.suggestions import suggested


class WhatIfForm(FormEditor):
    def pass_on(self, child: Editor, step: str | int) -> None:
        self.adopt(child, step)
        child.edited.connect(lambda edit: self.edited.emit(self._completed(edit.under(step))))

    def _completed(self, edit: Edit) -> Edit:
        """Another scenario has other results and inputs, and another mode may take fewer inputs."""
        study = self._surroundings.study
        if edit.path == ("scenario",) and edit.value != self._raw.get("scenario"):
            if scenario := study.find(edit.value):
                mode = self._raw["mode"] if self._raw.get("mode") in MAX_VARIED_IN else "sweep"
                return Edit((), suggested(study, scenario, mode), edit.description)
        elif edit.path == ("mode",):
            vary = (self._raw.get("vary") or [])[: MAX_VARIED_IN[edit.value]]
            return Edit((), {**self._raw, "mode": edit.value, "vary": vary}, edit.description)
        return edit


class _StudyChoice(SingleEditor):
    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        self.box = Choice()
        super().__init__(spec, self.box)
        self._surroundings = surroundings
        self._offered: dict[str, str] = {}
        self.box.activated.connect(lambda: self.report(self.box.currentData()))

    def _choices(self) -> dict[str, str]:
        raise NotImplementedError

    def show_value(self, value: Any) -> None:
        if (choices := self._choices()) != self._offered:
            self._offered = choices
            with QSignalBlocker(self.box):
                self.box.clear()
                for key, text in choices.items():
                    self.box.addItem(shortened(text, 90), key)
        self.box.setCurrentIndex(list(choices).index(value) if value in choices else -1)


class ScenarioEditor(_StudyChoice):
    def _choices(self) -> dict[str, str]:
        study, own = self._surroundings.study, self._surroundings.scenario_id
        graph = LinkGraph(study.scenarios)
        others = (each for each in study.scenarios if not graph.would_circle(each.id, own))
        return {each.id: f"{each.name} ({entry_for(each.kind).family})" for each in others}


class ResultEditor(_StudyChoice):
    def _choices(self) -> dict[str, str]:
        study, inputs = self._surroundings.study, self._surroundings.inputs
        scenario = study.find(str(inputs.get("scenario")))
        outputs = analysis_for(scenario.kind).result.outputs() if scenario else {}
        return {
            key: with_unit(output.label, study.measures.of(output.measure) if output.measure else output.unit)
            for key, output in outputs.items()
            if output.is_number or inputs.get("mode") == "sweep" or key == inputs.get("result")
        }
