"""Keeping a scenario's name and notes true when its data come from a file, since both go on the slides."""

from collections.abc import Iterable
from dataclasses import replace

from carfgui.forms.editor import Origin
from engine.catalog import analysis_for
from engine.core.analysis import Preset
from engine.core.inputs import fields_of
from engine.core.raw import Raw
from engine.study.editing import without_links_into
from engine.study.model import Scenario, unused_name

_LEAD = "Imported from "


def with_origin(scenario: Scenario, origin: Origin, siblings: Iterable[Scenario]) -> Scenario:
    """What was said of data that are gone goes with them. The analyst's own words stay."""
    name, inputs, lines = scenario.name, scenario.inputs, scenario.notes.splitlines()
    if not origin.appended:
        presets = analysis_for(scenario.kind).presets
        outdated = {line for preset in presets for line in preset.notes.splitlines()}
        lines = [line for line in lines if line not in outdated and not line.startswith(_LEAD)]
        if preset := next((preset for preset in presets if preset.name == name), None):
            name, inputs = unused_name("Imported data", siblings), _without_facts_of(preset, scenario)
    lines = [line for line in lines if line != f"{_LEAD}{origin.name}."]
    return replace(scenario, name=name, inputs=inputs, notes="\n".join([*lines, f"{_LEAD}{origin.name}."]))


def _without_facts_of(preset: Preset, scenario: Scenario) -> Raw:
    """The scenario's inputs, less what the preset said of its own data and the analyst has not changed."""
    fields = fields_of(analysis_for(scenario.kind).inputs)
    facts = {name: value for name, value in preset.inputs.items() if fields[name].about.describes_the_data}
    return {name: value for name, value in scenario.inputs.items() if name not in facts or facts[name] != value}


def with_links_kept(scenario: Scenario, before: Scenario, origin: Origin) -> Scenario:
    """A newer file of the same data keeps the links into its tables. Other data in their place do not."""
    if origin.is_refresh:
        return scenario
    tables = {name: rows for name, rows in before.inputs.items() if isinstance(rows, list) and rows}
    replaced = [
        name for name, rows in tables.items() if not any(row is rows[0] for row in scenario.inputs.get(name) or ())
    ]
    return without_links_into(scenario, replaced)


def with_sources(scenario: Scenario, origin: Origin) -> Scenario:
    """The scenario remembers how its tables were read, and takes the other inputs that the file implies."""
    others = {table: source for table, source in scenario.sources.items() if table not in origin.sources}
    sources = others | {table: source for table, source in origin.sources.items() if source}
    return replace(scenario, inputs={**scenario.inputs, **origin.suggested}, sources=sources)
