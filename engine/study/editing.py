"""Changes to a study that keep its links true: a link keeps its row when the table is sorted or the row renamed."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import compress, count
from operator import is_not
from typing import Any

from engine.catalog import WHAT_IF
from engine.core.errors import FieldPath, InputError
from engine.core.inputs import FieldSpec, Form
from engine.core.paths import EVERY_ROW, Fields, PathError, name_field, row_index, row_step
from engine.core.raw import Raw
from engine.study.delivery import fields_in
from engine.study.graph import LinkGraph
from engine.study.links import Link, NumberLink, RouteLink
from engine.study.model import Scenario, Study

_DELETED_ROW = "a deleted row"
"""Stands in a what-if's path, where the position would now lead to another row."""


def with_link(study: Study, receiver: Scenario, link: NumberLink) -> Study:
    """In place of any other link to that number. Raises InputError if the links would go round in a circle."""
    if LinkGraph(study.scenarios).would_circle(link.source, receiver.id):
        raise InputError("That would make the links go round in a circle.")
    others = (each for each in receiver.links if getattr(each, "to", None) != link.to)
    return study.with_scenario(replace(receiver, links=(*others, link)))


def without_link(scenario: Scenario, link: Link) -> Scenario:
    """Its inputs keep the last values that arrived."""
    return replace(scenario, links=tuple(each for each in scenario.links if each is not link))


def without_links_into(scenario: Scenario, tables: Collection[str]) -> Scenario:
    """For tables whose rows are all replaced. A link would put its own figures among the new ones."""

    def fills(link: Link) -> Iterable[object]:
        return link.to[:1] if isinstance(link, NumberLink) else link.filled

    return replace(
        scenario, links=tuple(link for link in scenario.links if not any(name in tables for name in fills(link)))
    )


def without_scenario(study: Study, gone: Scenario) -> Study:
    """Those that followed it keep the last values that arrived, and their notes say so."""
    for scenario in study.scenarios:
        if any(link.source == gone.id for link in scenario.links):
            links = tuple(link for link in scenario.links if link.source != gone.id)
            note = f"Some inputs followed “{gone.name}” until it was deleted."
            study = study.with_scenario(replace(scenario, links=links).with_note(note))
    return study.without(gone.id)


def with_edited(study: Study, edited: Scenario) -> Study:
    """The study with a scenario whose inputs have changed, and with every path into those kept on its row."""
    old = study.find(edited.id)
    study = study.with_scenario(edited)
    if old is None or old.inputs is edited.inputs:
        return study
    rows = _RowMoves(old, edited.inputs)
    for key in [scenario.id for scenario in study.scenarios]:
        scenario = study.find(key)
        assert scenario is not None
        if (kept := rows.kept_by(scenario)) is not scenario:
            study = study.with_scenario(replace(kept, inputs=scenario.inputs))
            is_circle = key == edited.id or LinkGraph(study.scenarios).would_circle(edited.id, key)
            study = study.with_scenario(kept) if is_circle else with_edited(study, kept)
    return study


class _RowMoves:
    """What one edit did to the rows of a scenario."""

    def __init__(self, old: Scenario, new_inputs: Raw) -> None:
        self._id, self._fields, self._old, self._new = old.id, fields_in(old), old.inputs, new_inputs

    def kept_by(self, scenario: Scenario) -> Scenario:
        """The scenario with its links, and a what-if's paths, following the edit. It is itself if none had to."""
        inputs, links, notes = scenario.inputs, [], []
        for link in scenario.links:
            if isinstance(link, NumberLink):
                kept = self._kept_number(scenario.id, link)
                links += [kept] if kept else []
                notes += [] if kept else ["A link was broken when its row was deleted."]
            else:
                link_now, inputs = self._kept_route(replace(scenario, inputs=inputs), link)
                links.append(link_now)
        if scenario.kind == WHAT_IF.kind:
            inputs = self._kept_what_if(inputs)
        if inputs is scenario.inputs and tuple(links) == scenario.links:
            return scenario
        return replace(scenario, inputs=inputs, links=tuple(links)).with_note(*notes[:1])

    def _path_now(self, path: FieldPath) -> FieldPath | None:
        return _moved(self._fields, self._old, self._new, path)

    def _kept_number(self, owner: str, link: NumberLink) -> Link | None:
        to = self._path_now(link.to) if owner == self._id else link.to
        is_followed = link.source == self._id and not isinstance(link.follows, str)
        follows = self._path_now(tuple(link.follows)) if is_followed else link.follows
        return None if to is None or follows is None else replace(link, to=to, follows=follows)

    def _kept_route(self, receiver: Scenario, link: RouteLink) -> tuple[RouteLink, Raw]:
        """A row that is renamed at either end stays paired. One that bore the sender's name for it takes the new."""
        inputs, filled = receiver.inputs, dict(link.filled)
        for old, new in self._renames() if self._id in (receiver.id, link.source) else ():
            for table, part in filled.items():
                if part and part.columns and receiver.id == self._id:
                    pairs = {new if own == old else own: sent for own, sent in part.rows.items()}
                    filled[table] = replace(part, rows=pairs)
                elif part and part.columns:
                    pairs = {own: new if sent == old else sent for own, sent in part.rows.items()}
                    filled[table] = replace(part, rows=pairs)
                    inputs = _with_row_renamed(fields_in(receiver), inputs, table, old, new, pairs)
        return replace(link, filled=filled), inputs

    def _kept_what_if(self, inputs: Raw) -> Raw:
        rows = list(inputs.get("vary") or ())
        for index, row in enumerate(rows):
            path = row.get("input")
            if (row.get("scenario") or inputs.get("scenario")) == self._id and isinstance(path, list):
                now = self._path_now(tuple(path))
                if now is None:
                    now = tuple(_DELETED_ROW if isinstance(step, int) else step for step in path)
                rows[index] = {**row, "input": list(now)}
        return inputs if rows == (inputs.get("vary") or []) else {**inputs, "vary": rows}

    def _renames(self) -> Iterator[tuple[str, str]]:
        """The old and the new text, where one cell of a table was changed and no other row has the old."""
        for table, spec in self._fields.items():
            before, after = self._old.get(table), self._new.get(table)
            if spec.is_table and before and after and (index := _only_change(before, after)) is not None:
                for name in (name for name, child in spec.children.items() if child.form is Form.TEXT):
                    old, new = before[index].get(name), after[index].get(name)
                    if old and new and not any(row.get(name) == old for row in after):
                        yield str(old), str(new)


def _with_row_renamed(fields: Fields, inputs: Raw, table: str, old: str, new: str, paired: Collection[str]) -> Raw:
    """With a paired row renamed, and the cells of other tables that refer to it. Its new name must be free."""
    name, rows = name_field(fields[table]), inputs.get(table) or ()
    is_paired = any(row.get(name) == old and str(row.get("code") or old) in paired for row in rows)
    if not is_paired or any(row.get(name) == new for row in rows):
        return inputs
    inputs = dict(inputs)
    for key, spec in fields.items():
        referring = [child.name for child in spec.children.values() if child.about.refers_to == table]
        for column in [name] if key == table else referring:
            if any(row.get(column) == old for row in inputs.get(key) or ()):
                inputs[key] = [{**row, column: new} if row.get(column) == old else row for row in inputs[key]]
    return inputs


def _only_change(before: Sequence[Raw], after: Sequence[Raw]) -> int | None:
    """The position of the one row that was changed in place."""
    if before is after or len(before) != len(after):
        return None
    changes = list(compress(count(), map(is_not, before, after)))
    return changes[0] if len(changes) == 1 else None


def _moved(fields: Fields, old: Any, new: Any, path: FieldPath) -> FieldPath | None:
    """Where a path leads after an edit, or None if its row has gone. One that led nowhere stays as it is."""
    if len(path) < 2 or path[0] not in fields or path[1] == EVERY_ROW:
        return path
    name, step = str(path[0]), path[1]
    spec, before, after = fields[name], (old or {}).get(name), (new or {}).get(name)
    if before is after:
        return path
    if spec.form is Form.SECTION:
        rest = _moved(spec.children, before, after, path[1:])
        return None if rest is None else (name, *rest)
    before, after = (rows if isinstance(rows, list) else [] for rows in (before, after))
    try:
        index = row_index(spec, before, step)
    except PathError:
        return path
    found = _row_now(spec, before, after, index)
    rest = None if found is None else _moved(spec.children, before[index], after[found], path[2:])
    if found is None or rest is None:
        return None
    return (name, found if isinstance(step, int) else row_step(spec, after, found), *rest)


def _row_now(table: FieldSpec, before: Sequence[Raw], after: Sequence[Raw], index: int) -> int | None:
    """The row itself if it was only moved. Else the one that it was edited into, or the one with its name."""
    row = before[index]
    if (index < len(after) and after[index] is row) or _only_change(before, after) == index:
        return index
    if (moved := next((place for place, each in enumerate(after) if each is row), None)) is not None:
        return moved
    if isinstance(name := row_step(table, before, index), str):
        try:
            return row_index(table, after, name)
        except PathError:
            return None
    is_overwritten = index < len(after) and not any(each is after[index] for each in before)
    return index if is_overwritten else None
