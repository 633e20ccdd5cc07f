import math

import numpy as np
import pytest
from scipy.stats import poisson

from tests.studies import IDLE_MODULE, both_ends, by, received, refusal_of, routed

ROUTE = "reserve-to-availability"
TANKS = {"item": "Tank", "quantity": 40, "carf_percent": 30, "on_hand": 10}
RESERVE = {"days": 90, "items": [{"item": "Tanks", "quantity": 7, "carf_percent": 5}, TANKS]}


def fleet(**inputs):
    return "availability", {"days": 90, "modules": [IDLE_MODULE], "report_every": 10, "replications": 4000, **inputs}


def test_the_fleet_is_whole_for_as_long_as_the_reserve_lasts():
    """Until the eleventh loss, losses are Poisson at full strength."""
    reserve, up = both_ends(ROUTE, ("war-reserve", RESERVE), fleet(required_up=40), platform="tank")
    for day, chance in by(up["tables"]["simulation"], "day", "chance").items():
        assert chance == pytest.approx(poisson.cdf(10, 0.4 * day), abs=0.03)
    strength = by(reserve["tables"]["items"], "item", "strength_at_end")["Tank"]
    assert up["values"]["expected_up"] == pytest.approx(40 * strength, rel=0.02)
    assert "cannot follow replacements that wait in reserve" in up["warnings"][0]


def test_an_ample_reserve_loses_what_the_war_reserve_expects_and_never_swells_the_fleet():
    schedule = [{"from_day": 2.5, "intensity": 3}, {"from_day": 10, "intensity": 0}, {"from_day": 30, "intensity": 1}]
    ample = {**RESERVE, "items": [{**TANKS, "on_hand": 500}], "schedule": schedule}
    reserve, up = both_ends(ROUTE, ("war-reserve", ample), fleet(), platform="Tank")
    assert up["values"]["combat_losses"] == pytest.approx(reserve["values"]["expected_losses"], abs=0.4)
    assert set(by(up["tables"]["simulation"], "day", "mean").values()) == {40}


def test_replacements_do_not_make_up_for_platforms_that_wait_for_repair():
    """Nothing is repaired, so each place in the fleet works until its first failure, however often it is refilled."""
    ample = {**RESERVE, "items": [{**TANKS, "on_hand": 500}]}
    failing = fleet(modules=[{"name": "Gun", "failure_rate": 0.01, "repair_rate": 1e-6}])
    _, up = both_ends(ROUTE, ("war-reserve", ample), failing, platform="Tank")
    assert up["values"]["expected_up"] == pytest.approx(40 * math.exp(-0.9), abs=0.2)


def test_the_stock_and_the_deliveries_of_that_item_arrive():
    deliveries = [("Tank", 30, 4), ("Tanks", 30, 9), ("Tank", 30, 1), ("Tank", 0, 2), ("Tank", 80, 6)]
    reserve = {
        **RESERVE,
        "deliveries": [dict(zip(("item", "day", "quantity"), row, strict=True)) for row in deliveries],
    }
    inputs = received(ROUTE, ("war-reserve", reserve), fleet(days=60), platform="Tank")
    assert (inputs["platforms"], inputs["combat_phases"]) == (40, [{"from_day": 0, "loss_rate": 0.01}])
    assert by(inputs["arrivals"], "day", "platforms") == {0: 12, 30: 5}
    required = received(ROUTE, ("war-reserve", RESERVE), fleet(), platform="Tank", stock="required")
    assert by(required["arrivals"], "day", "platforms") == {0: poisson.ppf(0.9, 36)}


def test_a_rate_that_changes_every_day_of_a_long_war_is_pooled_and_loses_as_many():
    schedule = [{"from_day": day, "intensity": 1 + day % 3} for day in range(900)]
    long_war = {**RESERVE, "days": 900, "schedule": schedule}
    phases = received(ROUTE, ("war-reserve", long_war), fleet(days=900), platform="Tank")["combat_phases"]
    days, rates = np.array([(phase["from_day"], phase["loss_rate"]) for phase in phases]).T
    assert np.diff(days, append=900) @ rates == pytest.approx(900 * 2 * 0.01)


def test_what_is_left_behind_is_said():
    damaged = {**RESERVE, "items": [{**TANKS, "damage_percent": 20, "repair_days": 9}], "rate_cv": 0.3}
    _, up = both_ends(ROUTE, ("war-reserve", damaged), fleet(days=100, replications=20), platform="Tank")
    for words in ("also draws on the reserve", "taken as known", "taken to go on for the 100 days"):
        assert words in " ".join(up["warnings"])


@pytest.mark.parametrize(
    ("item", "options", "words"),
    [
        (TANKS, {"platform": "Truck"}, "no item ‘Truck’"),
        ({**TANKS, "quantity": 20_000}, {"platform": "Tank"}, "from 1 to 10,000 platforms"),
        (TANKS, {"platform": "Tank", "stock": "bought"}, "has no budget"),
    ],
)
def test_it_refuses(item, options, words):
    assert words in refusal_of(*routed(ROUTE, ("war-reserve", {"items": [item]}), fleet(), **options))
