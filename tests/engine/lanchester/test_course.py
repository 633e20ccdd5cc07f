import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.lanchester.forces import NOBODY, X, Y
from engine.lanchester.presets import BATTLES
from engine.lanchester.sweep import sweep
from tests.engine.lanchester.battles import SQUARE, battle, by_runge_kutta, fought, model, side, steps
from tests.helpers import table, values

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
    """The course of a battle, once it is shown that a sweep ends it in the same way."""
    course, swept = fought(*sides, **more), sweep(model(*sides, **more), 1)
    assert swept.winner[0] == course.winner
    assert swept.end[0] == pytest.approx(course.end, rel=1e-3)
    assert swept.final[:, 0] == pytest.approx(course.final, rel=1e-3, abs=0.05)
    return course


@given(strengths, rates, strengths, rates)
def test_the_square_law_keeps_its_invariant(x0, b, y0, a):
    course = fought(side(x0, b), side(y0, a))
    x, y = course.levels(np.linspace(0, course.end, 20))
    assert b * x**2 - a * y**2 == pytest.approx(b * x0**2 - a * y0**2, abs=1e-9 * (b * x0**2 + a * y0**2))


@given(strengths, rates, strengths, rates)
def test_the_linear_and_mixed_laws_keep_their_invariants(x0, b, y0, a):
    for y_fire, power in (("area", 1), ("aimed", 2)):
        course = fought(side(x0, b, fire="area"), side(y0, a, fire=y_fire), 5)
        x, y = course.levels(np.linspace(0, course.end, 20))
        assert b * (x0**power - x**power) / power == pytest.approx(a * (y0 - y), abs=1e-6 * (b * x0**power + a * y0))


@given(sides, sides)
def test_swapping_the_sides_mirrors_the_result(x, y):
    course, mirrored = both_ways(x, y, 20), fought(y, x, 20)
    assert mirrored.winner == {X: Y, Y: X, NOBODY: NOBODY}[course.winner]
    assert mirrored.end == pytest.approx(course.end, rel=1e-6)
    assert mirrored.final[::-1] == pytest.approx(course.final, rel=1e-6, abs=1e-5)


@pytest.mark.parametrize("duration", [10, 2000, 1e9])
@pytest.mark.parametrize(("x", "y"), [((100, 0.1), (100, 0.1)), ((300, 0.01), (100, 0.09))])
def test_at_parity_nobody_ever_wins(x, y, duration):
    course = both_ways(side(*x), side(*y), duration)
    assert course.winner == NOBODY
    assert course.final == pytest.approx(
        np.array([x[0], y[0]]) * math.exp(-math.sqrt(x[1] * y[1]) * duration), abs=1e-9
    )


def test_equal_forces_reach_their_breakpoints_together():
    report = engine.run("lanchester", battle(*[side(100, 0.1, breakpoint=50)] * 2)).to_dict()
    assert (report["values"]["winner"], report["values"]["end_time"]) == ("none", pytest.approx(10 * math.log(2)))
    assert "Both sides" in report["headline"]


@pytest.mark.parametrize("nudge", [0, 1e-15, -1e-12, 1e-9])
def test_ab_equal_to_alpha_beta_obeys_the_state_equation(nudge):
    course = both_ways(side(500, 0.04 + nudge, 0.02, 3), side(300, 0.01, 0.02, 5), 400)
    x, y = course.final
    assert (course.winner, y) == (X, 0)
    assert 0.04 * (500 - x) == pytest.approx(0.02 * 300 + (0.02 * 5 - 0.04 * 3) * course.end)  # Taylor's (6.1.11).


def test_zero_kill_rates():
    one_sided = both_ways(side(100, 0.5), side(200, 0), 1e9)
    assert (one_sided.winner, one_sided.end, one_sided.final[X]) == (X, pytest.approx(4), 100)
    assert both_ways(side(100, 0), side(200, 0), 1e9).final.tolist() == [100, 200]
    assert both_ways(side(100, 0, 0.3), side(200, 0), 1e9).winner == NOBODY


def test_a_withdrawal_that_empties_the_field_is_a_defeat_without_casualties():
    found = values("lanchester", battle(side(100, 0, 0, steps((0, -10), (10, 0))), side(5, 0)))
    assert (found["winner"], found["end_time"], found["x_casualties"]) == ("y", pytest.approx(10), 0)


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
    beaten, spared = (fought(side(100, kill_rate, 1), side(depth + margin, 0, 0, 50)) for margin in (-1e-5, 1e-5))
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
    course = both_ways(x, side(700, steps((0, 0.01, "power", 2, 0.5)), 0.01))
    loser, end, final = by_runge_kutta(slopes, [800, 700], 1000)
    assert (course.winner, course.end) == (1 - loser, pytest.approx(end, rel=1e-6))
    assert course.final == pytest.approx(final, abs=1e-3)


@pytest.mark.parametrize(("power", "arrivals"), [(-1, math.log(5)), (0.5, (10**1.5 - 2**1.5) / 1.5), (0, 8)])
def test_arrivals_under_a_power_law_are_not_casualties(power, arrivals):
    found = values("lanchester", battle(side(10, 0, 0, steps((0, 1, "power", 2, power))), side(10, 0), 8))
    assert (found["x_final"], found["x_casualties"]) == pytest.approx((10 + arrivals, 0), abs=1e-5)


def test_a_side_with_nobody_and_nobody_coming_has_lost():
    course = both_ways(side(0, 0.1), side(10, 0.1))
    assert (course.winner, course.end) == (Y, 0)


def test_a_late_landing_is_the_same_battle_later():
    prompt, late = (both_ways(side(0, 0.1, 0, steps((day, 500), (day + 2, 0))), side(300, 0.1)) for day in (0, 7))
    assert (late.winner, late.end, *late.final) == pytest.approx((X, prompt.end + 7, *prompt.final))


def test_a_landing_gains_its_foothold_when_it_outpaces_the_fire():
    """Arrivals of 10 t a day pass the 30 that are killed on day 3. From then x = 5 (t - 3)²."""
    course = both_ways(side(0, 0, 0, steps((0, 0, "ramp"), (10, 100)), breakpoint=20), side(300, 0.1), 10)
    assert (course.winner, course.final[X]) == (NOBODY, pytest.approx(245))


def test_a_landing_that_never_gains_a_foothold_is_beaten_when_it_ends():
    report = engine.run("lanchester", battle(side(0, 1, 0, steps((0, 10), (4, 0))), side(300, 0.1))).to_dict()
    assert [report["values"][key] for key in ("winner", "end_time", "x_casualties")] == ["y", 4, 40]
    assert "foothold" in report["warnings"][0]


def test_the_higher_breakpoint_counts():
    assert fought(side(100, 0, breakpoint=20, breakpoint_share=0.6), side(10, 1)).end == pytest.approx(4)
    assert fought(side(100, 0, breakpoint=70, breakpoint_share=0.6), side(10, 1)).end == pytest.approx(3)


def test_iwo_jima_agrees_with_another_integrator():
    levels, landings = [0, 21_500], [(1, 54_000), (1, 0), (1, 6000), (2, 0), (1, 13_000), (30, 0)]
    for days, rate in landings:
        levels = by_runge_kutta(lambda _, u, r=rate: (r - 0.0544 * u[1], -0.0106 * u[0]), levels, days)[2]
    preset = next(each for each in BATTLES if "Iwo" in each.name)
    last = table("course", "lanchester", {**preset.inputs, "duration": 36})[-1]
    assert list(last.values()) == pytest.approx([36, *levels, 73_000 - levels[X], 21_500 - levels[Y]])


@pytest.mark.parametrize("preset", BATTLES, ids=lambda preset: preset.name)
def test_the_course_runs_from_day_0_to_the_end(preset):
    report = engine.run("lanchester", preset.inputs).to_dict()
    rows, found = report["tables"]["course"], report["values"]
    assert list(rows[0]) == ["time", "x", "y", "x_casualties", "y_casualties"]
    cells = np.array([list(row.values()) for row in rows])
    assert cells[0].tolist() == pytest.approx([0, preset.inputs["x"]["strength"], preset.inputs["y"]["strength"], 0, 0])
    assert cells[-1] == pytest.approx([found[key] for key in ("end_time", "x_final", "y_final", *list(rows[0])[3:])])
    assert (cells >= 0).all()
    assert (np.diff(cells[:, 0]) > 0).all()
    assert (np.diff(cells[:, 3:], axis=0) >= 0).all()


def test_a_withdrawal_under_area_fire_ends_when_the_last_has_left():
    """x' = -0.5 x - 10 reaches zero at t = 2 ln(1 + 100 / 20)."""
    course = both_ways(side(100, 0, 0, -10), side(50, 0.01, fire="area"))
    assert (course.winner, course.end) == (Y, pytest.approx(2 * math.log(6)))
