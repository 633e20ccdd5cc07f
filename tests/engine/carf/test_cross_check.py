import math

import pytest
from scipy import stats

from tests.helpers import refusal, table, values


def check(**fields):
    return {"items": [{"item": "Tank", "quantity": 200, "unit_cost": 5, **fields}]}


@pytest.mark.parametrize("lost", [0, 9, 40])
def test_observed_losses_get_the_exact_interval_over_thirty_days(lost):
    (row,) = table("estimates", "cross-check", check(observed_losses=lost, observed_in_use=40, observed_days=15))
    chances = lost / 40, *stats.binomtest(lost, 40).proportion_ci(0.9)
    assert [row["carf_percent"], row["low"], row["high"]] == pytest.approx([100 * (1 - (1 - p) ** 2) for p in chances])


def test_each_estimate_is_put_in_items_and_cost():
    inputs = check(current_carf=10, mttl=100, mttl_low=50, judges_carf=30, battle_carf=40)
    mttl, judges, _ = table("estimates", "cross-check", inputs)
    assert (mttl["carf_percent"], mttl["high"]) == pytest.approx((100 * -math.expm1(-0.3), 100 * -math.expm1(-0.6)))
    assert [judges[key] for key in ("replacements", "cost", "more_items", "more_cost")] == [60, 300, 40, 200]
    assert values("cross-check", inputs) == {"checked": 1, "flagged": 1, "shortfall": 40, "shortfall_cost": 200}


@pytest.mark.parametrize(
    ("fields", "flag"),
    [
        ({"judges_carf": 14}, ""),
        ({"judges_carf": 16}, "current CARF is low"),
        ({"judges_carf": 16, "judges_low": 9, "judges_high": 30}, ""),
        ({"judges_carf": 12, "judges_low": 11, "judges_high": 13}, ""),
        ({"battle_carf": 0}, "current CARF is high"),
        ({"battle_carf": 2, "judges_carf": 40}, "estimates lie on both sides"),
        ({"battle_carf": 9, "current_carf": 0.1}, "proportion, not percent?"),
    ],
)
def test_a_flag_needs_a_gap_that_is_large_and_beyond_the_interval(fields, flag):
    assert table("items", "cross-check", check(**{"current_carf": 10, **fields}))[0]["flag"] == flag


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"current_carf": 5}, "must hold an estimate"),
        ({"observed_losses": 3}, "(observed_in_use) is needed"),
        ({"observed_losses": 3, "observed_in_use": 2}, "must be at most the 2 in use"),
        ({"judges_carf": 3, "judges_low": 4}, "(judges_low) must be at most 3"),
        ({"mttl_high": 4}, "(mttl) is needed"),
    ],
)
def test_parts_that_do_not_fit_are_refused(fields, message):
    assert message in refusal("cross-check", check(**fields))
