"""The search, against exhaustive search with the plain formulas."""

import math

import numpy as np
import pytest
from scipy import stats

from engine.catalog import analysis_for
from engine.core.columns import ColumnCache
from tests.engine.availability.network.networks import (
    FIVE_BASES,
    SQUADRON,
    SURGE,
    random_network,
    solved,
    stocked_at_random,
    with_stock,
)
from tests.engine.availability.network.plain import PlainNetwork
from tests.engine.availability.network.test_formulas import PUMP, SHOP
from tests.helpers import table, values

KIND = "spares-network"


def every_purchase(costs, budget):
    if not costs:
        yield ()
        return
    for spares in range(int(budget // costs[0]) + 1):
        yield from ((spares, *rest) for rest in every_purchase(costs[1:], budget - spares * costs[0]))


def shortfall(plain):
    days = range(plain.inputs.get("days", 0) + 1)
    if plain.inputs.get("objective") == "backorders":
        return max(map(plain.backorders, days))
    return 1 - min(map(plain.availability, days))


def exhaustive(inputs, budget):
    """The cost and the shortfall of every plan within the budget."""
    plain = PlainNetwork(inputs)
    held, shelves = plain.stock, [(part, site) for part in plain.parts for site in plain.sites]
    costs = [plain.parts[part]["cost"] for part, _ in shelves]
    found = []
    for added in every_purchase(costs, budget):
        stock = {shelf: held.get(shelf, 0) + spares for shelf, spares in zip(shelves, added, strict=True)}
        found.append((np.dot(costs, added), shortfall(plain.restock(stock))))
    return np.array(found).T


def judged_plainly(inputs):
    """The cost and the shortfall of the plan that the program lists."""
    levels = table("stock_levels", KIND, inputs)
    plain = PlainNetwork({**inputs, "stock": levels})
    return sum(row["added"] * plain.parts[row["part"]]["cost"] for row in levels), shortfall(plain)


def priced(inputs, *costs):
    return {**inputs, "parts": [{**part, "cost": cost} for part, cost in zip(inputs["parts"], costs, strict=True)]}


def at_war(inputs):
    inputs["sites"][1] |= {"cut_off_from": 1, "cut_off_to": 5}
    inputs["sites"][2] |= {"cut_off_from": 6, "cut_off_to": 9}
    return inputs | {"days": 10, "phases": [{"from_day": 0, "factor": 3}, {"from_day": 4, "factor": 1}]}


SMALL = {
    "three parts": (priced(random_network(1, (2,), 3), 3, 4, 7), 24),
    "four echelons": (priced(random_network(107, (1, 1, 2), 1), 1), 11),
    "stock is held": (stocked_at_random(priced(random_network(2, (3,), 2, mtbf=(200, 500)), 2, 3), 2), 13),
    "mostly down": (priced(random_network(42, (1, 1, 2), 1, mtbf=(100, 150)), 1), 11),
    "cannibalizing": (priced(random_network(3, (2,), 2, mtbf=(300, 900)), 2, 3) | {"cannibalize": True}, 17),
    "a war": (at_war(priced(random_network(4, (2,), 2), 2, 3)), 12),
    "two sub-parts": (priced(random_network(5, (2,), 1, (2,), mtbf=(300, 600)), 6, 2, 3), 19),
    "three indentures": (priced(random_network(6, (2,), 1, (1, 1), mtbf=(300, 600)), 7, 3, 2), 20),
    "a sub-part in three echelons": (priced(random_network(7, (1, 2), 1, (1,), mtbf=(300, 600)), 5, 2), 18),
}


@pytest.mark.parametrize("objective", ["availability", "backorders"])
@pytest.mark.parametrize("name", SMALL)
def test_a_plan_is_within_a_hundredth_of_the_best_or_with_sub_parts_a_fiftieth(name, objective):
    network, most = SMALL[name]
    inputs = {**network, "objective": objective}
    allowed = 1.02 if any("parent" in part for part in inputs["parts"]) else 1.01
    costs, shortfalls = exhaustive(inputs, most)
    for budget in (most // 2, most - 2, most):
        cost, found = judged_plainly(inputs | {"goal": "budget", "budget": budget})
        assert cost <= budget
        assert found <= allowed * shortfalls[costs <= budget].min()
    if objective == "availability":
        allowed_short = 1.001 * shortfalls[costs <= most - 2].min()
        cost, found = judged_plainly(inputs | {"goal": "target", "target_availability": 1 - allowed_short})
        assert found <= allowed_short
        assert cost <= costs[shortfalls <= allowed_short / allowed].min(initial=most)


def test_five_bases_get_the_best_for_every_budget_though_the_depots_stock_falls():
    least = PlainNetwork(FIVE_BASES).least_backorders("Unit", 12)
    plans = [solved({**FIVE_BASES, "goal": "budget", "budget": budget}) for budget in range(13)]
    assert [plan.backorders for plan in plans] == pytest.approx(least)
    assert [plans[budget].stock[0, 0] for budget in (3, 6)] == [3, 1]


def test_metric_gives_the_five_bases_the_least_backorders_that_xmetric_finds():
    least = {0: 3.5088, 1: 2.6043, 2: 1.9240, 3: 1.5072, 6: 0.5743, 7: 0.3269, 8: 0.2060}
    curve = table("curve", KIND, {**FIVE_BASES, "method": "metric", "goal": "budget", "budget": 8})
    assert {row["cost"]: row["backorders"] for row in curve[:7]} == pytest.approx(least, abs=5e-5)


def test_sixty_parts_are_within_a_hundredth_of_the_exact_knapsack():
    inputs = random_network(8, (4,), 60, mtbf=(1500, 20_000)) | {"objective": "backorders", "goal": "budget"}
    plain, least = PlainNetwork(inputs), np.zeros(2501)
    for part in inputs["parts"]:
        padded = np.append(np.full(20 * part["cost"], np.inf), least)
        options = enumerate(plain.least_backorders(part["part"], 20))
        least = np.min([np.roll(padded, spares * part["cost"])[-2501:] + left for spares, left in options], axis=0)
    for budget in (40, 700, 2500):
        assert least[budget] - 1e-9 <= solved(inputs | {"budget": budget}).backorders <= 1.01 * least[budget]


@pytest.mark.parametrize("budget", [300, 990, 1100])
def test_a_budget_is_spent_on_a_part_with_a_thousand_in_its_pipeline(budget):
    inputs = {"sites": [{"site": "Shop"}], "parts": [{"part": "Seal", "cost": 1, "depot_days": 10}], "goal": "budget"}
    found = values(KIND, inputs | {"budget": budget, "exceptions": [{"part": "Seal", "demands_per_day": 100}]})
    assert found["spares_added"] == budget
    assert found["backorders"] == pytest.approx(stats.poisson.sf(np.arange(budget, 2000), 1000).sum())


@pytest.mark.parametrize("options", [{}, {"cannibalize": True}, {"days": 30, "phases": SURGE["phases"][:2]}])
def test_a_target_beyond_the_end_of_the_usual_curve_is_met(options):
    inputs = random_network(9, (2, 2), 3, (1,)) | options | {"goal": "target", "target_availability": 0.999999}
    assert 0.5e-6 < judged_plainly(inputs)[1] <= 1e-6


def test_a_high_target_is_met_where_parts_peak_on_different_days_and_the_depot_has_platforms():
    sites = [{"site": "Depot", "platforms": 30}, {"site": "Base", "parent": "Depot", "ship_days": 1, "platforms": 1}]
    slow = {"part": "Slow", "mtbf_hours": 9000, "cost": 5000, "scrap_share": 1, "lead_days": 120}
    inputs = {"sites": sites, "parts": [slow, {**PUMP, "mtbf_hours": 4000, "cost": 1}], "days": 40, "goal": "target"}
    inputs["phases"] = [{"from_day": 2, "factor": 20}, {"from_day": 10, "factor": 3}]
    assert judged_plainly(inputs | {"target_availability": 0.99999})[1] <= 1e-5


def test_every_point_of_the_curve_is_what_its_stock_gives_and_picking_it_gives_no_less():
    result = solved(SQUADRON)
    assert np.all(np.diff([(plan.cost, plan.availability) for plan in result.curve], axis=0) > 0)
    parts = [SQUADRON["parts"][row] for row in result.inputs.built.part_rows]
    for plan in result.curve[1::15]:
        stocked = with_stock({**SQUADRON, "parts": parts}, result.network.held + plan.added)
        assert PlainNetwork(stocked).availability() == pytest.approx(plan.availability)
        picked = solved({**SQUADRON, "budget": plan.cost})
        assert plan.availability <= picked.availability < plan.availability + 0.01
        assert [each.cost for each in picked.efficient_plans] == [each.cost for each in result.efficient_plans]


def test_a_curve_is_kept_for_another_budget_and_for_no_other_change():
    analysis, columns = analysis_for(KIND), ColumnCache()
    inputs = random_network(1, (2,), 2) | {"goal": "budget", "budget": 50}
    first = analysis.start(inputs, cache=columns).result.efficient_plans
    assert analysis.start(inputs | {"budget": 60}, cache=columns).result.efficient_plans[1] is first[1]
    changes = [{"cannibalize": True}, {"method": "metric"}, {"objective": "backorders"}, stocked_at_random(inputs, 1)]
    for change in [
        *changes,
        {"days": 9, "phases": SURGE["phases"][:1]},
        {"sites": random_network(2, (2,), 1)["sites"]},
    ]:
        analysis.start(inputs, cache=columns).value("cost")
        kept = analysis.start(inputs | change, cache=columns).result.efficient_plans
        assert [plan.shortfall for plan in kept] == [plan.shortfall for plan in solved(inputs | change).efficient_plans]


def test_the_rule_of_thumb_ends_for_pipelines_of_many_thousands():
    inputs = random_network(1, (2,), 1, (1,), mtbf=(0.5, 1)) | {"goal": "target", "target_availability": 0.9}
    found = values(KIND, inputs)
    assert found["fill_rate_availability"] <= found["availability"] == pytest.approx(0.9, abs=0.01)


def test_the_plan_for_a_surge_holds_on_every_day():
    inputs = {**SURGE, "phases": SURGE["phases"][:2]}
    plain = PlainNetwork({**inputs, "stock": table("stock_levels", KIND, inputs)})
    assert 0.8 <= min(map(plain.availability, range(61))) < 0.802


def test_the_rule_of_thumb_gives_each_part_the_least_stock_for_one_fill_rate():
    parts = [{**PUMP, "cost": 1}, {**PUMP, "part": "Gear", "mtbf_hours": 40, "cost": 20}]
    means, result = np.array([4, 10]), solved({**SHOP, "parts": parts, "goal": "budget", "budget": 250})
    rule = result.equal_fill_rate
    needed, stock = stats.poisson.ppf(rule.fill_rate, means) + 1, rule.plan.added[:, 0]
    assert np.all(needed <= stock)
    assert stock @ [1, 20] <= result.cost < (stats.poisson.ppf(rule.fill_rate + 0.01, means) + 1) @ [1, 20]
    owed = [stats.poisson.sf(np.arange(spares, 99), mean).sum() for spares, mean in zip(stock, means, strict=True)]
    gain = result.platforms_up - 10 * math.prod(1 - each / 10 for each in owed)
    assert result.gain_over_fill_rate == pytest.approx(gain)
    assert gain > 0
