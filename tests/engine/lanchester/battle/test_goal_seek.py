"""“What would it take?”, against the solutions of the classical laws."""

import math

import pytest

import engine
from tests.engine.lanchester.battles import SQUARE, TABLE_I, battle, side, steps
from tests.engine.lanchester.landings import by_fine_steps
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


def findings(*sides, **more):
    return {row["input"]: row["finding"] for row in table("requirements", "lanchester", battle(*sides, **more))}


@pytest.mark.parametrize("withdrawal", [-10, steps((0, -10), (5, 0)), steps((0, 5), (1, -20))])
def test_a_side_that_loses_by_withdrawing_is_told_to_stop(withdrawal):
    found = findings(side(110, 0.1, 0, withdrawal), side(100, 0.1))
    assert found["Reinforcement"] == "Stopping the withdrawal would do"
    assert not {"It has enough", "Any amount will do", "They arrive in time", "They need not arrive"} & {
        *found.values()
    }


def test_a_side_that_needs_more_than_to_stay():
    found = findings(side(50, 0.1, 0, -10), side(100, 0.1))
    assert found["Reinforcement"] == "It needs arrivals, not a withdrawal"


def test_a_landing_that_is_too_early_is_not_said_to_be_in_time():
    """The garrison leaves at 10 a day, and is gone on day 50. A landing that is over before then is destroyed."""
    found = findings(side(0, 0.001, 0, steps((0, 10), (1, 0))), side(500, 1, 0, -10), 60)
    assert found["Arrival"] == "They come too soon"


def test_a_landing_is_not_told_that_a_fraction_of_a_soldier_on_day_0_would_win():
    """That would put its breakpoint at 70% of that fraction, and no longer of the 1,000 that land."""
    landing = side(0, 0.05, 0, steps((0, 500), (2, 0)), breakpoint_share=0.7)
    found = values("lanchester", battle(landing, side(1200, 0.05, breakpoint_share=0.7), 60))
    assert (found["winner"], found["least_strength"]) == ("y", None)
    assert found["least_reinforcement"] > 1


def test_a_landing_that_wins_needs_nobody_ashore_on_day_0():
    landing = side(0, 0.1, 0, steps((5, 500), (7, 0)), breakpoint=50)
    assert values("lanchester", battle(landing, side(200, 0.1), goal_side="x"))["least_strength"] == 0


def test_a_winner_by_a_hair_has_enough():
    assert findings(side(1000, 0.02), side(707.11, 0.04), 1e5, goal_side="y")["Strength"] == "It has enough"


@pytest.mark.parametrize("goal", ["win", "hold"])
@pytest.mark.parametrize("last_day", [6, 100], ids=["all have landed", "waves are still due"])
@pytest.mark.parametrize("fire", [{}, {"fire": "area", "kill_rate": 2e-4}], ids=["aimed", "area"])
def test_the_least_landing_is_borne_out_by_fine_steps(goal, last_day, fire):
    waves, garrison = [(0, 50), (1, 0), (2, 300), (last_day, 0)], side(900, 0.05, 0, 30) | fire

    def landing(multiple):
        return side(0, 0.05, 0, steps(*((day, multiple * rate) for day, rate in waves)), breakpoint=200)

    def is_met(multiple):
        winner, _, (ashore, _), _ = by_fine_steps(landing(multiple), garrison, 30, step=0.002)
        return winner == "x" or (goal == "hold" and ashore > 200)

    least = values("lanchester", battle(landing(1), garrison, 30, goal_side="x", goal=goal))["least_reinforcement"]
    assert is_met(1.005 * least)
    assert not is_met(0.995 * least)
