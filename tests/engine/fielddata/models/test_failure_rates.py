import numpy as np
import pytest

from engine.fielddata.models.dispersion import DispersionTest
from engine.fielddata.models.failure_rates import LaplaceTest, garwood_intervals


@pytest.mark.parametrize(("intervals", "mean"), [(52, 5), (26, 30), (100, 0.8)])
def test_laplaces_test_rejects_about_one_poisson_record_in_twenty(intervals, mean):
    records = np.random.default_rng(intervals).poisson(mean, (2000, intervals))
    exposures = np.ones(intervals)
    tests = [
        LaplaceTest.of(each, np.arange(intervals), exposures, DispersionTest.of(each, exposures)) for each in records
    ]
    rejected = [abs(test.statistic) > 1.96 for test in tests]
    assert np.mean(rejected) == pytest.approx(0.05, abs=0.015)


@pytest.mark.parametrize("vmr", [1, 4])
def test_the_interval_of_a_rate_covers_at_its_stated_rate(vmr):
    random = np.random.default_rng(2)
    counts = random.poisson(200, 4000) if vmr == 1 else random.negative_binomial(200 / (vmr - 1), 1 / vmr, 4000)
    rates = garwood_intervals(counts, 0.9, vmr)
    assert np.mean((rates.low <= 200) & (rates.high >= 200)) == pytest.approx(0.91, abs=0.02)
