import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import engine
from engine.carf import exposed
from tests.helpers import force, phase, refusal, table, values


def lost(mttl, days=30):
    return -math.expm1(-days / mttl)


def test_an_item_keeps_its_age_through_every_law():
    lognormal, gamma = stats.lognorm(0.8, scale=50 * math.exp(-0.32)), stats.gamma(0.7, scale=60 / 0.7)
    phases = [
        phase("lognormal", 50, 0.8),
        phase("rate", rate=0.01, slope=0.002, from_day=8),
        phase("gamma", 60, 0.7, 20),
    ]
    hazard = -lognormal.logsf(8) + integrate.quad(lambda u: 0.01 + 0.002 * u, 0, 12)[0]
    hazard += gamma.logsf(20) - gamma.logsf(30)
    assert values("carf", force((1, phases)))["carf_percent"] == pytest.approx(-100 * math.expm1(-hazard))


def test_losses_are_a_sum_of_binomials():
    inputs = force((0.7, [phase(mttl=20)]), (0.3, [phase(mttl=90)]), quantity=40, confidence=0.95)
    exact = np.convolve(stats.binom.pmf(range(29), 28, lost(20)), stats.binom.pmf(range(13), 12, lost(90)))
    rows = table("distribution", "carf", inputs)
    assert [row["probability"] for row in rows] == pytest.approx([exact[row["losses"]] for row in rows])
    assert values("carf", inputs)["losses_at_confidence"] == np.searchsorted(exact.cumsum(), 0.95)


@pytest.mark.parametrize("quantity", [1, 58, 2_000_000])
def test_stock_and_band_are_binomial_quantiles(quantity):
    report = engine.run("carf", force(*[(0.5, [phase(mttl=70)])] * 2, quantity=quantity)).to_dict()
    assert report["values"]["losses_at_confidence"] == stats.binom.ppf(0.9, quantity, lost(70))
    day_10 = next(row for row in report["tables"]["losses"] if row["day"] == 10)
    assert [day_10["low"], day_10["high"]] == list(stats.binom.ppf([0.1, 0.9], quantity, lost(70, 10)))


def test_low_likely_and_high_give_a_range():
    report = engine.run("carf", force((1, [phase(mttl=100, mttl_low=50, mttl_high=200)]))).to_dict()
    assert report["values"]["carf_low_percent"] == pytest.approx(100 * lost(200))
    assert report["values"]["carf_high_percent"] == pytest.approx(100 * lost(50))
    assert "CARF 25.9% in 30 days, range 13.9% to 45.1%" in report["headline"]


@pytest.mark.parametrize(("mttl", "law"), [(20, "weibull"), (30, "exponential")])
def test_the_most_cautious_law_is_songs(mttl, law):
    assert values("carf", force((1, [phase(mttl=mttl)])))["most_cautious_law"] == law


def test_the_cautious_follow_up_gives_songs_weibull_figure():
    step, _ = engine.run("carf", force((1, [phase(mttl=20)]))).follow_ups
    assert values(step.kind, step.inputs)["carf_percent"] == pytest.approx(82.9, abs=0.05)


def test_sensitivity_moves_one_input_at_a_time():
    inputs = force((0.6, [phase(mttl=20), phase(mttl=100, from_day=5)]), (0.4, [phase(mttl=200)]))
    rows = {row["input"]: row for row in table("sensitivity", "carf", inputs)}

    def carf(first=20, change=5, share=0.6):
        return 100 * (share * -math.expm1(-change / first - (30 - change) / 100) + (1 - share) * lost(200))

    assert rows["Group 1: MTTL from day 0"]["lowered_percent"] == pytest.approx(carf(first=16))
    assert rows["Group 1: day of the change (5)"]["raised_percent"] == pytest.approx(carf(change=6))
    assert rows["Group 1: share"]["raised_percent"] == pytest.approx(carf(share=0.72))
    assert next(iter(rows)) == "Group 1: share"


def test_a_safe_force_loses_nothing_and_a_doomed_one_everything():
    assert values("carf", force((1, [phase("rate")])))["losses_at_confidence"] == 0
    doomed = [phase("weibull", 0.001, 900), phase("weibull", 0.001, 900, from_day=10)]
    assert values("carf", force((1, doomed)))["carf_percent"] == 100


def test_a_tiny_carf_keeps_its_digits():
    assert values("carf", force((1, [phase(mttl=3e15)])))["carf_percent"] == pytest.approx(1e-12, rel=1e-9, abs=0)


def test_a_phase_after_the_period_is_pointed_out():
    report = engine.run("carf", force((1, [phase(mttl=40), phase(mttl=1, from_day=45)]))).to_dict()
    assert report["values"]["carf_percent"] == pytest.approx(100 * lost(40))
    assert "day 45" in report["warnings"][0]


@pytest.mark.parametrize(
    ("phases", "message"),
    [
        ([phase(mttl=-4)], "Group 1, phase 1: Mean time to loss (mttl) must be at least"),
        ([phase("weibull", 40)], "Shape (shape) is needed when law is Weibull"),
        ([phase(mttl=9, from_day=2)], "From day (from_day) must be 0"),
        ([phase(mttl=9), phase(mttl=9)], "phase 2: From day (from_day) must be later than day 0"),
        ([phase("rate", rate=0.01, slope=-0.001)], "(slope) makes the loss rate negative by day 30"),
        ([phase("rate", rate=0.01, slope=-0.004, curvature=0.0002)], "negative by day 10"),
        ([phase(mttl=9, mttl_low=10)], "must be at most the likely MTTL, 9"),
        ([], "Phases (phases) must have at least 1 phase"),
    ],
)
def test_bad_phases_are_refused_by_name(phases, message):
    assert message in refusal("carf", force((1, phases)))


@given(
    law=st.sampled_from(["exponential", "weibull", "gamma", "lognormal"]),
    mttl=st.floats(0.5, 1e4),
    shape=st.floats(0.1, 8),
    cut=st.floats(0.1, 29.9),
)
def test_cutting_a_phase_in_two_changes_nothing(law, mttl, shape, cut):
    whole = values("carf", force((1, [phase(law, mttl, shape)])))
    parts = values("carf", force((1, [phase(law, mttl, shape), phase(law, mttl, shape, cut)])))
    assert parts["carf_percent"] == pytest.approx(whole["carf_percent"], rel=1e-9)


def test_the_carf_alone_needs_no_report():
    run = exposed.ANALYSIS.start(force((0.25, [phase(mttl=30)]), (0.75, [phase(mttl=200)])))
    assert run.value("carf_percent") == pytest.approx(25 * lost(30) + 75 * lost(200))
