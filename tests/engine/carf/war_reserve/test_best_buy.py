import random
from functools import reduce

import numpy as np
import pytest

import engine
from tests.engine.carf.war_reserve import forces
from tests.helpers import refusal, table, values

KIND = "war-reserve"


def least_shortage_for_every_budget(inputs):
    """By dynamic programming over whole amounts of money, with every quantity of every item."""
    budget = inputs["budget"]
    least = np.zeros(budget + 1)
    for item in inputs["items"]:
        price, fewer = item["unit_cost"], least
        least = np.full(budget + 1, np.inf)
        for count, shortage in enumerate(forces.shortage_by_buy(inputs, item, min(budget // price, 250))):
            least[count * price :] = np.minimum(least[count * price :], fewer[: budget + 1 - count * price] + shortage)
    return least


@pytest.mark.parametrize("seed", range(25))
def test_the_buy_is_the_best_of_every_purchase(seed):
    draw = random.Random(seed)
    more = {"budget": draw.randint(0, 150), "rate_cv": draw.choice([0, 0.3]), "period_days": draw.choice([30, 40])}
    inputs = forces.random_force(seed, **more)
    shortages = [
        forces.shortage_by_buy(inputs, item, inputs["budget"] // item["unit_cost"]) for item in inputs["items"]
    ]
    costs = [item["unit_cost"] * np.arange(len(each)) for item, each in zip(inputs["items"], shortages, strict=True)]
    shortage, cost = reduce(np.add.outer, shortages), reduce(np.add.outer, costs)
    report = engine.run(KIND, inputs).to_dict()
    bought = tuple(row["buy"] for row in report["tables"]["items"])
    assert report["values"]["buy_cost"] == cost[bought] <= inputs["budget"]
    assert report["values"]["weighted_shortage"] == pytest.approx(shortage[bought], rel=1e-7)
    assert shortage[bought] == pytest.approx(shortage[cost <= inputs["budget"]].min(), rel=1e-7)
    assert report["values"]["buy_gap"] == 0


@pytest.mark.parametrize("seed", range(6))
def test_many_items_at_prices_far_apart(seed):
    inputs, draw = forces.random_force(seed, items=25, budget=6000), random.Random(seed)
    for item in inputs["items"]:
        item["unit_cost"] = round(10 ** draw.uniform(0, 3.6))
    report, least = engine.run(KIND, inputs), least_shortage_for_every_budget(inputs)
    assert report.to_dict()["values"]["weighted_shortage"] == pytest.approx(least[-1], rel=1e-7)
    curve = next(figure for figure in report.figures if figure.key == "budget").marks[0]
    drawn = {round(cost): shortage / 100 for cost, shortage in zip(curve.x, curve.y, strict=True) if cost <= 6000}
    assert list(drawn.values()) == pytest.approx(least[list(drawn)], rel=1e-6)


def test_one_dear_item_can_beat_thousands_of_cheap_ones_with_better_value():
    """Every unit is sure to be needed. A radio gives more for the money, but the tank takes the whole budget."""
    radios = {"item": "Radio", "quantity": 10_000, "carf_percent": 1000, "unit_cost": 100, "on_hand": 98_000}
    tanks = {"item": "Tank", "quantity": 1, "carf_percent": 10_000, "unit_cost": 1_200_000}
    rows = table("items", KIND, {"days": 30, "budget": 1_200_000, "items": [radios, tanks]})
    assert [row["buy"] for row in rows] == [0, 1]


def test_a_budget_in_tenths_is_spent_to_the_last():
    found = values(KIND, {"budget": 0.3, "items": [{"item": "A", "quantity": 9, "carf_percent": 50, "unit_cost": 0.1}]})
    assert (found["total_buy"], found["buy_cost"]) == (3, 0.3)


def test_a_lavish_budget_is_not_all_spent_and_says_so():
    report = engine.run(KIND, forces.random_force(1, budget=10**9)).to_dict()
    assert report["values"]["buy_cost"] < 10**5
    assert report["values"]["weighted_shortage"] < 1e-12
    assert "The best buy for 1 billion leaves none short." in report["headline"]
    assert any("beyond the requirement" in warning for warning in report["warnings"])


def test_an_item_with_no_price_is_not_bought_and_the_bill_is_a_floor():
    inputs = forces.random_force(1, budget=100)
    inputs["items"][0] = {"item": "Item 0", "carf_percent": 50}
    report = engine.run(KIND, inputs).to_dict()
    assert report["tables"]["items"][0]["buy"] == 0
    assert "costing at least" in report["headline"]
    assert any("cannot be bought: Item 0." in warning for warning in report["warnings"])


def test_a_budget_needs_prices():
    assert "until the items have a unit cost" in refusal(
        KIND, {"budget": 5, "items": [{"item": "Tank", "quantity": 5, "mttl": 50}]}
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_days_of_supply_after_the_buy_are_those_of_a_force_that_already_holds_it(seed):
    inputs = forces.random_force(seed, budget=40 * seed, rate_cv=0.3 * (seed % 2))
    rows = engine.run(KIND, inputs).to_dict()["tables"]["items"]
    stocked = [
        item | {"on_hand": item.get("on_hand", 0) + row["buy"]} for item, row in zip(inputs["items"], rows, strict=True)
    ]
    after = engine.run(KIND, inputs | {"items": stocked, "budget": None}).to_dict()["tables"]["items"]
    assert [row["covered_days_after_buy"] for row in rows] == [row["covered_days"] for row in after]
