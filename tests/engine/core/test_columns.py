"""A table held by column accepts and refuses just what a list of rows does."""

from types import MappingProxyType
from typing import Annotated

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.core import columns
from engine.core.columns import ColumnCache, Columns
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import with_value
from engine.core.validation import validate
from tests.helpers import AWKWARD


class Part(Inputs):
    name: Annotated[str, About("Part")]
    code: Annotated[str | None, About("Code")] = None
    count: Annotated[int, About("Count", at_least=0, at_most=100)] = 1
    cost: Annotated[float | None, About("Cost", above=0)] = None
    vital: Annotated[bool, About("Vital")] = False


class ByRow(Inputs):
    parts: Annotated[list[Part], About("Parts", rows=(1, 4))]


class ByColumn(Inputs):
    parts: Annotated[Columns[Part], About("Parts", rows=(1, 4))]


ROWS = [{"name": "Pump", "cost": 2.5}, {"name": "Seal", "code": "007", "count": 3, "vital": True}]
CELLS = st.tuples(st.just("parts"), st.integers(0, 1), st.sampled_from([*Part.model_fields, "colour"]))
VALUES = st.sampled_from([value for value in AWKWARD if value != ""])


def outcome(model, raw, cache=None):
    try:
        return validate(model, raw, cache).model_dump(exclude_none=True)
    except InputError as error:
        return str(error), error.problems


@settings(max_examples=300)
@given(st.lists(st.tuples(CELLS, VALUES), max_size=4))
def test_after_any_edits_it_agrees_with_a_list_of_rows(edits):
    raw, cache = {"parts": ROWS}, ColumnCache()
    for path, value in edits:
        raw = with_value(raw, path, value)
        assert outcome(ByColumn, raw, cache) == outcome(ByColumn, raw) == outcome(ByRow, raw)


def test_so_it_does_for_tables_of_the_wrong_shape():
    for parts in (
        None,
        "text",
        [],
        ROWS * 3,
        [ROWS[0], 5],
        tuple(ROWS),
        [Part(name="Pump")],
        [MappingProxyType(ROWS[0])],
    ):
        assert outcome(ByColumn, {"parts": parts}) == outcome(ByRow, {"parts": parts})


def test_an_edit_checks_only_its_own_row_and_leaves_the_earlier_table_alone(monkeypatch):
    raw, cache, checked, check = {"parts": ROWS}, ColumnCache(), [], columns._checked_arrays
    before = validate(ByColumn, raw, cache).parts
    monkeypatch.setattr(columns, "_checked_arrays", lambda *given: checked.append(given[2]) or check(*given))
    assert validate(ByColumn, raw, cache).parts is before
    after = validate(ByColumn, with_value(raw, ("parts", 1, "count"), 9), cache).parts
    assert (checked, before.numbers("count").tolist(), after.numbers("count").tolist()) == ([[1]], [1, 3], [1, 9])
