"""A report: everything that an analysis has to say, as plain data."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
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
    follow_ups: Sequence[FollowUp] = ()
    briefed: Sequence[str] = ()
    """What a briefing shows unless the analyst chooses, such as "figure:losses". If empty, the first of each sort."""
    inputs: Raw = field(default_factory=dict, repr=False)
    """What it was computed from. `Analysis.run` fills in this, and the two below."""
    measures: Measures = UNSTATED
    complete: bool = True

    def to_dict(self) -> dict[str, Any]:
        """The report as strict JSON data, with None for a value that does not exist."""
        return {
            "kind": self.kind,
            "headline": self.headline,
            "values": {value.key: plain(value.value) for value in self.values},
            "tables": {table.key: table.to_records() for table in self.tables},
            "warnings": list(self.warnings),
            "method": self.method.text,
        }


def values_of(
    result: Result, measures: Measures, styles: Mapping[str, Style], prominent: Collection[str]
) -> list[Value]:
    """Every declared output of a result, as a report shows it. One that does not exist is never prominent."""
    values = []
    for key, declared in result.outputs().items():
        value = getattr(result, key)
        unit = measures.of(declared.measure) if declared.measure else declared.unit
        is_prominent = key in prominent and value is not None
        values.append(Value(key, declared.label, value, unit, styles.get(key, ROUNDED), prominent=is_prominent))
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
