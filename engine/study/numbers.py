"""The number fields of a study, for choosing one to follow or to vary."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from typing import NamedTuple

from engine.catalog import analysis_for
from engine.core.errors import FieldPath
from engine.core.inputs import FieldSpec, fields_of
from engine.core.paths import EVERY_ROW, PathError, Place, by_name, locate, name_field, numbers_in
from engine.core.raw import Raw, value_at
from engine.study.delivery import fields_in
from engine.study.graph import LinkGraph
from engine.study.links import Link, LinkedInputs, NumberLink
from engine.study.model import Scenario, Study

_MAX_ROWS_LISTED = 12


class StudyNumber(NamedTuple):
    """A number field, or a column, of one of a study's scenarios."""

    scenario: Scenario
    place: Place
    link: Link | None = None

    @property
    def path(self) -> FieldPath:
        """With its rows by name, as it is to be saved."""
        return by_name(fields_in(self.scenario), self.scenario.inputs, self.place.path)


def number_at(study: Study, scenario: Scenario, path: FieldPath) -> StudyNumber | None:
    fields = fields_of(analysis_for(scenario.kind).inputs, study.measures)
    try:
        place = locate(fields, scenario.inputs, path)
    except PathError:
        return None
    return StudyNumber(scenario, place, LinkedInputs(fields, scenario.inputs, scenario.links).at(place.path))


def numbers_of(study: Study, scenario: Scenario, search: str = "") -> Iterator[StudyNumber]:
    """The numbers that a scenario uses or could use. Of a long table, only the rows most like the search are listed."""
    fields = fields_of(analysis_for(scenario.kind).inputs, study.measures)
    linked, words = LinkedInputs(fields, scenario.inputs, scenario.links), search.casefold().split()

    def rows_to_list(table: FieldSpec, rows: Sequence[Raw]) -> Sequence[int]:
        if not words or len(rows) <= _MAX_ROWS_LISTED:
            return range(min(len(rows), _MAX_ROWS_LISTED))
        name = name_field(table)
        names = [
            str(row.get(name) or f"{table.about.row_name} {index + 1:,}").casefold() for index, row in enumerate(rows)
        ]
        likeness = [sum(word in each for word in words) for each in names]
        return nlargest(_MAX_ROWS_LISTED, range(len(rows)), key=likeness.__getitem__)

    for path in numbers_in(fields, scenario.inputs, rows_to_list):
        place = locate(fields, scenario.inputs, path)
        if place.is_column:
            yield StudyNumber(scenario, place, linked.at(tuple(0 if step == EVERY_ROW else step for step in path)))
        elif not any(isinstance(step, int) for step in path) or value_at(scenario.inputs, path) is not None:
            yield StudyNumber(scenario, place, linked.at(path))


def feeding(study: Study, scenario: Scenario) -> list[Scenario]:
    """The scenario, and then all that it depends on, the nearest first."""
    chain = LinkGraph(study.with_scenario(scenario).scenarios).chain_to(scenario.id)[:-1]
    return [scenario, *filter(None, map(study.find, reversed(chain)))]


def at_its_source(study: Study, number: StudyNumber) -> StudyNumber:
    """A field that only repeats another is varied where it is typed, so that all who follow it move together."""
    for _ in study.scenarios:
        link = number.link
        if not isinstance(link, NumberLink) or isinstance(link.follows, str) or link.factor != 1:
            break
        source = study.find(link.source)
        number = (source and number_at(study, source, link.follows)) or number._replace(link=None)
    return number
