"""Trajectories against invariants and other integrators, and sweeps against trajectories."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.lanchester.models.forces import NOBODY, X, Y
from engine.lanchester.models.sweep import sweep
from tests.engine.lanchester.battles import SQUARE, by_runge_kutta, integrated, model, side, steps

strengths, rates = st.floats(10, 1000), st.floats(0.01, 1)
sides = st.builds(
    side,
    strengths,
    rates | st.builds(lambda low, high: steps((0, low, "ramp"), (3, high)), rates, rates),
    st.just(0) | rates,
    st.integers(-50, 200),
    breakpoint_share=st.sampled_from([0, 0.4]),
)


def both_ways(*sides, **more):
    """The trajectory of a battle, once it is shown that a sweep ends it in the same way."""
    trajectory, swept = integrated(*sides, **more), sweep(model(*sides, **more), 1)
    assert swept.winner[0] == trajectory.winner
    assert swept.end[0] == pytest.approx(trajectory.end, rel=1e-3)
    assert swept.final[:, 0] == pytest.approx(trajectory.final, rel=1e-3, abs=0.05)
    return trajectory


@given(strengths, rates, strengths, rates)
def test_the_square_law_keeps_its_invariant(x0, b, y0, a):
    trajectory = integrated(side(x0, b), side(y0, a))
    x, y = trajectory.levels(np.linspace(0, trajectory.end, 20))
    assert b * x**2 - a * y**2 == pytest.approx(b * x0**2 - a * y0**2, abs=1e-9 * (b * x0**2 + a * y0**2))


@given(strengths, rates, strengths, rates)
def test_the_linear_and_mixed_laws_keep_their_invariants(x0, b, y0, a):
    for y_fire, power in (("area", 1), ("aimed", 2)):
        trajectory = integrated(side(x0, b, fire="area"), side(y0, a, fire=y_fire), 5)
        x, y = trajectory.levels(np.linspace(0, trajectory.end, 20))
        assert b * (x0**power - x**power) / power == pytest.approx(a * (y0 - y), abs=1e-6 * (b * x0**power + a * y0))


@given(sides, sides)
def test_swapping_the_sides_mirrors_the_result(x, y):
    trajectory, mirrored = both_ways(x, y, 20), integrated(y, x, 20)
    assert mirrored.winner == {X: Y, Y: X, NOBODY: NOBODY}[trajectory.winner]
    assert mirrored.end == pytest.approx(trajectory.end, rel=1e-6)
    assert mirrored.final[::-1] == pytest.approx(trajectory.final, rel=1e-6, abs=1e-5)


@pytest.mark.parametrize("duration", [10, 2000, 1e9])
@pytest.mark.parametrize(("x", "y"), [((100, 0.1), (100, 0.1)), ((300, 0.01), (100, 0.09))])
def test_at_parity_nobody_ever_wins(x, y, duration):
    trajectory = both_ways(side(*x), side(*y), duration)
    assert trajectory.winner == NOBODY
    assert trajectory.final == pytest.approx(
        np.array([x[0], y[0]]) * math.exp(-math.sqrt(x[1] * y[1]) * duration), abs=1e-9
    )


@pytest.mark.parametrize("nudge", [0, 1e-15, -1e-12, 1e-9])
def test_ab_equal_to_alpha_beta_obeys_the_state_equation(nudge):
    trajectory = both_ways(side(500, 0.04 + nudge, 0.02, 3), side(300, 0.01, 0.02, 5), 400)
    x, y = trajectory.final
    assert (trajectory.winner, y) == (X, 0)
    assert 0.04 * (500 - x) == pytest.approx(0.02 * 300 + (0.02 * 5 - 0.04 * 3) * trajectory.end)  # Taylor's (6.1.11).


def test_zero_kill_rates():
    one_sided = both_ways(side(100, 0.5), side(200, 0), 1e9)
    assert (one_sided.winner, one_sided.end, one_sided.final[X]) == (X, pytest.approx(4), 100)
    assert both_ways(side(100, 0), side(200, 0), 1e9).final.tolist() == [100, 200]
    assert both_ways(side(100, 0, 0.3), side(200, 0), 1e9).winner == NOBODY


def test_very_long_battles():
    assert both_ways(SQUARE["x"], SQUARE["y"], 1e9).end == pytest.approx(math.atanh(0.6 * 2**0.5) / 0.0008**0.5)
    settled = both_ways(side(100, 0.01, 0.1, 21), side(100, 0.01, 0.1, 12), 1e9)
    assert settled.final == pytest.approx([200, 100])
    linear = both_ways(side(1000, 2e-5, fire="area"), side(600, 4e-5, fire="area"), 1e9)
    assert (linear.winner, *linear.final) == pytest.approx((NOBODY, 0, 100), abs=1e-5)


@pytest.mark.parametrize("kill_rate", [1, steps((0, 1, "power", 0, 0))], ids=["exact", "integrated"])
def test_the_briefest_dip_ends_the_battle(kill_rate):
    """y = y₀ - 100 (1 - exp(-t)) + 50 t is lowest at t = ln 2, where it has fallen by 50 (1 - ln 2)."""
    depth = 50 * (1 - math.log(2))
    beaten, spared = (integrated(side(100, kill_rate, 1), side(depth + margin, 0, 0, 50)) for margin in (-1e-5, 1e-5))
    assert (beaten.winner, beaten.end) == (X, pytest.approx(math.log(2), abs=1e-3))
    assert spared.winner == NOBODY


def test_a_brief_pulse_is_not_stepped_over():
    pulse = steps((500, 1e6), (500.001, 0))
    assert both_ways(side(10, 0, 0, pulse), side(10, 0), 1e6).final[X] == pytest.approx(1010)


def test_ramps_and_power_laws_agree_with_another_integrator():
    def slopes(t, levels):
        x, y = levels
        return -0.01 * (t + 2) ** 0.5 * y + np.interp(t, [0, 30], [20, -10]), -0.002 * t * x - 0.01 * y

    x = side(800, steps((0, 0.002, "power", 0, 1)), 0, steps((0, 20, "ramp"), (30, -10)))
    trajectory = both_ways(x, side(700, steps((0, 0.01, "power", 2, 0.5)), 0.01))
    loser, end, final = by_runge_kutta(slopes, [800, 700], 1000)
    assert (trajectory.winner, trajectory.end) == (1 - loser, pytest.approx(end, rel=1e-6))
    assert trajectory.final == pytest.approx(final, abs=1e-3)


def test_a_side_with_nobody_and_nobody_coming_has_lost():
    trajectory = both_ways(side(0, 0.1), side(10, 0.1))
    assert (trajectory.winner, trajectory.end) == (Y, 0)


def test_a_late_landing_is_the_same_battle_later():
    prompt, late = (both_ways(side(0, 0.1, 0, steps((day, 500), (day + 2, 0))), side(300, 0.1)) for day in (0, 7))
    assert (late.winner, late.end, *late.final) == pytest.approx((X, prompt.end + 7, *prompt.final))


def test_a_landing_gains_its_foothold_when_it_outpaces_the_fire():
    """Arrivals of 10 t a day pass the 30 that are killed on day 3. From then x = 5 (t - 3)²."""
    trajectory = both_ways(side(0, 0, 0, steps((0, 0, "ramp"), (10, 100)), breakpoint=20), side(300, 0.1), 10)
    assert (trajectory.winner, trajectory.final[X]) == (NOBODY, pytest.approx(245))


def test_a_late_landing_that_builds_up_as_a_square_root():
    landing = side(0, 0, 0, steps((10, 30, "power", 0, 0.5), (14, 0)))
    assert both_ways(landing, side(300, 0), 20).final[X] == pytest.approx(30 * 4**1.5 / 1.5)


def test_the_higher_breakpoint_counts():
    assert integrated(side(100, 0, breakpoint=20, breakpoint_share=0.6), side(10, 1)).end == pytest.approx(4)
    assert integrated(side(100, 0, breakpoint=70, breakpoint_share=0.6), side(10, 1)).end == pytest.approx(3)


def test_a_withdrawal_under_area_fire_ends_when_the_last_has_left():
    """x' = -0.5 x - 10 reaches zero at t = 2 ln(1 + 100 / 20)."""
    trajectory = both_ways(side(100, 0, 0, -10), side(50, 0.01, fire="area"))
    assert (trajectory.winner, trajectory.end) == (Y, pytest.approx(2 * math.log(6)))
