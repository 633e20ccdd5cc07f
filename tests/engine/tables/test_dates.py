"""Dates that are written as numbers, and days that are written as dates."""

import pytest

from tests.engine.tables.helpers import asked, cells

ACROSS_NEW_YEAR = ["23324", "23328", "23333", "23354", "23365", "24003", "24009", "24060"]


def log(dates, header="Date"):
    return " / ".join([f"Serial\t{header}", *(f"V1\t{date}" for date in dates)])


@pytest.mark.parametrize(
    ("dates", "header", "first", "last"),
    [
        (ACROSS_NEW_YEAR, "Date", "2023-11-20", "2024-02-29"),
        (["24003", "24060"], "Julian date", "2024-01-03", "2024-02-29"),
        (["15032", "15060"], "Date", "2015-02-01", "2015-03-01"),
        (["2024003", "2024-060"], "Date", "2024-01-03", "2024-02-29"),
        (["45292", "45351"], "Date", "2024-01-01", "2024-02-29"),
        (["2001.0", "2004.5"], "Date", "2001-01-01", "2004-07-02"),
        (["2001,25", "2003,999"], "Date", "2001-04-02", "2003-12-31"),
        (["D-Day", "D+31"], "Day", "2000-01-01", "2000-02-01"),
        (["2024-01-05 06:00:00", "2024-03-06T07:00"], "datetime", "2024-01-05", "2024-03-06"),
        (["5 Jan 2024", "6 Mar 2024"], "When it broke", "2024-01-05", "2024-03-06"),
    ],
)
def test_a_log(dates, header, first, last):
    found = cells("date", "poisson-test", log(dates, header))
    assert (found[0], found[-1]) == (first, last)


@pytest.mark.parametrize(
    ("dates", "answer", "first"),
    [
        (["24003", "24060"], "julian", "2024-01-03"),
        (["24003", "24060"], "excel", "1965-09-18"),
        (["2024.01", "2024.1", "2024.12"], "months", "2024-01-01"),
        (["9360", "0004"], "2020s", "2019-12-26"),
    ],
)
def test_numbers_that_read_two_ways_are_asked_about(dates, answer, first):
    assert asked("poisson-test", log(dates)) == "numbered_dates"
    assert cells("date", "poisson-test", log(dates), {"numbered_dates": answer})[0] == first


def test_days_from_d_day():
    text = "From day,Intensity / D-Day,1 / D+10,2 / D + 30,1 / 45,1"
    assert cells("from_day", "war-reserve", text, table="schedule") == [0, 10, 30, 45]


def test_dates_in_a_schedule_need_day_zero():
    text = "From,To,Intensity / 2024-03-05,2024-04-01,1"
    assert asked("war-reserve", text, table="schedule") == "day_zero"
    assert cells("from_day to_day", "war-reserve", text, {"day_zero": "2024-03-01"}, table="schedule") == [(4, 31)]
