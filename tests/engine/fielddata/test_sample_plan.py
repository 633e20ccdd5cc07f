from itertools import product

import numpy as np
import pytest
from scipy import stats

import engine
from tests.helpers import refusal, table, values

KIND = "sample-plan"


def plan(sizes, sds, total, **more):
    strata = [{"name": f"S{n}", "size": size, "sd": sd} for n, (size, sd) in enumerate(zip(sizes, sds, strict=True))]
    return {"strata": strata, "expected_total": total, "relative_error": 0.05, "confidence": 0.9, **more}


@pytest.mark.parametrize("seed", range(8))
def test_the_plan_is_precise_enough_and_no_allocation_beats_its_minimum(seed):
    random = np.random.default_rng(seed)
    sizes, sds = random.integers(3, 30, 3), random.lognormal(2, 1.5, 3)
    inputs = plan(sizes.tolist(), sds.tolist(), total := float(3 * sizes @ sds))

    def is_enough(samples):
        variance = ((sizes * sds) ** 2 * (1 / samples - 1 / sizes)).sum(axis=-1)
        return stats.norm.ppf(0.95) * np.sqrt(variance) <= 0.05 * total

    every = np.array(list(product(*(range(1, size + 1) for size in sizes))))
    samples = np.array([row["sample"] for row in table("allocation", KIND, inputs)])
    assert is_enough(samples)
    assert (samples <= sizes).all()
    assert values(KIND, inputs)["minimum_sample"] <= every[is_enough(every)].sum(axis=1).min() <= samples.sum()
    assert samples.sum() <= values(KIND, inputs)["minimum_sample"] + 3


def test_a_stratum_is_taken_whole_and_never_rounded_above_its_size():
    inputs = plan([10, 1000], [50_000, 200], 3e6, relative_error=0.02, periods=4)
    rest = (1000 * 200) ** 2 / ((0.02 * 3e6 / 1.6449) ** 2 + 1000 * 200**2)
    assert values(KIND, inputs)["minimum_sample"] == 10 + np.ceil(rest)
    assert [row["sample"] for row in table("allocation", KIND, inputs)] == [10, 32]
    assert "Inspect every item of ‘S0’" in engine.run(KIND, inputs).warnings[0]


def with_results(found, size=1000, sd=20):
    return {**plan([size], [sd], 50_000), "measurements": [{"stratum": "s0", "value": value} for value in found]}


def test_one_stratum_has_the_t_interval_of_a_finite_population():
    found = [48, 55, 61, 43, 50, 52]
    margin = stats.t.ppf(0.95, 5) * stats.sem(found) * np.sqrt(1 - 6 / 40)
    result = values(KIND, with_results(found, size=40))
    assert (result["total_low"], result["total_high"]) == pytest.approx((40 * (51.5 - margin), 40 * (51.5 + margin)))


@pytest.mark.parametrize("value", [0, 0.1])
def test_equal_results_do_not_prove_that_all_the_rest_are_equal(value):
    margin = 1000 * stats.t.ppf(0.95, 29) * 20 * np.sqrt((1 - 30 / 1000) / 30)
    assert values(KIND, with_results([value] * 30))["total_high"] == pytest.approx(1000 * value + margin)


@pytest.mark.parametrize(
    ("found", "opening"),
    [
        ([50] * 29 + [900], "A few extreme results make this interval unsafe."),
        ([20, 80] * 15, "The total is not yet known within 5%."),
        ([49, 51] * 15, "From 30 items inspected"),
    ],
)
def test_the_headline_leads_with_any_doubt(found, opening):
    assert engine.run(KIND, with_results(found)).headline.startswith(opening)


def test_results_that_do_not_fit_the_strata_are_named():
    inputs = plan([2, 50], [5, 5], 1000)
    assert "not ‘Boats’" in refusal(KIND, {**inputs, "measurements": [{"stratum": "Boats", "value": 1}]})
    assert "more results than" in refusal(KIND, {**inputs, "measurements": [{"stratum": "S0", "value": 1}] * 3})
    assert (
        "results for ‘S1’" in engine.run(KIND, {**inputs, "measurements": [{"stratum": "S0", "value": 1}]}).warnings[0]
    )
