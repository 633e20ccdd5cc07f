import numpy as np
import pytest
from scipy import stats

from engine.stats.demand import DemandLaw

MEANS = np.array([1e-9, 0.3, 1, 7.5, 120, 3000])


def scipys(mean, cv):
    return stats.nbinom(cv**-2, 1 / (1 + cv**2 * mean)) if cv else stats.poisson(mean)


@pytest.mark.parametrize("cv", [0, 0.01, 0.3, 1, 3])
@pytest.mark.parametrize("risk", [1e-6, 0.1, 0.5, 0.99])
def test_the_least_stock_is_the_quantile(cv, risk):
    stock = DemandLaw(cv).least_stock(MEANS, risk)
    assert (scipys(MEANS, cv).sf(stock) <= risk * (1 + 1e-9)).all()
    assert (scipys(MEANS, cv).sf(stock - 1) > risk).all()


@pytest.mark.parametrize("cv", [0, 0.3, 1])
@pytest.mark.parametrize("stock", [0, 1, 5, 40])
def test_the_expected_shortage_is_the_sum_over_all_counts(cv, stock):
    counts = np.arange(2000)
    summed = scipys(7.5, cv).pmf(counts) @ np.maximum(counts - stock, 0)
    assert DemandLaw(cv).expected_shortage(np.array([7.5]), np.array([stock])) == pytest.approx([summed], rel=1e-9)
