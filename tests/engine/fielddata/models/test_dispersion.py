import numpy as np
import pytest

from engine.fielddata.models.dispersion import DispersionTest


@pytest.mark.parametrize(("intervals", "mean"), [(52, 5), (26, 30), (100, 0.8)])
def test_the_ratio_rejects_about_one_poisson_record_in_twenty(intervals, mean):
    records = np.random.default_rng(intervals).poisson(mean, (2000, intervals))
    assert np.mean([DispersionTest.of(counts).is_rejected for counts in records]) == pytest.approx(0.05, abs=0.015)
