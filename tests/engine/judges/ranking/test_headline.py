"""The headline calls an item highest only if the panel can tell, and gives any fault of the scale first."""

import numpy as np
import pytest

import engine
from tests.engine.judges.panels import anchors, panel, warnings


def headline(inputs):
    return engine.run("judges", inputs).headline


def test_a_majority_of_one_is_only_a_leaning():
    inputs = panel(*["A B C"] * 10, *["B A C"] * 9, "A C B", "C B A", "A B C")
    assert headline(inputs).startswith("22 judges cannot tell which of 2 items is highest, but lean to A.")


def test_a_clear_majority_is_a_finding():
    inputs = panel(*["A B C"] * 18, "B A C", "A C B", "C A B")
    assert headline(inputs) == "21 judges put A highest, and C lowest."


def test_three_judges_are_too_few_to_be_sure():
    """Tossed coins would all agree on a pair's order one time in eight."""
    assert "too few to be sure" in headline(panel("A B C", "A C B", "A B C"))


@pytest.mark.parametrize(
    ("inputs", "fault"),
    [
        (panel(*["A B C D E F"] * 8, *["F E D C B A"] * 7), "The panel is split into two opposed camps."),
        (panel(*["A B C"] * 12), "The answers give no scale."),
        (panel(*["A B C"] * 12, *["A C B"] * 3), "The scale leaves out 1 of the 3 items."),
        (panel(*["A B C"] * 12, "B A C", "A C B", anchors=anchors(A=1, C=2)), "The anchors give no values to quote."),
    ],
)
def test_a_fault_of_the_scale_comes_first(inputs, fault):
    assert headline(inputs).startswith(fault)


def test_lists_of_top_items_are_told_from_lists_of_chance_items():
    random = np.random.default_rng(0)
    orders = np.argsort(-np.linspace(2, 0, 12) - random.normal(size=(60, 12)))
    tops = [order[:4] for order in orders]
    by_chance = [order[np.sort(random.permutation(12)[:4])] for order in orders]
    assert "top items" in warnings(panel(*(" ".join(map(str, order)) for order in tops)))
    assert "top items" not in warnings(panel(*(" ".join(map(str, order)) for order in by_chance)))


def test_plackett_luce_counts_its_rankers_whatever_shares_stand_beside_them():
    shares = [{"higher": "A", "lower": "B", "count": 0.6}, {"higher": "B", "lower": "A", "count": 0.4}]
    inputs = panel(*["A B"] * 9, *["B A"] * 4, comparisons=shares, method="plackett_luce")
    assert engine.run("judges", inputs).to_dict()["values"]["judges"] == 13
