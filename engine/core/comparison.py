"""Several scenarios of one kind, side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.core.figure import Axis, Band, Bars, Figure, HeatMap, Line, Mark, Rule
from engine.core.report import Report
from engine.core.table import ROUNDED, Column, Table
from engine.core.wording import listed


class Compared(NamedTuple):
    name: str
    colour: int
    report: Report

    @property
    def label(self) -> str:
        return self.name if self.report.complete else f"{self.name} (partial)"


def can_overlay(figure: Figure) -> bool:
    """Names along an axis belong to one scenario, and a heat map leaves no room for another."""
    return not (figure.x.categories or figure.y.categories or any(isinstance(m, HeatMap) for m in figure.marks))


def overlay(figure: Figure, scenarios: Sequence[Compared]) -> Figure:
    """`figure` as each of the scenarios has it, in one frame with a colour for each scenario."""
    members = [
        (scenario, twin)
        for scenario in scenarios
        for twin in scenario.report.figures
        if twin.key == figure.key and can_overlay(twin) and twin.x.dates == figure.x.dates
    ]
    if len(members) < 2:
        return figure
    shared = [rule for rule in figure.marks if all(_has_reference(twin, rule) for _, twin in members)]
    own = [
        mark
        for scenario, twin in members
        for mark in _marks_of(
            scenario,
            [m for m in twin.marks if not any(_same_reference(m, rule) for rule in shared)],
            is_on_show=twin is figure,
        )
    ]
    return replace(
        figure,
        finding=f"{figure.title}: {listed(scenario.label for scenario, _ in members)} compared.",
        x=_common_axis([twin.x for _, twin in members]),
        y=_common_axis([twin.y for _, twin in members]),
        marks=[*own, *shared],
    )


def _has_reference(figure: Figure, rule: Mark) -> bool:
    return any(_same_reference(mark, rule) for mark in figure.marks)


def _same_reference(one: Mark, other: Mark) -> bool:
    """A grey rule that every scenario has in the same place, such as a target, is drawn once and stays grey."""
    are_rules = isinstance(one, Rule) and isinstance(other, Rule)
    return are_rules and one.colour is None and not one.detail and vars(one) == vars(other)


def _common_axis(axes: Sequence[Axis]) -> Axis:
    return replace(
        axes[0],
        label=" or ".join(dict.fromkeys(axis.label for axis in axes)),
        unit=" or ".join(dict.fromkeys(axis.unit for axis in axes if axis.unit)),
        include=[value for axis in axes for value in axis.include],
    )


def _marks_of(scenario: Compared, own: Sequence[Mark], *, is_on_show: bool) -> Iterator[Mark]:
    marks = [mark for mark in own if not mark.detail]
    named = [mark for mark in marks if mark.name and not isinstance(mark, Band)]
    for mark in marks:
        name = f"{scenario.label}: {mark.name}" if mark.name else ""
        index = named.index(mark) if mark in named else 0
        if named == [mark]:
            name = scenario.label
        pattern = scenario.colour if len(named) == 1 else index
        if isinstance(mark, Bars):  # Bars would hide one another.
            yield Line(name, mark.positions, mark.values, colour=scenario.colour, pattern=pattern)
        elif isinstance(mark, Line) and not is_on_show:  # A click can change only the scenario on show.
            yield replace(mark, name=name, colour=scenario.colour, pattern=pattern, picks=())
        else:
            yield replace(mark, name=name, colour=scenario.colour, pattern=pattern)


def comparison_table(scenarios: Sequence[Compared], *, key_figures_only: bool = False) -> Table:
    """Every named result, or only those that one of them puts before a commander, with a column for each scenario."""
    by_scenario = [{(v.key, v.label, v.unit): v for v in each.report.values} for each in scenarios]
    found = [(row, value) for values in by_scenario for row, value in values.items() if value.value is not None]
    key_rows = [row for row, value in found if value.prominent and not value.technical]
    rows = list(dict.fromkeys(key_rows if key_figures_only and key_rows else [row for row, _ in found]))
    columns = [
        Column("result", "Result", [label for _, label, _ in rows]),
        Column("unit", "Unit", [unit for _, _, unit in rows]),
    ]
    for index, (scenario, values) in enumerate(zip(scenarios, by_scenario, strict=True)):
        cells = [values[row].value if row in values else None for row in rows]
        styles = [values[row].style if row in values else ROUNDED for row in rows]
        columns.append(Column(f"scenario_{index + 1}", scenario.label, cells, style=styles))
    return Table("comparison", "Scenarios compared", columns)
