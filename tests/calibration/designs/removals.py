"""Failures are drawn day by day or one by one, and then reported as a unit would report them."""

import datetime

import numpy as np
from scipy import stats

from tests.calibration.claims import coverage, design, detection, false_alarm, solved

KIND = "poisson-test"
FIRST_DAY = datetime.date(2021, 1, 1)
MONTH_STARTS = (np.arange("2021-01", "2024-02", dtype="datetime64[M]") - np.datetime64(FIRST_DAY)).astype(int)


def day(number):
    return FIRST_DAY + datetime.timedelta(int(number))


def reported(daily, bounds, dates):
    """The failures from each bound to the next, under these dates."""
    counts = np.diff(np.append(0, np.cumsum(daily))[bounds])
    return [{"date": day(date), "count": count} for date, count in zip(dates, counts.tolist(), strict=True)]


def from_counts(counts):
    return solved(KIND, {"basis": "counts", "counts": counts})


def from_gaps(records, **more):
    gaps = [{"serial": str(serial), "gap": gap} for serial, record in enumerate(records) for gap in record.tolist()]
    return solved(KIND, {"basis": "gaps", "usage_unit": "days", "gaps": gaps, **more})


def gaps_within(random, windows, mean=100):
    times = np.cumsum(random.exponential(mean, (len(windows), 30)), axis=1)
    return [np.diff(row[row < window], prepend=0) for row, window in zip(times, windows, strict=True)]


def verdict(result, *, cautious=False):
    keys = "poisson_rejected vmr_p vmr_low"
    assert result.poisson_rejected == (result.vmr_p < 0.05)
    return false_alarm("Poisson is rejected", keys, result.poisson_rejected, level=0.05, cautious=cautious)


def trend(result, *, cautious=False):
    return false_alarm("A trend is found", "trend_p", result.trend_p <= 0.05, level=0.05, cautious=cautious)


def shape(result, *, cautious=False):
    is_found = result.kolmogorov_p <= 0.05
    return false_alarm("Another shape is found", "kolmogorov_p", is_found, level=0.05, cautious=cautious)


def holds(rates, truth):
    return np.mean((rates.low <= truth) & (truth <= rates.high))


def fleet_rate(result, truth, *, cautious=False):
    covered = holds(result.module_rates.whole_fleet, truth)
    return coverage("The fleet's rate", "rates.per_day_low", covered, level=0.95, cautious=cautious)


def platform_rate(result, truth, *, cautious=False):
    covered = holds(result.module_rates.per_platform, truth)
    return coverage("A platform's rate", "rates.failure_rate_low", covered, level=0.95, cautious=cautious)


def poisson_stock(result, mean):
    lasts = stats.poisson.cdf(result.stock_poisson, mean)
    return coverage("The stock lasts", "stock_poisson stock.poisson", lasts, level=0.95, cautious=True)


def groups(result, label, *, cautious=False):
    rejected = np.mean([group.dispersion.is_rejected for group in result.groups.values() if group.dispersion])
    return false_alarm(label, "units.vmr_low units.verdict", rejected, level=0.05, cautious=cautious)


@design(KIND, "36 calendar months of 3,000 Poisson failures, dated at their ends", trials=300)
def calendar_months(random):
    result = from_counts(reported(random.poisson(100, 1095), MONTH_STARTS, MONTH_STARTS[1:] - 1))
    yield from (verdict(result), trend(result), fleet_rate(result, 100), poisson_stock(result, 3042))


@design(KIND, "The same, with three months missing and only 12 days of the last", trials=300)
def missing_and_partial_months(random):
    bounds = np.append(MONTH_STARTS[:-1], MONTH_STARTS[-2] + 12)
    rows = reported(random.poisson(100, 1095), bounds, bounds[1:] - 1)
    result = from_counts([row for month, row in enumerate(rows) if month not in (4, 17, 18)])
    yield from (verdict(result), trend(result), fleet_rate(result, 100))


@design(KIND, "12 months of Poisson failures, dated at their starts, while the fleet doubles", trials=300)
def growing_fleet(random):
    sizes, bounds = np.linspace(50, 100, 12).round(), MONTH_STARTS[:13]
    rows = reported(random.poisson(0.2 * np.repeat(sizes, np.diff(bounds))), bounds, bounds[:-1])
    result = from_counts([{**row, "fleet_size": size} for row, size in zip(rows, sizes, strict=True)])
    yield from (verdict(result), trend(result), platform_rate(result, 0.2), poisson_stock(result, 20 * 365 / 12))


@design(KIND, "20 reports of Poisson failures, from 2 to 40 days apart", trials=150)
def irregular_reports(random):
    bounds = np.cumsum(random.integers(2, 41, 21))
    result = from_counts(reported(random.poisson(0.5, bounds[-1]), bounds, bounds[1:] - 1))
    yield from (verdict(result), trend(result), shape(result), fleet_rate(result, 0.5))


@design(KIND, "Only 8 Poisson counts, with a mean of 4", trials=300)
def short_record(random):
    result = from_counts(random.poisson(4, 8).tolist())
    yield from (verdict(result), trend(result), shape(result), poisson_stock(result, 4))


@design(KIND, "365 daily counts with about 12 Poisson failures in all", trials=400)
def sparse_record(random):
    counts = np.bincount(random.integers(0, 365, max(random.poisson(12), 2)), minlength=365)
    result = solved(KIND, {"basis": "counts", "counts": counts.tolist(), "interval": 1})
    yield from (verdict(result, cautious=True), trend(result, cautious=True))
    yield fleet_rate(result, 12 / 365, cautious=True)


@design(KIND, "24 months of failures in bunches, with a variance three times the mean", trials=300)
def bunched_months(random):
    bounds = MONTH_STARTS[:25]
    result = from_counts(reported(random.negative_binomial(0.5, 1 / 3, 730), bounds, bounds[1:] - 1))
    yield detection("Poisson is rejected", "poisson_rejected", result.poisson_rejected, at_least=0.9)
    yield from (trend(result), fleet_rate(result, 1))
    lasts = stats.nbinom.cdf(result.stock_bunched or result.stock_poisson, 0.5 * 730 / 24, 1 / 3)
    yield coverage("The stock for bunches lasts", "stock_bunched stock.bunched", lasts, level=0.95)


@design(KIND, "24 months in which the rate doubles, from 30 a month", trials=100)
def rising_rate(random):
    bounds = MONTH_STARTS[:25]
    result = from_counts(reported(random.poisson(np.linspace(1, 2, 730)), bounds, bounds[1:] - 1))
    yield detection("A trend is found", "trend_p", result.trend_p <= 0.05, at_least=0.95)
    yield detection("Poisson is rejected", "poisson_rejected", result.poisson_rejected, at_least=0.8)


@design(KIND, "A log of 200 days for 3 units and 2 modules, in which most of 600 platforms never fail", trials=200)
def log_by_calendar(random):
    drawn = random.integers(0, [600, 200, 4], (random.poisson(240), 3)).tolist()
    events = [
        {"serial": str(serial), "date": day(date), "unit": str(serial % 3), "module": "Pump" if part else "Belt"}
        for serial, date, part in drawn
    ]
    result = solved(KIND, {"events": events, "platforms": 600, "start": day(0), "end": day(199)})
    yield from (verdict(result), trend(result), groups(result, "It is rejected for a unit"))
    yield platform_rate(result, np.array([0.0015, 0.0005]))


def log_of(miles, keep):
    """Each serial runs 2 miles a day."""
    return [
        {"serial": str(serial), "date": day(reading // 2), "usage": reading}
        for serial, row in enumerate(miles.tolist())
        for reading in row
        if keep(serial, reading)
    ]


@design(KIND, "A log by usage of 20 vehicles that ran from 2,000 to 7,700 miles", trials=150)
def log_by_usage(random):
    miles = np.cumsum(random.exponential(500, (20, 40)), axis=1)
    result = solved(KIND, {"basis": "usage", "events": log_of(miles, lambda serial, at: at < 2000 + 300 * serial)})
    yield from (verdict(result), trend(result))
    rejected = np.mean([choice.dispersion.is_rejected for choice in result.usage_choices])
    keys = "usage_choices.vmr_low usage_choices.verdict"
    yield false_alarm("It is rejected for another total or interval", keys, rejected, level=0.05)


@design(KIND, "A log by usage of the first 4 failures of 50 vehicles", trials=150)
def log_of_first_failures(random):
    miles = np.cumsum(random.exponential(500, (50, 4)), axis=1)
    result = solved(KIND, {"basis": "usage", "events": log_of(miles, lambda *_: True)})
    yield from (verdict(result), trend(result))


def gap_claims(result, *, cautious=False):
    yield from (verdict(result), trend(result), platform_rate(result, 0.01, cautious=cautious))
    differ = result.record.shared_rate.p_value <= 0.05
    yield false_alarm("The serials are found to differ", "", differ, level=0.05, cautious=True)


@design(KIND, "3 exponential times between failures for each of 40 serials", trials=300)
def three_gaps_each(random):
    result = from_gaps(random.exponential(100, (40, 3)), interval=100)
    yield from (*gap_claims(result), groups(result, "It is rejected for a serial", cautious=True))


@design(KIND, "From 20 to 60 such times for each of 4 serials", trials=200)
def long_records(random):
    result = from_gaps([random.exponential(100, size) for size in random.integers(20, 61, 4)])
    yield from (*gap_claims(result), groups(result, "It is rejected for a serial"))


@design(KIND, "From 1 to 6 such times for each of 30 serials", trials=200)
def some_gaps_each(random):
    yield from gap_claims(
        from_gaps([random.exponential(100, size) for size in random.integers(1, 7, 30)]), cautious=True
    )


@design(KIND, "40 serials watched for three mean times between failures, which is not said", trials=300)
def unstated_window(random):
    yield from gap_claims(from_gaps(gaps_within(random, [300] * 40)))


@design(KIND, "40 serials watched for 1 to 6 mean times, said only to end at set times", trials=200)
def unequal_windows(random):
    yield from gap_claims(from_gaps(gaps_within(random, np.linspace(100, 600, 40)), records_end="time"))


@design(KIND, "The same, with nothing said of where the records end", trials=200)
def unstated_unequal_windows(random):
    yield from gap_claims(from_gaps(gaps_within(random, np.linspace(100, 600, 40))), cautious=True)


@design(KIND, "150 platforms watched for half a mean time, with that length and the fleet given", trials=200)
def stated_window(random):
    yield from gap_claims(from_gaps(gaps_within(random, [50] * 150), record_length=50, platforms=150))


@design(KIND, "3 times for each of 40 serials, bunched as by a Weibull law of shape 0.6", trials=100)
def bunched_gaps(random):
    result = from_gaps(100 * random.weibull(0.6, (40, 3)))
    yield detection("Poisson is rejected", "poisson_rejected", result.poisson_rejected, at_least=0.9)
