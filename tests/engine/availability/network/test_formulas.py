"""The network's formulas, against plain loops, the exact two-echelon distribution and closed forms."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from engine.availability.models.network import readiness
from engine.availability.models.network.shelf import Shelf
from tests.engine.availability.network.networks import FIVE_BASES, random_network, solved, stocked_at_random, with_stock
from tests.engine.availability.network.plain import PlainNetwork
from tests.helpers import table, values

KIND = "spares-network"
SHAPES = st.sampled_from([((3,), 3), ((2, 2), 2, (2,)), ((1, 2, 2), 1, (2, 2)), ((2,), 2, (1, 2))])
SHOP = {"sites": [{"site": "Shop", "platforms": 10, "hours_per_day": 5}]}
PUMP = {"part": "Pump", "mtbf_hours": 100, "depot_days": 8}


@pytest.mark.parametrize("copies", [1, 300], ids=["closed forms", "recursion"])
@pytest.mark.parametrize(("mean", "ratio"), [(0.01, 1), (3, 1), (3, 1 + 1e-7), (0.2, 4), (12, 2.5), (2000, 1.3)])
def test_a_shelf_has_the_moments_of_its_distribution(mean, ratio, copies):
    law = stats.poisson(mean) if ratio == 1 else stats.nbinom(mean / (ratio - 1), 1 / ratio)
    stocks = np.tile(np.rint([0, 1, mean, mean + 2 * mean**0.5, 20]), copies)
    shelf = Shelf.facing(np.array(float(mean)), np.array(mean * ratio, dtype=float), stocks)
    counts = np.arange(5000)
    short = np.maximum(counts - stocks[:5, None], 0)
    backorders = short @ law.pmf(counts)
    assert shelf.backorders[:5] == pytest.approx(backorders, rel=1e-6, abs=1e-12)
    assert shelf.backorder_variance[:5] == pytest.approx(
        short**2 @ law.pmf(counts) - backorders**2, rel=1e-5, abs=1e-11
    )
    assert shelf.fill_rate[:5] == pytest.approx(law.cdf(stocks[:5] - 1), abs=1e-7)


@settings(max_examples=25)
@given(st.integers(0, 999), SHAPES, st.booleans(), st.sampled_from(["metric", "vari_metric"]))
def test_peace_agrees_with_the_plain_loops(seed, shape, cannibalize, method):
    inputs = stocked_at_random(random_network(seed, *shape), seed) | {"cannibalize": cannibalize, "method": method}
    if not cannibalize:
        inputs["sites"][0] |= {"platforms": 4, "hours_per_day": 3}
    inputs["parts"].reverse()
    inputs["sites"].reverse()
    found, plain = solved(inputs), PlainNetwork(inputs)
    assert (found.backorders, found.availability) == pytest.approx((plain.backorders(), plain.availability()))


@settings(max_examples=12)
@given(st.integers(0, 999), SHAPES, st.booleans())
def test_every_day_of_a_war_agrees_with_the_plain_loops(seed, shape, cannibalize):
    inputs = stocked_at_random(random_network(seed, *shape), seed) | {"days": 30, "cannibalize": cannibalize}
    inputs["phases"] = [{"from_day": 0, "factor": 3}, {"from_day": 7.5, "factor": 0}, {"from_day": 12, "factor": 2}]
    inputs["sites"][1] |= {"cut_off_from": 3, "cut_off_to": 14.5, "ship_days": 2.75}
    inputs["sites"][-1] |= {"cut_off_from": 20}
    course, plain = table("course", KIND, inputs), PlainNetwork(inputs)
    for row in course[::3]:
        assert row["backorders"] == pytest.approx(plain.backorders(row["day"]), abs=1e-9)
        assert row["availability"] == pytest.approx(plain.availability(row["day"]))
        last = inputs["sites"][-1]["site"]
        assert row[f"site_{len(inputs['sites'])}"] == pytest.approx(plain.site_availability(last, row["day"]))


@pytest.mark.parametrize("cannibalize", [False, True])
def test_working_in_small_pieces_changes_nothing(cannibalize, monkeypatch):
    inputs = stocked_at_random(random_network(3, (2, 2), 6, (2,)), 3) | {"cannibalize": cannibalize, "days": 12}
    inputs["phases"] = [{"from_day": 1, "factor": 2}, {"site": "Site 4", "from_day": 3, "factor": 5}]
    whole = solved(inputs).plan.course.site_availability
    monkeypatch.setattr(readiness, "SHELVES_AT_ONCE", 50)
    assert solved(inputs).plan.course.site_availability == pytest.approx(whole)


def exact_backorders(depot_stock, base_stock):
    """A base's pipeline is a Poisson count, plus its binomial share of the depot's backorders."""
    counts = np.arange(60)
    at_depot = stats.poisson.pmf(counts, 5 * 23.2 * 0.8 * 0.02531)
    owed = stats.binom.pmf(counts[:, None], np.maximum(counts - depot_stock, 0), 1 / 5) @ at_depot
    pipeline = np.convolve(owed, stats.poisson.pmf(counts, 23.2 * 0.01))[:60]
    return 5 * np.maximum(counts - base_stock, 0) @ pipeline


@pytest.mark.parametrize(
    ("depot_stock", "base_stock"), [(0, 0), (0, 1), (3, 0), (1, 1), (2, 1), (3, 1), (2, 2), (5, 1)]
)
def test_vari_metric_is_near_the_exact_distribution_and_metric_is_below_it(depot_stock, base_stock):
    inputs, exact = (
        with_stock(FIVE_BASES, [[depot_stock, *[base_stock] * 5]]),
        exact_backorders(depot_stock, base_stock),
    )
    assert values(KIND, inputs)["backorders"] == pytest.approx(exact, rel=0.01 if depot_stock and base_stock else 1e-6)
    assert values(KIND, inputs | {"method": "metric"})["backorders"] <= exact * (1 + 1e-6)


def test_the_exact_value_for_eight_spares():
    assert exact_backorders(3, 1) == pytest.approx(0.2261, abs=5e-5)


def test_a_cut_off_holds_up_all_demand_since_the_last_shipment_and_then_releases_it():
    """With a full depot and no stock at the base, the backorders are the demands of so many days."""
    sites = [{"site": "Depot"}, {"site": "Base", "parent": "Depot", "ship_days": 4, "cut_off_from": 5, "cut_off_to": 9}]
    inputs = {"sites": sites, "parts": [{"part": "Pump", "depot_days": 0}], "days": 11}
    inputs["exceptions"] = [{"site": "Base", "demands_per_day": 1}]
    assert [row["backorders"] for row in table("course", KIND, inputs)] == pytest.approx([4] * 6 + [5, 6, 7, 8, 4, 4])


def test_a_site_follows_the_general_phases_until_its_own_begin():
    phases = [{"site": "Shop", "from_day": 4, "factor": 5}, {"from_day": 0, "factor": 3}, {"from_day": 6, "factor": 1}]
    inputs = {**SHOP, "parts": [{**PUMP, "depot_days": 1}], "days": 8, "phases": phases}
    assert [2 * row["backorders"] for row in table("course", KIND, inputs)] == pytest.approx([1, *[3] * 4, *[5] * 4])


def test_with_no_stock_each_site_waits_for_its_own_demands_alone():
    """So a surge at one base, or its stand-down, must not move another's backorders."""
    inputs = random_network(2, (2,), 1) | {"days": 60}
    inputs["parts"][0] |= {"scrap_share": 0}
    calm = solved(inputs).plan.course.site_backorders
    for factor in (0, 6):
        phases = [{"site": "Site 1", "from_day": 0, "factor": factor}]
        backorders = solved(inputs | {"phases": phases}).plan.course.site_backorders
        assert backorders[1] == pytest.approx(calm[1])
        assert backorders[0, -1] == pytest.approx(factor * calm[0, -1], abs=1e-9)


def test_exceptions_for_both_win_and_then_those_for_a_part():
    sites = [{"site": "Depot"}, *({"site": name, "parent": "Depot", "ship_days": 1, "platforms": 99} for name in "AB")]
    parts = [{"part": name, "mtbf_hours": 99 * 24, "depot_days": 0} for name in "xyz"]
    exceptions = [
        {"part": "x", "site": "A", "ship_days": 1000},
        {"part": "x", "ship_days": 100},
        {"part": "y", "ship_days": 100},
        {"site": "A", "ship_days": 10},
    ]
    rows = table("by_site", KIND, {"sites": sites, "parts": parts, "exceptions": exceptions})
    assert [row["backorders"] for row in rows[1:]] == pytest.approx([1000 + 100 + 10, 100 + 100 + 1])


def test_a_parts_own_demand_and_shipping_time_do_not_reach_the_depot():
    sites = [{"site": "Depot"}, {"site": "Base", "parent": "Depot", "ship_days": 1}]
    parts = [{"part": "Seal", "scrap_share": 1, "lead_days": 50}]
    exceptions = [{"part": "Seal", "demands_per_day": 2, "ship_days": 7}]
    found = values(KIND, {"sites": sites, "parts": parts, "exceptions": exceptions})
    assert (found["backorders"], found["availability"]) == (pytest.approx(2 * 57), None)


def test_the_causes_of_a_wait_are_their_shares_of_the_time_with_no_stock():
    sites = [{"site": "Depot"}, {"site": "Base", "parent": "Depot", "ship_days": 6, "platforms": 50}]
    box = {"part": "Box", "mtbf_hours": 1200, "local_share": 0.5, "local_days": 2, "depot_days": 10}
    card = {"part": "Card", "parent": "Box", "share": 0.5, "depot_days": 4}
    (row,) = table("grounding", KIND, {"sites": sites, "parts": [box | {"scrap_share": 0.2, "lead_days": 40}, card]})
    days = {"repair": 0.5 * 2 + 0.4 * 10, "shipping": 0.5 * 6, "purchase": 0.1 * 40, "sub_parts": 0.25 * 10 + 0.2 * 4}
    assert {cause: row[cause] * row["backorders"] for cause in days} == pytest.approx(days)
    assert (row["waits_on"], row["worst_site"]) == ("Repair", "Base")


def test_a_large_pipeline_under_cannibalization():
    inputs = {"sites": [{"site": "Shop", "platforms": 3000}], "parts": [{**PUMP, "mtbf_hours": 400, "quantity": 3}]}
    counts = np.arange(9000)
    down = np.ceil(np.maximum(counts - 2500, 0) / 3) @ stats.poisson.pmf(counts, 3000 * 24 * 3 * 8 / 400)
    found = values(KIND, with_stock(inputs, [[2500]]) | {"cannibalize": True})
    assert found["platforms_up"] == pytest.approx(3000 - down)
