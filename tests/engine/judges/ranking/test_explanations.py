"""Hard panels get an explanation, and never an invented number."""

import numpy as np
import pytest

import engine
from engine.judges.ranking.presets import PRESETS
from tests.engine.judges.panels import LINDSAY, METHODS, anchors, drawn, panel, scale, warnings
from tests.helpers import refusal, table, values

TANKS_FIRST = ["Tanks Radios Trucks Tents"] * 7 + ["Tanks Trucks Radios Tents"] * 5


@pytest.mark.parametrize("method", METHODS)
def test_unanimous_items_stand_above_and_below_the_scale(method):
    inputs = panel(*TANKS_FIRST, method=method, anchors=anchors(Radios=2, Trucks=1))
    rows = [(row["item"], row["position"], row["rank"], row["value"]) for row in table("scale", "judges", inputs)]
    assert rows == [
        ("Tanks", "above", 1, None),
        ("Radios", "on the scale", 2, 2),
        ("Trucks", "on the scale", 3, 1),
        ("Tents", "below", 4, None),
    ]
    assert scale(inputs)["Tanks"] is None
    assert "above it: Tanks" in warnings(inputs)
    assert "below it: Tents" in warnings(inputs)


@pytest.mark.parametrize("method", METHODS)
def test_sets_that_nobody_compared_have_no_common_order(method):
    inputs = panel("A B", "A B", "B A", "C D", "D C", "C D", method=method)
    assert set(scale(inputs, "rank").values()) == {None}
    assert scale(inputs, "block") == {"A": 1, "B": 1, "C": 2, "D": 2}
    assert "Not placed: C and D" in warnings(inputs)


def test_one_judge_gives_an_order_and_no_scale():
    assert scale(panel("A B C"), "rank") == {"A": 1, "B": 2, "C": 3}
    assert set(scale(panel("A B C")).values()) == {None}
    assert "no scale" in warnings(panel("A B C"))


@pytest.mark.parametrize(("judges", "is_too_few"), [(10, True), (11, False)])
def test_ten_judges_are_too_few(judges, is_too_few):
    assert ("Too few judges" in warnings(drawn(np.arange(4) / 3, judges))) == is_too_few


def test_two_camps_are_named():
    said = warnings(panel(*["A B C D E"] * 5, *["B A C D E"] * 3, *["E D C B A"] * 4))
    assert "split: 8 judges give one order and 4 nearly the opposite (judges J9, J10, J11 and J12)" in said


def test_a_list_entered_upside_down_is_flagged():
    assert "upside down" not in warnings(LINDSAY)
    rankings = list(LINDSAY["rankings"])
    rankings[1] = {**rankings[1], "order": rankings[1]["order"][::-1]}
    rows = table("judges", "judges", {**LINDSAY, "rankings": rankings})
    assert [row["judge"] for row in rows if row["flag"] == "upside down?"] == ["Judge 2"]


def test_codes_that_differ_only_in_spelling_are_pointed_out():
    assert "‘TANK.’ and ‘Tank’ count as different items" in warnings(panel("Tank Radio", "Radio TANK."))


def test_agreement_counted_by_hand():
    inputs = panel("A B C", "A B C", "A C B")
    assert values("judges", inputs)["agreement"] == pytest.approx(7 / 9)
    assert [row["agreement"] for row in table("judges", "judges", inputs)] == pytest.approx([5 / 6, 5 / 6, 2 / 3])


def test_circular_triads_follow_kendalls_formula():
    """Five items with two wins each hold 5 * 4 * 9 / 12 - 5 * 2**2 / 2 = 5 circular triads."""
    pairs = [{"judge": "X", "higher": str(n), "lower": str((n + step) % 5)} for n in range(5) for step in (1, 2)]
    pairs += [{"judge": "Y", "higher": "0", "lower": "1"}, {"judge": "Y", "higher": "0", "lower": "2", "count": 0}]
    rows = table("judges", "judges", {"comparisons": pairs})
    assert [(row["pairs"], row["circular_triads"]) for row in rows] == [(10, 5), (1, 0)]


def test_negative_chances_are_warned_of_and_the_other_scale_offered():
    report = engine.run("judges", PRESETS[1].inputs)
    assert "11 items a negative chance of loss" in report.warnings[0]
    mended = report.follow_ups[0].inputs
    assert all(0 < value < 1 for column in ("value_low", "value_high") for value in scale(mended, column).values())
    assert "our extension" in engine.run("judges", mended).method.text


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        (panel(*TANKS_FIRST, anchors=anchors(Radios=1, Trucks=2)), "contradict the judges"),
        (panel(*TANKS_FIRST, anchors=anchors(Tanks=2, Trucks=1)), "not on one scale"),
        (panel("A B C", "B A C", "C A=B", anchors=anchors(A=2, B=1)), "too close together"),
    ],
)
def test_anchors_that_cannot_carry_the_scale_give_no_values(inputs, said):
    assert said in warnings(inputs)
    assert set(scale(inputs, "value").values()) == {None}


def test_anchors_in_a_doubtful_order_give_no_bounds():
    inputs = {**LINDSAY, "anchors": [{"item": "30", "value": 0.05}, {"item": "10", "value": 0.04}]}
    assert "should not be quoted" in warnings(inputs)
    assert set(scale(inputs, "value_low").values()) == {None}


def test_shares_have_intervals_only_with_a_panel_size():
    shares = [{"higher": "A", "lower": "B", "count": 0.75}, {"higher": "B", "lower": "A", "count": 0.25}]
    counts = [{**each, "count": 40 * each["count"]} for each in shares]
    assert scale({"comparisons": shares}, "score_low")["A"] is None
    assert scale({"comparisons": shares, "panel_size": 40}, "score_low") == scale({"comparisons": counts}, "score_low")
    assert "panel_size" in refusal("judges", panel("A B", comparisons=shares))


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        (panel("A B", "A B A"), "by ‘J2’ lists ‘A’ twice"),
        (panel("A Z", items=[{"item": "A"}, {"item": "B"}]), "‘Z’, which is not among the items"),
        (panel("A B", items=[{"item": "A"}, {"item": "A"}]), "‘A’ is listed twice"),
        (panel("A B", exclude=["Q"]), "‘Q’"),
        (panel("A B", exclude=["A", "B"]), "at least one judge"),
        (panel("A=B"), "at least one judge"),
        ({}, "at least one judge"),
        (panel(" ".join(map(str, range(501)))), "the limit is 500"),
        (panel("A B", anchors=anchors(A=1)), "none or two"),
        (panel("A B", anchors=anchors(A=1, B=1)), "must differ"),
        (panel("A B", anchors=anchors(A=1, Q=2)), "‘Q’"),
        (panel("A B", anchors=anchors(A=39, B=5), anchor_scale="chance"), "below 1 on the chance scale"),
        ({"comparisons": [{"higher": "A", "lower": "A"}]}, "another item"),
        ({**PRESETS[2].inputs, "method": "plackett_luce"}, "needs rankings"),
    ],
)
def test_refusals_name_the_cause(inputs, said):
    assert said in refusal("judges", inputs)
