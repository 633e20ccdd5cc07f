"""Where a result can be sent, and how it arrives."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from engine.catalog import analysis_for, entry_for
from engine.core.inputs import Inputs
from engine.core.numerals import significant
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.table import plain
from engine.core.validation import validate
from engine.study.model import Scenario, Study, unused_name
from engine.tables.headers import simplified


@dataclass(frozen=True)
class Destination:
    menu: tuple[str, ...]
    """The submenus that lead to it, and last its own entry."""
    deliver: Callable[..., Scenario]
    """The scenario with the result in it, new or changed. Raises InputError if it cannot take the result."""
    question: type[Inputs] | None = None
    """What the analyst must say first. `deliver` then takes the answers."""


@dataclass(frozen=True)
class Sender:
    """A scenario of a study, with its current report."""

    study: Study
    scenario: Scenario
    report: Report

    def value(self, key: str) -> Any:
        return next(plain(value.value) for value in self.report.values if value.key == key)

    def rows(self, key: str) -> list[dict[str, Any]]:
        return next((table.to_records() for table in self.report.tables if table.key == key), [])

    @cached_property
    def inputs(self) -> Any:
        """Validated, with their defaults filled in."""
        return validate(analysis_for(self.scenario.kind).inputs, self.scenario.inputs)

    def new(self, kind: str, name: str, inputs: Raw, notes: str = "") -> Scenario:
        return Scenario(kind, unused_name(name, self.study.of_kind(kind)), inputs, notes)

    def receivers(self, kind: str, fresh: Scenario) -> Iterator[tuple[str, Scenario]]:
        """The study's scenarios of a kind and then a fresh one, each with its entry in a menu."""
        yield from ((each.name, each) for each in self.study.of_kind(kind))
        yield "A new scenario", fresh

    def signed(self, receiver: Scenario, inputs: Raw, what: str) -> Scenario:
        """The receiver with new inputs, and a note of what came from where."""
        origin = f"“{self.scenario.name}” ({entry_for(self.scenario.kind).family} tab)"
        note = f"From {origin}, {datetime.date.today().isoformat()}: {what}"
        return replace(receiver, inputs=inputs, notes=f"{receiver.notes.rstrip()}\n{note}".lstrip())


def sent(value: float | None) -> float | None:
    """A value rounded to the digits that are sent to another scenario. None stays None."""
    return None if value is None else significant(value)


def merged(row: Raw, changes: Raw) -> Raw:
    """A change to None clears the field."""
    return {name: value for name, value in (row | changes).items() if value is not None}


def spelling(name: str) -> str:
    """“Tanks” and “tank” are the same item."""
    return (simplified(name) or name).removesuffix("s")
