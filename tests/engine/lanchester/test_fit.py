import numpy as np
import pytest
from scipy import optimize, stats

import engine
from tests.engine.lanchester.records import COLUMNS, as_inputs, by_period, counted_battle, scattered_battle
from tests.helpers import refusal, values


def record(p, q, scatter=0.0, seed=0, days=25):
    draw = np.random.default_rng(seed)
    x, y = draw.uniform(500, 5000, (2, days))
    noise = np.exp(scatter * draw.standard_normal((2, days)))
    cells = np.array([np.arange(days), x, 0.004 * y**p * x**q * noise[0], y, 0.002 * x**p * y**q * noise[1]])
    return {"rows": [dict(zip(COLUMNS, row, strict=True)) for row in cells.T.tolist()]}


@pytest.mark.parametrize(("law", "p", "q"), [("square", 1, 0), ("linear", 1, 1), ("logarithmic", 0, 1)])
def test_an_exact_law_is_recovered(law, p, q):
    report = engine.run("lanchester-fit", record(p, q)).to_dict()
    found = report["values"]
    assert [found[key] for key in ("firer_exponent", "target_exponent", "a", "b")] == pytest.approx(
        [p, q, 0.004, 0.002], abs=1e-10
    )
    assert report["headline"] == f"The record fits the {law} law, and rules out the other two."


def test_the_intervals_and_the_test_agree_with_a_general_fitter():
    inputs = record(0.8, 0.2, scatter=0.4)
    _, x, x_lost, y, y_lost = np.array([list(row.values()) for row in inputs["rows"]]).T
    logs = np.log([*x_lost, *y_lost])

    def law(_, a, b, p, q):
        return np.concatenate([a + p * np.log(y) + q * np.log(x), b + p * np.log(x) + q * np.log(y)])

    terms, covariance = optimize.curve_fit(law, None, logs)
    reach = stats.t.ppf(0.975, 46) * np.sqrt(np.diag(covariance))
    report = engine.run("lanchester-fit", inputs).to_dict()
    assert report["values"]["firer_exponent_low"] == pytest.approx(terms[2] - reach[2], abs=1e-5)
    assert report["values"]["a_high"] == pytest.approx(np.exp(terms[0] + reach[0]), rel=1e-4)
    away = terms[2:] - [1, 0]
    wald = away @ np.linalg.solve(covariance[2:, 2:], away) / 2
    assert report["tables"]["laws"][1]["p_value"] == pytest.approx(stats.f.sf(wald, 2, 46), rel=1e-3)


def test_totals_over_unequal_periods_are_noticed_and_can_be_taken_as_such():
    daily = scattered_battle(np.random.default_rng(0), "square", 61, scatter=(0.01, 0.01))
    report = engine.run("lanchester-fit", as_inputs(by_period(daily, [1, 4, 2, 1, 5, 2] * 4 + [1])))
    assert report.headline.startswith("Check the record before choosing a law: its losses look like totals")
    [step] = report.follow_ups
    found = values(step.kind, step.inputs)
    assert (found["firer_exponent"], found["target_exponent"]) == pytest.approx((1, 0), abs=0.05)


def test_small_counts_with_many_zeros_are_pooled_and_not_left_out():
    """Without the zeros, the mean of what is left can never fall below 1, and the exponents shrink towards 0."""
    random = np.random.default_rng(0)
    reports = [engine.run("lanchester-fit", as_inputs(counted_battle(random, "square", 90, 0.008))) for _ in range(30)]
    assert all("pooled into runs" in " ".join(report.warnings) for report in reports)
    assert np.median([report.to_dict()["values"]["firer_exponent"] for report in reports]) == pytest.approx(1, abs=0.3)


def test_days_without_losses_are_left_out_and_counted():
    inputs = record(1, 0)
    inputs["rows"][3]["x_losses"], inputs["rows"][4]["x_losses"] = 0, None
    report = engine.run("lanchester-fit", inputs).to_dict()
    assert (report["values"]["observations"], report["values"]["left_out"]) == (48, 2)
    assert report["values"]["firer_exponent"] == pytest.approx(1)
    assert report["warnings"][0].startswith("Left out for X: 2 days")


def test_a_thin_record_is_said_to_be_thin():
    report = engine.run("lanchester-fit", record(1, 0.5, scatter=2, days=5))
    assert "cannot tell" in report.headline
    assert "poorly pinned" in report.warnings[0]


def test_records_that_cannot_be_fitted():
    rows = record(1, 0)["rows"]
    level = [{**row, "x_strength": 9, "y_strength": 7} for row in rows]
    assert "cannot be told apart" in refusal("lanchester-fit", {"rows": level})
    assert "“Y losses” above 0" in refusal("lanchester-fit", {"rows": [{**row, "y_losses": 0} for row in rows]})
    assert "Row 26: Day (time) repeats day 0" in refusal("lanchester-fit", {"rows": [*rows, rows[0]]})


def test_a_file_with_everyday_headers_leads_on_to_a_battle(tmp_path):
    lines = [";".join(f"{cell:.6f}" for cell in row.values()) for row in record(1, 0)["rows"]]
    path = tmp_path / "record.csv"
    path.write_text("\n".join(["Day;Blue forces;Blue casualties;Red forces;Red casualties", *lines]))
    refought = engine.run("lanchester-fit", data=path).follow_ups[0]
    assert values(refought.kind, refought.inputs)["relative_effectiveness"] == pytest.approx(2)
