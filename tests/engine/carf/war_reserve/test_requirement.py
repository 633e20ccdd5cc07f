import math

import numpy as np
import pytest

import engine
from tests.engine.carf.war_reserve import forces
from tests.helpers import table, values

KIND = "war-reserve"
VARIANTS = [{}, {"rate_cv": 0.4, "confidence": 0.8}, {"carf_basis": "chance_of_loss", "confidence": 0.99}]


def tank(**fields):
    return {"item": "Tank", "quantity": 100, "carf_percent": 39.02, "on_hand": 60, **fields}


def only_row(**inputs):
    (row,) = table("items", KIND, inputs)
    return row


def test_a_published_carf_is_replaced_every_month():
    report = engine.run(KIND, {"items": [tank(unit_cost=4e6)], "measures": {"currency": "EUR"}}).to_dict()
    assert [row["expected_losses"] for row in report["tables"]["periods"]] == pytest.approx([39.02] * 6)
    assert report["headline"] == (  # The 90% point of a Poisson count with mean 234.12 is 254.
        "A war of 180 days needs a reserve of 254 items. The shortfall is 194, costing 776 million EUR. "
        "First to run out: Tank, covered to day 39."
    )


@pytest.mark.parametrize("more", VARIANTS)
@pytest.mark.parametrize("seed", range(6))
def test_every_figure_agrees_with_scipys_distributions(seed, more):
    inputs = forces.random_force(seed, days=100, **more)
    report, confidence = engine.run(KIND, inputs).to_dict(), inputs.get("confidence", 0.9)
    tables, short = report["tables"], []
    for item, row, monthly in zip(inputs["items"], tables["items"], tables["requirement_by_period"], strict=True):
        law, delivered = forces.law(inputs, item), forces.delivered(inputs, item)
        needed = np.maximum.accumulate(np.maximum(law.ppf(confidence) - delivered, 0))
        short.append(law.sf(item["on_hand"] + delivered))
        assert [monthly[f"to_day_{day}"] for day in (30, 60, 90, 100)] == needed[[29, 59, 89, 99]].tolist()
        assert (row["requirement"], row["shortfall"]) == (needed[-1], max(needed[-1] - item["on_hand"], 0))
        assert row["covered_days"] == (needed <= item["on_hand"]).sum()
        assert row["expected_losses"] == pytest.approx(forces.daily_flows(inputs, item)[0].sum())
        assert row["days_short"] == pytest.approx(short[-1].sum(), abs=1e-8)
    assert report["values"]["short_on_worst_day"] == pytest.approx(np.sum(short, axis=0).max())
    for key in ("periods", "units"):
        assert sum(row["cost"] for row in tables[key]) == pytest.approx(report["values"]["losses_cost"])


@pytest.mark.parametrize("more", VARIANTS[:2])
@pytest.mark.parametrize("seed", range(3))
def test_the_requirement_is_the_least_stock_that_holds_in_a_day_by_day_simulation(seed, more):
    inputs, draw, wars = forces.random_force(seed, **more), np.random.default_rng(seed), 8000
    confidence, cv = inputs.get("confidence", 0.9), inputs.get("rate_cv", 0)
    error = 4 * math.sqrt(confidence * (1 - confidence) / wars)
    for item, row in zip(inputs["items"], table("items", KIND, inputs), strict=True):
        luck = draw.gamma(cv**-2, cv**2, (wars, 1)) if cv else np.ones((wars, 1))
        losses, damage = (draw.poisson(luck * flow) for flow in forces.daily_flows(inputs, item))
        wanted = forces.drawn_down(losses, damage, item.get("repair_days", 0)) - forces.delivered(inputs, item)
        assert (wanted <= row["requirement"]).mean(axis=0).min() > confidence - error
        assert not row["requirement"] or (wanted < row["requirement"]).mean(axis=0).min() < confidence + error
        days_short = (wanted > item["on_hand"]).sum(axis=1)
        assert row["days_short"] == pytest.approx(days_short.mean(), abs=4 * days_short.std() / wars**0.5 + 0.01)


def test_a_surge_of_damage_sets_the_requirement_though_no_period_ends_in_it():
    schedule = [{"from_day": 10, "to_day": 12, "intensity": 10}]
    row = only_row(items=[tank(carf_percent=0, damage_percent=30, repair_days=5, on_hand=0)], schedule=schedule)
    assert (row["expected_losses"], row["requirement"], row["covered_days"]) == (0, 26, 10)  # Poisson(20) at 90%.


def test_a_delivery_counts_from_the_next_day():
    def requirement(day):
        deliveries = [{"item": "Tank", "day": day, "quantity": 1000}]
        return only_row(days=30, items=[tank(carf_percent=30)], deliveries=deliveries)["requirement"]

    assert [requirement(day) for day in (0, 1, 20, 30)] == [0, 2, 26, 37]  # Poisson means of 0, 1, 20 and 30.


def test_parts_of_days_count():
    schedule = [{"from_day": 0.25, "to_day": 0.75, "intensity": 2}, {"from_day": 8.5}]
    assert only_row(days=10, items=[tank(carf_percent=30)], schedule=schedule)["expected_losses"] == pytest.approx(2.5)


def test_a_large_stock_is_as_the_normal_law_says():
    row = only_row(days=30, items=[tank(quantity=1e9, carf_percent=100)])
    assert row["requirement"] == pytest.approx(1e9 + 1.2815516 * 1e9**0.5, abs=2)


@pytest.mark.parametrize("mttl", [100, 2, 0.1])
def test_strength_decays_exponentially_once_the_stock_is_gone(mttl):
    days = max(round(0.6 * mttl), 1)
    row = only_row(days=days, items=[{"item": "Tank", "quantity": 100, "mttl": mttl, "on_hand": 20}])
    assert row["strength_at_end"] == pytest.approx(math.exp(0.2 - days / mttl))


def test_with_damage_alone_strength_settles_where_repairs_match_it():
    row = only_row(days=400, items=[tank(carf_percent=0, damage_percent=150, repair_days=10, on_hand=0)])
    assert row["strength_at_end"] == pytest.approx(1 / (1 + 0.05 * 10), abs=0.002)


@pytest.mark.parametrize("seed", range(4))
def test_strength_agrees_with_small_steps(seed):
    inputs, steps = forces.random_force(seed, days=60), 40
    for item, row in zip(inputs["items"], table("items", KIND, inputs), strict=True):
        full, delivered = forces.allowance(inputs, item), forces.delivered(inputs, item)
        losses, damage = (np.repeat(flow / steps, steps) for flow in forces.daily_flows(inputs, item))
        lag, returning, serviceable = item.get("repair_days", 0) * steps, {}, full + item["on_hand"]
        for step in range(len(losses)):
            strength = min((serviceable + delivered[step // steps]) / full, 1)
            returning[step + lag] = strength * damage[step]
            serviceable += returning.pop(step, 0) - strength * (losses[step] + damage[step])
        assert row["strength_at_end"] == pytest.approx(min((serviceable + delivered[-1]) / full, 1), abs=0.003)


def test_one_items_surplus_does_not_cover_another():
    items = [tank(on_hand=0), tank(item="Radio", on_hand=10_000)]
    found = values(KIND, {"items": items})
    assert (found["total_shortfall"], found["first_to_run_out"], found["covered_days"]) == (254, "Tank", 0)
    need, met, _ = engine.run(KIND, {"items": items}).figures[0].marks
    assert (need.y[-1], met.y[-1]) == (508, 254)
