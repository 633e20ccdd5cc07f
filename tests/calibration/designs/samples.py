"""Paired measurements, and stratified samples from a population whose total is known."""

from functools import cache

import numpy as np

from tests.calibration.claims import coverage, design, detection, false_alarm, solved
from tests.engine.fielddata.test_sample_plan import plan


def paired(changes, **more):
    return solved("paired-test", {"pairs": [{"before": 0, "after": change} for change in changes.tolist()], **more})


def no_change(result, *, cautious=False):
    yield false_alarm("A change is found", "p_value significant", result.significant, level=0.05, cautious=cautious)
    yield false_alarm("The t test finds one", "t_p_value", result.t_p_value <= 0.05, level=0.05, cautious=cautious)
    covered = result.change_low <= 0 <= result.change_high
    yield coverage("The mean change", "change_low", covered, level=0.95, cautious=cautious)


@design("paired-test", "Only 8 pairs, with no change", trials=1000)
def few_pairs(random):
    yield from no_change(paired(random.normal(size=8)))


@design("paired-test", "14 pairs on a scale of whole grades, with many ties", trials=1000)
def grades(random):
    yield from no_change(paired(np.append(random.integers(-2, 3, 13), random.choice([-1, 1]))), cautious=True)


@design("paired-test", "40 pairs with wild outliers, so that the sign changes are sampled", trials=200)
def outliers(random):
    yield from no_change(paired(random.standard_t(2, 40)), cautious=True)


@design("paired-test", "10 pairs that rise by 1.2 standard deviations", trials=400)
def real_rise(random):
    yield detection("A change is found", "significant", paired(random.normal(1.2, 1, 10)).significant, at_least=0.85)


@cache
def population(law):
    """Each stratum's values, the inputs that plan their sample, and that plan."""
    random = np.random.default_rng(1)
    strata = {
        "normal": [random.normal(200, 60, 30), random.normal(50, 15, 200)],
        "skewed": [random.lognormal(4, 1, 2000), random.lognormal(5, 1.2, 500)],
        "mostly zero": [np.where(np.arange(2000) < 60, 100.0, 0)],
    }[law]
    error = {"normal": 0.05, "skewed": 0.3, "mostly zero": 1}[law]
    sizes, sds = [len(values) for values in strata], [values.std(ddof=1) for values in strata]
    inputs = plan(sizes, sds, sum(map(sum, strata)), relative_error=error)
    return strata, inputs, solved("sample-plan", inputs)


def sample_claims(random, law, *, cautious=False):
    strata, inputs, planned = population(law)
    drawn = [random.choice(values, size, replace=False) for values, size in zip(strata, planned.samples, strict=True)]
    rows = [{"stratum": f"S{index}", "value": value} for index, values in enumerate(drawn) for value in values.tolist()]
    result, total = solved("sample-plan", {**inputs, "measurements": rows}), inputs["expected_total"]
    is_close = abs(result.total - total) <= planned.planned_error * total
    yield coverage("The estimate is within the planned error", "planned_error", is_close, level=0.9, cautious=cautious)
    covered = result.total_low <= total <= result.total_high
    if law == "normal":
        yield coverage("The total", "total_low achieved_error", covered, level=0.9)
    else:
        label = "The total, or else the headline calls the interval unsafe"
        yield coverage(label, "total_low", covered or result.is_skewed, level=0.9, cautious=True)


@design("sample-plan", "Two strata of normal values, one of only 30 items", trials=1000)
def normal_strata(random):
    yield from sample_claims(random, "normal")


@design("sample-plan", "A small sample of two strata of lognormal costs", trials=1000)
def skewed_strata(random):
    yield from sample_claims(random, "skewed")


@design("sample-plan", "An audit in which 97 items in 100 are worth 0", trials=1000)
def mostly_zeros(random):
    yield from sample_claims(random, "mostly zero", cautious=True)
