import numpy as np
import pytest
from scipy import stats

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


@pytest.mark.parametrize(
    ("counts", "chance"), [([1, 1], 1 / 2), ([2, 2, 2], 90 / 3**6), ([50, 50], stats.binom.pmf(50, 100, 0.5))]
)
def test_counts_that_chance_often_makes_equal_are_not_too_regular(counts, chance):
    test = DispersionTest.of(np.array(counts), np.ones(len(counts)))
    assert not test.is_rejected
    assert test.p_value == pytest.approx(2 * min(chance, 0.5))


def test_many_equal_counts_are_still_too_regular():
    assert DispersionTest.of(np.full(6, 4), np.ones(6)).is_rejected
