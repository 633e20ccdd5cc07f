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
    lines = [line for line in lines if line != f"{_LEAD}{origin.name}."]
    return replace(scenario, name=name, notes="\n".join([*lines, f"{_LEAD}{origin.name}."]))


def with_sources(scenario: Scenario, origin: Origin) -> Scenario:
    """The scenario remembers how its tables were read, and takes the other inputs that the file implies."""
    others = {table: source for table, source in scenario.sources.items() if table not in origin.sources}
    sources = others | {table: source for table, source in origin.sources.items() if source}
    return replace(scenario, inputs={**scenario.inputs, **origin.suggested}, sources=sources)
