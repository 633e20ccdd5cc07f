import numpy as np
import pytest

from engine.fielddata.models.dispersion import DispersionTest


@pytest.mark.parametrize(("intervals", "mean"), [(52, 5), (26, 30), (100, 0.8)])
def test_the_ratio_rejects_about_one_poisson_record_in_twenty(intervals, mean):
    records = np.random.default_rng(intervals).poisson(mean, (2000, intervals))
    assert np.mean([DispersionTest.of(counts, np.ones(intervals)).is_rejected for counts in records]) == pytest.approx(
        0.05, abs=0.015
    )


def test_one_shared_day_among_ten_failures_is_no_bunch_as_the_birthday_problem_shows():
    counts = np.bincount([0, 0, *range(1, 9)], minlength=365)
    test = DispersionTest.of(counts, np.ones(365))
    assert not test.is_rejected
    assert test.p_value / 2 == pytest.approx(1 - np.prod(1 - np.arange(10) / 365), abs=0.002)
