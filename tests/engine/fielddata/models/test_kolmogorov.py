import numpy as np
import pytest

from engine.fielddata.models.kolmogorov import kolmogorov_distance, kolmogorov_limit, kolmogorov_p_value


@pytest.mark.parametrize(("intervals", "mean"), [(52, 5), (26, 30), (100, 0.8)])
def test_the_simulated_p_value_rejects_about_one_poisson_record_in_twenty(intervals, mean):
    records = np.random.default_rng(intervals).poisson(mean, (400, intervals))
    distances = np.array([kolmogorov_distance(counts) for counts in records])
    p_values = [
        kolmogorov_p_value(distance, intervals, counts.mean(), seed)
        for seed, (distance, counts) in enumerate(zip(distances, records, strict=True))
    ]
    assert np.mean(np.array(p_values) <= 0.05) == pytest.approx(0.05, abs=0.03)
    assert np.mean(distances > kolmogorov_limit(intervals)) < 0.005
