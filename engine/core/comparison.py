"""Several scenarios of one kind, side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.core.figure import Axis, Band, Bars, Figure, HeatMap, Line, Mark
from engine.core.report import Report
from engine.core.table import ROUNDED, Column, Table
from engine.core.wording import listed


class Compared(NamedTuple):
    name: str
    colour: int
    report: Report


def can_overlay(figure: Figure) -> bool:
    """Names along an axis belong to one scenario, and a heat map leaves no room for another."""
    return not (figure.x.categories or figure.y.categories or any(isinstance(m, HeatMap) for m in figure.marks))


def overlay(figure: Figure, scenarios: Sequence[Compared]) -> Figure:
    """`figure` as each of the scenarios has it, in one frame with a colour for each scenario."""
    members = [
        (scenario, twin)
        for scenario in scenarios
        for twin in scenario.report.figures
        if twin.key == figure.key and can_overlay(twin)
    ]
    if len(members) < 2:
        return figure
    return replace(
        figure,
        finding=f"{figure.title}: {listed(scenario.name for scenario, _ in members)} compared.",
        x=_common_axis([twin.x for _, twin in members]),
        y=_common_axis([twin.y for _, twin in members]),
        marks=[mark for scenario, twin in members for mark in _marks_of(scenario, twin)],
    )


def _common_axis(axes: Sequence[Axis]) -> Axis:
    return replace(
        axes[0],
        label=" or ".join(dict.fromkeys(axis.label for axis in axes)),
        unit=" or ".join(dict.fromkeys(axis.unit for axis in axes if axis.unit)),
        include=[value for axis in axes for value in axis.include],
    )


def _marks_of(scenario: Compared, figure: Figure) -> Iterator[Mark]:
    marks = [mark for mark in figure.marks if not mark.detail]
    named = [mark for mark in marks if mark.name and not isinstance(mark, Band)]
    for mark in marks:
        name = f"{scenario.name}: {mark.name}" if mark.name else ""
        place = named.index(mark) if mark in named else 0
        if named == [mark]:
            name = scenario.name
        pattern = scenario.colour if len(named) == 1 else place
        if isinstance(mark, Bars):  # Bars would hide one another.
            yield Line(name, mark.positions, mark.values, colour=scenario.colour, pattern=pattern)
        else:
            yield replace(mark, name=name, colour=scenario.colour, pattern=pattern)


def comparison_table(scenarios: Sequence[Compared]) -> Table:
    """Every named result, with a column for each scenario."""
    by_scenario = [{(v.key, v.label, v.unit): v for v in each.report.values} for each in scenarios]
    rows = list(dict.fromkeys(row for values in by_scenario for row in values if values[row].value is not None))
    columns = [
        Column("result", "Result", [label for _, label, _ in rows]),
        Column("unit", "Unit", [unit for _, _, unit in rows]),
    ]
    for place, (scenario, values) in enumerate(zip(scenarios, by_scenario, strict=True)):
        cells = [values[row].value if row in values else None for row in rows]
        styles = [values[row].style if row in values else ROUNDED for row in rows]
        columns.append(Column(f"scenario_{place + 1}", scenario.name, cells, style=styles))
    return Table("comparison", "Scenarios compared", columns)
