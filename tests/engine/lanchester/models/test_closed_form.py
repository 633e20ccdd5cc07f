"""The closed form against the matrix exponential, and Taylor's theorems 1 and 2 against it."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.linalg import expm

from engine.lanchester.models.closed_form import ClosedFormSolution
from engine.lanchester.models.forces import AttritionCoefficients, X, Y, by_side
from engine.lanchester.models.victory_conditions import taylor_rule
from tests.engine.lanchester.battles import model, side

strengths, kill_rates = st.floats(10, 1000), st.floats(0.05, 2)
loss_rates, flows = st.just(0.0) | st.floats(0.001, 0.5), st.integers(-100, 300)
bare_sides = st.builds(side, strengths, kill_rates, loss_rates)
sides = st.builds(side, strengths, kill_rates, loss_rates, flows)


def formal(x, y, days):
    coefficients = AttritionCoefficients(
        enemy_fire=by_side(y["kill_rate"], x["kill_rate"]),
        loss_rate=by_side(x["loss_rate"], y["loss_rate"]),
        reinforcement=by_side(x["reinforcement"], y["reinforcement"]),
    )
    return ClosedFormSolution.of(by_side(x["strength"], y["strength"]), coefficients).levels(days)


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
    assert (formal(x, y, np.array([1.0])) < taylor_rule(model(x, y)).equilibrium[X]).all()
