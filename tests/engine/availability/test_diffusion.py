import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import engine
from engine.availability.presets import AVAILABILITY
from tests.engine.availability.chain import fleet_of, with_each
from tests.helpers import table

PRINTED = {  # Silveira's tables 3.4 to 3.8 and 3.11: FCFS-A, LAIN-A, FCFS-S and LAIN-S on days 20, 50 and 100.
    "A": ((32.76, 24.95, 22.91), (40.31, 34.71, 29.23), (32.32, 25.19, 22.50), (40.22, 34.36, 29.09)),
    "B": ((33.52, 25.14, 22.92), (41.51, 35.53, 29.73), (32.95, 24.99, 23.18), (41.48, 35.14, 29.55)),
    "C": ((37.17, 25.93, 22.98), (46.61, 38.80, 31.74), (36.84, 26.03, 23.01), (46.21, 38.47, 31.68)),
    "D": ((37.43, 25.98, 22.98), (42.59, 36.22, 29.99), (36.74, 26.12, 23.23), (42.72, 35.62, 29.84)),
    "E": ((34.75, 25.38, 22.96), (43.33, 36.71, 30.44), (34.14, 25.29, 22.99), (43.33, 36.32, 30.22)),
    "F": ((41.93, 38.11, 37.13), (44.97, 42.21, 39.53), (41.24, 37.97, 37.10), (45.17, 42.25, 39.42)),
}


def column(key, inputs, method="diffusion"):
    return np.array([row[key] for row in table(method, "availability", {**inputs, "method": method})])


@pytest.mark.parametrize("case", PRINTED)
def test_the_thesis_tables_recompute(case):
    inputs = next(preset.inputs for preset in AVAILABILITY if preset.name.startswith(f"Case {case}"))
    fcfs_a, lain_a, fcfs_s, lain_s = PRINTED[case]
    for policy, analytic, simulated in (("fcfs", fcfs_a, fcfs_s), ("lain", lain_a, lain_s)):
        chosen = {**inputs, "policy": policy, "report_every": 10, "replications": 2000}
        assert column("mean", chosen)[[2, 5, 10]] == pytest.approx(analytic, abs=0.06 if case < "D" else 0.3)
        assert column("mean", chosen, "simulation")[[2, 5, 10]] == pytest.approx(simulated, abs=0.85)


@pytest.mark.parametrize("policy", ["lain", "fcfs"])
def test_it_solves_the_equations_as_they_are_written(policy):
    """Against a stiff solver on the whole system, with a numerical Jacobian, weights and two crews."""
    failure, repair, weights = np.array([0.06, 0.04, 0.03]), 2 * np.array([1.0, 0.6, 0.9]), np.array([1, 2, 0.5])

    def shares(shop):
        claims = weights / repair * (shop if policy == "fcfs" else (1 - shop / 40) ** -10 * shop / (shop + 0.001))
        return claims / claims.sum()

    def drift(shop):
        return failure * (40 - shop.max()) - repair * shares(shop)

    def slopes(_, state):
        shop, covariance, p = state[:3], state[3:].reshape(3, 3), shares(state[:3])
        jacobian = np.transpose([(drift(shop + 1e-7 * unit) - drift(shop)) / 1e-7 for unit in np.eye(3)])
        noise = failure * (40 - shop.max()) + repair * p * (1 + 2 * p * (repair * (p / repair).sum() - 1))
        return np.append(drift(shop), jacobian @ covariance + covariance @ jacobian.T + np.diag(noise))

    solved = solve_ivp(slopes, (0, 30), np.append(failure / 100, np.zeros(9)), "LSODA", [10, 20, 30], rtol=1e-5).y.T
    inputs = fleet_of(zip(failure, repair / 2, strict=True), platforms=40, days=30, crews=2, policy=policy)
    inputs |= {"priority_exponent": 10, "report_every": 10}
    for module, weight in zip(inputs["modules"], weights, strict=True):
        module["weight"] = weight
    assert column("mean", inputs)[1:] == pytest.approx([40 - state[:3].max() for state in solved], abs=0.04)
    assert column("sd", inputs)[1:] == pytest.approx([s[3 + 4 * s[:3].argmax()] ** 0.5 for s in solved], abs=0.04)


LARGE = fleet_of([(0.05, 9, 0), (0.03, 6, 0), (0.02, 8, 10)], platforms=400, days=30, report_every=10)
SENT_AWAY = with_each(LARGE, distant_share=0.4, distant_days=8)


@pytest.mark.parametrize("policy", ["lain", "fcfs"])
@pytest.mark.parametrize(
    "inputs",
    [
        {**SENT_AWAY, "distant_repair": "before"},
        {**SENT_AWAY, "distant_repair": "after"},
        {**SENT_AWAY, "distant_repair": "after", "cannibalize": False},
        {**LARGE, "combat_loss_rate": 0.01, "phases": [{"from_day": 12, "factor": 2}]},
    ],
    ids=["before", "after", "no cannibalization", "combat and surge"],
)
def test_what_the_thesis_left_open_agrees_with_the_simulation_of_a_large_fleet(inputs, policy):
    tables = engine.run("availability", {**inputs, "policy": policy, "replications": 1500}).to_dict()["tables"]
    for approximate, exact in zip(tables["diffusion"][1:], tables["simulation"][1:], strict=True):
        assert approximate["mean"] == pytest.approx(exact["mean"], rel=0.02)
        assert approximate["sd"] == pytest.approx(exact["sd"], rel=0.12)


def test_with_everything_sent_away_the_number_up_is_binomial():
    inputs = fleet_of([(0.1, 1, 0)], platforms=100, days=20, report_every=5, distant_repair="before")
    inputs = with_each(inputs, distant_share=1, distant_days=5)
    chance = 2 / 3 + np.exp(-0.3 * np.arange(0, 21, 5)) / 3
    assert column("mean", inputs) == pytest.approx(100 * chance, abs=0.05)
    assert column("sd", inputs) == pytest.approx(np.sqrt(100 * chance * (1 - chance)), abs=0.03)


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda power: 10.0**power)


MODULES = st.fixed_dictionaries(
    {
        "name": st.just("M"),
        "failure_rate": st.just(0) | powers_of_ten(-6, 0),
        "repair_rate": powers_of_ten(-6, 6),
        "spares": st.sampled_from([0, 0, 1, 7, 100_000]),
        "distant_share": st.sampled_from([0, 0.3, 1]),
        "distant_days": powers_of_ten(-6, 6),
        "weight": st.just(1) | powers_of_ten(-6, 6),
    }
)
FLEETS = st.fixed_dictionaries(
    {
        "platforms": st.sampled_from([1, 2, 50, 10_000]),
        "days": powers_of_ten(-2, 1.7),
        "modules": st.lists(MODULES, min_size=1, max_size=4),
        "crews": st.sampled_from([1, 2, 200]),
        "policy": st.sampled_from(["lain", "fcfs"]),
        "cannibalize": st.booleans(),
        "distant_repair": st.sampled_from(["none", "before", "after"]),
        "combat_loss_rate": st.sampled_from([0, 0.01, 2]),
        "priority_exponent": st.sampled_from([1, 40, 1000]),
        "phases": st.sampled_from([[], [{"from_day": 0.005, "factor": 0}, {"from_day": 3, "factor": 4}]]),
        "required_up": st.just(1),
    }
)


@settings(max_examples=80)
@given(FLEETS)
def test_it_stays_finite_and_within_bounds(inputs):
    rows = table("diffusion", "availability", {**inputs, "method": "diffusion"})
    assert rows[0]["mean"] == inputs["platforms"]
    for row in rows:
        assert 0 <= row["p5"] <= row["mean"] <= row["p95"] <= inputs["platforms"]
        assert 0 <= row["sd"] <= inputs["platforms"] / 2
        assert 0 <= row["chance"] <= 1
        assert 0 <= row["load"] <= 1
