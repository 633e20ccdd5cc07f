"""The simulated Markov chain against its exact solutions."""

import math
from functools import cache

import numpy as np
import pytest
from scipy.linalg import expm

from engine.lanchester.models.forces import X, Y
from engine.lanchester.models.stochastic import simulate
from tests.engine.lanchester.battles import integrated, side, steps

COUNT = 10_000


def sample_of(*sides):
    return list(simulate(integrated(*sides), COUNT, seed=1))[-1]


def agrees(draws, exact):
    return abs(np.mean(draws) - exact) < 4 * np.std(draws) / math.sqrt(COUNT)


@pytest.mark.parametrize(
    ("x", "y"),
    [
        (side(12, 0.1), side(10, 0.12)),
        (side(15, 0.1, 0.05, breakpoint=5), side(10, 0.2, 0.02, breakpoint_share=0.25)),
        (side(20, 0.01, fire="area"), side(8, 0.25)),
        (side(9, 0.1, 0, -0.3), side(7, 0.1)),
    ],
)
def test_against_the_exact_recursion(x, y):
    @cache
    def expected(m, n):
        """The chance that X wins, its survivors, and the time left, from m against n."""
        if n <= y.get("breakpoint_share", 0) * y["strength"] or m <= x.get("breakpoint", 0):
            return np.array([m > x.get("breakpoint", 0), m, 0.0])
        down = y["kill_rate"] * n + x["loss_rate"] * m - x["reinforcement"]
        left = x["kill_rate"] * m * (n if "fire" in x else 1) + y["loss_rate"] * n
        return (down * expected(m - 1, n) + left * expected(m, n - 1) + [0, 0, 1]) / (down + left)

    sample = sample_of(x, y)
    assert all(map(agrees, (sample.winner == X, sample.final[X], sample.end), expected(x["strength"], y["strength"])))


def test_reinforcement_against_the_forward_equations():
    states = [(m, n) for m in range(30) for n in range(5)]
    generator = np.zeros((len(states), len(states)))
    for index, (m, n) in enumerate(states):
        for target, rate in (((m - 1, n), 0.5 * n), ((m, n - 1), 0.2 * m), ((min(m + 1, 29), n), 1.0)):
            if m and n:
                generator[index, states.index(target)] += rate
                generator[index, index] -= rate
    chances = expm(4 * generator)[states.index((3, 4))]
    sample = sample_of(side(3, 0.2, 0, 1), side(4, 0.5), 4)
    assert agrees(sample.winner == Y, chances @ [m == 0 for m, _ in states])
    assert agrees(sample.final[X], chances @ [m for m, _ in states])


def test_a_changing_rate_gives_the_exact_chance_of_surviving():
    sample = sample_of(side(1, steps((0, 0.5, "power", 0, 2), (1.5, 0))), side(1, 0), 100)
    assert agrees(sample.winner == X, 1 - math.exp(-0.5 * 1.5**3 / 3))
    assert agrees(sample.end < 1, 1 - math.exp(-0.5 / 3))


def test_the_bands_follow_the_mean_of_a_death_process():
    sample = sample_of(side(50, 0, 0.1), side(5, 0), 10)
    assert all(agrees(sample.levels[index, X], 50 * math.exp(-0.1 * sample.days[index])) for index in (5, 20, -1))


def test_a_landing_is_not_lost_with_its_first_soldier():
    sample = sample_of(side(0, 0.5, 0, steps((0, 100), (1, 0))), side(20, 0.5), 50)
    assert sample.share_won_by(X) == 1
