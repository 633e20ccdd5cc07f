"""The stochastic battles, as a report gives them."""

import math

import pytest

from tests.engine.lanchester.battles import battle, side, steps
from tests.helpers import refusal, values


def test_the_seed_decides():
    inputs = battle(side(12, 0.1), side(10, 0.12), stochastic=True)
    first, again, other = (values("lanchester", {**inputs, "seed": seed}) for seed in (5, 5, 6))
    assert first == again != other
    assert first["x_win_probability_error"] == pytest.approx(math.sqrt(0.64 * 0.36 / 2000), rel=0.05)


def test_a_battle_too_large_to_follow_is_refused():
    assert "larger units" in refusal("lanchester", battle(side(1e7, 0.1), side(1e6, 0.1), stochastic=True))


def test_a_certain_win_keeps_the_width_of_wilsons_interval():
    landing = side(0, 0.5, 0, steps((0, 100), (1, 0)))
    found = values("lanchester", battle(landing, side(20, 0.5), 50, stochastic=True, replications=10_000))
    interval = found["x_win_probability_low"], found["x_win_probability_high"]
    assert interval == pytest.approx((10_000 / (10_000 + 1.96**2), 1))
