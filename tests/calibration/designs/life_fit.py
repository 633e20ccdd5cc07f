"""Lives are drawn from a known law, and then cut short as real records are."""

import math

import numpy as np

from tests.calibration.claims import coverage, design, detection, false_alarm, solved


def fitted(lives, seen_until=math.inf):
    times = np.minimum(lives, seen_until)
    rows = [{"time": time, "failed": time == life} for time, life in zip(times.tolist(), lives.tolist(), strict=True)]
    return solved("life-fit", {"observations": rows})


def holds(ends, truth):
    return ends[0] <= truth <= ends[1]


def law_claims(result, law, shape, mttl):
    own = result.intervals[law]
    yield coverage("The true law's shape", "fits.shape_low", holds(own.shape, shape), level=0.95)
    yield coverage("Its mean life", "fits.mttl_low", holds(own.mttl, mttl), level=0.95)
    overall = holds((result.mttl_low, result.mttl_high), mttl)
    yield coverage("The mean life, with the law not known", "mttl_low", overall, level=0.95, cautious=True)


def misfit(result):
    is_rejected = result.fit_p is not None and result.fit_p < 0.05
    return false_alarm("The best law is rejected", "fit_p", is_rejected, level=0.05, cautious=True)


@design("life-fit", "Only 8 lives, at a constant risk", trials=80)
def short_record(random):
    result = fitted(random.exponential(100, 8))
    yield from law_claims(result, "weibull", 1, 100)
    yield coverage(
        "The exponential law's mean", "fits.mttl_low", holds(result.intervals["exponential"].mttl, 100), level=0.95
    )
    yield false_alarm("A constant risk is rejected", "constant_risk_p", result.constant_risk_p < 0.05, level=0.05)


@design("life-fit", "200 Weibull lives of shape 2, of which 9 in 10 are still running", trials=80)
def heavy_censoring(random):
    result = fitted(100 * random.weibull(2, 200), seen_until=32.5)
    yield from law_claims(result, "weibull", 2, 50 * math.sqrt(math.pi))
    yield misfit(result)


@design("life-fit", "60 lognormal lives that entered service at different times, half still running", trials=80)
def staggered_entry(random):
    result = fitted(random.lognormal(4, 0.8, 60), seen_until=random.uniform(5, 130, 60))
    yield from law_claims(result, "lognormal", 0.8, math.exp(4 + 0.8**2 / 2))
    yield misfit(result)
    ages, low, high = result.survival_band
    step = np.searchsorted(ages, math.exp(4))
    has_median = holds((low[step], high[step]), 0.5)
    yield coverage("The band, at the median life", "survival.surviving", has_median, level=0.95, cautious=True)


@design("life-fit", "50 gamma lives of shape 3, rounded to about 20 different times", trials=80)
def tied_times(random):
    yield from law_claims(fitted(np.maximum(10 * np.round(random.gamma(3, 30, 50) / 10), 5)), "gamma", 3, 90)


@design("life-fit", "150 lives from two causes, one early and one late", trials=20)
def two_causes(random):
    result = fitted(np.where(random.random(150) < 0.3, 10, 200) * random.weibull(4, 150))
    yield detection("The headline says that no law fits", "fit_p", result.fits_poorly, at_least=0.95)
