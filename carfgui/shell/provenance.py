"""Keeping a scenario's name and notes true when its data come from a file, since both go on the slides."""

from collections.abc import Iterable
from dataclasses import replace

from carfgui.forms.editor import Origin
from engine.catalog import analysis_for
from engine.study.model import Scenario, unused_name

_LEAD = "Imported from "


def with_origin(scenario: Scenario, origin: Origin, siblings: Iterable[Scenario]) -> Scenario:
    """What was said of data that are gone goes with them. The analyst's own words stay."""
    name, lines = scenario.name, scenario.notes.splitlines()
    if not origin.appended:
        presets = analysis_for(scenario.kind).presets
        outdated = {line for preset in presets for line in preset.notes.splitlines()}
        lines = [line for line in lines if line not in outdated and not line.startswith(_LEAD)]
        if any(name == preset.name for preset in presets):
            name = unused_name("Imported data", siblings)
    return replace(scenario, name=name, notes="\n".join([*lines, f"{_LEAD}{origin.name}."]))
