"""The routes into and out of a supply network."""

import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.engine.availability.network.networks import SURGE, random_network, stocked_at_random
from tests.engine.availability.network.plain import PlainNetwork
from tests.studies import both_ends, by, received, refusal_of, routed

NETWORK, OUT, IN = "spares-network", "network-to-availability", "removals-to-network"


@settings(max_examples=10)
@given(st.integers(0, 999))
def test_a_site_arrives_with_its_demand_its_stock_and_its_mean_pipelines(seed):
    inputs = stocked_at_random(random_network(seed, (1, 2), 3, (2,)), seed)
    fleet, plain = received(OUT, (NETWORK, inputs), ("availability", {"days": 30}), site="site 3"), PlainNetwork(inputs)
    assert [module["name"] for module in fleet["modules"]] == plain.assemblies
    for module in fleet["modules"]:
        shelf, away = (module["name"], "Site 3"), module["distant_share"]
        demand = fleet["platforms"] * module["quantity"] * module["failure_rate"]
        pipeline = demand * ((1 - away) * module["repair_days"] + away * module["distant_days"])
        mean = sum(count * chance for count, chance in enumerate(plain.pipeline(*shelf, 0)))
        assert (demand, pipeline) == pytest.approx((plain.own(*shelf), mean), rel=1e-4)
        assert module["spares"] == plain.stock.get(shelf, 0)


def test_many_crews_give_the_networks_availability_and_one_crew_far_less():
    sites = [
        {"site": "Depot"},
        {"site": "Base", "parent": "Depot", "ship_days": 3, "platforms": 40, "hours_per_day": 3},
    ]
    parts = [{"part": name, "mtbf_hours": 400, "local_share": 0.7, "local_days": 4, "depot_days": 5} for name in "AB"]
    network = NETWORK, {"sites": sites, "parts": parts, "stock": [{"part": "A", "site": "Base", "spares": 2}]}
    fleet = "availability", {"days": 300, "method": "simulation", "replications": 300}
    sent, ample = both_ends(OUT, network, fleet, site="Base", crews=50)
    assert ample["values"]["expected_up"] == pytest.approx(sent["values"]["platforms_up"], abs=0.3)
    assert both_ends(OUT, network, fleet, site="Base", crews=1)[1]["values"]["expected_up"] < 26


def test_a_war_sends_its_phases_and_says_what_it_leaves_out():
    war = NETWORK, {**SURGE, "goal": "evaluate"}
    fleet = "availability", {"days": 60, "replications": 20}
    assert received(OUT, war, fleet, site="Ship")["phases"] == SURGE["phases"][:2]
    assert "no cut-off is sent" in both_ends(OUT, war, fleet, site="Ship")[1]["warnings"][0]
    assert "no site ‘Depot’ with platforms" in refusal_of(*routed(OUT, war, fleet, site="Depot"))


def log_of(counts, days=100, **inputs):
    first = datetime.date(2025, 1, 1)
    dates = {
        name: [first + datetime.timedelta((at * 37) % days) for at in range(count)] for name, count in counts.items()
    }
    rows = [{"date": day.isoformat(), "module": name} for name, own in dates.items() for day in own]
    period = {"start": first.isoformat(), "end": (first + datetime.timedelta(days - 1)).isoformat()}
    return "poisson-test", {"basis": "calendar", "events": rows, "platforms": 10, **period, **inputs}


def test_a_network_at_the_records_hours_has_the_records_demand():
    """With no stock, the backorders are the demands of the 20 days at the depot."""
    sites = [{"site": "Depot", "platforms": 10, "hours_per_day": 2}]
    parts = [{"part": "pump", "quantity": 3, "depot_days": 20}, {"part": "Card", "parent": "pump", "share": 0}]
    log = log_of({"Pump": 30, "Radio": 12, "Card": 5})
    _, network = both_ends(IN, log, (NETWORK, {"sites": sites, "parts": parts}), hours=2, repair_days=20)
    assert by(network["tables"]["grounding"], "part", "backorders") == pytest.approx(
        {"pump": 6, "Radio": 2.4}, rel=1e-4
    )
    assert "No rate is taken for Card" in network["warnings"][0]


def test_a_new_network_gets_a_base_with_the_records_platforms_and_a_record_in_days_needs_its_hours():
    log = log_of({"Pump": 30})
    base = received(IN, log, (NETWORK, {}), hours=4, repair_days=5)["sites"][1]
    assert (base["platforms"], base["hours_per_day"]) == (10, 4)
    assert "how many hours a day" in refusal_of(*routed(IN, log, (NETWORK, {}), repair_days=5))
