"""Where a scenario's numbers come from: back through its links, to what was typed or imported."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from engine.catalog import WHAT_IF, analysis_for
from engine.core.errors import FieldPath
from engine.core.inputs import FieldSpec, Form, applies, fields_of
from engine.core.paths import Fields, PathError, locate, locate_any
from engine.core.raw import Raw, to_text, value_at
from engine.core.table import Column, Table
from engine.core.wording import counted, given, listed, quoted
from engine.study.graph import sources_of
from engine.study.links import Link, LinkedInputs, NumberLink, RouteLink
from engine.study.model import Scenario, Study
from engine.transfers.routes import route_for

TYPED, BY_DEFAULT = "Typed", "The default"
_MAX_ROWS_SPELT_OUT = 3
"""A longer table is one step."""


@dataclass(frozen=True)
class Step:
    """One input, or all that one route fills."""

    scenario: Scenario
    what: str
    value: str
    origin: str
    steps: Sequence["Step"] = ()
    """Where that in turn comes from."""


def trace(study: Study, scenario: Scenario) -> list[Step]:
    """Every input of a scenario, linked ones first. A scenario that feeds it twice is spelt out the first time."""
    return _Tracer(study).all_inputs(scenario)


def lineage_table(study: Study, scenario: Scenario) -> Table:
    """The trace, scenario by scenario, with the single values that were typed in each on one row."""
    by_scenario: dict[str, dict[tuple[str, ...], Step]] = {}
    waiting = trace(study, scenario)
    for step in waiting:
        by_scenario.setdefault(step.scenario.id, {})[step.what, step.origin] = step
        waiting += step.steps
    rows = []
    for steps in by_scenario.values():
        ordered = sorted(steps.values(), key=lambda step: (step.origin == BY_DEFAULT, step.origin == TYPED))
        for (name, origin), same in groupby(ordered, lambda step: (step.scenario.name, step.origin)):
            inputs = "; ".join(f"{step.what}: {step.value}" if step.value else step.what for step in same)
            rows.append((name, inputs, origin))
    names, inputs_, origins = zip(*rows, strict=True) if rows else ((), (), ())
    columns = [Column("scenario", "Scenario", names), Column("inputs", "Inputs", inputs_)]
    return Table("lineage", "Where the numbers come from", [*columns, Column("origin", "From", origins)])


def what_it_fills(study: Study, scenario: Scenario, link: Link) -> str:
    """Such as "Quantity in use", or "Items (6 rows)"."""
    fields = _fields(study, scenario)
    if isinstance(link, NumberLink):
        return _label(fields, scenario.inputs, link.to)
    names = (
        fields[name].about.label.removeprefix("Or as ").capitalize()
        if part is None
        else _rows_in_words(fields[name], part)
        for name, part in link.filled.items()
        if name in fields and scenario.inputs.get(name) is not None
    )
    return listed(names) or "Inputs"


def what_it_follows(study: Study, link: Link) -> str:
    """Such as "Quantity in use of “Baseline”, times 0.5"."""
    if (source := study.find(link.source)) is None:
        return "a scenario that is no longer in the study"
    if isinstance(link, RouteLink):
        return f"“{source.name}”"
    if isinstance(link.follows, str):
        output = analysis_for(source.kind).result.outputs().get(link.follows)
        label = output.label if output else quoted(link.follows)
    else:
        label = _label(_fields(study, source), source.inputs, link.follows)
    return f"{label} of “{source.name}”" + ("" if link.factor == 1 else f", times {given(link.factor)}")


def route_in_words(link: RouteLink) -> str:
    """What arrives, with the analyst's answers."""
    route = route_for(link.route)
    asked = fields_of(route.options)
    answers = [
        f"{asked[name].caption}: {to_text(asked[name], value)}"
        for name, value in link.options.items()
        if name in asked and name not in ("item", "add")
    ]
    return route.meaning + (f" ({'; '.join(answers)})" if answers else "")


def _rows_in_words(table: FieldSpec, part: Any) -> str:
    if not part.columns:
        return table.about.label
    return f"{table.about.label} ({next(iter(part.rows)) if len(part.rows) == 1 else counted(len(part.rows), 'row')})"


def _fields(study: Study, scenario: Scenario) -> Fields:
    return fields_of(analysis_for(scenario.kind).inputs, study.measures)


def _label(fields: Fields, inputs: Raw, path: FieldPath) -> str:
    try:
        return locate_any(fields, inputs, path).label
    except PathError:
        return quoted(", ".join(map(str, path)))


class _Tracer:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._spelt_out: set[str] = set()

    def all_inputs(self, scenario: Scenario) -> list[Step]:
        if scenario.id in self._spelt_out:
            return []
        self._spelt_out.add(scenario.id)
        steps = [self._linked(scenario, link) for link in scenario.links]
        if scenario.kind == WHAT_IF.kind:
            for asked in filter(None, map(self._study.find, sources_of(scenario)[-1:])):
                steps.append(Step(scenario, "Every point", "", f"A run of “{asked.name}”", self.all_inputs(asked)))
            return steps
        fields = _fields(self._study, scenario)
        linked = LinkedInputs(fields, scenario.inputs, scenario.links)
        own = ((path, spec) for path, spec in _inputs_in_use(fields, scenario.inputs, ()) if not linked.at(path))
        return [*steps, *(self._own(scenario, path, spec) for path, spec in own)]

    def _linked(self, scenario: Scenario, link: Link, seen: frozenset[str] = frozenset()) -> Step:
        source, what = self._study.find(link.source), what_it_fills(self._study, scenario, link)
        origin, value, steps = f"Follows {what_it_follows(self._study, link)}", "", []
        if isinstance(link, RouteLink):
            origin += f": {route_in_words(link)}"
        else:
            value = self._value(scenario, link.to)
        if source and isinstance(link, NumberLink) and not isinstance(link.follows, str):
            steps = [] if source.id in seen else list(self._one_input(source, link.follows, seen | {scenario.id}))
        elif source:
            steps = self.all_inputs(source)
        return Step(scenario, what, value, origin, steps)

    def _one_input(self, scenario: Scenario, path: FieldPath, seen: frozenset[str]) -> Iterator[Step]:
        fields = _fields(self._study, scenario)
        try:
            place = locate(fields, scenario.inputs, path)
        except PathError:
            return
        link = LinkedInputs(fields, scenario.inputs, scenario.links).at(place.path)
        if not place.is_column:
            yield self._linked(scenario, link, seen) if link else self._own(scenario, place.path, place.spec)

    def _own(self, scenario: Scenario, path: FieldPath, spec: FieldSpec) -> Step:
        value, file = value_at(scenario.inputs, path), scenario.sources.get(str(path[0]))
        origin = BY_DEFAULT if value is None else f"Imported from {listed(file.files)}" if file else TYPED
        label = _label(_fields(self._study, scenario), scenario.inputs, path)
        if not isinstance(value, list):
            return Step(
                scenario, label, self._value(scenario, path) if spec.is_numeric else to_text(spec, value), origin
            )
        if any(isinstance(link, RouteLink) and path[0] in link.filled for link in scenario.links):
            return Step(scenario, f"The rest of {label}", "", origin)
        return Step(scenario, label, counted(len(value), spec.about.row_name), origin)

    def _value(self, scenario: Scenario, path: FieldPath) -> str:
        try:
            place = locate(_fields(self._study, scenario), scenario.inputs, path)
        except PathError:
            return ""
        return place.text(place.value)


def _inputs_in_use(fields: Fields, raw: Raw, above: FieldPath) -> Iterator[tuple[FieldPath, FieldSpec]]:
    """What was given, and the defaults that a form shows. Names are left out, and what goes without saying in a row."""
    for name, declared in fields.items():
        value: Any = raw.get(name)
        spec, path = declared.holding(value), (*above, name)
        if not applies(spec, fields, raw) or spec.form is Form.TEXT or value == []:
            continue
        if above and (value == spec.default or (spec.about.day_zero and value == 0)):
            continue
        if spec.form is Form.SECTION:
            yield from _inputs_in_use(spec.children, value or {}, path)
        elif spec.form is Form.ROWS and value and len(value) <= _MAX_ROWS_SPELT_OUT:
            for index, row in enumerate(value):
                yield from _inputs_in_use(spec.children, row, (*path, index))
        elif value is not None or (spec.is_numeric and spec.default and not spec.about.rare and not above):
            yield path, spec
