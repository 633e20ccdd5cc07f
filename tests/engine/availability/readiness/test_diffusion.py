from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import engine
from engine.availability.models import diffusion_check
from tests.engine.availability.chain import fleet_of, with_each
from tests.engine.availability.small_fleets import with_first
from tests.helpers import table


def column(key, inputs, method="diffusion"):
    return np.array([row[key] for row in table(method, "availability", {**inputs, "method": method})])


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
        {**LARGE, "combat_phases": [{"from_day": 2, "loss_rate": 0.05}, {"from_day": 6, "loss_rate": 0.004}]},
        {**with_each(SENT_AWAY, distant_after_share=0.3), "distant_repair": "mixed"},
        with_first(LARGE, quantity=4),
        with_each(LARGE, variance_ratio=3),
        {**LARGE, "combat_loss_rate": 0.01, "arrivals": [{"day": 10, "platforms": 150}]},
    ],
    ids=["before", "after", "no cannibalization", "surge", "landing", "mixed", "quantity", "bunches", "arrivals"],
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
        "quantity": st.sampled_from([1, 1, 6]),
        "variance_ratio": st.sampled_from([1, 1, 1000]),
        "distant_after_share": st.sampled_from([0, 0.3, 1]),
    }
)
FLEETS = st.fixed_dictionaries(
    {
        "platforms": st.sampled_from([1, 2, 50, 10_000]),
        "days": powers_of_ten(-2, 1.7),
        "modules": st.lists(MODULES, min_size=1, max_size=4),
        "crews": st.sampled_from([1, 2, 200]),
        "policy": st.sampled_from(["lain", "fcfs", "weighted"]),
        "cannibalize": st.booleans(),
        "distant_repair": st.sampled_from(["none", "before", "after", "mixed"]),
        "combat_loss_rate": st.sampled_from([0, 0.01, 2]),
        "priority_exponent": st.sampled_from([1, 40, 1000]),
        "phases": st.sampled_from([[], [{"from_day": 0.005, "factor": 0}, {"from_day": 3, "factor": 4}]]),
        "required_up": st.just(1),
    }
)


@settings(max_examples=80)
@given(FLEETS)
def test_it_stays_finite_and_within_bounds(inputs):
    with patch.object(diffusion_check, "_MAX_CHECK_WORK", 0):  # The simulation that checks it would take the time.
        rows = table("diffusion", "availability", {**inputs, "method": "diffusion"})
    assert rows[0]["mean"] == inputs["platforms"]
    for row in rows:
        assert 0 <= row["p5"] <= row["mean"] <= row["p95"] <= inputs["platforms"]
        assert 0 <= row["sd"] <= inputs["platforms"] / 2
        assert 0 <= row["chance"] <= 1
        assert 0 <= row["load"] <= 1
