"""The routes that fill many rows: from an equipment list, a cross-check and the judges."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.judges.panels import LINDSAY, scale
from tests.helpers import values
from tests.studies import both_ends, by, received, refusal_of, routed

LOOK_ALIKES = ["Generator 1.5 kW", "Generator 15 kW", "UA", "UAS", "Pump", "Pumps", "M1", "m1", "坦克", "卡车"]
BASES = st.sampled_from(["kept_at_strength", "chance_of_loss"])
RATES = st.one_of(
    st.fixed_dictionaries({"mttl": st.floats(10, 900)}),
    st.fixed_dictionaries({"mttl": st.floats(10, 900), "law": st.just("weibull"), "shape": st.floats(0.6, 3)}),
    st.fixed_dictionaries({"current_carf": st.integers(0, 250)}),
    st.fixed_dictionaries({"warf": st.floats(0.01, 5)}),
)


@st.composite
def lists(draw, rates=RATES):
    names = draw(st.lists(st.sampled_from(LOOK_ALIKES), min_size=1, unique=True))
    return [{"item": name, "quantity": draw(st.integers(1, 900)), **draw(rates)} for name in names]


@settings(max_examples=30)
@given(lists(), BASES, st.sampled_from([30, 180]))
def test_a_war_reserve_replaces_each_rows_losses_at_strength_and_keeps_its_own_stock(rows, basis, days):
    stock = [{"item": row["item"], "on_hand": index} for index, row in enumerate(rows)][::-2]
    reserve = "war-reserve", {"days": days, "carf_basis": basis, "items": stock}
    _, stocked = both_ends("list-to-reserve", ("equipment-list", {"items": rows}), reserve)
    alone = {
        r["item"]: values("equipment-list", {"items": [r], "days": days})["replacements_at_strength"] for r in rows
    }
    assert by(stocked["tables"]["items"], "item", "expected_losses") == pytest.approx(alone, rel=1e-5, abs=1e-9)
    assert by(stock, "item", "on_hand").items() <= by(stocked["tables"]["items"], "item", "on_hand").items()


@settings(max_examples=30)
@given(lists())
def test_a_cross_check_gives_each_row_the_lists_own_carf(rows):
    check = "cross-check", {"items": [{"item": row["item"], "battle_carf": 9} for row in rows[::-2]]}
    listed, checked = both_ends("list-to-cross-check", ("equipment-list", {"items": rows}), check)
    carfs, found = (
        by(listed["tables"]["items"], "item", "carf_percent"),
        {r["item"]: r for r in checked["tables"]["items"]},
    )
    for row in rows:
        carf, is_a_rate = carfs[row["item"]], "warf" in row or row.get("current_carf", 0) > 100
        expected = -100 * math.expm1(-carf / 100) if is_a_rate else carf
        assert found[row["item"]]["mttl_carf" if "mttl" in row else "current_carf"] == pytest.approx(
            expected, 1e-5, 1e-9
        )


def test_rows_are_matched_by_code_before_name_and_another_code_is_another_item():
    rows = [{"item": "Truck", "code": code, "quantity": n, "mttl": 90} for code, n in (("D1", 1), ("D2", 2), ("D3", 3))]
    stock = [{"item": "Lorry", "code": "D2", "on_hand": 7}, {"item": "Truck", "code": "D9", "quantity": 9, "mttl": 5}]
    items = received("list-to-reserve", ("equipment-list", {"items": rows}), ("war-reserve", {"items": stock}))["items"]
    assert by(items, "code", "quantity") == {"D2": 2, "D9": 9, "D1": 1, "D3": 3}
    assert items[0]["on_hand"] == 7


def test_two_rows_of_one_name_are_refused_at_either_end():
    truck = {"item": "Truck", "quantity": 1, "mttl": 90}
    for sent, held in (([truck, truck], []), ([truck], [truck, truck])):
        pair = routed("list-to-reserve", ("equipment-list", {"items": sent}), ("war-reserve", {"items": held}))
        assert "tell those apart" in refusal_of(*pair)


def test_a_near_match_is_named_and_not_taken():
    rows = [{"item": "UAS", "quantity": 4, "mttl": 9}]
    check = "cross-check", {"items": [{"item": "UA", "current_carf": 5, "battle_carf": 5}]}
    _, checked = both_ends("list-to-cross-check", ("equipment-list", {"items": rows}), check, add=False)
    assert checked["tables"]["items"][0]["mttl_carf"] is None
    assert "‘UA’ is not taken for ‘UAS’" in checked["warnings"][0]


ESTIMATES = st.fixed_dictionaries(dict.fromkeys(("current_carf", "judges_carf", "battle_carf"), st.floats(0, 99)))


@settings(max_examples=30)
@given(lists(ESTIMATES), BASES, st.sampled_from([10, 30, 90]), st.sampled_from(["median", "current", "battle"]))
def test_a_war_reserve_gives_each_item_the_cross_checks_chance_of_loss(rows, basis, days, estimate):
    check, reserve = (
        ("cross-check", {"days": days, "items": rows}),
        ("war-reserve", {"days": days, "carf_basis": basis}),
    )
    lost = by(
        both_ends("cross-check-to-reserve", check, reserve, estimate=estimate)[1]["tables"]["items"],
        "item",
        "expected_losses",
    )
    for row in rows:
        carf = (row["judges_carf"] + row["battle_carf"]) / 2 if estimate == "median" else row[f"{estimate}_carf"]
        assert -100 * math.expm1(-lost[row["item"]] / row["quantity"]) == pytest.approx(carf, rel=1e-5, abs=1e-9)


@st.composite
def panels(draw):
    anchors = [{"item": "30", "value": draw(st.floats(0.01, 0.1))}, {"item": "40", "value": draw(st.floats(0.2, 0.6))}]
    return {**LINDSAY, "anchors": anchors, "resamples": 0}


@settings(max_examples=12)
@given(panels(), st.sampled_from([1, 30, 90]), st.sampled_from([15, 30]))
def test_the_judges_chances_and_anchors_are_carried_from_their_own_period(panel, judged_days, days):
    chances = scale(panel, "value") | by(panel["anchors"], "item", "value")
    rows = [
        {"item": "TANKS", "quantity": 50},
        {"item": "Wireless", "code": "10", "quantity": 50},
        {"item": "43", "quantity": 50},
    ]
    expected = [1 - (1 - chances[code]) ** (days / judged_days) for code in ("40", "10", "43")]
    options = {"days": judged_days, "add": False}
    check = received(
        "judges-to-cross-check", ("judges", panel), ("cross-check", {"days": days, "items": rows}), **options
    )
    assert [row["judges_carf"] / 100 for row in check["items"]] == pytest.approx(expected, rel=1e-5)
    _, stocked = both_ends(
        "judges-to-reserve", ("judges", panel), ("war-reserve", {"days": days, "items": rows}), **options
    )
    lost = [-math.expm1(-row["expected_losses"] / 50) for row in stocked["tables"]["items"]]
    assert sorted(lost) == pytest.approx(sorted(expected), rel=1e-5)


def test_mttls_from_the_judges_swap_their_low_and_high():
    panel = {**LINDSAY, "ranked_by": "mttl", "anchors": [{"item": "40", "value": 900}, {"item": "21", "value": 30}]}
    judged, _ = both_ends("judges-to-cross-check", ("judges", panel), ("cross-check", {}))
    radios = next(row for row in judged["tables"]["scale"] if row["name"] == "Radios")
    rows = received("judges-to-cross-check", ("judges", panel), ("cross-check", {}))["items"]
    row = next(row for row in rows if row["item"] == "Radios")
    expected = [100 - 100 * math.exp(-30 / radios[key]) for key in ("value_high", "value", "value_low")]
    assert [row["judges_low"], row["judges_carf"], row["judges_high"]] == pytest.approx(expected, rel=1e-5)


def test_impossible_values_are_not_sent_and_anchors_are_said_to_be_no_check():
    panel = "judges", {**LINDSAY, "anchor_scale": "linear"}
    _, checked = both_ends("judges-to-cross-check", panel, ("cross-check", {}), days=30)
    assert len(checked["tables"]["items"]) == 9
    assert "impossible values" in checked["warnings"][0]
    assert "no independent check for Tanks and Trucks" in checked["warnings"][-1]


@pytest.mark.parametrize(
    ("change", "words"),
    [({"anchors": []}, "two anchors"), ({"ranked_by": "other"}, "ranked by"), ({}, "how many days")],
)
def test_judges_without_values_or_a_period_say_what_is_needed(change, words):
    assert words in refusal_of(*routed("judges-to-cross-check", ("judges", {**LINDSAY, **change}), ("cross-check", {})))
