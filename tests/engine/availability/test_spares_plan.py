from functools import cache
from itertools import product

import numpy as np
import pytest

import engine
from engine.availability.models.plans import search
from engine.availability.spares_plan import ANALYSIS
from engine.availability.spares_plan.presets import PRESETS
from tests.engine.availability.chain import Chain, fleet_of, with_each
from tests.helpers import refusal, values

ROWS = [(0.09, 0.5, 0, 3), (0.05, 0.4, 0, 2), (0.04, 0.3, 1, 4)]
COSTS = np.array([row[3] for row in ROWS])
SETTING = {"platforms": 3, "days": 12, "required_up": 3}
FLEET = fleet_of(ROWS, **SETTING, replications=8000)


@cache
def exact(plan, cannibalize=True, extra_crews=0):
    """The mean number up and the chance of the required number."""
    rows = [(*row[:2], row[2] + more) for row, more in zip(ROWS, plan, strict=True)]
    chain = Chain(fleet_of(rows, **SETTING, cannibalize=cannibalize, crews=1 + extra_crews))
    return [mean for mean, _ in chain.moments(12, chain.up, lambda state: chain.up(state) >= 3)]


def plans_within(budget):
    return [plan for plan in product(range(7), repeat=3) if COSTS @ plan <= budget]


def planned(inputs):
    report = engine.run("spares-plan", inputs).to_dict()
    return tuple(row["spares"] for row in report["tables"]["plan"]), report


@pytest.fixture(params=["every plan tried", "by exchanges"])
def either_search(request, monkeypatch):
    if request.param == "by exchanges":
        monkeypatch.setattr(search, "_MAX_PLANS_ENUMERATED", 0)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize(("budget", "cannibalize"), [(5, True), (12, True), (9, False)])
def test_a_budget_buys_what_exhaustive_search_would(budget, cannibalize):
    plan, report = planned({**FLEET, "budget": budget, "cannibalize": cannibalize})
    found, best = report["values"], max(exact(each, cannibalize)[0] for each in plans_within(budget))
    assert found["cost"] == COSTS @ plan <= budget
    assert exact(plan, cannibalize)[0] == pytest.approx(best, abs=0.005)
    assert found["expected_up"] == pytest.approx(exact(plan, cannibalize)[0], abs=4 * found["standard_error"])
    for rule in ("even", "proportional"):
        rival = tuple(row[rule] for row in report["tables"]["plan"])
        gain = exact(plan, cannibalize)[0] - exact(rival, cannibalize)[0]
        assert COSTS @ rival <= budget
        assert found[f"gain_over_{rule}"] == pytest.approx(gain, abs=4 * found[f"gain_over_{rule}_error"] + 1e-9)


@pytest.mark.usefixtures("either_search")
@pytest.mark.parametrize("least_cost", [5, 8])
def test_a_target_costs_what_exhaustive_search_would(least_cost):
    just_short, enough = (max(exact(plan)[1] for plan in plans_within(cost)) for cost in (least_cost - 1, least_cost))
    confidence = (just_short + enough) / 2
    plan, report = planned({**FLEET, "goal": "target", "confidence": confidence})
    assert report["values"]["cost"] == least_cost
    assert exact(plan)[1] >= confidence


def test_the_search_does_not_stall_where_single_spares_gain_nothing():
    """Six equal types that are hardly repaired: the worst decides, so the best plan is level."""
    plan, _ = planned(fleet_of([(0.05, 0.001, 0, 1)] * 6, platforms=30, days=10, budget=36, replications=2000))
    assert sum(plan) == 36
    assert max(plan) - min(plan) <= 2


def test_a_target_out_of_reach_is_named_with_what_another_crew_would_do():
    inputs = {**with_each(FLEET, failure_rate=0.3), "goal": "target", "most_spares": 1, "replications": 4000}
    report = engine.run("spares-plan", inputs)
    assert "out of reach" in report.headline
    assert "another crew" in report.warnings[0]
    assert [step.label for step in report.follow_ups] == ["Plan with another crew"]
    chain = Chain({**inputs, "crews": 2})
    instead = next(row for row in report.to_dict()["tables"]["options"] if row["option"] == "Another crew instead")
    assert instead["expected_up"] == pytest.approx(chain.moments(12, chain.up)[0][0], abs=4 * instead["standard_error"])


def test_nothing_is_bought_that_is_not_needed():
    quick = {**FLEET, "replications": 500}
    assert values("spares-plan", {**quick, "goal": "target", "confidence": 0.05})["cost"] == 0
    assert values("spares-plan", {**with_each(quick, failure_rate=0), "goal": "target"})["cost"] == 0
    assert "buys nothing" in engine.run("spares-plan", {**quick, "budget": 1}).warnings[-1]
    lavish = values("spares-plan", {**quick, "budget": 1e9})
    assert lavish["cost"] < 100
    assert lavish["expected_up"] > 2.98


def test_the_applied_plan_gives_what_was_promised():
    report = engine.run("spares-plan", PRESETS[0].inputs)
    step, promised = report.follow_ups[0], report.to_dict()["values"]
    applied = values(step.kind, step.inputs)
    assert applied["expected_up"] == pytest.approx(promised["expected_up"], abs=6 * promised["standard_error"])
    assert sum(module["spares"] for module in step.inputs["modules"]) == 2 + promised["spares_added"]


def test_one_output_does_not_pay_for_the_plans_course(monkeypatch):
    inputs = {**FLEET, "budget": 9, "replications": 100}
    reported = values("spares-plan", inputs)["gain_over_even"]
    monkeypatch.setattr(ANALYSIS.result, "course", property(lambda _: pytest.fail("It was simulated.")))
    assert ANALYSIS.start(inputs).value("gain_over_even") == reported


def test_it_refuses():
    assert "Module 1: Unit cost is needed" in refusal("spares-plan", {**with_each(FLEET, cost=None), "budget": 1})
    assert "Budget (budget) is needed" in refusal("spares-plan", FLEET)
    assert "(required_up) is needed" in refusal("spares-plan", {**FLEET, "goal": "target", "required_up": None})
    assert "limit of 200 million" in refusal("spares-plan", {**FLEET, "budget": 1, "platforms": 10_000})
