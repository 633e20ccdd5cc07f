"""`poisson-test` on periods of unequal length, and on records of gaps that end in different ways."""

import calendar
import datetime

import numpy as np
import pytest
from scipy import stats

import engine
from tests.helpers import refusal, table, values

KIND = "poisson-test"
MONTHS = [(year, month) for year in (2023, 2024) for month in range(1, 13)]
STARTS = [datetime.date(year, month, 1) for year, month in MONTHS]
LENGTHS = np.array([calendar.monthrange(*month)[1] for month in MONTHS])


def later(dates, days):
    return [date + datetime.timedelta(int(n)) for date, n in zip(dates, np.broadcast_to(days, len(dates)), strict=True)]


ENDS = later(STARTS, LENGTHS - 1)


def counted(exposures, **columns):
    """100 failures for each unit of exposure."""
    columns["count"] = np.random.default_rng(2).poisson(100 * np.asarray(exposures)).tolist()
    return {
        "basis": "counts",
        "counts": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
    }


def assert_judged_by(exposures, inputs, tested=slice(None)):
    counts = np.array([row["count"] for row in inputs["counts"]])[tested]
    exposures = np.asarray(exposures)[tested]
    expected = exposures * counts.sum() / exposures.sum()
    assert values(KIND, inputs)["vmr"] == pytest.approx(stats.chisquare(counts, expected).statistic / (len(counts) - 1))
    assert [row["expected"] for row in table("interval_counts", KIND, inputs)] == pytest.approx(expected)


def fleet_rate(inputs):
    return table("rates", KIND, inputs)[0]["per_day"]


def total(inputs):
    return sum(row["count"] for row in inputs["counts"])


@pytest.mark.parametrize(
    "dates",
    [STARTS, ENDS, later(STARTS, 14), later(ENDS, 1), later(ENDS, [-max(end.weekday() - 4, 0) for end in ENDS])],
    ids=["first day", "last day", "the 15th", "first of the next month", "last working day"],
)
def test_each_month_is_judged_by_its_own_length(dates):
    inputs = counted(LENGTHS, date=dates)
    assert_judged_by(LENGTHS, inputs)
    found = values(KIND, inputs)
    assert (found["days"], found["poisson_rejected"]) == (731, False)
    assert found["mean"] == pytest.approx(total(inputs) / 24)


def test_a_missing_month_is_passed_over_and_a_partial_last_one_is_short():
    lengths = np.delete([*LENGTHS[:-1], 10], 5)
    inputs = counted(lengths, date=[*ENDS[:5], *ENDS[6:-1], datetime.date(2024, 12, 10)])
    assert_judged_by(lengths, inputs)
    assert fleet_rate(inputs) == pytest.approx(total(inputs) / lengths.sum())


def test_a_report_that_takes_in_a_missing_week_covers_both():
    lengths = np.array([7] * 9 + [14] + [7] * 10)
    inputs = counted(lengths, date=later(STARTS[:1] * 20, np.cumsum(lengths)))
    assert_judged_by(lengths, inputs)
    assert "the days since the last report" in " ".join(engine.run(KIND, inputs).warnings)


def test_the_first_of_irregular_reports_is_not_tested_since_its_length_is_unknown():
    lengths = np.array([50, 3, 19, 8, 30, 12, 5, 22])
    inputs = counted(lengths, date=later(STARTS[:1] * 8, np.cumsum(lengths)))
    assert_judged_by(lengths, inputs, tested=slice(1, None))
    assert fleet_rate(inputs) == pytest.approx((total(inputs) - inputs["counts"][0]["count"]) / 99)


def test_days_covered_overrule_the_dates_or_stand_in_for_them():
    lengths = [*LENGTHS[:-1].tolist(), 9]
    assert ("Short end", 24) in [(f["fault"], f["row"]) for f in table("faults", KIND, counted(lengths, date=STARTS))]
    assert_judged_by(lengths, counted(lengths, date=STARTS, days_covered=[None] * 23 + [9]))
    assert_judged_by(lengths, counted(lengths, days_covered=lengths))
    assert "is needed" in refusal(KIND, counted(lengths, days_covered=[None] * 23 + [9]))


def test_monthly_running_totals_and_quarters_of_months_have_their_own_lengths():
    inputs = counted(LENGTHS, date=ENDS)
    counts = np.array([row["count"] for row in inputs["counts"]])
    dates, totals = [datetime.date(2022, 12, 31), *ENDS], [0, *np.cumsum(counts).tolist()]
    rows = [{"date": date, "cumulative": so_far} for date, so_far in zip(dates, totals, strict=True)]
    assert values(KIND, {**inputs, "counts": rows})["vmr"] == pytest.approx(values(KIND, inputs)["vmr"])
    quarters = stats.chisquare(counts.reshape(8, 3).sum(1), LENGTHS.reshape(8, 3).sum(1) * counts.sum() / 731)
    assert values(KIND, {**inputs, "interval": 91})["vmr"] == pytest.approx(quarters.statistic / 7)


def test_a_changing_fleet_gives_a_rate_by_platform_days_and_stock_for_its_latest_size(tmp_path):
    sizes = np.arange(10, 34)
    inputs = counted(LENGTHS * sizes, date=ENDS, fleet_size=sizes.tolist())
    assert_judged_by(LENGTHS * sizes, inputs)
    rate = total(inputs) / (LENGTHS @ sizes)
    assert table("rates", KIND, inputs)[0]["failure_rate"] == pytest.approx(rate)
    assert values(KIND, inputs)["stock_poisson"] == stats.poisson.ppf(0.95, rate * 33 * 731 / 24)
    path = tmp_path / "months.csv"
    lines = [f"{row['date']},{row['fleet_size']},{row['count']}\n" for row in inputs["counts"]]
    path.write_text("".join(["Date,Platforms,Failures\n", *lines]))
    assert values(KIND, {}, data=path) == values(KIND, inputs)


def gaps_of(records, **more):
    gaps = [{"serial": f"S{serial}", "gap": gap} for serial, record in enumerate(records) for gap in record]
    return {"basis": "gaps", "usage_unit": "days", "gaps": gaps, **more}


def watched_for(days, serials):
    times = np.cumsum(np.random.default_rng(3).exponential(100, (serials, 20)), axis=1)
    return [np.diff(row[row < days], prepend=0).tolist() for row in times]


def test_records_that_end_at_a_failure_give_the_mean_of_their_gaps():
    records = np.random.default_rng(2).exponential(100, (100, 3))
    report = engine.run(KIND, gaps_of(records.tolist(), interval=100)).to_dict()
    assert report["values"]["usage_between_failures"] == pytest.approx(records.mean())
    assert not report["values"]["poisson_rejected"]
    assert any("taken to end at its last failure" in warning for warning in report["warnings"])
    assert "taken to end" not in " ".join(engine.run(KIND, gaps_of(records.tolist(), records_end="failure")).warnings)


def test_records_of_a_known_length_give_the_time_watched_over_the_failures():
    records = watched_for(150, 200)
    mean = 150 * 200 / sum(map(len, records))
    by_length = gaps_of(records, record_length=150, platforms=200)
    by_rows = gaps_of(records)
    by_rows["gaps"] += [
        {"serial": f"S{serial}", "gap": 150 - sum(record), "still_running": True}
        for serial, record in enumerate(records)
    ]
    for inputs in (by_length, by_rows):
        found = values(KIND, inputs)
        assert (found["usage_between_failures"], found["days"], found["platforms"]) == pytest.approx((mean, 150, 200))
        assert table("rates", KIND, inputs)[0]["failure_rate"] == pytest.approx(1 / mean)


@pytest.mark.parametrize("said", [{}, {"records_end": "time"}, {"record_length": 200}, {"platforms": 3000}])
def test_gaps_seen_in_a_window_give_the_true_rate(said):
    inputs = gaps_of(watched_for(200, 3000), **said)
    assert np.mean([row["gap"] for row in inputs["gaps"]]) < 60
    assert values(KIND, inputs)["usage_between_failures"] == pytest.approx(100, rel=0.05)
    assert table("rates", KIND, inputs)[0]["failure_rate"] == pytest.approx(0.01, rel=0.05)


def test_the_headline_says_when_the_ends_are_guessed():
    records = watched_for(300, 50)
    assert engine.run(KIND, gaps_of(records)).headline.endswith("Where each record ends is a guess.")
    assert "guess" not in engine.run(KIND, gaps_of(records, records_end="time")).headline


@pytest.mark.parametrize(
    ("inputs", "needed"),
    [
        (gaps_of([[5, 6], [30, 40, 1]], record_length=50), "at least 71, the sum of the times of ‘S1’"),
        (gaps_of([[5, 6], [30, 40, 1]], record_length=80, records_end="failure"), "cannot be at its last failure"),
        (gaps_of([[gap] for gap in range(1, 9)], records_end="time"), "hardly any serial failed twice"),
    ],
)
def test_ends_that_cannot_be_are_refused(inputs, needed):
    assert needed in refusal(KIND, inputs)
