import random
import statistics
import time
from functools import partial

import numpy as np
import pytest
import simpy

import engine
from carfgui.forms.editor import Edit
from engine.availability.readiness import ANALYSIS
from engine.availability.readiness.presets import CASE_A
from engine.availability.spares_plan.presets import PRESETS as SPARES_PRESETS
from engine.core.progress import Progress
from tests.benchmarks.measures import edit_to_paint, peak_megabytes, run_until, stalls


def simpy_replication(case, draw):
    """LAIN with cannibalization and one crew. Failures are drawn for the whole fleet and thinned, which is lean."""
    platforms, modules = case["platforms"], case["modules"]
    rates, types = [module["failure_rate"] for module in modules], range(len(modules))
    out, waiting, daily = [0] * len(modules), [0] * len(modules), []
    world = simpy.Environment()
    work = simpy.Container(world)

    def failures():
        rate = platforms * sum(rates)
        while True:
            yield world.timeout(draw.expovariate(rate))
            if draw.random() * platforms < platforms - max(out):
                kind = draw.choices(types, rates)[0]
                out[kind] += 1
                waiting[kind] += 1
                work.put(1)

    def crew():
        while True:
            yield work.get(1)
            kind = max(types, key=waiting.__getitem__)
            waiting[kind] -= 1
            yield world.timeout(draw.expovariate(modules[kind]["repair_rate"]))
            out[kind] -= 1

    def observer():
        while True:
            daily.append(platforms - max(out))
            yield world.timeout(1)

    for process in (failures, crew, observer):
        world.process(process())
    world.run(case["days"] + 1e-9)
    return daily


def large_fleet(**more):
    draw = np.random.default_rng(1)
    modules = [
        {"name": f"Module {number}", "failure_rate": failure, "repair_rate": repair, "spares": number % 3}
        | {"distant_share": 0.1, "distant_days": 20}
        for number, (failure, repair) in enumerate(draw.uniform((0.0002, 2), (0.004, 6), (200, 2)).tolist())
    ]
    return {"platforms": 60, "days": 180, "crews": 3, "modules": modules, **more}


def simulate(case, replications):
    return engine.run("availability", {**case, "method": "simulation", "replications": replications})


@pytest.fixture
def simpy_seconds(bench):
    """For one replication of case A."""
    draw = random.Random(1)
    return bench.seconds(lambda: [simpy_replication(CASE_A, draw) for _ in range(50)], 5) / 50


def test_the_simulation_outruns_simpy(bench, simpy_seconds):
    draw = random.Random(2)
    theirs = statistics.mean(simpy_replication(CASE_A, draw)[-1] for _ in range(200))
    assert simulate(CASE_A, 10_000).to_dict()["values"]["expected_up"] == pytest.approx(theirs, abs=0.5)
    ours = bench.seconds(partial(simulate, CASE_A, 10_000), 7)
    assert bench.record("Case A, 10,000 replications", ours, "SimPy, from 50", 10_000 * simpy_seconds) < 1 / 80


def test_the_diffusion_is_instant(bench, simpy_seconds):
    inputs = {**CASE_A, "method": "diffusion"}
    alone = bench.seconds(lambda: ANALYSIS.start(inputs).value("expected_up"), 7)
    checked = bench.seconds(partial(engine.run, "availability", inputs), 7)
    bench.record("Case A, diffusion", alone, "SimPy, 1,000 replications", 1000 * simpy_seconds)
    bench.record("Case A, diffusion with its check and report", checked, "the diffusion alone", alone)
    assert alone < 0.1


@pytest.mark.parametrize("goal", ["budget", "target"])
def test_a_spares_plan_takes_seconds(bench, simpy_seconds, goal):
    inputs = {**SPARES_PRESETS[-1].inputs, "days": 100, "required_up": 30, "goal": goal}
    ours = bench.seconds(partial(engine.run, "spares-plan", inputs), 2)
    bench.record(f"Case A, spares for a {goal}", ours, "SimPy, 1,000 replications", 1000 * simpy_seconds)
    assert ours < 15


@pytest.mark.parametrize("distant_repair", ["none", "after"])
def test_a_large_fleet_soon_has_a_curve(bench, distant_repair):
    inputs, arrivals, progress = large_fleet(distant_repair=distant_repair), [], Progress()
    progress.listen(None, lambda _: arrivals.append(time.perf_counter()))
    start = time.perf_counter()
    ANALYSIS.start(inputs, progress).report()
    what = f"200 types, distant repair {distant_repair}, first curve"
    bench.record(what, arrivals[0] - start, "the whole run", time.perf_counter() - start)
    assert arrivals[0] - start < 1


def test_time_grows_with_the_replications_and_memory_does_not(bench):
    few, many = (partial(simulate, large_fleet(), count) for count in (1000, 10_000))
    assert bench.record("200 types, 10,000 replications", bench.seconds(many, 1), "1,000", bench.seconds(few)) <= 11
    assert peak_megabytes(partial(engine.run, "availability", large_fleet())) < 500
    few, many = (partial(simulate, CASE_A, count) for count in (16_000, 160_000))
    assert bench.record("Case A, 160,000 replications", bench.seconds(many, 2), "16,000", bench.seconds(few)) <= 11
    assert bench.record("Peak memory, 160,000", peak_megabytes(many), "16,000", peak_megabytes(few), "MB") < 1.5


@pytest.mark.parametrize("inputs", [{**CASE_A, "replications": 100_000}, large_fleet()], ids=["case A", "200 types"])
def test_the_window_never_stalls(analyst, bench, inputs, request):
    analyst.window.show_kind("availability")
    analyst.settle()
    edit_to_paint(analyst, lambda: analyst.tab.form.edited.emit(Edit((), inputs, "import")))
    with stalls() as gaps:
        analyst.field("platforms").report(55)
        run_until(lambda: analyst.window.runner.evaluator.fraction_done is None)
    bench.record(f"Longest stall in a run, {request.node.callspec.id}", max(gaps), "the whole run", sum(gaps))
    assert max(gaps) < 0.1
