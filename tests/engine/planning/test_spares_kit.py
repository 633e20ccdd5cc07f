import numpy as np
import pytest
from scipy import linalg, stats

import engine
from engine.catalog import analysis_for
from engine.core import progress as progress_module
from engine.core.progress import CancelledError, Progress
from engine.planning.models import knapsack, marginal_analysis
from tests.engine.planning.kits import (
    RESOURCES,
    every_kit,
    lasts,
    limits_for,
    most_reliable_by_milp,
    random_parts,
    reaching,
    within,
)
from tests.helpers import refusal, table, values

KIND = "spares-kit"


def mixed(share, rate_1, rate_2):
    return {"name": "Unit", "law": "hyperexponential", "cost": 1, "share": share, "rate_1": rate_1, "rate_2": rate_2}


def mixed_lasts(part, spares, days=90):
    """By the matrix exponential of the chain of (lives used, sort of the part in use)."""
    shares, rates = np.array([part["share"], 1 - part["share"]]), np.array([part["rate_1"], part["rate_2"]])
    moves = np.kron(np.eye(spares + 1), -np.diag(rates)) + np.kron(np.eye(spares + 1, k=1), np.outer(rates, shares))
    return shares @ linalg.expm(days * moves)[:2].sum(axis=1)


@pytest.mark.parametrize("seed", range(24))
def test_no_kit_within_the_limits_is_more_reliable(seed):
    parts = random_parts(4, seed, whole=seed % 2)
    limits = dict(list(limits_for(parts, 1 + seed / 12).items())[seed % 3 :])
    reliability, totals = every_kit(parts)
    fits = np.all([totals[name] <= limit for name, limit in limits.items()], axis=0)
    found = values(KIND, within(parts, **limits))
    assert found["reliability"] == pytest.approx(reliability[fits].max(), rel=1e-9)
    assert all(found[name] <= limit for name, limit in limits.items())
    assert found["proved_best"]


@pytest.mark.parametrize("seed", range(24))
def test_no_kit_that_meets_the_target_is_cheaper(seed):
    parts, target = random_parts(4, seed, whole=seed % 2), (0.5, 0.9, 0.99)[seed % 3]
    reliability, totals = every_kit(parts)
    lightest = totals["weight"][reliability >= target].min()
    for limits in ({}, {"weight": 1.02 * lightest}):
        allowed = (reliability >= target) & (totals["weight"] <= limits.get("weight", np.inf))
        least = totals["cost"][allowed].min()
        found = values(KIND, reaching(parts, target, **limits))
        assert found["cost"] == pytest.approx(least)
        assert found["reliability"] == pytest.approx(reliability[allowed & (totals["cost"] < least + 1e-9)].max())


@pytest.mark.parametrize("seed", range(3))
def test_forty_parts_under_three_limits_agree_with_an_integer_program(seed):
    parts = random_parts(40, seed)
    limits = limits_for(parts, 2)
    found = values(KIND, within(parts, **limits))["reliability"]
    assert found == pytest.approx(most_reliable_by_milp(parts, limits), rel=1e-8)


@pytest.mark.parametrize(
    "part", [mixed(0.7, 0.05, 5), mixed(0.2, 3, 0.1), mixed(0.5, 0.2, 0.2), mixed(1, 0.1, 9), mixed(0.9, 2, 2.001)]
)
def test_a_mixed_stock_agrees_with_its_markov_chain(part):
    found = values(KIND, reaching([part], 0.99))
    assert found["reliability"] == pytest.approx(mixed_lasts(part, found["spares"]), rel=1e-9)
    assert mixed_lasts(part, found["spares"] - 1) < 0.99 <= found["reliability"]


def test_a_kit_of_all_three_laws_lasts_as_often_in_simulation():
    parts = [mixed(0.7, 0.05, 5), {"name": "Pump", "cost": 3, "mean_life": 40}]
    parts.append({"name": "Belt", "cost": 2, "law": "erlang", "stages": 4, "mean_life": 25})
    draw, size = np.random.default_rng(1), (40_000, 40)
    lives = [draw.exponential(np.where(draw.random(size) < 0.7, 20, 0.2)), draw.exponential(40, size)]
    lives.append(draw.gamma(4, 25 / 4, size))
    failures = np.array([(each.cumsum(axis=1) < 90).sum(axis=1) for each in lives]).T
    report = engine.run(KIND, reaching(parts, 0.8)).to_dict()
    kit = report["tables"]["kit"]
    lasted = failures <= [row["spares"] for row in kit]
    assert report["values"]["reliability"] == pytest.approx(lasted.all(axis=1).mean(), abs=0.006)
    assert [row["run_out_probability"] for row in kit] == pytest.approx(1 - lasted.mean(axis=0), abs=0.005)
    assert [row["expected_failures"] for row in kit] == pytest.approx(failures.mean(axis=0), rel=0.01)


@pytest.mark.parametrize("failures", [300, 1800])
def test_hundreds_of_spares(failures):
    part = {"name": "Filter", "cost": 1, "mean_life": 90 / failures}
    assert values(KIND, reaching([part], 0.999))["spares"] == stats.poisson.ppf(0.999, failures)
    worn = {**part, "law": "erlang", "stages": 20}
    spares = values(KIND, reaching([worn], 0.999))["spares"]
    assert lasts(worn, spares - 1) < 0.999 <= lasts(worn, spares)


def test_hundreds_of_spares_of_a_mixed_stock_where_the_papers_sum_cancels():
    part = mixed(0.7, 2, 49.5)
    found = values(KIND, reaching([part], 0.99))
    assert found["spares"] > 290
    assert found["reliability"] == pytest.approx(mixed_lasts(part, found["spares"]), rel=1e-8)


def test_limits_that_no_kit_can_meet_give_the_nearest_kit_and_a_way_on():
    parts = random_parts(4, 1)
    reliability, totals = every_kit(parts)
    report = engine.run(KIND, reaching(parts, 0.999, weight=40))
    found = report.to_dict()["values"]
    assert report.headline.startswith("No kit within the limits reaches 99.9%")
    assert found["meets_target"] is False
    assert found["reliability"] == pytest.approx(reliability[totals["weight"] <= 40].max())
    assert values(KIND, report.follow_ups[0].inputs)["meets_target"] is True


@pytest.mark.parametrize("limit", [0, 0.5])
def test_a_limit_too_small_for_any_spare(limit):
    parts = random_parts(3, 2)
    report = engine.run(KIND, within(parts, cost=limit)).to_dict()
    assert report["values"]["reliability"] == pytest.approx(np.prod([lasts(part, 0) for part in parts]))
    assert report["warnings"] == ["No spare fits within these limits."]


def test_spares_that_are_ranked_in_bands_come_in_the_order_of_one_sort(monkeypatch):
    monkeypatch.setattr(marginal_analysis, "_SPARES_PER_SORT", 200)
    gains = -np.sort(-np.random.default_rng(0).integers(0, 50, (40, 60)), axis=1).astype(float)
    risks = 3000 - np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0)))
    added = marginal_analysis.marginal_kits(list(risks), np.ones(40)).added
    assert added.tolist() == (np.argsort(-gains.ravel(), kind="stable") // 60).tolist()


def test_a_limit_is_met_to_the_penny():
    part = {"name": "Fuse", "cost": 0.1, "mean_life": 20}
    assert table("kit", KIND, within([part], cost=0.3))[0]["spares"] == 3


def test_a_part_that_no_limit_binds_is_named():
    parts = [{"name": name, "cost": 1, "weight": weight, "mean_life": 90} for name, weight in (("Seal", 0), ("Hub", 5))]
    report = engine.run(KIND, within(parts, weight=10)).to_dict()
    assert report["values"]["reliability"] == pytest.approx(stats.poisson.cdf(2, 1))
    assert "No limit binds Seal" in report["warnings"][0]


def test_a_search_that_runs_out_of_effort_gives_a_true_bound(monkeypatch):
    parts = random_parts(40, 0)
    inputs = within(parts, **limits_for(parts, 2))
    least_risk = -np.log(values(KIND, inputs)["reliability"])
    monkeypatch.setattr(knapsack, "MAX_EFFORT", 300)
    report = engine.run(KIND, inputs).to_dict()
    gap = float(report["warnings"][0].split("up to ")[1].split("%")[0]) / 100
    assert report["values"]["proved_best"] is False
    assert -np.log(report["values"]["reliability"]) * (1 - gap) <= least_risk


def test_cancel_keeps_the_best_kit_so_far_and_says_that_it_is_partial():
    parts, progress, shares = random_parts(200, 0), Progress(), []
    limits = limits_for(parts, 2.5)
    progress.listen(shares.append, lambda _: progress.cancel())
    run = analysis_for(KIND).start(within(parts, **limits), progress)
    with pytest.raises(CancelledError):
        run.report()
    partial = run.cancelled_report()
    found = partial.to_dict()["values"]
    assert shares
    assert not partial.complete
    assert partial.headline.startswith("Partial (best kit so far).")
    assert not found["proved_best"]
    assert all(found[name] <= limits[name] for name in RESOURCES)


def test_the_best_kit_so_far_is_shown_after_cancel_without_a_second_search(monkeypatch):
    monkeypatch.setattr(knapsack, "BEAM_WIDTHS", (1, 64))
    monkeypatch.setattr(knapsack, "_MAX_UNSEEN_EFFORT", 0)
    parts, progress = [*random_parts(40, 0), mixed(0.7, 0.05, 5)], Progress()
    progress.listen(None, lambda _: progress.cancel())
    run = analysis_for(KIND).start(reaching(parts, 0.9), progress)
    with pytest.raises(CancelledError):
        run.report()
    partial = run.cancelled_report().to_dict()
    *spares, mixed_spares = (row["spares"] for row in partial["tables"]["kit"])
    reliability = np.prod(list(map(lasts, parts, spares))) * mixed_lasts(parts[-1], mixed_spares)
    assert partial["values"]["reliability"] == pytest.approx(reliability)
    assert reliability >= 0.9
    assert partial["values"]["exponential_reliability"] is None


@pytest.mark.parametrize(
    "inputs",
    [
        reaching(random_parts(30, 0), 0.9),
        reaching(random_parts(30, 0), 0.9, weight=1000),
        reaching(random_parts(30, 0), 0.9, weight=100),
        reaching([*random_parts(30, 0), mixed(0.7, 0.05, 5)], 0.9),
    ],
    ids=["no limits", "a limit that binds", "a limit that no kit meets", "early failures"],
)
def test_the_progress_bar_never_goes_back(inputs, monkeypatch):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress, shares = Progress(), []
    progress.listen(shares.append, None)
    analysis_for(KIND).start(inputs, progress).report()
    assert len(shares) > 30
    assert shares == sorted(shares)


HUB = {"name": "Hub", "cost": 1, "mean_life": 30}
"""It fails a Poisson number of times with mean 3: none 4.98%, at most one 19.9%, and at most five 91.608%."""


@pytest.mark.parametrize(
    ("inputs", "opening", "ending"),
    [
        (within([HUB], cost=1), "Even the best kit within the limits will probably run out", "only 19.9%."),
        (within([HUB], cost=0), "Even the best kit within the limits will probably run out: with no spares,", "4.98%."),
        (reaching([HUB], 0.1), "A kit for so low a target will probably run out", "only 19.9%."),
        (reaching([HUB], 0.9), "Carry 5 spares, costing 5:", "is 91.6%."),
        (reaching([HUB], 0.2, cost=1), "No kit within the limits reaches 20%", "gives 19.9%."),
        (reaching([HUB | {"mean_life": 1754}], 0.95, cost=0), "No kit within the limits reaches 95%", "94.998%."),
    ],
)
def test_the_headline_leads_with_a_kit_that_fails(inputs, opening, ending):
    headline = engine.run(KIND, inputs).headline
    assert headline.startswith(opening)
    assert headline.endswith(ending)


def test_the_examples_weigh_what_a_generators_spares_would_in_a_study_in_tonnes():
    for preset in analysis_for(KIND).presets:
        assert (values(KIND, preset.inputs | {"measures": {"weight": "t"}})["weight"] or 0) < 1


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (within(random_parts(1, 0)), "is needed, or a limit on weight or volume"),
        (within([{"name": "Hub", "cost": 1, "mean_life": 9}], weight=5), "is needed when there is a weight limit"),
        (reaching([{"name": "Hub", "cost": 1, "mean_life": 0.01}], 0.9), "9,000 failures in the mission"),
        (reaching([{"name": "Hub", "cost": 1, "mean_life": 9, "law": "erlang"}], 0.9), "Stages"),
        (reaching(random_parts(1, 0), 1), "Target reliability"),
    ],
)
def test_refusals_name_the_cause(inputs, words):
    assert words in refusal(KIND, inputs)
