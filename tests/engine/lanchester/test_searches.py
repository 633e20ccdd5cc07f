"""“What would it take?” and the outcome map."""

import math

import numpy as np
import pytest

import engine
from engine.catalog import analysis_for
from engine.core.progress import Progress
from tests.engine.lanchester.battles import SQUARE, TABLE_I, battle, side, steps
from tests.helpers import table, values


def just_above(exact):
    return pytest.approx(exact * 1.0006, rel=0.00061)


def heat_map(inputs):
    return next(figure for figure in engine.run("lanchester", inputs).figures if figure.key == "map").marks[0]


def test_the_square_laws_least_values():
    found = values("lanchester", {**SQUARE, "duration": 1e5})
    assert found["goal_side"] == "y"
    assert found["least_strength"] == just_above(1000 / 2**0.5)
    assert found["least_kill_rate"] == just_above(0.02 * (1000 / 600) ** 2)
    assert found["least_reinforcement"] == just_above(0.02 * (1000 - 600 * 2**0.5))  # Theorem 3, with ξ = s / b.


@pytest.mark.parametrize(("goal", "power"), [("win", -1), ("hold", 1)])
def test_the_least_strength_for_a_given_day(goal, power):
    found = values("lanchester", {**SQUARE, "goal": goal, "goal_day": 30})
    assert found["least_strength"] == just_above(1000 / 2**0.5 * math.tanh(30 * 0.0008**0.5) ** power)


def test_the_least_strength_under_area_fire():
    x, y = side(1000, 2e-5, fire="area", breakpoint=100), side(600, 4e-5, fire="area", breakpoint=100)
    assert values("lanchester", battle(x, y, 1e4))["least_strength"] == just_above(100 + 2 * 500)


def test_the_latest_arrival_and_the_least_multiple_of_a_schedule():
    """X loses 10 a day and lasts 10 days alone. It needs 100 more to last 20."""
    x = side(100, 0, 0, steps((4, 200), (5, 0)))
    found = values("lanchester", battle(x, side(10, 1), 20, goal="hold", goal_side="x"))
    assert 9.998 <= found["latest_arrival"] < 10
    assert found["least_reinforcement"] == just_above(0.5)


def test_it_says_when_nothing_would_do():
    inputs = battle(side(100, 0.01, fire="area"), side(10, 1), goal_side="x")
    assert {row["finding"] for row in table("requirements", "lanchester", inputs)} == {"No amount is enough"}
    assert engine.run("lanchester", inputs).figures[3].finding.startswith("No strength")


def test_each_suggestion_does_win():
    suggestions = engine.run("lanchester", TABLE_I).follow_ups[1:]
    assert [values("lanchester", each.inputs)["winner"] for each in suggestions] == ["y", "y"]


def test_the_map_of_the_square_law():
    cells = heat_map({**SQUARE, "duration": 1e6, "map_up": "y_kill_rate"})
    x, a = np.meshgrid(cells.x, cells.y)
    ratio = 0.02 * x**2 / (a * 600**2)
    expected = 100 * np.sign(ratio - 1) * np.sqrt(1 - np.minimum(ratio, 1 / ratio))
    assert cells.values.shape == (100, 100)
    assert cells.values == pytest.approx(expected, abs=1e-4)


def test_the_map_of_the_linear_law():
    x, y = side(1000, 2e-5, fire="area", breakpoint=100), side(600, 4.13e-5, fire="area", breakpoint=100)
    cells = heat_map(battle(x, y, 1e5))
    x0, y0 = np.meshgrid(cells.x, cells.y)
    lead, in_play = (x0 - 100) - 2.065 * (y0 - 100), (x0 > 100) & (y0 > 100)
    expected = 100 * np.where(lead > 0, (100 + lead) / x0, (lead / 2.065 - 100) / y0)
    assert cells.values[in_play] == pytest.approx(expected[in_play], abs=0.01)


def test_the_battle_is_offered_first_in_a_report_of_the_same_shape():
    progress, offered = Progress(), []
    progress.listen(None, offered.append)
    run = analysis_for("lanchester").start({**TABLE_I, "stochastic": True, "replications": 20}, progress)
    whole, first = run.report(), run.interim_report(offered[0])
    assert (first.headline, first.warnings, first.figures[0]) == (whole.headline, whole.warnings, whole.figures[0])
    for part in ("figures", "tables", "values"):
        assert [each.key for each in getattr(first, part)] == [each.key for each in getattr(whole, part)]
    assert first.tables[0].row_count == whole.tables[0].row_count
    assert not first.figures[2].marks
    assert all(figure.marks for figure in whole.figures)
