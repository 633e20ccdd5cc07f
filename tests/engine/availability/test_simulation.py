from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import engine
from engine.availability.inputs import FleetInputs
from engine.availability.replications import Replications
from engine.availability.simulation import Simulation
from tests.engine.availability.chain import Chain, fleet_of, with_each
from tests.helpers import table, values

REPLICATIONS = 30_000
SMALL = fleet_of([(0.15, 0.5, 1), (0.25, 1.5, 0)], platforms=3, days=8, required_up=2)
SENT_AWAY = with_each(SMALL, distant_share=0.4, distant_days=3)
SENT_AWAY["modules"][1] |= {"distant_share": 0.2, "distant_days": 7}
SURGE = [{"from_day": 2, "factor": 3}, {"from_day": 4.7, "factor": 0}, {"from_day": 6, "factor": 0.5}]
OPTIONS = {
    "plain": SMALL,
    "no cannibalization": {**SMALL, "cannibalize": False},
    "three crews": {**SMALL, "crews": 3},
    "distant before": {**SENT_AWAY, "distant_repair": "before"},
    "distant after": {**SENT_AWAY, "distant_repair": "after"},
    "surge": {**SMALL, "phases": SURGE},
    "combat": {**SMALL, "combat_loss_rate": 0.08},
    "ties": fleet_of([(0.2, 0.3, 0), (0.3, 3, 0), (0.3, 0.8, 0)], platforms=2, days=8, required_up=1),
    "everything": {**SENT_AWAY, "distant_repair": "after", "crews": 2, "cannibalize": False, "phases": SURGE}
    | {"combat_loss_rate": 0.05},
}


def near(moments):
    mean, sd = moments
    return pytest.approx(mean, abs=4 * sd / REPLICATIONS**0.5 + 1e-9)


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


@pytest.mark.parametrize("option", ["three crews", "distant before", "everything"])
def test_plans_kept_in_step_still_follow_the_exact_chain(option):
    inputs, plans = OPTIONS[option], np.array([[0, 0], [2, 2]])
    fleet = FleetInputs(**inputs).fleet()
    state, stops = Replications(fleet, plans, REPLICATIONS, [1], in_step=True), fleet.stops(np.zeros(1))
    up = np.zeros(2 * REPLICATIONS)
    for columns, _ in state.run(stops):
        up[columns] = state.up[columns]
    for plan, sample in zip(plans, up.reshape(2, -1), strict=True):
        chain = Chain(with_each(inputs, spares=int(plan[0])))
        assert sample.mean() == near(chain.moments(8, chain.up)[0])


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


def test_blocks_give_the_same_tally_on_any_number_of_workers():
    simulation = Simulation(FleetInputs(**SMALL).fleet(), np.array([0, 4, 8.0]), 2, 40_000, seed=5)
    *_, alone = simulation.tallies(lambda _: None)
    blocks = list(enumerate(simulation.block_sizes))
    with ThreadPoolExecutor(3) as workers:
        first, *rest = workers.map(lambda block: simulation.run_block(*block, lambda _: None), reversed(blocks))
    assert len(rest) > 1
    assert np.array_equal(sum(rest, first).up, alone.up)
    assert not np.array_equal(rest[0].up, rest[1].up)
    for count in (2, 16_384, 16_385, 999_999):
        assert sum(replace(simulation, replications=count).block_sizes) == count
