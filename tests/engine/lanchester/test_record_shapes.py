"""A battle's record in the shapes that histories and databases give it."""

from itertools import accumulate

import pytest

from tests.engine.tables.helpers import asked, cells, settled

DAYS = [0, 1, 2, 3, 4, 5]
X, X_LOST = [500, 479, 461, 442, 427, 411], [21, 18, 19, 15, 16, 12]
Y, Y_LOST = [400, 370, 339, 312, 284, 260], [30, 31, 27, 28, 24, 25]
FIELDS = "time x_strength x_losses y_strength y_losses"
RECORD = list(zip(DAYS, X, X_LOST, Y, Y_LOST, strict=True))
HEADER = "Day,Blue strength,Blue losses,Red strength,Red losses"


def table(header, *columns):
    return " / ".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    "text",
    [
        table("Day,Blue available,Blue killed,Red available,Red killed", DAYS, X, X_LOST, Y, Y_LOST),
        table("Day,Red troops,Red lost,Blue troops,Blue lost", DAYS, Y, Y_LOST, X, X_LOST),
        table("Day,ForcesNorth,CasualtiesNorth,ForcesSouth,CasualtiesSouth", DAYS, X, X_LOST, Y, Y_LOST),
        table("Day,Strength (North),Strength (South),Losses (North),Losses (South)", DAYS, X, Y, X_LOST, Y_LOST),
        table(",North,,South, / Day,Strength,Losses,Strength,Losses", DAYS, X, X_LOST, Y, Y_LOST),
        table("Day,Side,Strength,Losses", DAYS * 2, ["Red"] * 6 + ["Blue"] * 6, Y + X, Y_LOST + X_LOST),
        table(HEADER, [f"D+{day}" for day in DAYS], X, X_LOST, Y, Y_LOST),
        table(HEADER.replace("Day", "Date"), [f"{5 + day} Jul 1943" for day in DAYS], X, X_LOST, Y, Y_LOST),
        table(HEADER.replace("Day", "Time (hours)"), [24 * day for day in DAYS], X, X_LOST, Y, Y_LOST),
        table(HEADER.replace("losses", "cumulative losses"), DAYS, X, accumulate(X_LOST), Y, accumulate(Y_LOST)),
        table(HEADER, DAYS, X, accumulate(X_LOST), Y, accumulate(Y_LOST)),
        table(HEADER, DAYS, X, X_LOST, Y, Y_LOST) + f" / Total,,{sum(X_LOST)},,{sum(Y_LOST)}",
    ],
)
def test_every_shape_gives_the_same_record(text):
    assert cells(FIELDS, "lanchester-fit", text) == RECORD


def test_the_sides_keep_their_names():
    text = table("Day,ForcesNorth,ForcesSouth", DAYS, X, Y)
    assert settled("lanchester-fit", text).suggested == {"x_name": "North", "y_name": "South"}


def test_totals_that_stop_short_of_their_own_day():
    before = [[0, *accumulate(lost[:-1])] for lost in (X_LOST, Y_LOST)]
    text = table(HEADER.replace("losses", "losses to date"), DAYS, X, before[0], Y, before[1])
    assert cells("x_losses", "lanchester-fit", text) == [*X_LOST[:-1], None]


def test_rising_losses_of_a_reinforced_side_are_asked_about():
    text = table(HEADER, DAYS, [500] * 6, accumulate(X_LOST), [400] * 6, accumulate(Y_LOST))
    assert asked("lanchester-fit", text) == "running"
    assert cells("x_losses", "lanchester-fit", text, {"running": "totals"}) == X_LOST


def test_rising_losses_that_the_strengths_bear_out_are_daily():
    lost = [5, 8, 12, 17, 23, 30]
    strength = [500, *(500 - total for total in accumulate(lost[:-1]))]
    assert cells("x_losses", "lanchester-fit", table(HEADER, DAYS, strength, lost, strength, lost)) == lost


def test_the_wounded_are_not_passed_over_in_silence():
    text = "Day,Blue men,Blue killed,Blue wounded,Red men,Red killed / 1,50,2,4,40,3"
    assert asked("lanchester-fit", text) == "ignore:Blue wounded"


def test_two_battles_in_one_table_are_asked_about():
    text = table(f"Battle,{HEADER}", ["A"] * 6 + ["B"] * 6, DAYS * 2, X * 2, X_LOST * 2, Y * 2, Y_LOST * 2)
    assert asked("lanchester-fit", text) == "keep:Battle"
