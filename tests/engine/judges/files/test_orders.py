import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.judges.files import orders


@pytest.mark.parametrize("text", ["41 40=42 13", " 41, 40 = 42; 13 ", "41 > 40=42 > 13=", '=41 "40"=42 "13'])
def test_ways_to_write_an_order(text):
    assert orders.read_order(text) == [["41"], ["40", "42"], ["13"]]


@given(st.lists(st.lists(st.text('ab ="', min_size=1), min_size=1)))
def test_any_codes_survive_being_written(order):
    assert orders.read_order(orders.written(order)) == order


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda order: orders.moved(order, "D", -1), "A D B=C"),
        (lambda order: orders.moved(order, "C", -1), "A C B D"),
        (lambda order: orders.moved(order, "B", 1), "A C B D"),
        (lambda order: orders.moved(order, "A", 1), "B=C A D"),
        (lambda order: orders.moved(order, "A", -1), "A B=C D"),
        (lambda order: orders.moved(order, "D", 1), "A B=C D"),
        (lambda order: orders.tie_toggled(order, "D"), "A B=C=D"),
        (lambda order: orders.tie_toggled(order, "C"), "A B C D"),
        (lambda order: orders.placed(order, "A", 2, tied=True), "B=C D=A"),
        (lambda order: orders.without(order, "A"), "B=C D"),
    ],
)
def test_rearranging(change, expected):
    assert change(orders.read_order("A B=C D")) == orders.read_order(expected)
