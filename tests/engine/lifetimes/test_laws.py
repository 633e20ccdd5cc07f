import math

import numpy as np
import pytest
from scipy import special, stats

from engine.lifetimes import laws

CASES = [("exponential", 1), *((law, k) for law in ("weibull", "gamma", "lognormal") for k in (0.3, 1, 2.5))]


def scipy_law(law, mttl, k):
    return {
        "exponential": stats.expon(scale=mttl),
        "weibull": stats.weibull_min(k, scale=mttl / math.gamma(1 + 1 / k)),
        "gamma": stats.gamma(k, scale=mttl / k),
        "lognormal": stats.lognorm(k, scale=mttl * math.exp(-k * k / 2)),
    }[law]


@pytest.mark.parametrize(("law", "shape"), CASES)
def test_laws_agree_with_scipy(law, shape):
    ages, reference = np.array([0.5, 10, 40, 150]), scipy_law(law, 40, shape)
    assert reference.mean() == pytest.approx(40)
    assert laws.cumulative_hazard(law, ages, 40, shape) == pytest.approx(-reference.logsf(ages), rel=1e-9)
    assert laws.loss_rate(law, ages, 40, shape) == pytest.approx(reference.pdf(ages) / reference.sf(ages), rel=1e-8)
    assert laws.mttl_for_loss(law, 30, reference.cdf(30), shape) == pytest.approx(40)


@pytest.mark.parametrize("x", [1e-9, 3, 600, 800, 1e7])
def test_both_tails_of_the_gamma_law_keep_their_digits(x):
    erlang_2 = x**2 / 2 - x**3 / 3 if x < 1e-6 else x - math.log1p(x)
    assert laws.cumulative_hazard("gamma", x, 2, 2) == pytest.approx(erlang_2, rel=1e-10, abs=0)
    if x > 1:
        half = -math.log(2) - special.log_ndtr(-math.sqrt(2 * x))
        assert laws.cumulative_hazard("gamma", x, 0.5, 0.5) == pytest.approx(half, rel=1e-10)
