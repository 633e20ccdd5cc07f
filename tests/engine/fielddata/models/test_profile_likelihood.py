import numpy as np
import pytest
from scipy import stats

from engine.fielddata.models.life_sample import LifeSample
from engine.fielddata.models.maximum_likelihood import fit_law
from engine.fielddata.models.profile_likelihood import intervals_of

LAWS = {"weibull": stats.weibull_min, "gamma": stats.gamma, "lognormal": stats.lognorm}


def drawn(law, size, random):
    """About a third are withdrawn before they fail."""
    lives, withdrawals = law.rvs(size, random_state=random), random.exponential(2.5 * law.mean(), size)
    return np.minimum(lives, withdrawals), lives <= withdrawals


@pytest.mark.parametrize(
    ("name", "trials"), {"weibull": 400, "gamma": 80, "lognormal": 150, "exponential": 999}.items()
)
def test_the_intervals_cover_at_about_their_stated_rate(name, trials):
    law = stats.expon(scale=100) if name == "exponential" else LAWS[name](0.7 if name == "lognormal" else 2, scale=100)
    random, means, shapes = np.random.default_rng(11), 0, 0
    for _ in range(trials):
        lives = LifeSample.of(*drawn(law, 25, random), np.ones(25))
        limits = intervals_of(fit_law(name, lives), lives, 0.9)
        means += limits.mttl[0] <= law.mean() <= limits.mttl[1]
        shapes += bool(law.args) and limits.shape[0] <= law.args[0] <= limits.shape[1]
    assert stats.binomtest(means, trials, 0.9).pvalue > 0.01
    assert name == "exponential" or stats.binomtest(shapes, trials, 0.9).pvalue > 0.01
