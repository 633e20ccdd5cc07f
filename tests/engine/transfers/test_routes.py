import math
from dataclasses import replace

import pytest
from scipy.integrate import quad

import engine
from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.core.validation import validate
from engine.study.model import Scenario, Study
from engine.transfers.destination import Sender
from engine.transfers.routes import ROUTES, destinations
from tests.engine.judges.panels import LINDSAY, scale
from tests.engine.lanchester.battles import SQUARE, battle, side, steps
from tests.helpers import force, phase, table, values

CHECK = Scenario("cross-check", "Check", {"days": 60, "items": [{"item": "tank", "current_carf": 40}]}, "Mine.")


def sender(kind, inputs, *others):
    scenario = Scenario(kind, "Source", inputs)
    return Sender(Study(scenarios=(scenario, *others)), scenario, engine.run(kind, inputs))


def deliver(destination, **answers):
    if not (question := destination.question):
        return destination.deliver()
    return destination.deliver(
        validate(question, {name: answers[name] for name in answers.keys() & fields_of(question)})
    )


def send(kind, inputs, *words, to=(), **answers):
    """To the first destination whose menu has all these words."""
    found = destinations(sender(kind, inputs, *to))
    return deliver(next(each for each in found if all(word in str(each.menu) for word in words)), **answers)


def battle_carf(inputs, name="X"):
    return values("carf", send("lanchester", inputs, "loss rate", f"of {name}").inputs)["carf_percent"]


@pytest.mark.parametrize("kind", ROUTES)
def test_whatever_a_preset_sends_can_be_run_and_says_where_it_came_from(kind):
    answers = {"use": 20, "repair_days": 2, "in_use": 50}
    arrived = []
    for preset in analysis_for(kind).presets:
        try:
            arrived += [deliver(each, **answers) for each in destinations(sender(kind, preset.inputs))]
        except engine.InputError:
            continue
    assert arrived
    for scenario in arrived:
        validate(analysis_for(scenario.kind).inputs, scenario.inputs)
        assert "From “Source”" in scenario.notes


def test_a_carf_becomes_combat_losses_in_place_of_a_rate():
    modules = [{"name": "Engine", "failure_rate": 1e-9, "repair_rate": 1}]
    fleet = Scenario("availability", "Fleet", {"platforms": 500, "days": 20, "modules": modules, "combat_loss_rate": 1})
    got = send("carf", force((1, [phase(mttl=50)]), days=20), "Fleet", to=[fleet])
    assert got.id == fleet.id
    assert values("availability", got.inputs)["expected_up"] == pytest.approx(500 * math.exp(-20 / 50), abs=1.5)


def test_without_reinforcements_a_sides_carf_is_the_share_that_it_lost():
    intensity = math.sqrt(0.02 * 0.04)
    left = 1000 * math.cosh(30 * intensity) - 600 * math.sqrt(2) * math.sinh(30 * intensity)
    assert battle_carf(SQUARE) == pytest.approx(100 - left / 10, abs=1e-3)


def test_losses_stop_with_the_battle_and_a_side_wiped_out_loses_all():
    quick = battle(side(1000, 2), side(600, 4))
    assert battle_carf(quick) == pytest.approx(100 - math.sqrt(1000**2 - 2 * 600**2) / 10, abs=1e-3)
    assert battle_carf(quick, "Y") == pytest.approx(100)


@pytest.mark.parametrize("flow", [25, -15])
def test_arrivals_share_the_risk_and_withdrawals_are_not_losses(flow):
    """Y loses nobody, and kills 10 a day of X, whose strength is then a straight line."""
    hazard, _ = quad(lambda day: 10 / (1000 + (flow - 10) * day), 0, 30)
    found = battle_carf(battle(side(1000, 0, 0, flow), side(100, 0.1), 35))
    assert found == pytest.approx(-100 * math.expm1(-hazard), abs=1e-3)


def test_a_battle_is_put_for_the_checks_period_in_the_chosen_row():
    inputs = battle(side(1000, 0, steps((0, 0.01), (45.5, 0.03))), side(1, 0), 100)
    got = send("lanchester", inputs, "cross-check", "of X", "Check", to=[CHECK], item="tank")
    expected = -100 * math.expm1(-0.455 - 0.03 * 14.5)
    assert got.inputs["items"] == [{"item": "tank", "current_carf": 40, "battle_carf": pytest.approx(expected, 1e-5)}]
    assert got.notes.startswith("Mine.\nFrom “Source” (Lanchester tab)")
    with pytest.raises(engine.InputError, match="still going on day 50"):
        send("lanchester", {**inputs, "duration": 50}, "cross-check", "Check", to=[CHECK])


def test_the_judges_fill_the_rows_that_match_for_the_checks_period():
    check = replace(CHECK, inputs={"days": 60, "items": [{"item": "tank"}, {"item": "RADIO"}, {"item": "43"}]})
    got, chances = send("judges", LINDSAY, "Check", to=[check]), scale(LINDSAY, "value")
    anchor, *rows = got.inputs["items"]
    assert anchor == {"item": "tank"}
    expected = [100 - 100 * (1 - chances[code]) ** 2 for code in ("10", "43")]
    assert [row["judges_carf"] for row in rows] == pytest.approx(expected, rel=1e-5)
    assert "No row here for Amphibious Assault Vehicles" in got.notes


def test_mttls_from_the_judges_swap_their_low_and_high():
    anchors = [{"item": "40", "value": 900}, {"item": "21", "value": 30}]
    inputs = {**LINDSAY, "ranked_by": "mttl", "anchors": anchors}
    radios = next(row for row in table("scale", "judges", inputs) if row["name"] == "Radios")
    row = next(row for row in send("judges", inputs, "new").inputs["items"] if row["item"] == "Radios")
    expected = [100 - 100 * math.exp(-30 / radios[key]) for key in ("value_high", "value", "value_low")]
    assert [row["judges_low"], row["judges_carf"], row["judges_high"]] == pytest.approx(expected, rel=1e-5)


def test_negative_chances_are_not_sent_and_the_note_says_so():
    got = send("judges", {**LINDSAY, "anchor_scale": "linear"}, "new")
    assert len(got.inputs["items"]) == 7
    assert "and 11 impossible values" in got.notes


@pytest.mark.parametrize(("change", "words"), [({"anchors": []}, "two anchors"), ({"ranked_by": "other"}, "ranked by")])
def test_judges_without_values_say_what_is_needed(change, words):
    with pytest.raises(engine.InputError, match=words):
        send("judges", {**LINDSAY, **change})


LIVES = {
    "time_unit": "km",
    "observations": [{"time": t} for t in (100, 250, 400, 900)] + [{"time": 200, "failed": False, "count": 6}],
}
REMOVALS = {
    "platforms": 8,
    "events": [{"serial": "A", "date": f"2024-03-{n:02}", "module": "Pump" if n % 4 else "Belt"} for n in range(1, 26)],
}


def test_a_fitted_law_becomes_a_carf_at_the_daily_use_that_is_asked_for():
    fit = table("fits", "life-fit", LIVES)[0]
    got = send("life-fit", LIVES, "new CARF", "Weibull", use=12)
    lost = -math.expm1(-((30 * 12 / fit["scale"]) ** fit["shape"]))
    assert values("carf", got.inputs)["carf_percent"] == pytest.approx(100 * lost, rel=1e-4)
    assert got.inputs["groups"][0]["phases"][0]["mttl_low"] == pytest.approx(fit["mttl_low"] / 12, rel=1e-4)
    assert "12 km a day" in got.notes


def test_the_daily_use_is_filled_in_only_for_units_of_the_calendar():
    in_days, in_weeks = (send("life-fit", {**LIVES, "time_unit": unit}, "Expon") for unit in ("days", "Weeks"))
    assert [each.inputs["groups"][0]["phases"][0]["mttl"] for each in (in_days, in_weeks)] == pytest.approx(
        [2850 / 4, 7 * 2850 / 4], rel=1e-4
    )
    with pytest.raises(engine.InputError, match="use"):
        send("life-fit", {**LIVES, "time_unit": "hours"}, "Expon")


@pytest.mark.parametrize(("use", "observed"), [(1, (0, 10, 60)), (5, (2, 5, 60)), (90, (4, 4, 10))])
def test_observed_lives_allow_for_items_that_left_the_record(use, observed):
    """By 300 km, 9/10 × 2/3 are left, and 2 losses are 40% of 5."""
    row = send("life-fit", LIVES, "Check", to=[CHECK], use=use).inputs["items"][0]
    assert (row["observed_losses"], row["observed_in_use"], row["observed_days"]) == observed


def test_failure_rates_fill_the_modules_that_are_there_and_add_the_others():
    modules = [{"name": "pumps", "mtbf": 9, "repair_rate": 3}, {"name": "Gun", "failure_rate": 1, "repair_rate": 2}]
    fleet = Scenario("availability", "Fleet", {"platforms": 5, "days": 20, "modules": modules})
    assert send("poisson-test", REMOVALS, "Fleet", to=[fleet], repair_days=4).inputs["modules"] == [
        {"name": "pumps", "failure_rate": 19 / 8 / 25, "repair_rate": 3},
        modules[1],
        {"name": "Belt", "failure_rate": 6 / 8 / 25, "repair_rate": 0.25},
    ]


def test_a_log_with_no_fleet_size_asks_for_it_before_a_rate_is_sent():
    log = {"events": REMOVALS["events"]}
    for menu in ("Availability", "cross-check"):
        with pytest.raises(engine.InputError, match=r"Platforms|in use"):
            send("poisson-test", log, menu, repair_days=4)
    got = send("poisson-test", log, "Availability", repair_days=4, platforms=40)
    assert (got.inputs["platforms"], got.inputs["modules"][0]["failure_rate"]) == (40, 19 / 40 / 25)
    assert "among 40 platforms" in got.notes


def test_modules_that_the_receiver_spells_alike_are_added_up():
    events = [{**row, "module": row["module"].replace("Belt", "Pumps")} for row in REMOVALS["events"]]
    got = send("poisson-test", {**REMOVALS, "events": events}, "Availability", repair_days=4)
    assert got.inputs["modules"] == [{"name": "Pump", "failure_rate": 25 / 8 / 25, "repair_rate": 0.25}]


def test_losses_that_were_replaced_give_the_carf_of_their_rate():
    got = send("poisson-test", REMOVALS, "Check", to=[CHECK], in_use=100)
    estimate = table("estimates", "cross-check", got.inputs)[0]
    assert estimate["carf_percent"] == pytest.approx(-100 * math.expm1(-60 * 25 / 2500), rel=0.005)
