"""A table held by column accepts and refuses just what a list of rows does."""

import datetime
from types import MappingProxyType
from typing import Annotated, Literal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError, model_validator

from engine.core import columns
from engine.core.columns import ColumnCache, Columns
from engine.core.errors import FieldError, InputError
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
    fitted: Annotated[datetime.date | None, About("Fitted")] = None
    wear: Annotated[Literal["none", "timed"], About("Wear", choices={"none": "None", "timed": "Timed"})] = "none"
    life: Annotated[float | None, About("Life", above=0, when=("wear", ("timed",)))] = None

    @model_validator(mode="after")
    def _a_life_has_a_cost(self):
        if self.life is not None and self.cost is None:
            raise FieldError(("cost",), "is needed with a life")
        return self


class ByRow(Inputs):
    parts: Annotated[list[Part], About("Parts", rows=(1, 4))]


class ByColumn(Inputs):
    parts: Annotated[Columns[Part], About("Parts", rows=(1, 4))]


ROWS = [{"name": "Pump", "cost": 2.5}, {"name": "Seal", "code": "007", "count": 3, "vital": True}]
CELLS = st.tuples(st.just("parts"), st.integers(0, 1), st.sampled_from([*Part.model_fields, "colour"]))
VALUES = st.sampled_from([*(value for value in AWKWARD if value != ""), "timed", "timed", "1969-12-31", 3.5])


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


def test_a_rule_on_blank_numbers_is_held_in_every_row_of_a_long_table():
    rows = [{"name": "Pump", "wear": "timed", "life": 5, "cost": 1}] * 3000
    rows[1500], rows[2999] = {"name": "Seal", "wear": "timed"}, {"name": "Hose", "life": 2}
    for wrong_cells in ([], [(7, "cost")]):
        rows[7] = {"name": "Belt", "cost": -1 if wrong_cells else 1}
        with pytest.raises(ValidationError) as caught:
            Columns.of(Part, rows)
        assert [fault["loc"] for fault in caught.value.errors()] == [*wrong_cells, (1500,), (2999,)]


def test_dates_are_held_as_days():
    table = Columns.of(Part, [{"name": "Pump", "fitted": "2024-02-29"}, {"name": "Seal"}])
    assert table.dates("fitted").astype(str).tolist() == ["2024-02-29", "NaT"]


def test_so_it_does_for_tables_of_the_wrong_shape():
    for parts in (
        None,
        "text",
        [],
        ROWS * 3,
        [ROWS[0], 5],
        tuple(ROWS),
        dict(enumerate(ROWS)).values(),
        ROWS[0],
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


def test_a_table_of_several_blocks_keeps_its_order_and_its_faults_their_rows():
    rows = [{"name": str(row), "count": row % 100} for row in range(25_000)]
    table = Columns.of(Part, rows)
    assert (table.texts("name")[19_999:20_001], table.numbers("count").sum()) == (["19999", "20000"], 250 * 4950)
    rows[3], rows[10_000], rows[24_999] = {"name": "a", "count": -1}, {"name": "b", "wear": "timed"}, {}
    with pytest.raises(ValidationError) as caught:
        Columns.of(Part, rows)
    assert [fault["loc"][0] for fault in caught.value.errors()] == [3, 10_000, 24_999]
