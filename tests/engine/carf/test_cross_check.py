import math

import pytest
from scipy import stats

import engine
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
        ({"mttl": 25, "current_carf": 4}, "daily rate (WARF)?"),
        ({"mttl": 5, "current_carf": 20}, "daily rate (WARF)?"),
        ({"battle_carf": 100, "current_carf": 4}, "current CARF is low"),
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
        ({"observed_losses": 3, "observed_in_use": 2}, "(observed_replaced)"),
        ({"judges_carf": 3, "judges_low": 4}, "(judges_low) must be at most 3"),
        ({"mttl_high": 4}, "(mttl) is needed"),
    ],
)
def test_parts_that_do_not_fit_are_refused(fields, message):
    assert message in refusal("cross-check", check(**fields))


def observed(lost, in_use, days=30, **more):
    return {"observed_losses": lost, "observed_in_use": in_use, "observed_days": days, **more}


@pytest.mark.parametrize("lost", [0, 1, 120, 900])
def test_replaced_losses_give_the_chance_of_their_rate_with_the_exact_poisson_interval(lost):
    (row,) = table("estimates", "cross-check", check(**observed(lost, 100, 150, observed_replaced=True)))
    mean, low, high = (-math.log1p(-row[key] / 100) / 30 * 15_000 for key in ("carf_percent", "low", "high"))
    assert mean == pytest.approx(lost)
    assert stats.poisson.cdf(lost, high) == pytest.approx(0.05)
    assert stats.poisson.sf(lost - 1, low) == pytest.approx(0.05) if lost else low == 0


@pytest.mark.parametrize("header", ["observed_replaced", "Replaced?", "Kept at strength"])
def test_a_file_says_which_losses_were_replaced(header, tmp_path):
    rows = "A,50,100,yes\nB,50,100,no\nC,50,100,\n"
    (tmp_path / "a.csv").write_text(f"Item,Observed losses,Observed in use,{header}\n{rows}")
    found = [row["observed_carf"] for row in table("items", "cross-check", {}, data=tmp_path / "a.csv")]
    assert found == pytest.approx([100 * (1 - math.exp(-0.5)), 50, 50])


@pytest.mark.parametrize(
    "nothing",
    [
        observed(0, 3, 5),
        observed(0, 3),
        observed(1, 3),
        observed(0, 10),
        observed(1, 4, 10, observed_replaced=True),
        {"judges_carf": 60, "judges_low": 0, "judges_high": 100},
        {"judges_carf": 60, "judges_low": 0, "judges_high": 100} | observed(0, 10),
        {"mttl": 30, "mttl_low": 5, "mttl_high": 5000},
    ],
)
@pytest.mark.parametrize(("other", "shortfall"), [({"battle_carf": 12}, 14), ({"battle_carf": 5}, 0), ({}, 0)])
def test_an_estimate_that_tells_nothing_moves_no_finding(nothing, other, shortfall):
    def report(**fields):
        radio = {"item": "Radio", "quantity": 10, "current_carf": 8, "battle_carf": 9}
        return engine.run("cross-check", {"items": [*check(current_carf=5, **fields)["items"], radio]})

    without, with_it = report(**other), report(**other, **nothing)
    assert with_it.to_dict()["values"] == without.to_dict()["values"]
    assert with_it.to_dict()["values"]["shortfall"] == shortfall
    assert with_it.headline == without.headline
    assert [figure.finding for figure in with_it.figures] == [figure.finding for figure in without.figures]
    assert with_it.warnings[0].startswith("Set aside, with an interval too wide to tell anything: Tank (")


@pytest.mark.parametrize(("lost", "in_use"), [(50, 1000), (5, 100), (0, 50), (0, 1000), (3, 3)])
def test_an_estimate_that_rules_something_out_still_counts(lost, in_use):
    report = engine.run("cross-check", check(current_carf=5, battle_carf=12, **observed(lost, in_use))).to_dict()
    assert report["values"]["shortfall"] == pytest.approx(200 * ((0.12 + lost / in_use) / 2 - 0.05))
    assert not any(row["set_aside"] for row in report["tables"]["estimates"])


@pytest.mark.parametrize(
    ("fields", "ending"),
    [
        ({"battle_carf": 6}, "No current CARF disagrees with its independent estimates (1 checked)."),
        ({"battle_carf": 12}, "with an independent estimate: Tank. The shortfall is 14 items, costing 70.0."),
        ({"battle_carf": 1, "judges_carf": 9}, "with an independent estimate: Tank. Estimates conflict for Tank."),
        (observed(0, 3), "could be checked: the estimates are too loose to bear one out or to contradict it."),
        (observed(3, 20), "but the estimates for Tank are far off and too loose to settle it."),
    ],
)
def test_the_headline_says_how_much_is_known(fields, ending):
    assert engine.run("cross-check", check(current_carf=5, **fields)).headline.endswith(ending)


def test_the_headline_names_the_largest_shortfall_and_counts_what_was_not_checked():
    rows = [{"item": f"Item {n}", "quantity": 100, "current_carf": 5, "battle_carf": 10 * n} for n in range(1, 6)]
    assert ": Item 5, Item 4 and 3 more." in engine.run("cross-check", {"items": rows}).headline
    rows = [{"item": "A", "current_carf": 5, "battle_carf": 5}, {"item": "B", "current_carf": 5}]
    assert "(1 checked, 1 could not be)" in engine.run("cross-check", {"items": rows}).headline
