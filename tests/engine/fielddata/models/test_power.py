from itertools import product

import numpy as np
import pytest
from scipy import stats

from engine.fielddata.models.power import randomization_power, t_power


def test_the_power_is_the_share_of_simulated_records_that_each_test_finds():
    changes = np.random.default_rng(2).normal(0.8, 1, (6000, 8))
    sums = changes @ np.array(list(product((1, -1), repeat=8))).T
    by_signs = (abs(sums) >= abs(sums[:, :1]) - 1e-9).mean(axis=1) <= 0.05
    by_t = stats.ttest_1samp(changes, 0, axis=1).pvalue <= 0.05
    test = 8, np.array([0, 0.8]), 0.05, 2
    assert randomization_power(*test, seed=1) == pytest.approx([12 / 256, by_signs.mean()], abs=0.025)
    assert t_power(*test) == pytest.approx([0.05, by_t.mean()], abs=0.02)
