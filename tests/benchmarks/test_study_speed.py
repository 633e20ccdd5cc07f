"""What-if runs, and edits that flow through links."""

import os
import time
from dataclasses import replace

import pytest

from engine.api import reports_of
from engine.catalog import analysis_for
from engine.core.helper_process import usable_cores
from engine.study.links import RouteLink
from engine.study.model import Study
from tests.benchmarks.measures import bare_redraw, edit_to_paint, run_until, stalls
from tests.engine.what_if.test_modes import vary, what_if
from tests.studies import MTTL, follows, scenario, settled, tanks

FLEET = scenario(
    "fleet",
    "availability",
    {**analysis_for("availability").example.inputs, "method": "simulation", "replications": 8000},
)
SWEEP_OF_FLEETS = what_if(
    "sweep", "expected_up", vary(["modules", "*", "failure_rate"], 0.5, 1.5, steps=40), of="fleet"
)


def test_1000_points_of_a_carf(bench):
    study = Study(scenarios=(tanks(), what_if("sweep", "expected_losses", vary(MTTL, 20, 200, steps=1000))))
    ours = bench.seconds(lambda: reports_of(study))
    whole = bench.seconds(lambda: [analysis_for("carf").run(tanks().inputs) for _ in range(100)])
    bench.record("1,000 points of a CARF", ours, "1,000 whole reports", 10 * whole)
    assert ours < 1


@pytest.mark.skipif(usable_cores() < 2 or not hasattr(os, "sched_setaffinity"), reason="It must choose its cores")
def test_a_sweep_of_simulations_on_two_cores(bench):
    cores, study, seconds, found = sorted(os.sched_getaffinity(0)), Study(scenarios=(FLEET, SWEEP_OF_FLEETS)), {}, []
    try:
        for count in (1, 2):
            os.sched_setaffinity(0, cores[:count])
            seconds[count] = bench.seconds(lambda: found.append(reports_of(study)["ask"].to_dict()), 2)
    finally:
        os.sched_setaffinity(0, cores)
    assert all(each == found[0] for each in found)
    assert bench.record("A sweep of 40 simulations on two cores", seconds[2], "on one", seconds[1]) < 1 / 1.6


@pytest.mark.parametrize(
    ("what", "scenarios"),
    [
        ("a sweep of simulations", (FLEET, SWEEP_OF_FLEETS)),
        (
            "10,000 draws of a CARF",
            (tanks(), what_if("uncertainty", "carf_percent", vary(MTTL, 20, 200), samples=10_000)),
        ),
    ],
)
def test_the_window_stays_live_during_a_what_if(bench, analyst, what, scenarios):
    analyst.window.show_kind("what-if")
    analyst.settle().window.document.reset(Study(scenarios=scenarios), None)
    with stalls() as gaps:
        run_until(lambda: analyst.window.runner.evaluator.fraction_done is None)
    assert analyst.results.report.complete
    bench.record(f"Longest stall during {what}", max(gaps), "a bare redraw", bare_redraw(bench))
    assert max(gaps) < 0.1


def test_an_edit_flows_through_the_example(bench, analyst):
    worst, times = 0, []
    for quantity in range(60, 66):
        start = time.perf_counter()
        with stalls() as gaps:
            painted = edit_to_paint(analyst, lambda quantity=quantity: analyst.field("quantity").report(quantity))
            run_until(lambda: analyst.window.runner.evaluator.fraction_done is None)
        times.append((painted, time.perf_counter() - start))
        worst = max(worst, *gaps) if quantity > 60 else 0
    assert analyst.study.find("reserve").inputs["items"][0]["quantity"] == 65
    bench.record(
        "An edit reaches every linked input of the example",
        min(each[1] for each in times),
        "its own results",
        min(times)[0],
    )
    bench.record("Longest stall meanwhile", worst, "a bare redraw", bare_redraw(bench))
    assert worst < 0.1


def test_an_edit_flows_from_a_list_of_10000_items_to_a_reserve(bench):
    rows = [{"item": f"Item {index}", "quantity": 5 + index % 90, "mttl": 50 + index % 900} for index in range(10_000)]
    reserve = scenario("reserve", "war-reserve", {"days": 30}, RouteLink("list", "list-to-reserve"))
    study = settled(Study(scenarios=(scenario("list", "equipment-list", {"items": rows}), reserve)))
    unlinked = Study(scenarios=tuple(replace(each, links=()) for each in study.scenarios))
    linked, apart = (bench.seconds(lambda each=each: reports_of(each)) for each in (study, unlinked))
    assert bench.record("10,000 items through a link to a war reserve", linked, "the two with no link", apart) < 3


def test_the_window_stays_live_while_20000_items_flow(bench, analyst):
    rows = [{"item": f"Item {index}", "quantity": 5 + index % 90, "mttl": 50 + index % 900} for index in range(20_000)]
    listed = scenario(
        "list", "equipment-list", {"items": rows}, follows("tanks", ("quantity",), "items", "Item 19999", "quantity")
    )
    reserve = scenario("reserve", "war-reserve", {"days": 30}, RouteLink("list", "list-to-reserve"))
    analyst.window.document.reset(settled(Study(scenarios=(tanks(), listed, reserve))), None)
    analyst.window.show_scenario("list")
    table, worst = analyst.settle().field("items"), []
    for mttl in ("7", "8", "9"):
        with stalls() as gaps:
            table.model.setData(table.model.index(0, 3), mttl)
            run_until(lambda: analyst.window.runner.evaluator.fraction_done is None)
        worst.append(max(gaps))
    assert analyst.study.find("reserve").inputs["items"][0]["carf_percent"] == pytest.approx(3000 / 9, rel=1e-5)
    bench.record("Longest stall while 20,000 items flow to a reserve", min(worst), "a bare redraw", bare_redraw(bench))
    assert min(worst) < 0.1
