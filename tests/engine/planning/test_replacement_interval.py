import math

import numpy as np
import pytest
from scipy import integrate

import engine
from tests.helpers import refusal, values

KIND = "replacement-interval"


def system(shape, form="exponential_in_hazard", growth=0, **more):
    costs = {"replacement_cost": 5000, "repair_cost": 400, "cost_form": form, "cost_growth": growth}
    return {"shape": shape, "scale": 1000, **costs, **more}


def cost_of_a_repair(inputs, age):
    hazard, growth = (age / 1000) ** inputs["shape"], inputs["cost_growth"]
    if inputs["cost_form"] == "exponential_in_hazard":
        return 400 * np.exp(growth * hazard)
    return 400 * (hazard if inputs["cost_form"] == "power_of_hazard" else age) ** growth


def bill(inputs, interval):
    """Theorem 1, by direct integration."""
    shape = inputs["shape"]
    return integrate.quad(lambda r: cost_of_a_repair(inputs, 1000 * r ** (1 / shape)), 0, (interval / 1000) ** shape)[0]


def cost_rate(inputs, interval):
    return (5000 + bill(inputs, interval)) / interval


WORTH_REPLACING = [
    system(2.5),
    system(1.8, growth=0.3),
    system(1, growth=0.05),
    system(2, "power_of_hazard", 1),
    system(3, "power_of_age", 0.2),
    system(0.5, growth=0.4),
    system(0.5, "power_of_hazard", 1.5),
    system(0.7, "power_of_age", 0.5),
]


@pytest.mark.parametrize("inputs", WORTH_REPLACING)
def test_no_other_interval_costs_less(inputs):
    found = values(KIND, inputs)
    best, least = found["interval"], found["cost_rate"]
    assert least == pytest.approx(cost_rate(inputs, best))
    assert all(cost_rate(inputs, best * factor) > least for factor in (0.01, 0.1, 0.5, 0.999, 1.001, 2, 5))
    for end in ("shortest_interval", "longest_interval"):
        assert cost_rate(inputs, found[end]) == pytest.approx(1.05 * least)


def test_simulated_lives_cost_as_much():
    inputs, draw = system(1.8, growth=0.3), np.random.default_rng(0)
    found = values(KIND, inputs)
    failures = 1000 * draw.exponential(size=(50_000, 25)).cumsum(axis=1) ** (1 / 1.8)
    repaired = failures[failures < found["interval"]]
    assert found["repairs"] == pytest.approx(len(repaired) / 50_000, rel=0.01)
    spent = 5000 + cost_of_a_repair(inputs, repaired).sum() / 50_000
    assert found["cost_rate"] == pytest.approx(spent / found["interval"], rel=0.005)


def test_bolands_example_2():
    found = values(KIND, system(2, "power_of_age", 1))
    interval = found["interval"]
    assert found["cost_rate"] * interval - 5000 == pytest.approx(400 * 1000**-2 * interval**3 * 2 / 3)


def test_bolands_example_3():
    hazard = (values(KIND, system(1.8, growth=0.3))["interval"] / 1000) ** 1.8
    assert 400 * math.exp(0.3 * hazard) * (1.8 * hazard - 1 / 0.3) == pytest.approx(5000 - 400 / 0.3)
    for growth in (0, 1e-11):
        interval = values(KIND, system(1.8, growth=growth))["interval"]
        assert interval == pytest.approx(1000 * (5000 / (0.8 * 400)) ** (1 / 1.8))


@pytest.mark.parametrize(("growth", "pays"), [(0.9, False), (1, False), (1.5, True)])
def test_bolands_example_4_replaces_despite_a_falling_failure_rate(growth, pays):
    assert (values(KIND, system(0.5, "power_of_hazard", growth))["interval"] is not None) == pays


@pytest.mark.parametrize(
    ("inputs", "limit"), [(system(1), 0.4), (system(0.6), 0), (system(0.5, "power_of_hazard", 1), 0.2)]
)
def test_without_wear_the_answer_is_never(inputs, limit):
    report = engine.run(KIND, inputs).to_dict()
    assert report["headline"].startswith("Never replace")
    assert report["values"]["interval"] is None
    assert report["values"]["cost_rate"] == pytest.approx(limit)
    assert cost_rate(inputs, 1e14) == pytest.approx(limit, abs=1e-4)


def test_an_interval_beyond_any_experience_is_flagged():
    assert "Check that your data reach such an age" in engine.run(KIND, system(1.01)).warnings[0]


@pytest.mark.parametrize("horizon", [500, 3000, 9000])
@pytest.mark.parametrize("inputs", [*WORTH_REPLACING[:5], system(0.6)])
def test_within_a_horizon_no_interval_even_or_not_costs_less(inputs, horizon):
    def total(interval):
        replacements = math.ceil(horizon / interval - 1e-9) - 1
        return replacements * (5000 + bill(inputs, interval)) + bill(inputs, horizon - replacements * interval)

    found = values(KIND, {**inputs, "horizon": horizon})
    tried = [*np.linspace(horizon / 40, horizon, 90), *(horizon / np.arange(1, 40))]
    assert found["total_cost"] == pytest.approx(min(map(total, tried)))
    assert found["total_cost"] == pytest.approx(total(found["interval"] or horizon))


def test_a_horizon_of_endless_replacements_is_refused():
    assert "leave it blank for the long run" in refusal(KIND, system(2, horizon=1e12))


@pytest.mark.parametrize(
    ("inputs", "repairs"),
    [(system(1.01), "1,250"), (system(1, horizon=500_000), "500")],
    ids=["c0 / c (shape - 1) in the long run", "horizon / scale"],
)
def test_a_life_of_very_many_repairs_leads_the_headline(inputs, repairs):
    assert engine.run(KIND, inputs).headline.startswith(f"This takes {repairs} repairs in one life")


def test_never_replacing_holds_only_without_wear():
    assert "unless it starts to wear out" in engine.run(KIND, system(0.6)).headline
