"""The headline and the warnings, as a commander would read them."""

import re

import pytest

import engine
from tests.engine.lanchester.battles import battle, side, steps


def report_of(*sides, **more):
    return engine.run("lanchester", battle(*sides, **more))


def test_a_coin_toss_is_not_called_a_victory():
    report = report_of(side(100, 0.1001), side(100, 0.1), stochastic=True)
    assert report.to_dict()["values"]["winner"] == "x"
    assert re.match(r"Too close to call: 5\d\.\d% of 2,000 chance battles go to \w, and 4\d\.\d%", report.headline)


@pytest.mark.parametrize(
    ("x", "y", "duration", "opening"),
    [
        pytest.param(side(1, 0.75), side(1, 0.25), 100, r"The odds favour X, with 7\d\.\d%", id="a duel at 3 to 1"),
        pytest.param(side(1, 0.02), side(1, 0.98), 100, r"Victory for Y in 9\d\.\d%", id="a duel at 1 to 49"),
        pytest.param(side(1, 0.3), side(1, 0.13), 1, r"Nobody wins 6\d\.\d%", id="no kill in exp(-0.43)"),
        pytest.param(side(1, 0), side(1, 0), 1, "Nobody wins 100%", id="no fire"),
    ],
)
def test_the_headline_leads_with_the_chance(x, y, duration, opening):
    assert re.match(opening, report_of(x, y, duration, stochastic=True).headline)


def test_a_few_battles_are_not_enough_for_a_victory():
    headline = report_of(side(100, 1), side(5, 0.01), stochastic=True, replications=10).headline
    assert headline.startswith("The odds favour X, with 100% of 10 chance battles")


def test_the_favourite_need_not_be_the_winner_without_chance():
    """X is relieved on day 9. It lasts 10 days at the mean rate of loss, but only exp(-0.9) = 41% of the time."""
    headline = report_of(side(1, 0.001, 0, steps((9, 5000), (9.2, 0))), side(1, 0.1), 30, stochastic=True).headline
    assert re.search(r"(5|6)\d\.\d% of 2,000 chance battles.*Without chance, the win goes to X", headline)
    assert not headline.startswith("Victory")


@pytest.mark.parametrize("stochastic", [False, True])
def test_a_side_that_is_beaten_by_its_own_withdrawal_is_told_so(stochastic):
    """x' = -10 - 1 ends on day 10. Had it stayed, x' = -1 would have lasted until day 110."""
    report = report_of(side(110, 0, 0, -10), side(10, 0.1), 60, stochastic=stochastic, replications=10)
    assert "ts own withdrawal beats X on day 10" in report.headline
    assert report.warnings == [
        "Its own withdrawal beats X: 100 leave and 10 are lost. With no withdrawal it would be unbeaten on day 60."
    ]


def test_a_small_withdrawal_can_be_what_loses_the_battle():
    report = report_of(side(100, 0.1), side(105, 0.1, 0, steps((0, -10), (1, 0))))
    assert report.headline.startswith("Its own withdrawal beats Y")
    assert "With no withdrawal it would win on day 18.6" in report.warnings[0]  # 10 artanh(100 / 105).


def test_a_withdrawal_that_only_hastens_a_defeat_is_a_warning():
    report = report_of(side(110, 0, 0, -1), side(100, 0.1))
    assert report.headline.startswith("Victory for Y on day 10")
    assert "hastens the defeat of X" in report.warnings[0]
    assert "be beaten on day 11" in report.warnings[0]


def test_a_withdrawal_that_comes_too_late_to_matter_is_not_blamed():
    assert report_of(side(100, 0, 0, steps((20, -10))), side(100, 0.1)).warnings == []


def test_a_landing_that_gets_nowhere_is_not_a_quiet_draw():
    report = report_of(side(0, 0.05, 0, 40, breakpoint_share=0.5), side(900, 0.05), 60)
    assert report.headline.startswith("Nobody has won by day 60, and a landing has no foothold")
    assert "share of X is not used" in report.warnings[-1]


@pytest.mark.parametrize(("first", "day"), [(40, "day 0,"), (50, "day 1.11,")])
def test_a_lost_wave_is_a_warning(first, day):
    """45 are killed each day, so the 5 who are left of 50 last a ninth of a day."""
    report = report_of(side(0, 0.05, 0, steps((0, first), (1, 0), (2, 1000), (6, 0))), side(900, 0.05), 60)
    assert report.headline.startswith("Victory for X")
    assert len(report.warnings) == 1
    assert f"from {day} none of X are left ashore" in report.warnings[0]


def test_a_landing_that_wins_before_its_last_wave_has_a_foothold():
    assert report_of(side(0, 0.5, 0, steps((0, 500), (20, 0)), breakpoint_share=0.5), side(50, 0.1)).warnings == []


def test_long_names_leave_room_on_a_slide():
    x, y = side(10, 0.1, 0, -2, name="A" * 40), side(10, 0.1, name="B" * 40)
    assert len(report_of(x, y, 4.5, stochastic=True).headline) <= 240
