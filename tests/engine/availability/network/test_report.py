"""What the network's report says, as a commander would read it."""

import pytest

import engine
from engine.catalog import analysis_for
from engine.core.figure import Nodes
from engine.core.progress import CancelledError, Progress
from tests.engine.availability.network.networks import SQUADRON, SURGE, random_network, with_stock
from tests.engine.availability.network.test_formulas import PUMP, SHOP
from tests.engine.availability.network.test_inputs import NETWORK, changed

KIND = "spares-network"
ONE_PUMP = {**SHOP, "parts": [{**PUMP, "cost": 10, "weight": 2.5}]}
CARDS_REPAIRED = {"part": "Card", "repair_share": 0.5, "repair_days": 3}
SURGING = {"days": 5, "phases": [{"from_day": 0, "factor": 2}]}


def test_the_stock_as_held_is_judged_with_no_costs():
    """Half a failure a day for 8 days leaves 4 of the 10 down."""
    report = engine.run(KIND, {**SHOP, "parts": [PUMP]})
    assert report.headline == "With the stock now held, expect 6.0 of 10 platforms up (60.0%)."
    assert [each.label for each in report.amendments] == ["Check by simulation"]


def test_a_fleet_that_is_mostly_down_leads_the_headline_and_the_simulation_shows_how_far_the_formulas_fail():
    inputs = {**SHOP, "parts": [{**PUMP, "depot_days": 20}], "replications": 200}
    report = engine.run(KIND, inputs)
    assert report.headline.startswith("Most of the fleet is down.")
    assert "assumptions fail" in report.warnings[0]
    checked = engine.run(KIND, inputs | report.amendments[0].changes).to_dict()
    assert checked["values"]["availability_if_down_stop"] == pytest.approx(0.5, abs=0.02)
    assert "go by the simulation" in checked["warnings"][0]


def test_a_site_that_the_fleets_mean_hides_is_in_the_headline():
    report = engine.run(KIND, SURGE).to_dict()
    day = min(report["tables"]["course"], key=lambda row: row["site_5"])
    assert (day["day"], day["site_5"] < 0.6) == (30, True)
    assert f"{day['site_5']:.1%} up on day 30." in report["headline"]


def test_a_site_that_is_all_down_leads_the_headline_and_its_growing_backorders_set_the_worst_day():
    """The island has 0.08 demands a day, which pile up for its 30 days of shipping and the 120 of the war."""
    island = {"site": "Island", "parent": "Depot", "ship_days": 30, "platforms": 2, "hours_per_day": 4}
    sites = [{"site": "Depot", "platforms": 400, "hours_per_day": 0}, {**island, "cut_off_from": 0}]
    report = engine.run(KIND, {"sites": sites, "parts": [{**PUMP, "depot_days": 0}], "days": 120}).to_dict()
    assert report["headline"].startswith("Island is mostly down, with under 0.1% up")
    assert (report["values"]["worst_day"], report["values"]["backorders"]) == (120, pytest.approx(0.08 * 150))


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        ({"goal": "budget", "budget": 9}, "The budget buys nothing that helps."),
        ({"goal": "budget", "budget": 0}, "The budget buys nothing that helps."),
        ({"goal": "budget", "budget": 25}, "Buy 2 spares for a cost of 20: expect 7.9 of 10"),
        ({"goal": "target", "target_availability": 0.5}, "The stock now held meets the target"),
        ({"goal": "target", "target_availability": 1 - 1e-16}, "is out of reach"),
        (SURGING, "3.5 of 10 platforms up (35.0%) on the worst day, day 5"),
    ],
)
def test_the_headline(inputs, said):
    assert said in engine.run(KIND, ONE_PUMP | inputs).headline


@pytest.mark.parametrize(
    ("inputs", "said"),
    [
        (ONE_PUMP | {"goal": "budget", "budget": 1e6}, "of the budget is left"),
        (ONE_PUMP | SURGING, "still getting worse on day 5"),
        (ONE_PUMP | {"phases": SURGING["phases"]}, "This is peace"),
        (ONE_PUMP | {"days": 5}, "every day of the war is as in peace"),
        (ONE_PUMP | {"days": 5, "phases": [{"from_day": 5, "factor": 9}]}, "1 phase or cut-off begins too late"),
        (ONE_PUMP | {"sites": [{"site": "Shop", "platforms": 10}]}, "are taken to run 24 hours a day"),
        (changed(("sites", 2, "hours_per_day", None)), "at South are taken to run 24 hours"),
        (changed(("parts", 0, "lead_days", 9), ("exceptions", [CARDS_REPAIRED])), "Card names no site"),
        (ONE_PUMP | {"method": "metric"}, "METRIC understates"),
        (NETWORK | {"days": 5, "phases": [{"site": "Depot", "from_day": 0, "factor": 9}]}, "Depot change nothing"),
        (NETWORK | {"exceptions": [{"site": "Depot", "demands_per_day": 0.01}]}, "demand but no platforms at Depot"),
        (changed(("parts", 0, "mtbf_hours", 50)), "The MTBF of Card is not used"),
        (with_stock(changed(("parts", 1, "local_share", 0)), [[0, 3, 0]] * 2 + [[0] * 3]), "3 spares are held where"),
    ],
)
def test_the_warnings(inputs, said):
    assert said in " ".join(engine.run(KIND, inputs).warnings)


def test_the_tables_of_a_plan_add_up():
    report = engine.run(KIND, SQUADRON).to_dict()
    found, tables, parts = report["values"], report["tables"], {row["part"]: row for row in SQUADRON["parts"]}
    for row in tables["buy"]:
        assert row["spares"] == sum(spares for key, spares in row.items() if key.startswith("site_"))
        assert row["cost"] == row["spares"] * parts[row["part"]]["cost"]
    assert found["weight"] == pytest.approx(sum(row["spares"] * parts[row["part"]]["weight"] for row in tables["buy"]))
    for name in ("buy", "largest_purchases", "by_site"):
        assert sum(row["cost"] for row in tables[name]) == found["cost"] <= SQUADRON["budget"]
    for name in ("grounding", "by_site"):
        assert sum(row["backorders"] or 0 for row in tables[name]) == pytest.approx(found["backorders"])
    assert [row["cost"] for row in tables["curve"] if row["chosen"]] == [found["cost"]]
    assert not report["warnings"]


def boxes(inputs, key):
    figure = next(each for each in engine.run(KIND, inputs).figures if each.key == key)
    nodes = next(mark for mark in figure.marks if isinstance(mark, Nodes))
    return list(zip(nodes.labels, nodes.x, nodes.y, strict=True))


def test_each_child_is_drawn_one_level_to_the_right_of_its_parent():
    assert boxes(NETWORK, "site_tree") == [("Depot", 0, 0), ("North", 1, 0), ("South", 1, 1)]
    assert boxes(NETWORK, "part_tree") == [("007", 0, 0), ("Card", 1, 0), ("Fan", 1, 1)]


@pytest.mark.parametrize("branching", [(150,), (1, 60, 2), (5, 5, 5)])
def test_a_large_tree_is_abridged(branching):
    inputs = random_network(1, branching, 1, (40, 1))
    for key in ("site_tree", "part_tree"):
        drawn = boxes(inputs, key)
        assert max(line for *_, line in drawn) < 20
        assert any(name.endswith(" more") for name, *_ in drawn)


def test_a_cancelled_search_keeps_the_best_point_of_the_curve_and_says_so():
    progress = Progress()
    progress.listen(None, lambda _: progress.cancel())
    run = analysis_for(KIND).start(SURGE, progress)
    with pytest.raises(CancelledError):
        run.report()
    report = run.cancelled_report()
    assert report.headline.startswith("Partial (the best point of the curve")
    assert report.to_dict()["values"]["availability"] >= 0.8
