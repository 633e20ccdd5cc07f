"""A headline leads with the day that fails, and a diffusion that is wrong is said to be."""

import math
import re

import pytest
from scipy.stats import poisson

import engine
from engine.availability.readiness.presets import CASE_A
from tests.engine.availability.chain import Chain, fleet_of, with_each

SURGE_THEN_LULL = [{"from_day": 0, "factor": 4}, {"from_day": 20, "factor": 0.2}]
SURGE = fleet_of([(0.03, 0.7, 1, 100)], platforms=8, days=60, required_up=6, phases=SURGE_THEN_LULL, replications=2000)


def exact_chance(inputs, day):
    chain = Chain(inputs)
    return chain.moments(day, lambda state: chain.up(state) >= inputs["required_up"])[0][0]


@pytest.mark.parametrize(("kind", "goal"), [("availability", {}), ("spares-plan", {"goal": "target"})])
def test_a_surge_that_the_last_day_hides_leads_the_headline(kind, goal):
    report = engine.run(kind, {**SURGE, **goal})
    found = report.to_dict()["values"]
    assert exact_chance(SURGE, 60) > 0.99
    assert 16 <= found["worst_day"] <= 20
    assert found["worst_day_chance"] == pytest.approx(exact_chance(SURGE, 20), abs=0.04)
    assert re.match(r"On day \d+ the chance of at least 6 up is \d+%, short of the 90% wanted", report.headline)


def test_with_no_number_required_the_day_with_the_fewest_up_leads():
    assert engine.run("availability", {**SURGE, "required_up": None}).headline.startswith("Expect only")


def test_planning_for_the_worst_day_meets_the_target_on_that_day():
    steps = engine.run("spares-plan", {**SURGE, "goal": "target"}).follow_ups
    step = next(step for step in steps if step.label == "Plan for the worst day")
    [row] = engine.run(step.kind, step.inputs).to_dict()["tables"]["plan"]
    assert exact_chance(with_each(SURGE, spares=1 + row["spares"]), 20) >= 0.89
    assert exact_chance(with_each(SURGE, spares=row["spares"]), 20) < 0.91


def test_a_fleet_that_is_never_short_keeps_the_plain_headline():
    report = engine.run("availability", {**SURGE, "phases": []})
    assert report.headline.startswith("Expect 7.9 of 8 platforms up on day 60")


def test_replications_that_all_agree_claim_no_certainty():
    inputs = fleet_of([(1e-7, 1, 5)], platforms=3, days=5, required_up=3, replications=100)
    report = engine.run("availability", inputs)
    assert report.to_dict()["values"]["chance_error"] > 0.01
    assert "over 96%" in report.headline  # Wilson's lower limit for 100 of 100 is 96.3%.


def test_a_diffusion_that_is_wrong_in_heavy_traffic_is_refuted():
    """Nothing is repaired. The diffusion's mean path keeps its spares, but the scarcest of 20 types runs out."""
    inputs = fleet_of([(0.005, 1e-6, 5)] * 20, platforms=30, days=30, method="diffusion")
    report = engine.run("availability", inputs)
    assert report.to_dict()["values"]["traffic"] > 1
    assert "Do not rely on the diffusion" in report.headline
    assert "Use the simulation" in report.warnings[0]
    assert "should not be quoted" in report.figures[0].finding
    assert report.follow_ups[0].inputs["method"] == "both"


def test_a_diffusion_that_is_right_is_left_alone():
    report = engine.run("availability", {**CASE_A, "platforms": 500, "required_up": None, "method": "diffusion"})
    assert report.headline.startswith("Expect")
    assert report.warnings == []


def test_a_plateau_just_above_the_target_is_not_paid_for():
    """Nothing is repaired. Cheap spares lift the chance to a plateau of 90.7%, and a dear one to nearly 100%."""
    dear_rate = -math.log(0.907) / (4 * 10)
    rows = [(0.02, 1e-6, 0, 1), (dear_rate, 1e-6, 0, 500)]
    inputs = fleet_of(rows, platforms=4, days=10, required_up=4, goal="target")
    for seed in (1, 2, 3):
        cheap, dear = (
            row["spares"] for row in engine.run("spares-plan", {**inputs, "seed": seed}).to_dict()["tables"]["plan"]
        )
        assert dear == 0
        assert 0.907 * poisson.cdf(cheap, 4 * 10 * 0.02) >= 0.895


@pytest.mark.parametrize(("failure_rate", "words"), [(0.004, "not checked after day"), (2, "not checked, because")])
def test_a_diffusion_that_is_too_large_to_check_says_so(failure_rate, words):
    inputs = fleet_of([(failure_rate, 0.1, 0)], platforms=10_000, days=200, crews=200, method="diffusion")
    report = engine.run("availability", inputs)
    assert report.headline.startswith("The diffusion is not fully checked.")
    assert words in report.warnings[0]


@pytest.mark.parametrize("in_reserve", [False, True])
@pytest.mark.parametrize(
    ("kind", "goal"), [("availability", {}), ("spares-plan", {"budget": 0, "judged_on": "worst_day"})]
)
def test_the_eve_of_an_arrival_is_seen_in_a_long_period(kind, goal, in_reserve):
    """A year is drawn in steps of five days. Nothing fails, so each platform survives on its own."""
    landing = [{"from_day": 0, "loss_rate": 0.1}, {"from_day": 10, "loss_rate": 0}]
    arrivals = [{"day": 10, "platforms": 40, "in_reserve": in_reserve}]
    inputs = fleet_of([(0, 1, 0, 1)], platforms=40, days=365, combat_phases=landing, arrivals=arrivals)
    found = engine.run(kind, {**inputs, **goal}).to_dict()["values"]
    assert found["worst_day"] == 9
    assert found["worst_day_up"] == pytest.approx(40 * math.exp(-0.9), abs=0.4)


@pytest.mark.parametrize(("first_rate", "is_chance"), [(1e-5, True), (1e-3, False)])
def test_the_order_of_modules_is_called_chance_only_if_none_stands_out(first_rate, is_chance):
    """Some twenty types are short at a time, and share the blame for one platform. None is ever repaired."""
    rows = [(first_rate, 1e-6), *[(1e-5, 1e-6)] * 2000]
    report = engine.run("availability", fleet_of([(*row, 0) for row in rows], platforms=50, days=20, replications=100))
    finding = next(figure.finding for figure in report.figures if figure.key == "modules")
    assert ("largely chance" in finding) == is_chance
