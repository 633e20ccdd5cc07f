"""A study as it is held in memory. It is immutable: a change makes a new one."""

import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.study.briefing import Briefing
from engine.study.links import Link
from engine.tables.options import ReadOptions


def new_id() -> str:
    """A random id of twelve hexadecimal digits."""
    return uuid.uuid4().hex[:12]


@dataclass(frozen=True)
class DataSource:
    """Where a table was last imported from, and how, so that a newer file can be read in the same way."""

    files: tuple[str, ...]
    """Their names, without the folder: a study travels."""
    choices: ReadOptions


@dataclass(frozen=True)
class Scenario:
    kind: str
    name: str
    inputs: Raw
    """As typed, so they may be unfinished or wrong."""
    notes: str = ""
    overlaid: bool = False
    """Ticked, to be drawn together with whichever scenario of its kind is on show."""
    id: str = field(default_factory=new_id)
    sources: Mapping[str, DataSource] = field(default_factory=dict)
    """By the name of the table, with the latest import last."""
    links: tuple[Link, ...] = ()
    """What some of its inputs follow. Those inputs hold the last values that arrived."""

    def with_note(self, *lines: str) -> "Scenario":
        return replace(self, notes="\n".join([self.notes.rstrip(), *lines]).lstrip()) if lines else self


@dataclass(frozen=True)
class Study:
    title: str = ""
    marking: str = ""
    """Such as UNCLASSIFIED. It is stamped on exports."""
    scenarios: tuple[Scenario, ...] = ()
    briefing: Briefing = field(default_factory=Briefing)
    measures: Measures = UNSTATED
    """Of every cost, weight and size in it."""

    def find(self, scenario_id: str) -> Scenario | None:
        return next((scenario for scenario in self.scenarios if scenario.id == scenario_id), None)

    def of_kind(self, kind: str) -> list[Scenario]:
        return [scenario for scenario in self.scenarios if scenario.kind == kind]

    def with_scenario(self, scenario: Scenario) -> "Study":
        """The scenario takes the place of the one with its id, or else comes last."""
        if self.find(scenario.id) is None:
            return replace(self, scenarios=(*self.scenarios, scenario))
        return replace(self, scenarios=tuple(scenario if old.id == scenario.id else old for old in self.scenarios))

    def without(self, scenario_id: str) -> "Study":
        others = tuple(old for old in self.scenarios if old.id != scenario_id)
        return replace(self, scenarios=others, briefing=self.briefing.without_words_on(scenario_id))


def unused_name(wanted: str, others: Iterable[Scenario]) -> str:
    """`wanted`, with a number after it if one of the others has that name."""
    taken = {scenario.name for scenario in others}
    if wanted not in taken:
        return wanted
    return next(name for number in count(2) if (name := f"{wanted} {number}") not in taken)
