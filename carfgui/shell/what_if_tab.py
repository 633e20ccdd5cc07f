"""The What if tab, whose examples are made from the study's own scenarios."""

from carfgui.shell.family_tab import FamilyTab
from engine.catalog import WHAT_IF
from engine.core.analysis import Preset
from engine.core.raw import Raw
from engine.study.model import Scenario
from engine.what_if.suggestions import suggested


class WhatIfTab(FamilyTab):
    @property
    def scenarios(self) -> list[Scenario]:
        """An example is made afresh if the scenario that it asks about is not in the study."""
        example, study = self.examples.get(WHAT_IF.kind), self._document.study
        if example and study.find(str(example.inputs.get("scenario"))) is None and self._subject(None):
            del self.examples[WHAT_IF.kind]
        return super().scenarios

    def inputs_of(self, preset: Preset, beside: Scenario | None = None) -> Raw:
        subject = self._subject(beside)
        return suggested(self._document.study, subject, preset.inputs["mode"]) if subject else preset.inputs

    def _subject(self, beside: Scenario | None) -> Scenario | None:
        """What the what-if `beside` asks about, or else the study's first scenario."""
        study = self._document.study
        first = next((each for each in study.scenarios if each.kind != WHAT_IF.kind), None)
        return (beside and study.find(str(beside.inputs.get("scenario")))) or first
