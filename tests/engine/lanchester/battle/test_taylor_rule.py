"""Taylor's rule, as a report gives it."""

import math

import pytest

import engine
from tests.engine.lanchester.battles import TABLE_I, battle, side
from tests.helpers import values


def test_the_rule_misleads_in_table_1_and_the_report_says_so():
    report = engine.run("lanchester", TABLE_I).to_dict()
    found = report["values"]
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("x", "y", False)
    assert (found["x_equilibrium"], found["y_equilibrium"]) == (100, -50)
    assert (found["relative_effectiveness"], found["supporting_fire_balance"], found["intensity"]) == (1, 0, 2)
    assert found["end_time"] == pytest.approx(0.2954, abs=5e-5)
    assert "Do not rely on the rule" in report["warnings"][0]


def test_on_the_dividing_line_both_sides_settle_at_the_equilibrium():
    found = values("lanchester", battle(side(300, 2, 1, 300), side(300, 2, 1, 300), 1e9))
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("none", "none", True)
    assert (found["x_final"], found["y_final"]) == pytest.approx((100, 100))


def test_breakpoints_can_void_the_rule():
    found = values("lanchester", battle(side(1000, 0.02, breakpoint=700), side(600, 0.04, breakpoint=200)))
    assert (found["winner"], found["taylor_winner"], found["taylor_applies"]) == ("y", "x", False)
    assert found["y_final"] == pytest.approx(math.sqrt(600**2 - (1000**2 - 700**2) / 2))
