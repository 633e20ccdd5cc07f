"""“What would it take?”, against the solutions of the classical laws."""

import math

import pytest

import engine
from tests.engine.lanchester.battles import SQUARE, TABLE_I, battle, side, steps
from tests.helpers import table, values


def just_above(exact):
    return pytest.approx(exact * 1.0006, rel=0.00061)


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
