from typing import Annotated

import pytest

import engine
from engine.core import wording
from engine.core.inputs import About, Inputs
from engine.core.numerals import read_typed
from engine.core.raw import value_at, with_value
from tests.helpers import force, phase, refusal


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[("2.1", 2.1), ("2,1", 2.1), ("0,500", 0.5), ("1.500", 1.5), ("1,234.5", 1234.5), ("1.234,5", 1234.5)],
        *[("1 500", 1500), ("1,500,000", 1.5e6), ("$18 500", 18500), ("−3", -3), ("(4)", -4), ("12 %", 12)],
        *[("1e-3", 0.001), ("1/150", 1 / 150), (".5", 0.5), ("12,34,567", 1234567)],
    ],
)
def test_typed_numbers(text, number):
    assert read_typed(text) == number


@pytest.mark.parametrize("text", ["1,500", "abc", "nan", "inf", "1e999", "1/0", "1..2", "--1", "1 2", "."])
def test_unclear_or_wrong_numbers_are_refused_with_the_text(text):
    with pytest.raises(ValueError, match=f"‘{text}’"):
        read_typed(text)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"days": "soon"}, "Period (days) must be a number, not ‘soon’."),
        ({"days": True}, "Period (days) must be a number, not true or false."),
        ({"days": float("nan")}, "Period (days) must be a finite number, not ‘nan’."),
        ({"quantity": 2.5}, "Quantity in use (quantity) must be a whole number, not ‘2.5’."),
        ({"quantity": "1,500"}, "Quantity in use (quantity) is unclear as ‘1,500’: write 1500 or 1.5."),
        ({"confidence": 90}, "Confidence (confidence) must be below 100%, not 9,000%."),
        ({"dayz": 3}, "‘dayz’ is not an input here: use days."),
        ({"groups": 5}, "Groups (groups) must be a list, not ‘5’."),
        ({"groups": [5]}, "Group 1: This entry must be a set of named fields, not ‘5’."),
    ],
)
def test_a_refusal_names_the_field_and_what_would_do(change, message):
    assert refusal("carf", {**force((1, [phase(mttl=9)])), **change}) == message


def test_an_unknown_kind_lists_the_known_ones():
    assert "equipment-list" in refusal("crf", {})


def test_the_supported_interface():
    assert {"InputError", "Report", "kinds", "run"} <= set(engine.__all__)


def test_an_edit_leaves_the_old_inputs_alone():
    old = {"a": [{"b": 1}, {"b": 2}]}
    new = with_value(old, ("a", 0, "b"), None)
    assert new == {"a": [{}, {"b": 2}]}
    assert value_at(old, ("a", 0, "b")) == 1
    assert new["a"][1] is old["a"][1]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (29.247, "29.2"),
        (0.035, "0.0350"),
        (9.996, "10.0"),
        (123456.7, "123,457"),
        (2e-6, "0.00000200"),
        (2e-12, "2.00e-12"),
    ],
)
def test_rounding_for_display(value, text):
    assert wording.number(value) == text


def test_a_chance_short_of_certainty_never_reads_as_certain():
    assert [wording.percent(0.99999), wording.percent(1.0)] == ["over 99.9%", "100%"]


def test_a_changed_copy_of_one_row_leaves_what_the_others_were_given():
    class Crate(Inputs):
        name: Annotated[str, About("Name")]
        weight: Annotated[float, About("Weight")] = 1

    first, second, weighed = Crate(name="a"), Crate(name="b"), Crate(name="c", weight=1)
    copies = [first.model_copy(update={"weight": 5}, deep=deep) for deep in (False, True)]
    assert [row.model_dump(exclude_unset=True) for row in (first, second, weighed, *copies, Crate(name="d"))] == [
        {"name": "a"},
        {"name": "b"},
        {"name": "c", "weight": 1},
        {"name": "a", "weight": 5},
        {"name": "a", "weight": 5},
        {"name": "d"},
    ]
