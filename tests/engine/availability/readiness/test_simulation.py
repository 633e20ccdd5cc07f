import re
from itertools import product

import numpy as np
import pytest

import engine
from engine.availability.readiness.presets import CASE_A
from tests.engine.availability.chain import Chain, fleet_of
from tests.engine.availability.small_fleets import OPTIONS, REPLICATIONS, SMALL, near, with_first
from tests.helpers import table, values

WITH_EVERY_POLICY = ("plain", "ties", "three to a platform", "distant after", "combat", "a reserve", "everything else")


@pytest.mark.parametrize(
    ("option", "policy"),
    [*product(OPTIONS, ["lain", "fcfs"]), *product(WITH_EVERY_POLICY, ["weighted", "look_ahead"])],
)
def test_it_agrees_with_the_exact_chain(option, policy):
    inputs = {**with_first(OPTIONS[option], weight=2.5), "policy": policy}
    chain = Chain(inputs)
    settings = {"method": "simulation", "replications": REPLICATIONS, "report_every": 4, "chosen_day": 5}
    tables = engine.run("availability", {**inputs, **settings}).to_dict()["tables"]
    for row in tables["simulation"]:
        up, enough, waiting, load = chain.moments(
            row["day"],
            chain.up,
            lambda state: chain.up(state) >= inputs["required_up"],
            lambda state: len(state.waiting),
            lambda state: len(state.benches) / inputs.get("crews", 1),
        )
        assert [row[key] for key in ("mean", "chance", "waiting", "load")] == [*map(near, (up, enough, waiting, load))]
        assert row["sd"] == pytest.approx(up[1], abs=0.02)
        assert row["standard_error"] == pytest.approx(up[1] / REPLICATIONS**0.5, rel=0.03)
    gaps, down, none_up = chain.moments(
        5,
        lambda state: max(state.platforms * chain.quantities[0] - state.good[0], 0),
        lambda state: state.platforms - chain.up(state),
        lambda state: chain.up(state) == 0,
    )
    assert tables["modules"][0]["gaps"] == near(gaps)
    assert sum(row["grounded"] for row in tables["modules"]) == near(down)
    assert tables["distribution"][0]["chance"] == near(none_up)


@pytest.mark.parametrize("policy", ["lain", "fcfs"])
@pytest.mark.parametrize(("platforms", "types"), [(127, 1), (128, 1), (300, 127), (100, 128), (100, 300)])
def test_wide_counts_and_long_queues_follow_pure_death(platforms, types, policy):
    """With no repairs and no cannibalization, each platform is up with chance exp(-Σλ t)."""
    inputs = fleet_of([(0.2 / types, 1e-6, 0)] * types, platforms=platforms, days=10, policy=policy, cannibalize=False)
    last = table("simulation", "availability", {**inputs, "method": "simulation", "replications": 300})[-1]
    assert last["mean"] == pytest.approx(platforms * np.exp(-2), abs=4 * last["standard_error"])
    assert last["waiting"] == pytest.approx(platforms - last["mean"] - 1)


@pytest.mark.parametrize("ratio", [1, 2.5, 8])
def test_bunches_keep_the_mean_and_give_the_variance_ratio(ratio):
    """With no repairs, a fleet so large that it hardly shrinks loses a platform to each failure."""
    inputs = with_first(fleet_of([(2e-4, 1e-6, 0)], platforms=10_000, days=10), variance_ratio=ratio)
    last = table("simulation", "availability", {**inputs, "method": "simulation", "replications": 8000})[-1]
    assert 10_000 - last["mean"] == pytest.approx(20, abs=4 * last["standard_error"])
    assert last["sd"] ** 2 / 20 == pytest.approx(ratio, rel=0.07)


def test_ten_thousand_types_with_ample_crews_follow_the_binomial_law():
    """Without cannibalization or spares, each platform is on its own, and is up with chance 1 / (1 + Σλ/ν)."""
    rates = np.random.default_rng(1).lognormal((-10, 0), (1, 0.3), (10_000, 2))
    inputs = fleet_of([(*row, 0) for row in rates.tolist()], platforms=10, days=15, crews=10, cannibalize=False)
    report = engine.run("availability", inputs).to_dict()
    expected = 10 / (1 + np.sum(rates[:, 0] / rates[:, 1]))
    assert report["values"]["expected_up"] == pytest.approx(expected, abs=4 * report["values"]["standard_error"])
    assert report["warnings"] == [
        "The diffusion cannot follow more than 500 types of module, so these results are the simulation's alone."
    ]
    *worst, rest = report["tables"]["worst_modules"]
    by_module = sorted((row["grounded"] for row in report["tables"]["modules"]), reverse=True)
    assert [row["grounded"] for row in worst] == by_module[:20]
    assert (rest["module"], rest["grounded"]) == ("The other 9,980 together", pytest.approx(sum(by_module[20:])))


def test_no_module_is_blamed_among_many_that_are_all_alike():
    inputs = fleet_of([(1e-4, 1, 0)] * 2000, platforms=10, days=10, method="simulation")
    [figure] = (each for each in engine.run("availability", inputs).figures if each.key == "modules")
    assert re.match("No module stands out.* The other 1,980, with [0-9.]+, are not drawn", figure.finding)


def test_looking_ahead_beats_lain_on_case_a():
    inputs = {**CASE_A, "method": "simulation", "replications": 20_000}
    lain, ahead = (values("availability", {**inputs, "policy": policy}) for policy in ("lain", "look_ahead"))
    assert ahead["expected_up"] - lain["expected_up"] > 3 * np.hypot(ahead["standard_error"], lain["standard_error"])


def test_the_seed_alone_decides_the_result():
    assert values("availability", SMALL) == values("availability", {**SMALL, "seed": 1})
    assert values("availability", SMALL) != values("availability", {**SMALL, "seed": 2})
