"""Taylor's theorems 3 and 4 and the classical dividing lines, against the trajectories."""

import numpy as np
import pytest

from engine.lanchester.models.forces import X, Y
from engine.lanchester.models.victory_conditions import TaylorPrediction, classical_dividing_line, taylor_rule
from tests.engine.lanchester.battles import integrated, model, side


@pytest.mark.parametrize("theorem", [3, 4])
def test_theorems_3_and_4_pick_the_winner(theorem):
    draw, checked = np.random.default_rng(theorem), 0
    while checked < 100:
        x, y = (
            side(*draw.uniform([50, 0.05, 0, -50], [1000, 2, 0.5, 300]), breakpoint=draw.choice([0, 40])) for _ in "xy"
        )
        prediction = taylor_rule(model(x, y))
        if isinstance(prediction, TaylorPrediction) and prediction.theorem == theorem:
            assert integrated(x, y, 1e6).winner == prediction.winner
            checked += 1


@pytest.mark.parametrize("x_fire", ["aimed", "area"])
@pytest.mark.parametrize("y_fire", ["aimed", "area"])
def test_the_classical_dividing_line_divides(x_fire, y_fire):
    rates = {"aimed": 0.05, "area": 0.0002}
    x, y = (
        side(100, rates[x_fire], fire=x_fire, breakpoint=30),
        side(200, 2 * rates[y_fire], fire=y_fire, breakpoint=50),
    )
    match = classical_dividing_line(model(x, y), np.array([200.0]))[0]
    winners = [integrated({**x, "strength": match * factor}, y, 1e6).winner for factor in (0.9999, 1.0001)]
    assert winners == [Y, X]
