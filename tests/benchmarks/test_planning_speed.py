import time
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

import engine
from engine.catalog import CATALOG, analysis_for
from engine.core.progress import Progress
from tests.benchmarks.measures import bare_redraw
from tests.engine.planning.kits import limits_for, most_reliable_by_milp, random_parts, within
from tests.engine.planning.test_reorder_point import item
from tests.engine.planning.test_repair_shop import shares_down_by_stages, shop


@pytest.mark.parametrize("kind", [entry.kind for entry in CATALOG if entry.family == "Planning"])
def test_every_example(application, bench, kind):
    slowest = max(bench.seconds(partial(engine.run, kind, preset.inputs)) for preset in analysis_for(kind).presets)
    bench.record(f"Slowest preset of {kind}", slowest, "bare pyqtgraph redraw", bare_redraw(bench))
    assert slowest < 0.1


@pytest.mark.parametrize("seed", range(3))
def test_a_kit_of_200_parts_under_three_limits(bench, seed):
    parts, ours, theirs = random_parts(200, seed), [], []
    limits = limits_for(parts, 2.5)
    seconds = bench.seconds(lambda: ours.append(engine.run("spares-kit", within(parts, **limits))), 2)
    baseline = bench.seconds(lambda: theirs.append(most_reliable_by_milp(parts, limits)), 1)
    bench.record(f"Kit of 200 parts under three limits, set {seed + 1}", seconds, "SciPy's milp", baseline)
    found = ours[0].to_dict()["values"]
    assert found["proved_best"]
    assert found["reliability"] == pytest.approx(theirs[0], rel=1e-7)
    assert seconds < 10


def test_a_kit_search_can_be_cancelled_at_any_moment(bench, monkeypatch):
    parts = random_parts(200, 0)
    inputs = within(parts, **limits_for(parts, 2.5))

    def longest_wait():
        """Between two of the moments at which Cancel would have been noticed."""
        moments = [time.perf_counter()]
        monkeypatch.setattr(Progress, "check", lambda _: moments.append(time.perf_counter()))
        engine.run("spares-kit", inputs)
        moments.append(time.perf_counter())
        return max(later - earlier for earlier, later in pairwise(moments)), moments[-1] - moments[0]

    wait, whole = min(longest_wait() for _ in range(3))
    bench.record("Longest wait for Cancel in that search", wait, "the whole search", whole)
    assert wait < 0.1


def test_a_shop_of_1000_machines(bench):
    seconds = bench.seconds(partial(engine.run, "repair-shop", shop(1000, 5e-4, 2, 0.5)))
    baseline = bench.seconds(partial(shares_down_by_stages, 1000, 5e-4, 2, 4))
    assert bench.record("Shop of 1,000 machines, with its curves", seconds, "one sparse Markov solve", baseline) < 2


def test_thousands_of_units_of_demand(bench):
    def papers_recursion(theta=0.9, rate=40, alpha=9, beta=0.2):
        """Equation 18, as far as the reorder point."""
        scale, terms, total = -rate / np.log1p(-theta) / (rate + beta), np.array([(beta / (rate + beta)) ** alpha]), 0
        while (total := total + terms.sum()) < 0.99:
            units = len(terms)
            raised = np.append(0, scale * (alpha + np.arange(units)) * terms)
            terms = theta / units * (raised + (units - 1) * np.append(terms, 0))
        return len(terms) - 1

    ours = partial(engine.run, "reorder-point", item(40, 0.9, 45, 9, 0.99))
    assert ours().to_dict()["values"]["reorder_point"] == papers_recursion()
    baseline = bench.seconds(papers_recursion, 1)
    assert bench.record("Reorder point for 7,000 units", bench.seconds(ours), "the paper's recursion", baseline) < 0.5
