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


@pytest.mark.parametrize(
    ("header", "pump", "battery"),
    [
        ("MTBF,Unit", "60,FH", "50,days"),
        ("MTBF,Unit", "60,hours", "50,days"),
        ("MTBF,Unit", "60,hours", "1200,calendar hours"),
        ("MTBF", "60 FH", "50 days"),
        ("MTBF (days)", "60 h", "50"),
        ("Failure rate,Unit", "16.66666667,per 1000 FH", "0.02,per day"),
    ],
)
def test_one_list_may_have_parts_that_wear_by_the_hour_and_parts_that_age(tmp_path, header, pump, battery):
    (path := tmp_path / "parts.csv").write_text(f"Part,{header},Repair days\nPump,{pump},2\nBattery,{battery},1")
    for hours in (3, 6):
        found = values("availability", {**FLEET, "hours_per_day": hours}, data=path)
        assert found["traffic"] == pytest.approx(20 * (hours / 60 * 2 + 1 / 50))


def test_calendar_hours_stay_24_to_the_day(tmp_path):
    (path := tmp_path / "parts.csv").write_text("Part,MTBF (calendar hours),Repair days\nPump,2400,2")
    assert values("availability", {**FLEET, "hours_per_day": 6}, data=path)["traffic"] == pytest.approx(20 / 100 * 2)


def test_a_rate_and_an_mtbf_by_the_hour_must_agree(tmp_path):
    path, inputs = tmp_path / "parts.csv", {**FLEET, "hours_per_day": 6}
    path.write_text("Part,MTBF (FH),Failures per 1000 FH,Repair days\nPump,300,3.33,2")
    assert values("availability", inputs, data=path)["traffic"] == pytest.approx(20 * 6 / 300 * 2)
    path.write_text("Part,MTBF (FH),Failures per 1000 FH,Repair days\nPump,300,3.33,2\nValve,300,8,2")
    assert "On line 3, the column ‘Failures per 1000 FH’ disagrees" in refusal("availability", inputs, data=path)
