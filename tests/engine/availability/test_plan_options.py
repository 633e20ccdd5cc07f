"""Plans under a limit on weight, with crews for hire, for the worst day and for long lists."""

from itertools import product

import numpy as np
import pytest
from scipy.stats import poisson

import engine
from engine.availability.models.plans import search
from engine.availability.spares_plan import ANALYSIS
from engine.core import progress as progress_module
from engine.core.progress import CancelledError, Progress
from tests.engine.availability.chain import Chain, fleet_of, with_each
from tests.engine.availability.small_fleets import LANDING, with_first
from tests.helpers import refusal, values

COSTS, WEIGHTS = np.array([2, 3]), np.array([5, 1])
PAIR = fleet_of([(0.15, 0.4, 0, 2), (0.1, 0.3, 0, 3)], platforms=3, days=12, required_up=2, replications=4000)


def with_spares(inputs, plan):
    return {**inputs, "modules": [{**row, "spares": int(n)} for row, n in zip(inputs["modules"], plan, strict=True)]}


def exact(inputs, plan, crews=0, days=(12,)):
    """The least mean number up on these days, and the least chance of the required number."""
    chain = Chain({**with_spares(inputs, plan), "crews": 1 + crews})
    by_day = [chain.moments(day, chain.up, lambda state: chain.up(state) >= inputs["required_up"]) for day in days]
    return np.array(by_day)[:, :, 0].min(axis=0)


def plans_within(budget):
    return [plan for plan in product(range(budget // 2 + 1), repeat=2) if COSTS @ plan <= budget]


def planned(inputs):
    report = engine.run("spares-plan", inputs).to_dict()
    return [row["spares"] for row in report["tables"]["plan"]], report


@pytest.fixture(params=["every plan tried", "by exchanges", "by rules alone"])
def any_search(request, monkeypatch):
    if request.param != "every plan tried":
        monkeypatch.setattr(search, "_MAX_PLANS_ENUMERATED", 0)
    if request.param == "by rules alone":
        monkeypatch.setattr(search, "_MAX_TYPES_MOVED_SINGLY", 0)


@pytest.mark.usefixtures("any_search")
@pytest.mark.parametrize("limit", [0, 4, 13])
def test_a_weight_limit_gives_what_exhaustive_search_would(limit):
    inputs = with_first(with_each(PAIR, unit_weight=1), unit_weight=5)
    plan, report = planned({**inputs, "budget": 14, "max_weight": limit})
    best = max(exact(inputs, each)[0] for each in plans_within(14) if WEIGHTS @ each <= limit)
    assert exact(inputs, plan)[0] == pytest.approx(best, abs=0.01)
    assert report["values"]["weight"] == WEIGHTS @ plan <= limit
    for rule in ("even", "proportional"):
        assert WEIGHTS @ [row[rule] for row in report["tables"]["plan"]] <= limit


def test_a_target_that_the_weight_limit_puts_out_of_reach_says_so():
    inputs = {**with_each(PAIR, unit_weight=1), "goal": "target", "max_weight": 1, "confidence": 0.95}
    assert max(exact(inputs, plan)[1] for plan in ((1, 0), (0, 1))) < 0.9
    assert "out of reach within the weight limit of 1" in engine.run("spares-plan", inputs).warnings[0]
    assert "Module 1: Unit weight (unit_weight) is needed" in refusal(
        "spares-plan", {**PAIR, "budget": 1, "max_weight": 1}
    )


@pytest.mark.parametrize("crew_cost", [1, 4, 11, 20])
def test_crews_and_spares_share_a_budget_as_exhaustive_search_would(crew_cost):
    plan, report = planned({**PAIR, "budget": 12, "crew_cost": crew_cost})
    found, crews = report["values"], report["values"]["crews_added"]
    choices = [(more, 12 - more * crew_cost) for more in range(5) if more * crew_cost <= 12]
    best = [max(exact(PAIR, each, more)[0] for each in plans_within(money)) for more, money in choices]
    assert exact(PAIR, plan, crews)[0] == pytest.approx(max(best), abs=0.02)
    assert found["cost"] == COSTS @ plan + crews * crew_cost <= 12
    if crews:
        gain = exact(PAIR, plan, crews)[0] - best[0]
        assert found["gain_from_crews"] == pytest.approx(gain, abs=4 * found["gain_from_crews_error"] + 0.01)


@pytest.mark.parametrize(
    ("limit", "beaten"),
    [
        ({"budget": 3}, "3 of spares."),
        ({"budget": 3, "max_weight": 9}, "3 of spares within the weight limit."),
        ({"budget": 900, "max_weight": 1}, "all the spares that the limits allow."),
    ],
)
def test_a_crew_is_said_to_beat_only_the_spares_that_it_was_set_against(limit, beaten):
    inputs = with_each(PAIR, unit_weight=1)
    assert exact(inputs, (40, 40))[0] > exact(inputs, (0, 0), 1)[0] > max(exact(inputs, (n, 1 - n))[0] for n in (0, 1))
    assert planned({**inputs, **limit, "crew_cost": 2})[1]["headline"].startswith(f"One more crew beats {beaten}")


@pytest.mark.parametrize(("crew_cost", "crews"), [(2, 1), (30, 0)])
def test_a_target_hires_a_crew_only_where_that_is_cheaper(crew_cost, crews):
    plan, report = planned({**PAIR, "goal": "target", "confidence": 0.8, "crew_cost": crew_cost})
    assert min(report["values"]["crews_added"], 1) == crews
    assert exact(PAIR, plan, report["values"]["crews_added"])[1] >= 0.795
    cheaper = [(more, int(report["values"]["cost"]) - 1 - more * crew_cost) for more in range(4)]
    assert max(exact(PAIR, each, more)[1] for more, money in cheaper for each in plans_within(money)) < 0.81


@pytest.mark.parametrize(("budget", "is_wasteful"), [(4, False), (1000, True)])
def test_a_plan_says_when_far_less_money_would_do_nearly_as_well(budget, is_wasteful):
    """The second module is dear, and so seldom fails that its spare gains under a hundredth of a platform."""
    inputs = {**PAIR, **fleet_of([(0.1, 1, 0, 2), (0.0003, 0.01, 0, 900)], platforms=3), "replications": 20_000}
    assert 0.004 < exact(inputs, (9, 1))[0] - exact(inputs, (9, 0))[0] < 0.012
    warnings = planned({**inputs, "budget": budget})[1]["warnings"]
    assert any(each.startswith("Much of the money gains little") for each in warnings) == is_wasteful


def test_a_crew_with_no_price_is_not_offered_as_the_cheaper_plan():
    assert exact(PAIR, (0, 0), 1)[0] > exact(PAIR, (1, 0))[0]
    assert "gains little" not in " ".join(planned({**PAIR, "budget": 2})[1]["warnings"])


def test_a_plan_for_the_worst_day_is_not_the_plan_for_the_last():
    """Quick repairs hide the first module's surge by the last day. The second is hardly repaired at all."""
    surge = [{"from_day": 0, "factor": 4}, {"from_day": 3, "factor": 0.1}]
    inputs = {**PAIR, **fleet_of([(0.15, 1, 0, 2), (0.02, 0.01, 0, 3)]), "crews": 1, "phases": surge, "budget": 7}
    days = (2, 3, 4, 12)
    for_last, for_worst = (planned({**inputs, "judged_on": day}) for day in ("last_day", "worst_day"))
    best = max(exact(inputs, each, days=days)[0] for each in plans_within(7))
    assert exact(inputs, for_worst[0], days=days)[0] == pytest.approx(best)
    assert for_worst[1]["values"]["expected_up"] == pytest.approx(best, abs=0.06)
    assert for_last[1]["values"]["expected_up"] > best + 0.3


def test_a_plan_follows_every_new_input_of_the_fleet():
    inputs = with_first(PAIR, quantity=2, variance_ratio=2, distant_share=0.2, distant_after_share=0.3, distant_days=4)
    inputs |= {"platforms": 1, "arrivals": [{"day": 3, "platforms": 1}], "combat_phases": LANDING}
    inputs |= {"distant_repair": "mixed", "budget": 7}
    plan, report = planned(inputs)
    best = max(exact(inputs, each)[0] for each in plans_within(7))
    assert exact(inputs, plan)[0] == pytest.approx(best, abs=0.01)
    assert report["values"]["expected_up"] == pytest.approx(best, abs=4 * report["values"]["standard_error"])


def long_list(types):
    random = np.random.default_rng(types)
    rates, costs = random.lognormal(0, 1, types) / types / 6, random.lognormal(3, 1, types).round() + 1
    rows = [(rate, 1e-6, 0, cost) for rate, cost in zip(rates.tolist(), costs.tolist(), strict=True)]
    inputs = fleet_of(rows, platforms=2000, days=0.2, cannibalize=False, budget=float(costs.sum() // 2))
    return inputs, 2000 * 0.2 * rates, costs


def test_a_long_list_gets_the_plan_of_exact_marginal_analysis():
    """Nothing is repaired and the fleet hardly shrinks, so each type's backorders are those of a Poisson demand."""
    inputs, demands, costs = long_list(300)
    counts = np.arange(60)
    chance_needed = poisson.sf(counts, demands[:, None])

    def backorders(plan):
        return (chance_needed * (counts >= np.array(plan)[:, None])).sum()

    order = np.argsort(-(chance_needed / costs[:, None]).ravel()) // len(counts)
    best = np.bincount(order[np.cumsum(costs[order]) <= inputs["budget"]], minlength=len(costs))
    plan, report = planned(inputs)
    assert backorders(plan) == pytest.approx(backorders(best), rel=0.02)
    assert min(report["values"]["gain_over_even"], report["values"]["gain_over_proportional"]) > 0
    largest = report["tables"]["largest_purchases"]
    assert (len(largest), sum(row["cost"] for row in largest)) == (21, report["values"]["cost"])


def test_a_rule_of_thumb_that_beats_the_search_becomes_the_plan(monkeypatch):
    monkeypatch.setattr(search.PlanSearch, "improve", lambda self, *_: self.baseline)
    found = values("spares-plan", {**PAIR, "budget": 12})
    assert min(found["gain_over_even"], found["gain_over_proportional"]) == 0
    assert found["spares_added"] > 0


@pytest.mark.parametrize("goal", [{"budget": 12}, {"goal": "target", "confidence": 0.6}])
def test_cancel_keeps_the_best_plan_so_far(goal, monkeypatch):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress = Progress()
    progress.listen(None, lambda _: progress.cancel())
    run = ANALYSIS.start({**PAIR, **goal}, progress)
    with pytest.raises(CancelledError):
        run.report()
    kept = run.cancelled_report()
    found, plan = kept.to_dict()["values"], [row["spares"] for row in kept.to_dict()["tables"]["plan"]]
    assert kept.headline.startswith("Partial (the best plan so far).")
    assert 0 < found["cost"] == COSTS @ plan <= goal.get("budget", np.inf)
    assert found["expected_up"] == pytest.approx(exact(PAIR, plan)[0], abs=4 * found["standard_error"])
    assert len(kept.figures[0].marks[0].x) > 1
