"""The routes from field data: a record of lives, and a log of removals."""

import datetime
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from engine.catalog import analysis_for
from engine.study.delivery import deliver
from engine.transfers.sender import Sender
from tests.helpers import values
from tests.studies import both_ends, by, received, refusal_of, routed

LIVES = {
    "time_unit": "km",
    "observations": [{"time": t} for t in (100, 250, 400, 900)] + [{"time": 200, "failed": False, "count": 6}],
}
SEEDS = st.integers(0, 1000)


def record(times, unit="days"):
    return "life-fit", {"time_unit": unit, "observations": [{"time": time} for time in times.tolist()]}


@settings(max_examples=10)
@given(SEEDS, st.floats(0.7, 3), st.floats(2, 30))
def test_a_carf_is_the_fitted_laws_share_failed_at_the_daily_use(seed, shape, use):
    lives = record(600 * np.random.default_rng(seed).weibull(shape, 40), "km")
    fitted, carf = both_ends("lives-to-carf", lives, ("carf", {}), law="weibull", use=use)
    fit = next(row for row in fitted["tables"]["fits"] if row["law"] == "weibull")
    lost = stats.weibull_min.cdf(30 * use, fit["shape"], scale=fit["scale"])
    assert carf["values"]["carf_percent"] == pytest.approx(100 * lost, rel=1e-3)


def carf_range(lives):
    _, receiver = routed("lives-to-carf", lives, ("carf", {}))
    inputs = deliver(receiver, {"sender": Sender("Lives", analysis_for("life-fit"), lives[1])}).scenario.inputs
    run = analysis_for("carf").start(inputs)
    return run.value("carf_low_percent") / 100, run.value("carf_high_percent") / 100


def test_a_fitted_laws_range_holds_the_true_carf_as_often_as_it_claims():
    """95% of 80 is 76, and fewer than 71 has a chance of under 1%. At a fixed shape, about half would hold it."""
    random, truth = np.random.default_rng(5), stats.weibull_min.cdf(30, 1.8, scale=150)
    ranges = [carf_range(record(150 * random.weibull(1.8, 25))) for _ in range(80)]
    assert sum(low <= truth <= high for low, high in ranges) >= 71


def test_the_range_is_where_the_profile_likelihood_falls_by_half_of_chi_squared():
    times = 100 * np.random.default_rng(2).weibull(4, 2000)

    def profile(share):
        def misfit(shape):
            return -stats.weibull_min.logpdf(times, shape, scale=30 / (-math.log1p(-share)) ** (1 / shape)).sum()

        return optimize.minimize_scalar(misfit, bounds=(2, 7), options={"xatol": 1e-8}).fun

    least = stats.weibull_min.nnlf(stats.weibull_min.fit(times, floc=0), times)
    assert [profile(end) - least for end in carf_range(record(times))] == pytest.approx([3.841 / 2] * 2, abs=0.03)


@settings(max_examples=20)
@given(SEEDS, st.sampled_from([("months", 365.25 / 12), ("weeks", 7), ("years", 365.25), ("days", 1)]))
def test_lives_in_whole_units_send_the_failures_that_the_record_shows(seed, unit_and_days):
    unit, days = unit_and_days
    times = np.ceil(np.random.default_rng(seed).exponential(max(90 / days, 2), 300))
    (row,) = received("lives-to-cross-check", record(times, unit), ("cross-check", {}), item="Pump")["items"]
    age = max(round(30 / days), 1)
    assert (row["observed_losses"], row["observed_in_use"]) == ((times <= age).sum(), 300)
    assert row["observed_days"] == pytest.approx(age * days, rel=1e-5)


def test_a_law_that_misses_the_records_own_failures_says_so():
    times = np.ceil(np.random.default_rng(1).exponential(3, 300))
    _, carf = both_ends("lives-to-carf", record(times, "months"), ("carf", {}))
    assert f"itself shows {(times == 1).mean():.1%} failed in 30.4 days" in carf["warnings"][0]


@pytest.mark.parametrize(("use", "observed"), [(1, (0, 10, 50)), (5, (2, 5, 60)), (90, (4, 4, 10))])
def test_observed_lives_allow_for_items_that_left_the_record(use, observed):
    """By 300 km, 9/10 × 2/3 are left, and 2 losses are 40% of 5. The record is in steps of 50 km."""
    (row,) = received("lives-to-cross-check", ("life-fit", LIVES), ("cross-check", {"days": 60}), item="A", use=use)[
        "items"
    ]
    assert (row["observed_losses"], row["observed_in_use"], row["observed_days"]) == observed


def test_hours_are_not_taken_for_hours_of_the_clock():
    lives = "life-fit", {**LIVES, "time_unit": "hours"}
    assert "how many hours an item runs" in refusal_of(*routed("lives-to-carf", lives, ("carf", {})))


@st.composite
def logs(draw):
    modules = draw(st.lists(st.sampled_from(["Pump", "Pumps", "Belt"]), min_size=25, max_size=25))
    events = [{"serial": "A", "date": f"2024-03-{day:02}", "module": each} for day, each in enumerate(modules, 1)]
    return {"platforms": draw(st.integers(2, 90)), "events": events}


@settings(max_examples=15)
@given(logs())
def test_a_like_fleet_has_each_modules_failures_in_as_many_days(log):
    modules = [{"name": "Gun", "failure_rate": 1, "repair_rate": 2}, {"name": "pump", "mtbf": 9, "repair_rate": 3}]
    fleet = received(
        "removals-to-availability", ("poisson-test", log), ("availability", {"modules": modules}), repair_days=4
    )
    failures = {
        row["name"].title(): row.get("failure_rate", 0) * fleet["platforms"] * 25 for row in fleet["modules"][1:]
    }
    counts = {name: sum(event["module"] == name for event in log["events"]) for name in failures}
    assert (failures, sum(counts.values())) == (pytest.approx(counts, rel=1e-5), 25)
    assert fleet["modules"][0] == modules[0]


@settings(max_examples=15)
@given(logs(), st.sampled_from([10, 60]))
def test_losses_that_were_replaced_give_the_carf_of_their_rate(log, days):
    _, checked = both_ends("removals-to-cross-check", ("poisson-test", log), ("cross-check", {"days": days}), item="A")
    carf = by(checked["tables"]["estimates"], "item", "carf_percent")["A"]
    assert carf == pytest.approx(-100 * math.expm1(-days / log["platforms"]), rel=1e-5)


def test_a_log_with_no_fleet_size_needs_it_before_a_rate_is_sent():
    events = [{"serial": "A", "date": f"2024-03-{day:02}", "module": "Pump"} for day in range(1, 26)]
    log, fleet = ("poisson-test", {"events": events}), ("availability", {"days": 30})
    assert "Platforms" in refusal_of(*routed("removals-to-availability", log, fleet))
    assert "in use" in refusal_of(*routed("removals-to-cross-check", log, ("cross-check", {}), item="A"))
    inputs = received("removals-to-availability", log, fleet, platforms=40, repair_days=4)
    assert values("availability", inputs)["traffic"] == pytest.approx(4)


def removal(serial, day, module, **more):
    date = datetime.date(2024, 1, 1) + datetime.timedelta(int(day))
    return {"serial": str(serial), "date": date.isoformat(), "module": module, **more}


def weekly_log(**counts_by_module):
    """Each removal is from a serial of its own."""
    events = [
        removal(f"{module} {week} {number}", 7 * week, module)
        for module, counts in counts_by_module.items()
        for week, count in enumerate(counts)
        for number in range(count)
    ]
    return "poisson-test", {"events": events, "platforms": 50, "start": "2024-01-01", "end": "2024-05-19"}


def test_each_module_gets_its_own_bunching_and_the_rate_of_one_of_those_fitted():
    pumps, belts = [0, 9, 0, 1, 0] * 4, [1, 2, 1, 0, 2] * 4
    modules = [
        {"name": "Pump", "quantity": 4, "repair_days": 1},
        {"name": "Belt", "repair_days": 1, "variance_ratio": 9},
    ]
    fleet = "availability", {"days": 30, "modules": modules}
    pump, belt = received("removals-to-availability", weekly_log(Pump=pumps, Belt=belts), fleet)["modules"]
    assert pump["variance_ratio"] == pytest.approx(np.var(pumps, ddof=1) / np.mean(pumps), rel=1e-5)
    assert pump["failure_rate"] == pytest.approx(sum(pumps) / (50 * 140 * 4), rel=1e-5)
    assert "variance_ratio" not in belt


def test_bunches_that_span_several_modules_are_said_not_to_be_sent():
    in_step = weekly_log(**{f"Part {number}": [0, 2] * 10 for number in range(6)})
    _, fleet = both_ends("removals-to-availability", in_step, ("availability", {"days": 30}), repair_days=1)
    assert "vary more than each module's own bunches explain" in " ".join(fleet["warnings"])


def usage_log(unit):
    """Thirty platforms run 3 units a day for 2,000 days. Pumps last 200 units, and belts 600."""
    random = np.random.default_rng(1)
    events = [
        removal(serial, usage // 3, module, usage=float(usage))
        for serial in range(30)
        for module, life in (("Pump", 200), ("Belt", 600))
        for usage in random.uniform(0, 6000, random.poisson(6000 / life)).round()
    ]
    return "poisson-test", {"basis": "usage", "usage_unit": unit, "events": events, "platforms": 30}


def test_failures_by_the_flying_hour_follow_the_fleets_own_hours():
    route, log = "removals-to-availability", usage_log("flying hours")
    as_recorded = received(route, log, ("availability", {"days": 30}), repair_days=1)
    assert by(as_recorded["modules"], "name", "mtbf_hours") == pytest.approx({"Pump": 200, "Belt": 600}, rel=0.12)
    assert as_recorded["hours_per_day"] == pytest.approx(3, rel=0.05)
    surge = received(route, log, ("availability", {"days": 30, "hours_per_day": 9}), repair_days=1)
    assert values("availability", surge)["traffic"] == pytest.approx(30 * 9 / 150, rel=0.06)


def test_failures_by_distance_are_turned_into_days_at_the_use_that_is_given():
    route, log, fleet = "removals-to-availability", usage_log("km"), ("availability", {"days": 30})
    for options, use in (({}, 3), ({"use": 80}, 80)):
        inputs = received(route, log, fleet, repair_days=1, **options)
        assert values("availability", inputs)["traffic"] == pytest.approx(30 * use / 150, rel=0.06)


def test_times_between_failures_in_hours_need_the_hours_a_day():
    gaps = [{"serial": "A", "gap": gap} for gap in (30, 170, 90, 10, 260, 40)]
    log, fleet = ("poisson-test", {"basis": "gaps", "usage_unit": "h", "gaps": gaps}), ("availability", {"days": 30})
    assert "a platform runs in a day" in refusal_of(*routed("removals-to-availability", log, fleet, repair_days=1))
    inputs = received("removals-to-availability", log, fleet, repair_days=1, use=5)
    assert (inputs["hours_per_day"], inputs["modules"][0]["mtbf_hours"]) == (5, 100)
