import pytest

from engine.core.input_tables import input_tables
from engine.core.inputs import fields_of
from engine.core.raw import misshapen, with_value
from engine.lanchester.battle.inputs import BattleInputs
from tests.engine.lanchester.battles import SQUARE, steps
from tests.helpers import refusal

FIELDS = fields_of(BattleInputs)


def with_kill_rate(value):
    return with_value(SQUARE, ("y", "kill_rate"), value)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (-1, ": Kill rate (kill_rate) must be at least 0, not -1."),
        ("fast", ": Kill rate (kill_rate) must be a number, not ‘fast’."),
        (True, ": Kill rate (kill_rate) must be a number, not true or false."),
        (None, ": Kill rate (kill_rate) is needed."),
        ([], ": Kill rate (kill_rate) must have at least 1 row."),
        (steps((0, 1), (2, "x")), ", kill rate, row 2: Rate (value) must be a number, not ‘x’."),
        (steps((0, -1)), ", kill rate, row 1: Rate (value) must be from 0 to 1,000,000, not -1."),
        (steps((3, 1), (3, 2)), ", kill rate, row 2: From day (at) must be after day 3, the row before."),
        ([{"at": 0, "value": 1, "vale": 1}], ", kill rate, row 1: ‘vale’ is not an input here: use value."),
        (
            steps((0, 1, "ramp")),
            ", kill rate, row 1: Then (shape) can be a ramp only if a later row says where it ends.",
        ),
        (
            steps((0, 1, "power", 0, 5)),
            ", kill rate, row 1: Power μ (exponent) takes the rate past 1,000,000 within the battle.",
        ),
    ],
)
def test_a_wrong_rate_is_named_once_with_its_side_and_row(value, message):
    assert refusal("lanchester", with_kill_rate(value)) == f"Side Y{message}"


def test_a_breakpoint_must_be_below_the_strength():
    assert "below the strength of 600" in refusal("lanchester", with_value(SQUARE, ("y", "breakpoint"), 600))


@pytest.mark.parametrize("value", [{"at": 0}, [1], [[1]], [{"when": 1}], [{"at": [1]}]])
def test_a_rate_that_no_editor_could_show_is_misshapen(value):
    assert misshapen(FIELDS, with_kill_rate(value))


@pytest.mark.parametrize("value", [0.1, "half typed", [], [{}], [{"at": "soon"}]])
def test_a_rate_that_is_only_wrong_can_be_saved(value):
    assert misshapen(FIELDS, with_kill_rate(value)) is None


def test_a_schedule_is_restated_as_a_table():
    singles, schedule = input_tables(FIELDS, with_kill_rate(steps((0, 1, "ramp"), (5, 0.25))))
    assert ("Side X – Kill rate, per day", 0.02) in singles.rows()
    assert ("Side Y – Kill rate, per day", "see its table") in singles.rows()
    assert (schedule.key, schedule.title) == ("y_kill_rate", "Side Y – Kill rate, per day")
    assert list(schedule.rows()) == [(0, 1, "ramps to the next"), (5, 0.25, None)]
