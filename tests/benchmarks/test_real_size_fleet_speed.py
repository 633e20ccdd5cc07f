"""Long parts lists, beside a plain C loop and beside the first release. Each baseline is built here, if it can be."""

import ctypes
import json
import shutil
import subprocess
import sys
import tarfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import engine
from engine.availability.readiness.presets import CASE_A
from engine.availability.spares_plan import ANALYSIS as SPARES_PLAN
from engine.core import helper_process
from engine.core.progress import Progress
from tests.benchmarks.measures import peak_megabytes
from tests.engine.availability.chain import fleet_of, with_each

HERE = Path(__file__).parent
RELEASE = "1672fc8"
REPLICATIONS = 2000
TIMED_RUN = """
import json, sys, time, engine
kind, inputs, repeats = json.load(sys.stdin)
times = []
for _ in range(repeats):
    start = time.perf_counter()
    report = engine.run(kind, inputs)
    times.append(time.perf_counter() - start)
print(json.dumps([min(times), report.to_dict()]))
"""


@pytest.fixture(scope="module")
def c_loop(tmp_path_factory):
    """Gives the mean number up on the last day."""
    if not shutil.which("cc"):
        pytest.skip("There is no C compiler.")
    library = tmp_path_factory.mktemp("baseline") / "fleet.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", library, HERE / "fleet.c", "-lm"], check=True)
    simulate, numbers = ctypes.CDLL(library).simulate, np.ctypeslib.ndpointer(float, flags="C")
    simulate.restype = ctypes.c_double
    simulate.argtypes = [ctypes.c_int, numbers, numbers, ctypes.c_int, ctypes.c_double, ctypes.c_int, ctypes.c_void_p]

    def run(fleet):
        rates = np.array(sorted((row["failure_rate"], row["repair_rate"]) for row in fleet["modules"]), float)
        arguments = np.cumsum(rates[:, 0]), rates[:, 1].copy(), fleet["platforms"], fleet["days"], REPLICATIONS
        return simulate(len(rates), *arguments, ctypes.byref(ctypes.c_long()))

    return run


@pytest.fixture(scope="module")
def first_release(tmp_path_factory):
    """Gives the best time of some runs, and the report."""
    folder = tmp_path_factory.mktemp("release")
    command = ["git", "archive", "-o", folder / "engine.tar", RELEASE, "engine"]
    if not shutil.which("git") or subprocess.run(command, cwd=HERE.parents[1], check=False).returncode:
        pytest.skip("The project's history is not here.")
    with tarfile.open(folder / "engine.tar") as archive:
        archive.extractall(folder, filter="data")

    def run(kind, inputs, repeats):
        asked = json.dumps([kind, inputs, repeats]).encode()
        return json.loads(subprocess.check_output([sys.executable, "-c", TIMED_RUN], input=asked, cwd=folder))

    return run


def like_case_a(types, **more):
    """As many failures in all, and about as fast a shop."""
    random = np.random.default_rng(1)
    rates = random.uniform((0.2 * 0.185 / types, 2.5), (1.8 * 0.185 / types, 5), (types, 2))
    return fleet_of(rates.tolist(), platforms=50, days=100, method="simulation", replications=REPLICATIONS) | more


def parts_list(types, traffic):
    """A platform fails 0.4 times a day. The budget is a quarter of the price of one of everything."""
    rates, repair_days, costs = np.random.default_rng(1).lognormal((0, 0, 7), (1, 0.6, 1.2), (types, 3)).T
    rates *= 0.4 / rates.sum()
    repair_days *= traffic * 3 / (24 * rates @ repair_days)
    rows = np.column_stack([rates, 1 / repair_days, 0 * rates, np.ceil(costs)]).tolist()
    return with_each(fleet_of(rows, platforms=24, days=60, crews=3, budget=costs.sum() // 4), spares=0)


def simulate(fleet):
    return engine.run("availability", fleet).to_dict()["values"]


@pytest.mark.parametrize("types", [200, 2000, 10_000])
def test_the_simulation_keeps_near_a_c_loop(bench, c_loop, types):
    fleet = like_case_a(types)
    found = simulate(fleet)
    assert found["expected_up"] == pytest.approx(c_loop(fleet), abs=6 * found["standard_error"])
    ours, theirs = (bench.seconds(partial(run, fleet), 7) for run in (partial(engine.run, "availability"), c_loop))
    ratio = bench.record(f"{types:,} types, 2,000 replications", ours, "fleet.c", theirs)
    assert ratio <= 2.5 or types > 2000


@pytest.mark.parametrize("replications", [2000, 10_000])
def test_case_a_is_no_slower_than_in_the_first_release(bench, first_release, replications):
    inputs = {**CASE_A, "method": "simulation", "replications": replications}
    theirs, _ = first_release("availability", inputs, 9)
    ours = bench.seconds(partial(engine.run, "availability", inputs), 9)
    assert bench.record(f"Case A, {replications:,} replications", ours, f"release {RELEASE}", theirs) < 1.15


@pytest.mark.parametrize(
    "options",
    [{"policy": "fcfs"}, {"crews": 5}, {"distant_repair": "mixed"}, {"policy": "weighted"}, {"policy": "look_ahead"}],
    ids=str,
)
def test_the_cost_of_an_event_hardly_grows_with_the_types(bench, options, request):
    away = {"distant_share": 0.2, "distant_after_share": 0.2, "distant_days": 20}
    few, many = (partial(simulate, with_each(like_case_a(types, **options), **away)) for types in (200, 2000))
    what = f"2,000 types, {request.node.callspec.id}"
    assert bench.record(what, bench.seconds(many), "200 types", bench.seconds(few)) < 3


@pytest.mark.parametrize("policy", ["lain", "look_ahead"])
def test_ten_thousand_types_fit_in_a_gigabyte(bench, policy, monkeypatch):
    monkeypatch.setattr(helper_process, "usable_cores", lambda: 1)
    peak = peak_megabytes(partial(simulate, like_case_a(10_000, policy=policy)))
    assert bench.record(f"Peak memory of one core, 10,000 types, {policy}", peak, "half the limit", 500, "MB") < 1


def test_a_second_core_shortens_a_long_run(bench, monkeypatch):
    run = partial(simulate, like_case_a(2000, replications=40_000))
    shared = bench.seconds(run, 2)
    monkeypatch.setattr(helper_process, "usable_cores", lambda: 1)
    assert bench.record("2,000 types, 40,000 replications", shared, "one core", bench.seconds(run, 2)) < 0.8


@pytest.mark.parametrize("traffic", [0.8, 2])
def test_a_plan_is_five_times_as_fast_as_in_the_first_release_and_as_good(bench, first_release, traffic):
    inputs = parts_list(200, traffic)
    theirs, their_report = first_release("spares-plan", inputs, 1)
    ours = bench.seconds(partial(engine.run, "spares-plan", inputs), 2)
    assert bench.record(f"A plan for 200 types, traffic {traffic}", ours, f"release {RELEASE}", theirs) < 1 / 5

    def judged(report):
        plan = zip(inputs["modules"], report["tables"]["plan"], strict=True)
        modules = [{**module, "spares": row["spares"]} for module, row in plan]
        fleet = {name: inputs[name] for name in ("platforms", "days", "crews")}
        return simulate({**fleet, "modules": modules, "method": "simulation", "replications": 20_000})

    new, old = judged(engine.run("spares-plan", inputs).to_dict()), judged(their_report)
    bench.record("Up with that plan", new["expected_up"], "with the release's", old["expected_up"], "platforms")
    assert new["expected_up"] > old["expected_up"] - 4 * old["standard_error"]


@pytest.mark.parametrize(("types", "goal"), [(200, "budget"), (2000, "budget"), (10_000, "budget"), (2000, "target")])
def test_a_long_list_soon_has_a_first_plan_and_then_its_best(bench, types, goal):
    inputs, arrivals, progress = parts_list(types, traffic=1.5), [], Progress()
    if goal == "target":
        inputs |= {"goal": goal, "required_up": 23}
    progress.listen(None, lambda so_far: arrivals.append((run.interim_report(so_far), time.perf_counter())))
    start = time.perf_counter()
    run = SPARES_PLAN.start(inputs, progress)
    run.report()
    first, whole = arrivals[0][1] - start, time.perf_counter() - start
    bench.record(f"A first plan and curve for {types:,} types, to a {goal}", first, "the whole search", whole)
    assert first < 1
    assert whole < 120
