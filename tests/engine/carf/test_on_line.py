import numpy as np
import pytest
from scipy import special, stats

from tests.helpers import phase, refusal, table, values


def on_line(quantity, *phases, clock="new", **inputs):
    return {"quantity": quantity, "phases": list(phases), "replacement_clock": clock, **inputs}


@pytest.mark.parametrize(
    ("mttl", "shape", "quantity"), [(10, 2, 4), (5, 0.3, 8), (0.1, 3, 300), (900, 2, 2), (4, 40, 8)]
)
def test_renewals_of_gamma_lives_match_their_exact_sums(mttl, shape, quantity):
    at_least = special.gammainc(shape * np.arange(1, 2000), 30 * shape / mttl)
    ours = values("carf-on-line", on_line(quantity, phase("gamma", mttl, shape)))
    assert ours["carf_percent"] == pytest.approx(100 * at_least[:quantity].sum() / quantity, rel=1e-4)
    assert ours["unlimited_spares_percent"] == pytest.approx(100 * at_least.sum() / quantity, rel=1e-4)
    assert ours["run_out_probability"] == pytest.approx(at_least[quantity - 1], abs=1e-4)


def test_each_replacement_goes_through_the_phases_from_the_start():
    random = np.random.default_rng(1)
    first, later = random.exponential([[[3]], [[20]]], size=(2, 200_000, 6))
    losses = (np.where(first < 2, first, 2 + later).cumsum(axis=1) <= 30).sum(axis=1)
    ours = values("carf-on-line", on_line(6, phase(mttl=3), phase(mttl=20, from_day=2)))
    assert ours["expected_losses"] == pytest.approx(losses.mean(), abs=0.015)
    assert ours["run_out_probability"] == pytest.approx((losses == 6).mean(), abs=0.004)


def test_the_clocks_agree_when_the_risk_is_constant():
    battle, new = table("clocks", "carf-on-line", on_line(5, phase("rate", rate=0.1)))
    assert new["carf_percent"] == pytest.approx(battle["carf_percent"], rel=1e-6)


@pytest.mark.parametrize("quantity", [1, 5, 60])
def test_running_out_is_losing_every_item(quantity):
    ours = values("carf-on-line", on_line(quantity, phase(mttl=10), clock="battle"))
    assert ours["run_out_probability"] == pytest.approx(stats.poisson.sf(quantity - 1, 3))
    assert ours["losses_at_confidence"] == min(quantity, stats.poisson.ppf(0.9, 3))


def test_too_many_renewals_are_refused_by_name():
    assert "replacement_clock" in refusal("carf-on-line", on_line(5, phase("weibull", 1e-4, 2)))


def test_with_unlimited_spares_the_carf_is_the_mean_losses_over_the_quantity():
    for law, mean in ((phase(mttl=5), 6), (phase("rate", slope=20 / 450), 20)):
        found = values("carf-on-line", {"quantity": 10, "phases": [law]})
        assert found["unlimited_spares_percent"] == pytest.approx(100 * mean / 10)
