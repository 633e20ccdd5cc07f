"""A change is credited only with what a drift cannot explain. All the records are invented."""

import numpy as np
import pytest
from scipy import stats

import engine
from tests.engine.fielddata.test_readiness_trend import KIND, PERIODS, STEP, noise, study
from tests.helpers import values

WHITE = noise(np.random.default_rng(11), 0)
AFTER_DRIFT = ("effect_after_drift", "effect_after_drift_low", "effect_after_drift_high", "p_value_after_drift")


def report_on(readiness, **more):
    return engine.run(KIND, study(readiness, **more))


def test_with_white_noise_the_effect_after_drift_is_least_squares_on_a_step_and_a_line():
    readiness = 70 + 2 * STEP + 0.05 * PERIODS + WHITE
    terms = np.column_stack([STEP, PERIODS, np.ones(80)])
    estimates, squares, *_ = np.linalg.lstsq(terms, readiness)
    errors = np.sqrt(squares / 77 * np.diag(np.linalg.inv(terms.T @ terms)))
    p_values = 2 * stats.t.sf(abs(estimates) / errors, 77)
    found = values(KIND, study(readiness, noise={"ar": 0}))
    expected = [estimates[0], *stats.t.interval(0.95, 77, estimates[0], errors[0]), p_values[0], p_values[1]]
    assert [found[key] for key in (*AFTER_DRIFT, "drift_p")] == pytest.approx(expected)
    assert found["effect"] == pytest.approx(readiness[44:].mean() - readiness[:44].mean())


def test_a_steady_drift_is_not_credited_to_the_change():
    report = report_on(70 + 0.06 * PERIODS + WHITE)
    found = report.to_dict()["values"]
    assert (found["significant"], found["significant_after_drift"]) == (True, False)
    assert report.headline.startswith("No effect of ‘Policy’ is shown once the record's steady drift is allowed for")
    assert "does not survive a steady drift" in " ".join(report.warnings)
    assert "effect" not in [value.key for value in report.values if value.prominent]
    (follow_up,) = report.follow_ups
    assert values(KIND, follow_up.inputs)["effect"] == pytest.approx(found["effect_after_drift"])


def test_a_drift_too_slight_to_be_shown_is_not_credited_either():
    terms = np.column_stack([STEP, PERIODS, np.ones(80)])
    pure_noise = WHITE - terms @ np.linalg.lstsq(terms, WHITE)[0]
    report = report_on(70 + 0.015 * PERIODS + pure_noise, noise={"ar": 0})
    assert report.to_dict()["values"]["drift_p"] > 0.05
    assert report.headline.startswith("A steady drift could explain the rise with ‘Policy’")


def test_a_real_step_with_no_drift_is_found():
    report = report_on(70 + 4 * STEP + 0.01 * WHITE)
    assert report.headline.startswith("With ‘Policy’, readiness rose by 4.00 points (95% interval")
    assert (report.warnings, report.follow_ups) == ([], [])


@pytest.mark.parametrize(("drift", "is_missed"), [(0.1, False), (-0.1, True), (-0.3, True)])
def test_a_real_step_is_given_without_a_drift_that_swells_hides_or_reverses_it(drift, is_missed):
    report = report_on(70 + 4 * STEP + drift * PERIODS + 0.001 * WHITE, noise={"ar": 0})
    assert report.headline.startswith("With ‘Policy’, readiness rose by 4.00 points, allowing for drift")
    assert ("A fit with no drift misses this" in report.headline) == is_missed
    assert f"the estimate is {70 + 80 * drift:.1f}, allowing for drift" in report.figures[0].finding


def test_a_later_change_that_does_not_survive_is_named():
    inputs = study(70 + 5 * STEP + 0.1 * PERIODS + 0.5 * WHITE)
    inputs["interventions"].append({"name": "Training", "from_period": 20})
    report = engine.run(KIND, {**inputs, "noise": {"ar": 0}})
    assert report.headline.startswith("With ‘Policy’")
    assert "The finding for ‘Training’ does not survive a steady drift." in report.warnings


def test_a_ramp_through_the_whole_record_cannot_be_told_from_a_drift():
    report = report_on(70 + 0.1 * PERIODS + WHITE, change={"form": "ramp", "from_period": 1})
    found = report.to_dict()["values"]
    assert report.headline.startswith("This record cannot tell the effect of ‘Policy’ from a steady drift")
    assert (found["effect_after_drift"], found["significant_after_drift"]) == (None, False)


@pytest.mark.parametrize(
    "more", [{"drift": True}, {"noise": {"differences": 2}}, {"activity": PERIODS}], ids=lambda more: next(iter(more))
)
def test_a_model_that_already_allows_for_a_drift_is_not_fitted_again(more):
    found = values(KIND, study(70 + 4 * STEP + 0.1 * PERIODS + WHITE, **more))
    assert [found[key] for key in AFTER_DRIFT] == [found[k] for k in ("effect", "effect_low", "effect_high", "p_value")]


@pytest.mark.parametrize("slope", [0.1, 0.3, -0.07])
def test_a_perfect_line_shows_no_effect(slope):
    assert report_on(70 + slope * PERIODS).headline.startswith("No effect")


def test_a_drift_that_levels_off_is_not_credited():
    report = report_on(85 - 15 * (1 - PERIODS / 80) ** 2 + WHITE, change={"from_period": 15}, noise={"ar": 0})
    assert "A drift that bends could explain the rise with ‘Policy’" in report.headline


@pytest.mark.parametrize(
    ("first", "doubt"), [(79, "Only 2 periods with the change."), (3, "Only 2 periods before the change.")]
)
def test_a_change_at_either_end_leads_with_how_little_there_is(first, doubt):
    assert report_on(70 + 5 * (first <= PERIODS) + WHITE, change={"from_period": first}).headline.startswith(doubt)


def test_a_poor_fit_leads_the_headline():
    report = report_on(70 + 4 * STEP + 3 * np.sin(PERIODS * np.pi / 6) + WHITE)
    assert report.headline.startswith("The model fits poorly.")
