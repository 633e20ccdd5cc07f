"""A side that starts at zero, in the trajectory, the sweep and the Markov chain, against plain methods."""

import math
import random

import numpy as np
import pytest

from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.models.forces import NOBODY, X, Y
from engine.lanchester.models.outcome_map import MapDimension, victory_margins
from engine.lanchester.models.stochastic import simulate
from engine.lanchester.models.sweep import sweep
from tests.engine.lanchester.battles import integrated, model, side, steps
from tests.engine.lanchester.landings import by_fine_steps, by_gillespie, random_enemy, random_landing


def two_waves(first, **more):
    return side(0, 0.05, 0, steps((0, first), (1, 0), (2, 1000), (6, 0)), **more)


def random_sides(seed, **more):
    draw = np.random.default_rng(seed)
    sides = random_landing(draw, **more), random_enemy(draw, **more)
    return sides[::-1] if seed % 2 else sides


def assert_agrees_with_fine_steps(x, y, duration):
    winner, end, final, casualties = by_fine_steps(x, y, duration)
    trajectory, swept = integrated(x, y, duration), sweep(model(x, y, duration), 1)
    assert SIDE_KEYS[trajectory.winner] == SIDE_KEYS[swept.winner[0]] == winner
    assert [trajectory.end, swept.end[0]] == pytest.approx([end, end], abs=0.03)
    assert [*trajectory.final, *swept.final[:, 0]] == pytest.approx([*final, *final], rel=1e-3, abs=1)
    assert trajectory.final_casualties() == pytest.approx(casualties, abs=1.5)


@pytest.mark.parametrize("seed", range(24))
def test_random_landings_agree_with_fine_steps(seed):
    assert_agrees_with_fine_steps(*random_sides(seed), 25)


@pytest.mark.parametrize("landing_fire", [{}, {"fire": "area", "kill_rate": 2e-4}], ids=["aimed", "area"])
@pytest.mark.parametrize("enemy_fire", [{}, {"fire": "area", "kill_rate": 2e-4}], ids=["aimed", "area"])
@pytest.mark.parametrize("first", [40, 50])
def test_a_first_wave_that_is_wiped_out_does_not_lose_the_battle(first, landing_fire, enemy_fire):
    x, y = two_waves(first, breakpoint=3) | landing_fire, side(900, 0.05, breakpoint=300) | enemy_fire
    assert integrated(x, y, 15).winner == X
    assert_agrees_with_fine_steps(x, y, 15)


def test_the_breakpoint_share_is_of_all_that_land():
    """1,000 land in two days and 10 are lost each day, so 700 are left on day 30."""
    trajectory = integrated(side(0, 0, 0, steps((0, 500), (2, 0)), breakpoint_share=0.7), side(100, 0.1))
    assert (trajectory.winner, trajectory.end, trajectory.final[X]) == pytest.approx((Y, 30, 700))


def test_a_side_that_starts_with_some_is_beaten_though_more_are_due():
    trajectory = integrated(side(45, 0, 0, steps((2, 1000), (6, 0))), side(900, 0.05))
    assert (trajectory.winner, trajectory.end) == (Y, pytest.approx(1))


def test_a_flow_that_never_ends_is_beaten_only_after_it_has_risen():
    """Against 45 lost a day, 55 a day for one day and 40 from then on are gone on day 3."""
    risen = integrated(side(0, 0, 0, steps((0, 55), (1, 40))), side(900, 0.05))
    assert (risen.winner, risen.end) == (Y, pytest.approx(3))
    assert integrated(side(0, 0, 0, 40), side(900, 0.05)).winner == NOBODY


def test_a_landing_rises_when_the_fire_on_it_slackens():
    """The fire, 100 exp(-t), falls to the 50 who land each day at t = ln 2."""
    trajectory = integrated(side(0, 0, 0, steps((0, 50), (3, 0))), side(100, 1, 1), 3)
    assert trajectory.final[X] == pytest.approx(50 * (3 - math.log(2)) - 50 + 100 * math.exp(-3))


@pytest.mark.parametrize("fire", [{}, {"fire": "area", "kill_rate": 2e-4}], ids=["aimed", "area"])
def test_each_cell_of_a_map_is_its_own_landing(fire):
    multiples, strengths = np.array([0.1, 0.4, 1, 2]), np.array([300, 900, 2000])
    dimensions = MapDimension(X, "reinforcement", multiples), MapDimension(Y, "strength", strengths)
    x, y = two_waves(50, breakpoint_share=0.6), side(900, 0.05, breakpoint_share=0.2) | fire

    def margin_sign(multiple, strength):
        waves = [row | {"value": multiple * row["value"]} for row in x["reinforcement"]]
        winner, *_ = by_fine_steps(x | {"reinforcement": waves}, y | {"strength": strength}, 30, step=0.01)
        return {"x": 1, "y": -1, "none": 0}[winner]

    expected = [[margin_sign(multiple, strength) for multiple in multiples] for strength in strengths]
    assert np.sign(victory_margins(model(x, y, 30), *dimensions)).tolist() == expected


@pytest.mark.parametrize("seed", range(10))
def test_chance_landings_agree_with_a_plain_event_simulation(seed):
    x, y = random_sides(seed, size=0.03, shapes=("step",))
    ours = next(simulate(integrated(x, y, 20), 2500, seed))
    draw = random.Random(seed)
    winners, ends, x_finals = map(np.array, zip(*(by_gillespie(x, y, 20, draw) for _ in range(500)), strict=True))
    pairs = [(ours.winner == X, winners == "x"), (ours.winner == Y, winners == "y")]
    for sample, plain in [*pairs, (ours.end, ends), (ours.final[X], x_finals)]:
        error = np.std([*sample, *plain]) * math.sqrt(1 / len(sample) + 1 / len(plain))
        assert abs(sample.mean() - plain.mean()) <= 4 * error + 1e-9
