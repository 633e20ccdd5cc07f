"""`replacements_at_strength`: the losses when every lost item is replaced at once."""

import math

import numpy as np
import pytest
from scipy import special

import engine
from tests.helpers import force, phase, values


def turnover(*phases, days=180):
    return values("carf", force((1, list(phases)), days=days, quantity=1))["replacements_at_strength"]


def test_at_a_constant_risk_it_is_the_days_over_the_mttl():
    assert turnover(phase(mttl=30)) == pytest.approx(6)
    assert turnover(phase(mttl=10), phase("rate", from_day=5, rate=0.01, slope=0.002), days=15) == pytest.approx(0.7)


@pytest.mark.parametrize("lives", [0.05, 0.3, 1, 6, 400])
def test_two_stage_lives_follow_their_exact_renewal_function(lives):
    exact, mttl = lives - (1 - math.exp(-4 * lives)) / 4, 180 / lives
    in_phases = turnover(phase("gamma", mttl, 2), phase("gamma", mttl, 2, from_day=70))
    assert in_phases == pytest.approx(exact, 0.03 if lives > 50 else 5e-3)


@pytest.mark.parametrize("shape", [0.3, 0.7, 5, 60])
@pytest.mark.parametrize("lives", [0.2, 2.5, 20])
def test_any_gamma_law_follows_the_sum_of_its_convolutions(shape, lives):
    exact = special.gammainc(shape * np.arange(1, 500), shape * lives).sum()
    assert turnover(phase("gamma", 180 / lives, shape)) == pytest.approx(exact, rel=0.02)


def test_phases_of_ageing_laws_agree_with_a_simulation():
    """A safe spell, a Weibull phase and an exponential one. Each replacement starts at age 0."""
    draw, scale, lost = np.random.default_rng(1), 25 / math.gamma(1 + 1 / 3), 0
    born, now = np.zeros(40_000), np.full(40_000, 20.0)
    while len(now):
        now = born + scale * (((now - born) / scale) ** 3 + draw.exponential(size=len(now))) ** (1 / 3)
        born = now = now[now < 80]
        lost += len(now)
    phases = phase("rate", rate=0), phase("weibull", 25, 3, from_day=20), phase(mttl=50, from_day=80)
    assert turnover(*phases, days=100) == pytest.approx(lost / 40_000 + 20 / 50, rel=0.005)


def test_counts_within_a_tenth_leave_the_headline_alone():
    report = engine.run("carf", force((1, [phase(mttl=200)])))
    assert "strength" not in report.headline
    assert "war-reserve" not in [step.kind for step in report.follow_ups]


def test_the_war_reserve_that_is_offered_has_the_same_losses():
    front, rear = [phase(mttl=9), phase("weibull", 60, 2, from_day=7.5)], [phase(mttl=80)]
    report = engine.run("carf", force((0.3, front), (0.7, rear), days=90))
    (offer,) = [step for step in report.follow_ups if step.kind == "war-reserve"]
    at_strength = report.to_dict()["values"]["replacements_at_strength"]
    assert values(offer.kind, offer.inputs)["expected_losses"] == pytest.approx(at_strength, rel=1e-5)
    assert f"takes {at_strength:.0f}" in report.headline
