"""The supply network, beside plain Python loops of the same formulas."""

import statistics
import subprocess
import sys
from functools import partial

import pytest

import engine
from tests.benchmarks.measures import edit_to_paint, run_until
from tests.engine.availability.network.networks import SQUADRON, SURGE, large_network
from tests.engine.availability.network.plain import PlainNetwork

KIND = "spares-network"
TARGET = {"goal": "target", "target_availability": 0.9}
SHAPES = {"a depot and 20 bases": (20,), "4 hubs and 16 bases": (4, 4), "four echelons": (2, 2, 4)}
PEAK_MEMORY = """
import re, engine
from tests.benchmarks.test_network_speed import KIND, TARGET, large_network
engine.run(KIND, large_network({branching}, 10_000) | TARGET).to_dict()
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def search_seconds(bench, inputs):
    """For the whole curve, a plan for 90% and the report."""
    return bench.seconds(partial(engine.run, KIND, inputs | TARGET), 2)


def plain_seconds(bench, branching, assemblies, sub_parts=()):
    """To judge one stock, scaled from a twentieth of the parts."""
    inputs = large_network(branching, assemblies // 20, sub_parts)
    return 20 * bench.seconds(lambda: PlainNetwork(inputs).availability())


@pytest.mark.parametrize("shape", SHAPES)
def test_ten_thousand_parts_at_21_sites(bench, shape):
    branching = SHAPES[shape]
    whole, tenth = (search_seconds(bench, large_network(branching, parts)) for parts in (10_000, 1000))
    name = f"The curve and a plan for 10,000 parts, {shape}"
    bench.record(name, whole, "a plain loop that judges one stock", plain_seconds(bench, branching, 10_000))
    assert bench.record(name, whole, "a tenth of that", tenth) <= 12
    assert whole < 20


def test_the_plain_search_of_a_depot_and_its_bases(bench):
    plain = PlainNetwork(large_network((20,), 20))
    seconds = 500 * bench.seconds(lambda: [plain.least_backorders(part, 40) for part in plain.parts], 1)
    ours = search_seconds(bench, large_network((20,), 10_000))
    assert bench.record("10,000 parts at a depot and 20 bases", ours, "a plain search, scaled from 20", seconds) < 0.2


@pytest.mark.skipif(sys.platform != "linux", reason="Peak memory is read from /proc")
@pytest.mark.parametrize("shape", SHAPES)
def test_their_peak_memory(bench, shape):
    peak = int(subprocess.check_output([sys.executable, "-c", PEAK_MEMORY.format(branching=SHAPES[shape])])) / 1024
    assert bench.record(f"Peak memory for 10,000 parts, {shape}", peak, "the limit", 1500, "MB") < 1


@pytest.mark.parametrize("shape", SHAPES)
def test_two_thousand_assemblies_with_three_sub_parts_each(bench, shape):
    seconds = search_seconds(bench, large_network(SHAPES[shape], 2000, (3,)))
    plain = plain_seconds(bench, SHAPES[shape], 2000, (3,))
    bench.record(f"2,000 assemblies with sub-parts, {shape}", seconds, "a plain loop that judges one stock", plain)
    assert seconds < 60


def test_a_war_of_90_days_for_two_thousand_parts(bench):
    peace = large_network((4, 4), 2000)
    war = peace | {"days": 90, "phases": [{"from_day": 0, "factor": 3}, {"from_day": 30, "factor": 1.5}]}
    seconds = bench.seconds(partial(engine.run, KIND, war | TARGET), 1)
    assert bench.record("2,000 parts in a war of 90 days", seconds, "in peace", search_seconds(bench, peace)) < 30


def test_the_example_follows_an_edit(analyst, bench):
    """An MTBF, since another budget would keep the curve."""
    analyst.window.show_kind(KIND)
    parts = analyst.settle().field("parts").model
    mtbf = parts.index(0, [spec.name for spec in parts.columns].index("mtbf_hours"))

    def whole_answer(hours):
        parts.setData(mtbf, str(hours))
        run_until(lambda: analyst.results.is_current and analyst.results.report.complete)

    seconds = statistics.median(edit_to_paint(analyst, partial(whole_answer, hours)) for hours in range(2000, 2550, 50))
    plain = bench.seconds(lambda: PlainNetwork(SQUADRON).availability())
    bench.record("An edit of the network's example, to the painted plan", seconds, "a plain loop for one stock", plain)
    assert seconds < 0.5


def test_the_example_in_a_surge(bench):
    plain = bench.seconds(lambda: list(map(PlainNetwork(SURGE).availability, range(61))), 1)
    held, whole = (bench.seconds(partial(engine.run, KIND, SURGE | {"goal": goal})) for goal in ("evaluate", "target"))
    bench.record("A plan for the example's surge", whole, "judging its stock", held)
    assert bench.record("Judging the example's surge", held, "a plain loop", plain) < 1
