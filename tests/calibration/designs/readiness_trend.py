"""Readiness is a level, a known effect, perhaps a drift, and noise that carries over from month to month."""

import numpy as np

from tests.calibration.claims import coverage, design, detection, false_alarm, solved
from tests.engine.fielddata.test_readiness_trend import KIND, noise, study


def fitted(random, months, *, effect=0.0, drift=0.0, ar=0.5, missing=0.0):
    periods, first = np.arange(1, months + 1), months // 2 + 1
    readiness = 70 + effect * (periods >= first) + drift * periods + noise(random, ar, months)
    inputs = study(readiness, change={"from_period": first})
    inputs["series"] = [row for row in inputs["series"] if row["period"] in (1, first) or random.random() >= missing]
    return solved(KIND, inputs)


def credited(result):
    return result.significant_after_drift and not result.explained_by_bend


def after_drift(result, effect):
    covered = result.effect_after_drift_low <= effect <= result.effect_after_drift_high
    return coverage("The effect, allowing for drift", "effect_after_drift_low", covered, level=0.95)


def no_credit(result):
    keys = "p_value_after_drift significant_after_drift"
    return false_alarm("The headline credits the change", keys, credited(result), level=0.05, cautious=True)


def with_no_drift(result):
    keys = "p_value significant effects.p_value"
    yield false_alarm("An effect is found with no drift allowed", keys, result.significant, level=0.05)
    covered = result.effect_low <= 0 <= result.effect_high
    yield coverage("That effect", "effect_low effects.low effects.standard_error", covered, level=0.95)
    yield false_alarm("A drift is found", "drift_p", result.drift_p < 0.05, level=0.05)
    yield no_credit(result)


@design(KIND, "60 months with no effect and no drift", trials=150)
def nothing_happens(random):
    result = fitted(random, 60)
    yield from with_no_drift(result)
    is_rejected = result.ljung_box_p < 0.05
    yield false_alarm("The residuals are faulted", "ljung_box_p", is_rejected, level=0.05)


@design(KIND, "Only 16 months, with no effect", trials=400)
def short_record(random):
    yield from with_no_drift(fitted(random, 16))


@design(KIND, "60 months of noise that lingers (0.85), with 1 report in 7 missing", trials=150)
def lingering_noise(random):
    yield from with_no_drift(fitted(random, 60, ar=0.85, missing=1 / 7))


@design(KIND, "60 months with a steady drift and no effect", trials=150)
def steady_drift(random):
    result = fitted(random, 60, drift=0.1)
    yield from (no_credit(result), after_drift(result, 0))
    yield detection("The drift is found", "drift_p", result.drift_p < 0.05, at_least=0.85)


@design(KIND, "The same drift, and a step of 4 standard deviations against it", trials=60)
def step_against_a_drift(random):
    result = fitted(random, 60, effect=-4, drift=0.1)
    yield after_drift(result, -4)
    yield detection("The headline credits the change", "significant_after_drift", credited(result), at_least=0.95)
