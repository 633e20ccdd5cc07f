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


def test_the_interval_of_the_total_covers_at_about_its_stated_rate():
    random = np.random.default_rng(1)
    strata = [random.normal(mean, sd, size) for mean, sd, size in ((200, 60, 30), (50, 15, 200))]
    total, covered = sum(map(sum, strata)), []
    inputs = plan([30, 200], [60, 15], total)
    samples = [row["sample"] for row in table("allocation", KIND, inputs)]
    for _ in range(400):
        drawn = [random.choice(items, size, replace=False) for items, size in zip(strata, samples, strict=True)]
        rows = [{"stratum": f"s{n}", "value": value} for n, each in enumerate(drawn) for value in each]
        found = values(KIND, {**inputs, "measurements": rows})
        assert found["total"] == pytest.approx(30 * drawn[0].mean() + 200 * drawn[1].mean())
        covered.append(found["total_low"] <= total <= found["total_high"])
    assert np.mean(covered) == pytest.approx(0.9, abs=0.04)


def test_results_that_do_not_fit_the_strata_are_named():
    inputs = plan([2, 50], [5, 5], 1000)
    assert "not ‘Boats’" in refusal(KIND, {**inputs, "measurements": [{"stratum": "Boats", "value": 1}]})
    assert "more results than" in refusal(KIND, {**inputs, "measurements": [{"stratum": "S0", "value": 1}] * 3})
    assert (
        "results for ‘S1’" in engine.run(KIND, {**inputs, "measurements": [{"stratum": "S0", "value": 1}]}).warnings[0]
    )
