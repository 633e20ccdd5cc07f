import datetime
import math

import numpy as np
import pytest
from scipy import stats

import engine
from tests.helpers import refusal, table, values

KIND = "poisson-test"
BUNCHED = [8, 7, 3, 8, 8, 2, 2, 1, 7, 8, 5, 4, 11, 7, 5, 6, 8, 6, 5, 3, 11, 5, 10, 21, 6, 0, 2, 2, 1, 6, 10, 19]


def day(number):
    return str(datetime.date(2024, 1, 1) + datetime.timedelta(int(number)))


def removal(serial, number, usage=None, **more):
    return {"serial": serial, "date": day(number), "usage": usage, **more}


def counts_of(inputs):
    return [row["count"] for row in table("interval_counts", KIND, inputs)]


def faults_of(inputs):
    return [(row["row"], row["fault"]) for row in table("faults", KIND, inputs)]


def random_log(random, serials=15, days=280):
    """Each serial runs 20 miles a day, and fails at random every 500."""
    miles = np.cumsum(random.exponential(500, (serials, 60)), axis=1)
    return [removal(f"V{v}", m // 20, m) for v, row in enumerate(miles.tolist()) for m in row if m < 20 * days]


def test_the_statistics_and_the_stock_are_scipys():
    found = values(KIND, {"basis": "counts", "counts": BUNCHED})
    mean, variance, grid = np.mean(BUNCHED), np.var(BUNCHED, ddof=1), np.arange(60)
    gaps = (np.array(BUNCHED)[:, None] <= grid).mean(axis=0) - stats.poisson.cdf(grid, mean)
    assert found["vmr"] == pytest.approx(variance / mean)
    assert found["vmr_p"] == pytest.approx(2 * stats.chisquare(BUNCHED).pvalue)
    assert found["kolmogorov"] == pytest.approx(abs(gaps).max())
    assert found["stock_poisson"] == stats.poisson.ppf(0.95, mean)
    assert found["stock_bunched"] == stats.nbinom.ppf(0.95, mean**2 / (variance - mean), mean / variance)
    assert found["poisson_rejected"]


def test_the_headline_says_what_the_verdict_means_for_stock():
    assert (
        "takes 15 spares, where Poisson gives 11" in engine.run(KIND, {"basis": "counts", "counts": BUNCHED}).headline
    )
    assert "too regular" in engine.run(KIND, {"basis": "counts", "counts": [9, 10, 11] * 10}).headline


@pytest.mark.parametrize("basis", ["calendar", "usage", "gaps"])
def test_whole_records_of_random_failures_are_rejected_about_once_in_twenty(basis):
    random, rejected = np.random.default_rng(5), 0
    for _ in range(200):
        gaps = [{"serial": str(row % 4), "gap": gap} for row, gap in enumerate(random.exponential(50, 120))]
        record = {"gaps": gaps} if basis == "gaps" else {"events": random_log(random)}
        rejected += values(KIND, {"basis": basis, **record})["poisson_rejected"]
    assert stats.binomtest(rejected, 200, 0.05).pvalue > 0.01


def test_a_log_counts_one_unscheduled_failure_for_each_serial_and_date():
    events = [removal("A", 0), removal("a ", 0), removal("B", 0), removal("A", 3, scheduled="PM"), removal("A", 7)]
    events += [removal("B", 20), removal("C", 20), removal("A", 22), removal("A", 40)]
    inputs = {"events": events, "end": day(23)}
    assert counts_of(inputs) == [2, 1, 2]
    said = " ".join(engine.run(KIND, inputs).warnings)
    assert "1 scheduled; 1 outside the period; 1 on the same serial and date" in said
    assert "3 days, with 1 failure" in said


def test_each_unit_is_tested_by_itself_and_each_module_gets_a_rate():
    events = [removal(f"A{n}", 0, unit="Alpha", module="Pump") for n in range(9)]
    events += [removal("B", 7 * week, unit="Bravo", module="Belt") for week in range(4)]
    inputs = {"events": events, "end": day(27), "platforms": 20}
    units = {row["unit"]: row["vmr"] for row in table("units", KIND, inputs)}
    assert units == pytest.approx({"Alpha": 9, "Bravo": 0, "Overall": np.var([10, 1, 1, 1], ddof=1) / 3.25})
    rates = {row["module"]: row["failure_rate"] for row in table("rates", KIND, inputs)}
    assert rates == pytest.approx({"Pump": 9 / 20 / 28, "Belt": 4 / 20 / 28})


def test_usage_runs_from_the_first_removal_of_items_that_ran_far_enough():
    readings = {"A": [5000, 5050, 5150, 5420, 5990, 6300], "B": [70, 210, 500, 1070], "Short": [0, 150, 300]}
    events = [removal(serial, n, usage) for serial, row in readings.items() for n, usage in enumerate(row)]
    assert counts_of({"basis": "usage", "events": events, "total_usage": 1000, "interval": 100}) == [
        *(2, 0, 0, 2, 0, 0, 0, 0, 1)
    ]


def test_an_odometer_that_runs_backwards_and_a_silence_are_named_by_row():
    events = [removal("A", number, 10.0 * number) for number in [*range(40), *range(70, 110)]]
    events[5]["usage"] = 4
    assert faults_of({"events": events}) == [(6, "Odometer runs backwards"), (41, "Gap in reporting")]
    assert "row 6 (A, 2024-01-06) reads 4 after 40 in row 5" in " ".join(engine.run(KIND, {"events": events}).warnings)


def test_corrected_totals_and_missing_reports_are_named_and_left_out():
    totals = {0: 10, 7: 13, 14: 12, 21: 17, 35: 30, 42: 31, 49: 35}
    inputs = {"basis": "counts", "counts": [{"date": day(n), "cumulative": total} for n, total in totals.items()]}
    assert counts_of(inputs) == [3, 5, 1, 4]
    assert faults_of(inputs) == [(3, "Total corrected downward"), (5, "Gap in reporting")]
    assert (values(KIND, inputs)["failures"], values(KIND, inputs)["days"]) == (25, 49)


def test_daily_counts_add_up_into_longer_intervals():
    rows = [{"date": day(number), "count": number} for number in range(11)]
    assert counts_of({"basis": "counts", "counts": rows, "interval": 3}) == [3, 12, 21]


def test_one_record_of_times_between_failures_is_cut_into_whole_intervals():
    assert counts_of({"basis": "gaps", "interval": 10, "gaps": [{"gap": gap} for gap in (3, 4, 18, 6, 1, 12)]}) == [
        *(2, 0, 1, 2)
    ]


def test_names_that_are_like_the_labels_of_blanks_are_kept_apart():
    names = [("(none)", "(not named)")] * 9 + [("", "")] * 5 + [("Overall", "Pump")] * 7
    events = [removal("A", 2 * n, unit=unit, module=module) for n, (unit, module) in enumerate(names)]
    inputs = {"events": events, "end": day(41)}
    assert {row["unit"]: row["failures"] for row in table("units", KIND, inputs)} == {
        "(none)": 9, "(none) (left blank)": 5, "Overall": 7, "Overall (all together)": 21,
    }  # fmt: skip
    rates = {row["module"]: row["failures"] for row in table("rates", KIND, inputs)}
    assert rates == {"(not named)": 9, "Pump": 7, "(not named) (left blank)": 5}


@pytest.mark.parametrize(
    ("counts", "start"),
    [
        ([5, 3, 6, 4, 7], "Too few data to tell"),
        ([0] * 40 + [1, 0, 0, 1] + [0] * 40, "Too few data to tell"),
        ([2, 6, 3, 5, 1, 4] * 3 + [5, 9, 4, 7, 3, 8] * 3, "Poisson is in doubt: the failure rate rises"),
        ([40, 50, 35] * 4 + [10, 14, 7] * 4, "Not Poisson: the failure rate falls"),
        ([100, 110, 93, 104, 88, 109, 97, 101, 20], "Not Poisson: the failures bunch, or the record is incomplete"),
        (np.cumsum(BUNCHED).tolist(), "These counts hardly ever fall"),
        ([2, 6, 3, 5, 1, 4, 7, 4, 2, 5] * 3, "These failures may be treated as Poisson"),
    ],
)
def test_the_headline_leads_with_what_speaks_against_poisson(counts, start):
    headline = engine.run(KIND, {"basis": "counts", "counts": counts}).headline
    assert headline.startswith(start)
    assert len(headline) <= 200


def log_of_a_fleet(serial_of):
    random = np.random.default_rng(4)
    return [removal(serial_of(random, number), number) for number in random.integers(0, 360, 400).tolist()]


@pytest.mark.parametrize(
    ("serial_of", "risk", "is_in_headline"),
    [
        (lambda random, _: f"V{random.integers(1000)}", "likely too high", True),
        (lambda random, number: f"V{number // 90}-{random.integers(10)}", "likely to be too low", True),
        (lambda random, _: f"V{random.integers(20)}", "too high if others never had a removal", False),
    ],
    ids=["most never fail", "rotating tours", "all fail often"],
)
def test_serials_do_not_stand_for_the_fleet_in_silence(serial_of, risk, is_in_headline):
    events = log_of_a_fleet(serial_of)
    report = engine.run(KIND, {"events": events})
    assert any(risk in warning and "Give Platforms" in warning for warning in report.warnings)
    assert ("fleet" in report.headline) == is_in_headline
    told = engine.run(KIND, {"events": events, "platforms": 20})
    assert "Platforms" not in " ".join(told.warnings)
    assert "fleet" not in told.headline


def test_a_log_of_each_serials_first_failures_counts_each_for_as_far_as_it_ran():
    miles = np.cumsum(np.random.default_rng(6).exponential(500, (2000, 3)), axis=1).tolist()
    events = [removal(f"V{v}", n, usage) for v, row in enumerate(miles) for n, usage in enumerate(row)]
    assert values(KIND, {"basis": "usage", "events": events})["usage_between_failures"] == pytest.approx(500, rel=0.06)


def test_a_rising_rate_is_found_by_laplaces_statistic():
    counts = np.random.default_rng(1).poisson(np.linspace(2, 6, 60))
    times = np.repeat(np.arange(60) + 0.5, counts)
    found = values(KIND, {"basis": "counts", "counts": counts.tolist()})
    assert found["laplace"] == pytest.approx((times.mean() - 30) / (60 / math.sqrt(12 * len(times))), rel=1e-3)
    assert found["trend_p"] < 0.05


@pytest.mark.parametrize(
    ("inputs", "needed"),
    [
        ({"basis": "counts", "counts": [0] * 30}, "at least 2 failures"),
        ({"basis": "counts", "counts": [{"date": "May", "count": 1}]}, "a date such as 2024-03-31, not ‘May’"),
        ({"basis": "counts", "counts": [4, 5]}, "at least 3 whole intervals"),
        ({"basis": "gaps", "gaps": [{"gap": 7}] * 30}, "all are equal"),
        ({"events": [removal("A", 0), removal("A", 9)]}, "at least 3 times"),
        ({"events": [removal("A", n, scheduled=True) for n in range(30)]}, "is unscheduled"),
        ({"basis": "usage", "events": [removal("A", n) for n in range(30)]}, "rising usage"),
    ],
)
def test_too_little_is_refused_with_what_is_needed(inputs, needed):
    assert needed in refusal(KIND, inputs)


def test_a_files_headers_say_what_kind_of_record_it_is(tmp_path):
    path = tmp_path / "record.csv"
    path.write_text("aircraft,seq,interval_hours\n" + "".join(f"7907,{n},{10 + n * n % 47}\n" for n in range(30)))
    inputs = engine.run(KIND, {}, data=path).inputs
    assert (inputs["basis"], inputs["usage_unit"], len(inputs["gaps"])) == ("gaps", "hours", 30)
    path.write_text("date,tank,APC\n" + "".join(f"{day(n)},{n * n},{n}\n" for n in range(9)))
    assert "‘tank’" in refusal(KIND, {}, data=path)
    assert values(KIND, {}, data=path, columns={"cumulative": "tank"})["mean"] == 8
