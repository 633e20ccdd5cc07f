"""How a battle ends, and its table of force levels."""

import math

import numpy as np
import pytest

import engine
from engine.lanchester.battle.presets import PRESETS
from engine.lanchester.models.forces import X, Y
from tests.engine.lanchester.battles import battle, by_runge_kutta, side, steps
from tests.helpers import table, values


def test_equal_forces_reach_their_breakpoints_together():
    report = engine.run("lanchester", battle(*[side(100, 0.1, breakpoint=50)] * 2)).to_dict()
    assert (report["values"]["winner"], report["values"]["end_time"]) == ("none", pytest.approx(10 * math.log(2)))
    assert "Both sides" in report["headline"]


def test_a_withdrawal_that_empties_the_field_is_a_defeat_without_casualties():
    found = values("lanchester", battle(side(100, 0, 0, steps((0, -10), (10, 0))), side(5, 0)))
    assert (found["winner"], found["end_time"], found["x_casualties"]) == ("y", pytest.approx(10), 0)


@pytest.mark.parametrize(("power", "arrivals"), [(-1, math.log(5)), (0.5, (10**1.5 - 2**1.5) / 1.5), (0, 8)])
def test_arrivals_under_a_power_law_are_not_casualties(power, arrivals):
    found = values("lanchester", battle(side(10, 0, 0, steps((0, 1, "power", 2, power))), side(10, 0), 8))
    assert (found["x_final"], found["x_casualties"]) == pytest.approx((10 + arrivals, 0), abs=1e-5)


def test_a_landing_that_never_gains_a_foothold_is_beaten_when_it_ends():
    report = engine.run("lanchester", battle(side(0, 1, 0, steps((0, 10), (4, 0))), side(300, 0.1))).to_dict()
    assert [report["values"][key] for key in ("winner", "end_time", "x_casualties")] == ["y", 4, 40]
    assert "foothold" in report["warnings"][0]


def test_iwo_jima_agrees_with_another_integrator():
    levels, landings = [0, 21_500], [(1, 54_000), (1, 0), (1, 6000), (2, 0), (1, 13_000), (30, 0)]
    for days, rate in landings:
        levels = by_runge_kutta(lambda _, u, r=rate: (r - 0.0544 * u[1], -0.0106 * u[0]), levels, days)[2]
    preset = next(each for each in PRESETS if "Iwo" in each.name)
    last = table("course", "lanchester", {**preset.inputs, "duration": 36})[-1]
    assert list(last.values()) == pytest.approx([36, *levels, 73_000 - levels[X], 21_500 - levels[Y]])


@pytest.mark.parametrize("preset", PRESETS, ids=lambda preset: preset.name)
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
