import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.lanchester.battles import SQUARE, battle, side, steps
from tests.helpers import values
from tests.studies import both_ends, received, refusal_of, routed

LANDING = battle(side(0, 0.05, 0, steps((0, 500), (4, 0))), side(900, 0.05), 60)
KILL_RATES = st.floats(0.002, 3) | st.just(steps((0, 0.2), (2.5, 0.01)))
FLOWS = st.sampled_from([0, 20, -8, steps((0, 0), (3, 300), (5, 0))])
SIDES = st.sampled_from("xy")


def battles(flows=None):
    sides = st.builds(
        side, st.floats(20, 3000), KILL_RATES, st.sampled_from([0, 0.02]), st.just(0) if flows is None else flows
    )
    return st.builds(battle, sides, sides, st.sampled_from([7.5, 30, 100]))


@settings(max_examples=30)
@given(battles(), SIDES)
def test_a_carf_loses_the_sides_casualties(inputs, key):
    fought, carf = both_ends("battle-to-carf", ("lanchester", inputs), ("carf", {}), side=key)
    assert carf["values"]["expected_losses"] == pytest.approx(fought["values"][f"{key}_casualties"], rel=1e-4)


@settings(max_examples=30)
@given(battles(FLOWS) | st.just(LANDING), SIDES)
def test_a_war_reserve_replaces_the_sides_casualties_whoever_comes_or_goes(inputs, key):
    fought, reserve = both_ends("battle-to-reserve", ("lanchester", inputs), ("war-reserve", {}), side=key)
    assert reserve["values"]["expected_losses"] == pytest.approx(fought["values"][f"{key}_casualties"], rel=1e-4)


@settings(max_examples=30)
@given(battles(), SIDES, st.sampled_from([3, 7]))
def test_a_cross_check_gets_the_share_lost_in_its_own_period(inputs, key, days):
    (row,) = received("battle-to-cross-check", ("lanchester", inputs), ("cross-check", {"days": days}), side=key)[
        "items"
    ]
    lost = values("lanchester", {**inputs, "duration": days})[f"{key}_casualties"]
    assert row["battle_carf"] == pytest.approx(100 * lost / inputs[key]["strength"], rel=1e-4)


def test_the_square_law_is_followed_within_the_battle_too():
    inputs = received("battle-to-carf", ("lanchester", SQUARE), ("carf", {}), side="x")
    for day in (3, 11, 30):
        pace = day * math.sqrt(0.02 * 0.04)
        left = 1000 * math.cosh(pace) - 600 * math.sqrt(2) * math.sinh(pace)
        assert values("carf", {**inputs, "days": day})["expected_losses"] == pytest.approx(1000 - left, abs=1)


@pytest.mark.parametrize("days", [15, 30, 40])
def test_a_battle_that_is_over_gives_one_carf_to_every_longer_period(days):
    quick = "lanchester", battle(side(1000, 0.075), side(600, 0.15), 100)
    lost = 100 - math.sqrt(1000**2 - 2 * 600**2) / 10
    (row,) = received("battle-to-cross-check", quick, ("cross-check", {"days": days}), side="x")["items"]
    _, carf = both_ends("battle-to-carf", quick, ("carf", {}), side="x", days=days)
    assert [row["battle_carf"], carf["values"]["carf_percent"]] == pytest.approx([lost, lost], rel=1e-5)


@pytest.mark.parametrize("kind", ["carf", "cross-check"])
@pytest.mark.parametrize("flow", [25, -15, steps((0, 10), (5, -10), (10, 0))])
def test_a_side_that_comes_or_goes_is_sent_to_the_war_reserve(kind, flow):
    for inputs in (battle(side(1000, 0, 0, flow), side(100, 0.1), 35), LANDING):
        assert "war reserve" in refusal_of(*routed(f"battle-to-{kind}", ("lanchester", inputs), (kind, {}), side="x"))


def test_reinforcements_that_come_too_late_do_not_count():
    inputs = battle(side(1000, 2, 0, steps((0, 0), (20, 50))), side(600, 4), 30)
    _, carf = both_ends("battle-to-carf", ("lanchester", inputs), ("carf", {}), side="x")
    assert carf["values"]["expected_losses"] == pytest.approx(1000 - math.sqrt(1000**2 - 2 * 600**2), rel=1e-5)


def test_a_battle_and_a_period_of_different_lengths_are_named():
    slow = "lanchester", battle(side(1000, 0), side(100, 0.1), 20)
    assert "still going on day 20" in refusal_of(*routed("battle-to-cross-check", slow, ("cross-check", {}), side="x"))
    short, long = (both_ends("battle-to-reserve", slow, ("war-reserve", {"days": n}), side="x")[1] for n in (5, 50))
    assert "only 50.0 of its 200 casualties" in short["warnings"][0]
    assert "no later losses are counted" in long["warnings"][0]


def test_a_battle_leaves_the_losses_of_a_reserves_other_units_alone():
    items = [{"item": "Tank", "carf_percent": 30}]
    reserve = (
        "war-reserve",
        {"days": 60, "items": items, "holdings": [{"unit": "1 Bn", "item": "tank", "quantity": 10}]},
    )
    landing = "lanchester", LANDING
    assert "“1 Bn” holds Tank too" in refusal_of(*routed("battle-to-reserve", landing, reserve, side="x", item="Tank"))
    fought, stocked = both_ends("battle-to-reserve", landing, reserve, side="x", item="Marines")
    assert stocked["values"]["expected_losses"] == pytest.approx(fought["values"]["x_casualties"] + 6, rel=1e-5)
