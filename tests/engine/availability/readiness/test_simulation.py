import numpy as np
import pytest

import engine
from tests.engine.availability.chain import Chain, fleet_of
from tests.engine.availability.small_fleets import OPTIONS, REPLICATIONS, SMALL, near
from tests.helpers import table, values


@pytest.mark.parametrize("policy", ["lain", "fcfs"])
@pytest.mark.parametrize("option", OPTIONS)
def test_it_agrees_with_the_exact_chain(option, policy):
    inputs = {**OPTIONS[option], "policy": policy}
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
        lambda state: max(state.platforms - state.good[0], 0),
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


def test_the_seed_alone_decides_the_result():
    assert values("availability", SMALL) == values("availability", {**SMALL, "seed": 1})
    assert values("availability", SMALL) != values("availability", {**SMALL, "seed": 2})
