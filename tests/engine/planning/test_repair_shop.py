import numpy as np
import pytest
from scipy import sparse, stats
from scipy.sparse.linalg import spsolve

import engine
from tests.helpers import table, values

KIND = "repair-shop"


def shop(machines, failure_rate, repair_mean, repair_cv):
    return {"machines": machines, "failure_rate": failure_rate, "repair_mean": repair_mean, "repair_cv": repair_cv}


def shares_down(*inputs):
    return np.array([row["probability"] for row in table("down", KIND, shop(*inputs))])


def shares_down_by_stages(machines, failure_rate, repair_mean, stages):
    """The chain in continuous time whose state is the number of stages of repair still to be done."""
    left = np.arange(machines * stages + 1)
    down = -(-left // stages)
    failing, repairing = failure_rate * (machines - down[:-stages]), np.full(len(left) - 1, stages / repair_mean)
    moves = sparse.diags([failing, repairing], [stages, -1])
    balance = (moves - sparse.diags(np.ravel(moves.sum(axis=1)))).T.tocsr()
    with_total = sparse.vstack([balance[1:], np.ones(len(left))]).tocsc()
    return np.bincount(down, spsolve(with_total, 1.0 * (left == left[-1])))


def simulated(machines, failure_rate, repairs, draw):
    """The shares of time with each number down."""
    spent, down = np.zeros(machines + 1), 0
    for repair in repairs:
        if not down:
            spent[0] += draw.exponential(1 / (machines * failure_rate))
            down = 1
        while down < machines and (gap := draw.exponential(1 / ((machines - down) * failure_rate))) < repair:
            spent[down] += gap
            repair, down = repair - gap, down + 1
        spent[down] += repair
        down -= 1
    return spent / spent.sum()


@pytest.mark.parametrize("stages", [1, 4])
@pytest.mark.parametrize(
    ("machines", "failure_rate"), [(1, 0.3), (2, 0.3), (25, 0.02), (1000, 1e-5), (1000, 5e-4), (1000, 0.002), (1000, 5)]
)
def test_erlang_repairs_agree_with_their_markov_chain(machines, failure_rate, stages):
    expected = shares_down_by_stages(machines, failure_rate, 2, stages)
    assert shares_down(machines, failure_rate, 2, stages**-0.5) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("cv", [0, 0.7, 2])
def test_a_simulated_shop_agrees(cv):
    draw = np.random.default_rng(2)
    repairs = draw.gamma(cv**-2, 4 * cv**2, 80_000) if cv else np.full(80_000, 4.0)
    shares = simulated(8, 0.03, repairs, draw)
    assert shares_down(8, 0.03, 4, cv) == pytest.approx(shares, abs=0.006)
    found, down = values(KIND, shop(8, 0.03, 4, cv)), shares @ np.arange(9)
    assert found["utilization"] == pytest.approx(1 - shares[0], abs=0.006)
    assert found["turn_round_time"] == pytest.approx(down / (0.03 * (8 - down)), rel=0.03)


@pytest.mark.parametrize("cv", [0, 0.01, 3, 10])
@pytest.mark.parametrize(("machines", "load"), [(1000, 1e-7), (1000, 1e-3), (1000, 0.1), (2000, 5e-4), (3, 100)])
def test_the_chain_and_takacss_formula_agree_at_the_edges(machines, load, cv):
    report = engine.run(KIND, shop(machines, load * 100, 0.01, cv)).to_dict()
    found, shares = report["values"], [row["probability"] for row in report["tables"]["down"]]
    by_formula = next(row for row in report["tables"]["repair_times"] if row["repair_mean"] == 0.01)
    assert found["expected_up"] == pytest.approx(by_formula["expected_up"], rel=1e-9)
    assert found["expected_up"] + found["expected_down"] == pytest.approx(machines)
    assert sum(shares) == pytest.approx(1)
    assert min(shares) >= 0


def test_with_exponential_repairs_the_number_up_is_a_poisson_law_cut_short():
    up = stats.poisson.pmf(range(11), 1 / (0.02 * 4))
    assert values(KIND, shop(10, 0.02, 4, 1))["expected_up"] == pytest.approx(np.average(range(11), weights=up))


def test_a_large_idle_fleet_waits_as_pollaczek_and_khinchine_say():
    waiting = values(KIND, shop(2000, 1e-4, 1, 2))["waiting_time"]
    assert waiting == pytest.approx(0.2 * (1 + 2**2) / (2 * (1 - 0.2)), rel=0.01)


def test_a_swamped_shop_is_flagged():
    report = engine.run(KIND, shop(1000, 0.02, 1, 1))
    assert report.to_dict()["values"]["expected_up"] == pytest.approx(50)
    assert "more machines would only lengthen the queue" in report.warnings[0]


@pytest.mark.parametrize(
    ("inputs", "opening"),
    [
        (shop(100, 0.05, 2, 1), "The shop is saturated: it keeps 10.0 of 100 machines up"),
        (shop(1, 1, 3, 1), "Most of the fleet is down: the shop keeps only 0.250 of 1 machine up"),
        (shop(20, 0.001, 2, 1), "The shop keeps 20.0 of 20 machines up"),
    ],
)
def test_the_headline_leads_with_a_shop_that_cannot_cope(inputs, opening):
    assert engine.run(KIND, inputs).headline.startswith(opening)


def test_the_headline_leads_with_the_bad_spells_that_the_average_hides():
    down = shares_down_by_stages(6, 0.1, 1.5, 1)
    assert down[4:].sum() < 0.1 < down[3:].sum()
    opening = f"For {100 * down[3:].sum():.0f}% of the time the shop has 3 or fewer up, though"
    assert engine.run(KIND, shop(6, 0.1, 1.5, 1)).headline.startswith(opening)
