import numpy as np
import pytest
from scipy import stats

from engine.fielddata.models.kolmogorov import kolmogorov_distance, kolmogorov_limit, kolmogorov_p_value


@pytest.mark.parametrize(("intervals", "mean"), [(52, 5), (26, 30), (100, 0.8)])
def test_the_simulated_p_value_rejects_about_one_poisson_record_in_twenty(intervals, mean):
    records = np.random.default_rng(intervals).poisson(mean, (400, intervals))
    distances = np.array([kolmogorov_distance(counts, np.ones(intervals)) for counts in records])
    p_values = [
        kolmogorov_p_value(distance, np.full(intervals, counts.mean()), seed)
        for seed, (distance, counts) in enumerate(zip(distances, records, strict=True))
    ]
    assert np.mean(np.array(p_values) <= 0.05) == pytest.approx(0.05, abs=0.03)
    assert np.mean(distances > kolmogorov_limit(intervals)) < 0.005


def test_the_distance_for_unequal_exposures_is_that_of_the_probability_integral_transform():
    counts, exposures = np.array([0, 7, 3, 12, 1]), np.array([0.5, 1, 2, 3, 0.2])
    laws = stats.poisson(exposures * counts.sum() / exposures.sum())
    grid = np.linspace(0, 1, 100_001)
    shares = np.clip((grid[:, None] - laws.cdf(counts - 1)) / laws.pmf(counts), 0, 1).mean(axis=1)
    assert kolmogorov_distance(counts, exposures) == pytest.approx(abs(shares - grid).max(), abs=1e-4)
