import datetime
import math

import numpy as np
import pytest
from scipy import optimize, signal, stats

import engine
from engine.core.raw import with_value
from tests.helpers import refusal, table, values

KIND = "readiness-trend"
PERIODS = np.arange(1, 81)
STEP = (PERIODS >= 45).astype(float)


def study(readiness, activity=None, change=None, **more):
    series = [{"period": n, "readiness": float(ready)} for n, ready in enumerate(readiness, start=1)]
    for row, work in zip(series, () if activity is None else activity, strict=False):
        row["activity"] = float(work)
    return {"series": series, "interventions": [{"name": "Policy", "from_period": 45, **(change or {})}], **more}


def noise(random, ar=0.6, size=80):
    return signal.lfilter([1], [1, -ar], random.standard_normal(size + 50))[50:]


def effects(inputs):
    return {row["term"]: row for row in table("effects", KIND, inputs)}


def test_with_white_noise_a_step_is_the_two_sample_t_test():
    readiness = 70 + 2 * STEP + noise(np.random.default_rng(1), 0)
    theirs = stats.ttest_ind(readiness[44:], readiness[:44])
    found = values(KIND, study(readiness, noise={"ar": 0}))
    assert found["p_value"] == pytest.approx(theirs.pvalue)
    assert (found["effect_low"], found["effect_high"]) == pytest.approx(tuple(theirs.confidence_interval()))


@pytest.mark.parametrize("missing", [[], [10, 44, 45]])
def test_the_fit_is_the_restricted_likelihood_with_the_whole_covariance_matrix(missing):
    random = np.random.default_rng(2)
    activity, kept = random.normal(100, 10, 80), np.delete(np.arange(80), missing)
    readiness = 70 + 3 * STEP - 0.1 * activity + noise(random)
    terms, seen = np.column_stack([STEP, activity, np.ones(80)])[kept], readiness[kept]

    def solved(ar):
        inverse = np.linalg.inv(ar ** abs(kept[:, None] - kept))
        estimates = np.linalg.solve(normal := terms.T @ inverse @ terms, terms.T @ inverse @ seen)
        variance = (rest := seen - terms @ estimates) @ inverse @ rest / (len(kept) - 3)
        deviance = (len(kept) - 3) * math.log(variance) - np.linalg.slogdet(inverse)[1] + np.linalg.slogdet(normal)[1]
        return deviance, estimates, np.sqrt(variance * np.diag(np.linalg.inv(normal)))

    _, estimates, errors = solved(optimize.minimize_scalar(lambda ar: solved(ar)[0], bounds=(-0.9, 0.99)).x)
    inputs = study(readiness, activity)
    ours = effects({**inputs, "series": [inputs["series"][place] for place in kept]})
    assert [row["estimate"] for row in ours.values()] == pytest.approx(estimates[:2], rel=1e-3)
    assert [row["standard_error"] for row in ours.values()] == pytest.approx(errors[:2], rel=1e-3)


def test_the_interval_covers_at_about_its_stated_rate_where_a_plain_comparison_does_not():
    random, covered, plainly = np.random.default_rng(3), [], []
    for _ in range(250):
        readiness = 70 + 2 * STEP + noise(random)
        found, plain = values(KIND, study(readiness)), stats.ttest_ind(readiness[44:], readiness[:44])
        covered.append(found["effect_low"] <= 2 <= found["effect_high"])
        plainly.append(plain.confidence_interval().low <= 2 <= plain.confidence_interval().high)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.035)
    assert np.mean(plainly) < 0.8


@pytest.mark.parametrize(
    ("change", "shape"),
    [
        ({"form": "pulse"}, PERIODS == 45),
        ({"form": "step", "to_period": 50}, (PERIODS >= 45) & (PERIODS <= 50)),
        ({"form": "ramp", "to_period": 54}, np.clip(PERIODS - 44, 0, 10)),
        ({"form": "staircase", "every": 6}, np.maximum(np.ceil((PERIODS - 44) / 6), 0)),
    ],
)
def test_each_form_of_change_is_recovered(change, shape):
    inputs = study(70 - 0.5 * shape + 1e-3 * noise(np.random.default_rng(4)), change=change)
    assert values(KIND, inputs)["effect"] == pytest.approx(-0.5, abs=0.005)
    assert [row["without_changes"] for row in table("course", KIND, inputs)] == pytest.approx([70] * 80, abs=0.02)


def test_activity_that_lingers_and_dies_away_is_recovered():
    random = np.random.default_rng(5)
    activity = random.normal(0, 10, 400)
    readiness = 70 + signal.lfilter([-0.2, -0.1], [1, -0.6], activity) + 0.2 * noise(random, size=400)
    found = effects(study(readiness, 100 + activity, activity_lags=1, activity_decay=True))
    estimates = [found[term]["estimate"] for term in ("activity", "activity lag 1", "activity decay")]
    assert estimates == pytest.approx([-0.2, -0.1, 0.6], abs=0.01)


def test_the_cross_correlation_finds_the_lag_behind_an_activity_with_a_long_memory():
    random = np.random.default_rng(6)
    activity = noise(random, 0.9, 303)
    report = engine.run(KIND, study(70 - activity[:-3] + 0.1 * noise(random, size=300), activity[3:]))
    assert "activity at lag 3." in next(each.finding for each in report.figures if each.key == "activity")


def test_with_logs_and_differences_an_effect_is_a_percentage():
    wander = np.cumsum(np.random.default_rng(7).normal(0, 1e-4, 80))
    inputs = study(60 * np.exp(wander) * (1 + 0.1 * STEP), log_readiness=True, noise={"ar": 0, "differences": 1})
    assert values(KIND, inputs)["effect"] == pytest.approx(10, abs=0.05)


def test_a_season_that_the_noise_lacks_is_pointed_out_and_can_be_fitted():
    seasonal = signal.lfilter([1], [1, *[0] * 11, -0.7], np.random.default_rng(8).standard_normal(400))
    assert "at lag 12" in " ".join(engine.run(KIND, study(70 + seasonal)).warnings)
    fitted = table("noise", KIND, study(70 + seasonal, noise={"ar": 0, "seasonal_ar": 1}))
    assert fitted[0]["estimate"] == pytest.approx(0.7, abs=0.07)


@pytest.mark.parametrize("written", ["%Y-%m", "%b %Y", "%d/%m/%Y"])
def test_months_may_be_written_in_many_ways_and_in_any_order(written):
    def month(number):
        year, place = divmod(number - 1, 12)
        return datetime.date(2015 + year, place + 1, 28).strftime(written)

    inputs = study(70 + 2 * STEP + noise(np.random.default_rng(9)))
    dated = study([], change={"from_period": month(45)})
    dated["series"] = [{**row, "period": month(row["period"])} for row in reversed(inputs["series"])]
    assert values(KIND, dated) == pytest.approx(values(KIND, inputs))


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        (study([70] * 80), "must vary by chance"),
        (study(PERIODS % 7, change={"from_period": 1}), "with and without this change"),
        (study(PERIODS % 7, change={"from_period": 99}), "must lie within the record"),
        (study(PERIODS[:9]), "at least 10 rows"),
        (with_value(study(PERIODS % 7), ("series", 9, "period"), "1O"), "such as ‘1’, not ‘1O’"),
        (study(PERIODS % 7, [5] * 80), "activity that varies"),
    ],
)
def test_a_record_that_cannot_answer_is_refused_with_the_cause(inputs, cause):
    assert cause in refusal(KIND, inputs)


@pytest.mark.parametrize("name", ["activity lag 1", "activity", "activity decay", "drift"])
def test_a_change_may_have_the_name_of_another_term(name):
    random = np.random.default_rng(10)
    activity = random.normal(0, 10, 80)
    readiness = 70 + 4 * STEP + signal.lfilter([-0.2, -0.1], [1, -0.5], activity) + 0.1 * noise(random)
    settings = {"activity_lags": 1, "activity_decay": True, "drift": True}
    named = effects(study(readiness, activity, {"name": name}, **settings))
    usual = effects(study(readiness, activity, **settings))
    assert named[name]["estimate"] == pytest.approx(4, abs=0.3)
    assert named[f"{name} (model term)"] == {**usual[name], "term": f"{name} (model term)"}
