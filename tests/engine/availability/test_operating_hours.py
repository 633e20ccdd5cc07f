"""Failures that follow operating hours."""

import pytest

import engine
from tests.helpers import refusal, values

FLEET = {"platforms": 20, "days": 30, "replications": 50}
PUMP = {"name": "Pump", "repair_days": 2, "spares": 2}


def test_the_rate_is_the_hours_a_day_over_the_mtbf():
    by_hours = values("availability", {**FLEET, "hours_per_day": 6, "modules": [{**PUMP, "mtbf_hours": 2400}]})
    assert by_hours["traffic"] == pytest.approx(20 * 6 / 2400 * 2)
    assert by_hours == values("availability", {**FLEET, "modules": [{**PUMP, "mtbf": 400}]})


def test_an_mtbf_in_days_stays_on_the_calendar():
    report = engine.run("availability", {**FLEET, "hours_per_day": 6, "modules": [{**PUMP, "mtbf": 100}]}).to_dict()
    assert report["values"]["traffic"] == pytest.approx(20 / 100 * 2)
    assert "hours a day play no part" in " ".join(report["warnings"])


@pytest.mark.parametrize(
    ("module", "message"),
    [
        ({"mtbf_hours": 2400}, "(hours_per_day) must be given"),
        ({"mtbf_hours": 2400, "mtbf": 100}, "as well as an MTBF in days"),
        ({"mtbf_hours": 2400, "failure_rate": 0.1}, "as well as an MTBF"),
    ],
)
def test_what_is_missing_or_given_twice_is_refused(module, message):
    assert message in refusal("availability", {**FLEET, "modules": [{**PUMP, **module}]})
