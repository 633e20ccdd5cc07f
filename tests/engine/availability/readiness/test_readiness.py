import math

import pytest
from scipy.stats import binom

import engine
from engine.availability.readiness import ANALYSIS
from engine.availability.readiness.presets import CASE_A
from engine.core import progress as progress_module
from engine.core.progress import CancelledError, Progress
from tests.engine.availability.chain import fleet_of, with_each
from tests.helpers import refusal, table, values

SMALL = fleet_of([(0.05, 0.5, 1), (0.025, 0.25, 0)], platforms=12, days=20)


def test_times_stand_for_rates_in_a_file_with_other_units(tmp_path):
    path = tmp_path / "modules.csv"
    path.write_text("Part;MTBF (hours);MTTR (hours);Stock\nM1;480;48;1\nM2;960;96;0\n")
    assert values("availability", {"platforms": 12, "days": 20}, data=path) == values("availability", SMALL)


def test_a_carf_takes_its_share_of_platforms_that_never_fail():
    inputs = fleet_of([(0, 1, 0)], platforms=100, days=15, combat_carf_percent=20, combat_carf_days=15)
    for method in ("simulation", "diffusion"):
        last = table(method, "availability", {**inputs, "replications": 4000})[-1]
        assert (last["mean"], last["lost"], last["sd"]) == pytest.approx((80, 20, math.sqrt(100 * 0.2 * 0.8)), abs=0.2)


def test_the_first_day_short_and_the_band_follow_a_binomial_decline():
    """Ten platforms that are never repaired are all up with chance exp(-0.1 t), which passes 52% on day 6.5."""
    inputs = fleet_of([(0.01, 1e-6, 0)], platforms=10, days=30, required_up=10, confidence=0.52, replications=20_000)
    report = engine.run("availability", inputs).to_dict()
    assert report["values"]["first_day_short"] == 7
    late = table("simulation", "availability", {**inputs, "days": 80})[-1]
    assert (late["p5"], late["p95"]) == (*binom.ppf([0.05, 0.95], 10, math.exp(-0.8)),)
    assert values("availability", {**inputs, "required_up": 1})["first_day_short"] is None


def test_the_gap_between_the_methods_is_the_largest_in_their_tables():
    report = engine.run("availability", SMALL).to_dict()
    pairs = zip(report["tables"]["simulation"], report["tables"]["diffusion"], strict=True)
    gap, day = max((abs(one["mean"] - other["mean"]), one["day"]) for one, other in pairs)
    assert (report["values"]["largest_gap"], report["values"]["largest_gap_day"]) == (gap, day)


def test_fewer_rows_change_no_result_and_the_last_day_is_always_reported():
    assert [row["day"] for row in table("simulation", "availability", {**SMALL, "report_every": 7})] == [0, 7, 14, 20]
    assert values("availability", {**SMALL, "report_every": 7}) == values("availability", SMALL)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"crews": 5}, "traffic is light (0.48"),
        ({"phases": [{"from_day": 2, "factor": 0}, {"from_day": 10, "factor": 2}]}, "traffic is light for part"),
        ({"distant_repair": "after"}, "no module is sent away"),
        ({"phases": [{"from_day": 20, "factor": 2}]}, "plays no part"),
    ],
)
def test_it_warns(change, words):
    assert any(words in warning for warning in engine.run("availability", {**SMALL, **change}).warnings)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (
            {**SMALL, "combat_loss_rate": 0, "combat_phases": [{"from_day": 0, "loss_rate": 1}]},
            "as well as a loss rate",
        ),
        ({**SMALL, "combat_phases": [{"from_day": 3, "loss_rate": 1}] * 2}, "must come after day 3"),
        ({**SMALL, "combat_loss_rate": 0.01, "combat_carf_percent": 5}, "cannot be given as well as a CARF"),
        (with_each(SMALL, mtbf=3), "Module 1: Failure rate (failure_rate) cannot be given as well as an MTBF"),
        (with_each(SMALL, repair_rate=None), "is needed, or else a repair time"),
        (with_each({**SMALL, "distant_repair": "before"}, distant_share=0.1), "(distant_days) is needed"),
        ({**SMALL, "required_up": 13}, "at most the number of platforms"),
        ({**SMALL, "chosen_day": 21}, "within the period"),
        ({**SMALL, "report_every": 0.01}, "at least 0.04"),
        ({**SMALL, "phases": [{"from_day": 5, "factor": 1}] * 2}, "Phase 2: From day (from_day) must come after day 5"),
        ({**CASE_A, "platforms": 10_000, "days": 1000}, "the limit is 2 million"),
        ({**CASE_A, "platforms": 10_000, "replications": 10**6}, "must be at most 13,513 for this fleet"),
        ({**CASE_A, "days": 1e5, "method": "diffusion"}, "too long for the diffusion"),
    ],
)
def test_it_refuses(inputs, words):
    assert words in refusal("availability", inputs)


@pytest.mark.parametrize(
    ("key", "unneeded"), [("expected_up", ["diffusion"]), ("traffic", ["diffusion", "simulation"])]
)
def test_one_output_pays_only_for_the_methods_that_it_needs(key, unneeded, monkeypatch):
    reported = values("availability", SMALL)[key]
    for method in unneeded:
        monkeypatch.setattr(ANALYSIS.result, method, property(lambda _: pytest.fail("It was worked out.")))
    assert ANALYSIS.start(SMALL).value(key) == reported


def test_the_diffusion_comes_first_and_cancelling_keeps_whole_replications(monkeypatch):
    monkeypatch.setattr(progress_module, "SECONDS_BETWEEN_UPDATES", 0)
    progress, seen = Progress(), []

    run = ANALYSIS.start({**CASE_A, "replications": 100_000}, progress)

    def look(so_far):
        seen.append(run.interim_report(so_far))
        if len(seen) == 2:
            progress.cancel()

    progress.listen(None, look)
    with pytest.raises(CancelledError):
        run.report()
    assert seen[0].headline.startswith("Partial (diffusion only).")
    kept = run.cancelled_report()
    assert not kept.complete
    assert kept.headline.startswith("Partial (250 of 100,000 replications). On day 100")
    for words in (kept.headline, kept.tables[0].title, *(figure.finding for figure in kept.figures)):
        assert "250 of 100,000 replications" in words
    assert kept.to_dict()["values"]["expected_up"] == pytest.approx(29.09, abs=0.5)
