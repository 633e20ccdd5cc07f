import pytest
from scipy import stats

from engine.stats.binomial import clopper_pearson_interval, share_error, wilson_interval


@pytest.mark.parametrize(("successes", "trials"), [(0, 1), (0, 20), (3, 17), (81, 263), (50, 50)])
def test_against_scipy(successes, trials):
    test, share = stats.binomtest(successes, trials), successes / trials
    assert clopper_pearson_interval(successes, trials, 0.9) == pytest.approx(test.proportion_ci(0.9), abs=1e-9)
    assert wilson_interval(share, trials) == pytest.approx(test.proportion_ci(0.95, "wilson"), abs=1e-8)
    assert share_error(share, trials) == pytest.approx(stats.binom(trials, share).std() / trials)
