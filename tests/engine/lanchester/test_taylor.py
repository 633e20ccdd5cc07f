"""Taylor's rule and his four theorems, against the trajectories."""

import math

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.linalg import expm

import engine
from engine.lanchester.exact import Solution
from engine.lanchester.forces import X, Y, pair
from engine.lanchester.taylor import classical_divide, predict
from tests.engine.lanchester.battles import TABLE_I, battle, fought, model, side
from tests.helpers import values

strengths, kill_rates = st.floats(10, 1000), st.floats(0.05, 2)
loss_rates, flows = st.just(0.0) | st.floats(0.001, 0.5), st.integers(-100, 300)
bare_sides = st.builds(side, strengths, kill_rates, loss_rates)
sides = st.builds(side, strengths, kill_rates, loss_rates, flows)


def formal(x, y, days):
    terms = [(x, y, "strength"), (y, x, "kill_rate"), (x, y, "loss_rate"), (x, y, "reinforcement")]
    return Solution.of(*(pair(first[name], second[name]) for first, second, name in terms)).at(days)[0]


def test_the_rule_misleads_in_table_1_and_the_report_says_so():
    report = engine.run("lanchester", TABLE_I).to_dict()
    found = report["values"]
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("x", "y", False)
    assert (found["x_equilibrium"], found["y_equilibrium"]) == (100, -50)
    assert (found["relative_effectiveness"], found["supporting_fire_balance"], found["intensity"]) == (1, 0, 2)
    assert found["end_time"] == pytest.approx(0.2954, abs=5e-5)
    assert "Do not rely on the rule" in report["warnings"][0]


@given(sides, sides, st.floats(0, 5))
def test_the_closed_form_is_the_matrix_exponential(x, y, day):
    matrix = [
        [-x["loss_rate"], -y["kill_rate"], x["reinforcement"]],
        [-x["kill_rate"], -y["loss_rate"], y["reinforcement"]],
        [0, 0, 0],
    ]
    expected = expm(np.array(matrix) * day) @ [x["strength"], y["strength"], 1]
    assert formal(x, y, np.array([day]))[:, 0] == pytest.approx(expected[:2], rel=1e-9, abs=1e-6)


@given(bare_sides, bare_sides)
def test_theorem_1_at_most_one_side_vanishes(x, y):
    assert (formal(x, y, np.linspace(0, 10, 500)) < -1e-6).any(axis=1).sum() <= 1


@given(sides, sides)
def test_theorem_2_one_side_stays_above_its_equilibrium(x, y):
    matrix = np.array([[x["loss_rate"], y["kill_rate"]], [x["kill_rate"], y["loss_rate"]]])
    assume(abs(np.linalg.det(matrix)) > 1e-3)
    equilibrium = np.linalg.solve(matrix, [x["reinforcement"], y["reinforcement"]])
    assume(x["strength"] > equilibrium[X] or y["strength"] > equilibrium[Y])
    assert (formal(x, y, np.linspace(0, 10, 500)) > equilibrium[:, None] - 1e-6).any(axis=0).all()


def test_theorem_2_needs_a_side_that_starts_above_its_equilibrium():
    x = y = side(10, 1, 0, 100)
    assert (formal(x, y, np.array([1.0])) < predict(model(x, y)).equilibrium[X]).all()


@pytest.mark.parametrize("theorem", [3, 4])
def test_theorems_3_and_4_pick_the_winner(theorem):
    draw, checked = np.random.default_rng(theorem), 0
    while checked < 100:
        x, y = (
            side(*draw.uniform([50, 0.05, 0, -50], [1000, 2, 0.5, 300]), breakpoint=draw.choice([0, 40])) for _ in "xy"
        )
        prediction = predict(model(x, y))
        if prediction and prediction.theorem == theorem:
            assert fought(x, y, 1e6).winner == prediction.winner
            checked += 1


def test_on_the_dividing_line_both_sides_settle_at_the_equilibrium():
    found = values("lanchester", battle(side(300, 2, 1, 300), side(300, 2, 1, 300), 1e9))
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("none", "none", True)
    assert (found["x_final"], found["y_final"]) == pytest.approx((100, 100))


def test_breakpoints_can_void_the_rule():
    found = values("lanchester", battle(side(1000, 0.02, breakpoint=700), side(600, 0.04, breakpoint=200)))
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("y", "x", False)
    assert found["y_final"] == pytest.approx(math.sqrt(600**2 - (1000**2 - 700**2) / 2))


@pytest.mark.parametrize("x_fire", ["aimed", "area"])
@pytest.mark.parametrize("y_fire", ["aimed", "area"])
def test_the_classical_dividing_line_divides(x_fire, y_fire):
    rates = {"aimed": 0.05, "area": 0.0002}
    x, y = (
        side(100, rates[x_fire], fire=x_fire, breakpoint=30),
        side(200, 2 * rates[y_fire], fire=y_fire, breakpoint=50),
    )
    match = classical_divide(model(x, y), np.array([200.0]))[0]
    winners = [fought({**x, "strength": match * factor}, y, 1e6).winner for factor in (0.9999, 1.0001)]
    assert winners == [Y, X]
