"""A report: everything that an analysis has to say, as plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any

from engine.core.figure import Figure
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.core.result import Result
from engine.core.table import ROUNDED, Column, Style, Table, Value, plain


@dataclass(frozen=True)
class Method:
    """What an analyst needs to defend the numbers."""

    summary: str
    assumptions: Sequence[str]
    citations: Sequence[str]

    @property
    def text(self) -> str:
        assumptions = "\n".join(f"• {assumption}" for assumption in self.assumptions)
        sources = "\n".join(f"• {citation}" for citation in self.citations)
        return f"{self.summary}\n\nAssumptions\n{assumptions}\n\nSources\n{sources}"


def in_quarterly(authors: str, title: str) -> str:
    """A citation from the one issue of a journal on which several families draw."""
    return f"{authors} (1982), {title}, Naval Research Logistics Quarterly 29(4)."


@dataclass(frozen=True)
class FollowUp:
    """A natural next step, offered as a button that adds this scenario to the study."""

    label: str
    kind: str
    name: str
    inputs: Raw
    route: str = ""
    """The Send to that brings the same figures and keeps them up to date, if there is one."""


@dataclass(frozen=True)
class Amendment:
    """A natural next step, offered as a button that sets some inputs of the scenario on show."""

    label: str
    changes: Raw


@dataclass(frozen=True)
class Decision:
    """What a report recommends, with which a briefing's summary leads. The headline gives the reason."""

    action: str
    """An order, with no full stop: "Buy 27 spares"."""
    cost: str = ""
    """With its currency, if there is one to give."""
    falls_short: bool = False
    """It is the best that the money allows, and still does not meet the need."""
    is_a_first_step: bool = False
    """It gives way to the decision of any scenario that builds on this one, as a war reserve does on a list."""


class Aside(str):
    """A warning that cannot change a decision. A briefing keeps it for the backup, and puts all others on the slide."""

    __slots__ = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Report:
    """The result of one analysis. `to_dict` is its supported interface."""

    kind: str
    headline: str
    """One sentence, in the analyst's words."""
    values: Sequence[Value]
    tables: Sequence[Table]
    figures: Sequence[Figure]
    warnings: Sequence[str]
    method: Method
    decision: Decision | None = None
    """None for a forecast or a test, and for a plan that is not to be acted on."""
    follow_ups: Sequence[FollowUp] = ()
    amendments: Sequence[Amendment] = ()
    briefed: Sequence[str] = ()
    """What a briefing shows unless the analyst chooses, such as "figure:losses". If empty, the first of each sort."""
    extent: str = ""
    """How far an unfinished run has got, such as "250 of 1,000 replications", if its findings may yet change."""
    inputs: Raw = field(default_factory=dict, repr=False)
    """What it was computed from. The `Analysis` fills in this, and the two below."""
    measures: Measures = UNSTATED
    complete: bool = True
    inputs_in_words: Raw | None = None
    """What an export shows in place of the inputs, where those hold ids that would mean nothing to a reader."""
    lineage: Table | None = None
    """Where its inputs come from, if some follow other scenarios. The study's evaluator fills this in."""

    def to_dict(self) -> dict[str, Any]:
        """The report as strict JSON data, with None for a value that does not exist."""
        return {
            "kind": self.kind,
            "headline": self.headline,
            "values": {value.key: plain(value.value) for value in self.values},
            "tables": {table.key: table.to_records() for table in self.tables},
            "warnings": list(map(str, self.warnings)),
            "method": self.method.text,
        }


def labelled_partial(report: Report, extent: str) -> Report:
    """The report with a label on its headline, and on every figure's finding, since a figure may be copied alone."""
    label = f"Partial ({extent})."
    figures = [replace(figure, finding=f"{label} {figure.finding}") for figure in report.figures]
    return replace(report, headline=f"{label} {report.headline}", figures=figures)


@dataclass(frozen=True)
class Display:
    """How a report shows one output, where the declaration does not say it all."""

    style: Style = ROUNDED
    _: KW_ONLY
    label: str | None = None
    """In place of the declared label, to name this scenario's day or side."""
    unit: str | None = None
    prominent: bool = False
    """It stands under the headline, if it exists..."""
    even_if_none: bool = False
    """...or even if it does not, where "none" is itself a finding."""
    technical: bool = False
    """It is for the analyst, and stays off a briefing's slides even if it is prominent."""


FOR_THE_ANALYST = Display(prominent=True, technical=True)


def values_of(result: Result, displays: Mapping[str, Display], measures: Measures = UNSTATED) -> list[Value]:
    """Every declared output of a result, in order, as a report shows it."""
    outputs = result.outputs()
    if unknown := displays.keys() - outputs.keys():
        raise KeyError(f"{type(result).__name__} has no output {min(unknown)!r}")
    values = []
    for key, declared in outputs.items():
        value, display = getattr(result, key), displays.get(key, Display())
        unit = measures.of(declared.measure) if declared.measure else declared.unit
        unit = unit if display.unit is None else display.unit
        is_prominent = display.prominent and (value is not None or display.even_if_none)
        label = display.label or declared.label
        values.append(
            Value(key, label, value, unit, display.style, prominent=is_prominent, technical=display.technical)
        )
    return values


def values_table(report: Report) -> Table:
    """A report's named values that exist, one to a row."""
    values = [value for value in report.values if value.value is not None]
    return Table(
        "results",
        "All results",
        [
            Column("result", "Result", [value.label for value in values]),
            Column("value", "Value", [value.value for value in values], style=[v.style for v in values]),
            Column("unit", "Unit", [value.unit for value in values]),
        ],
    )
