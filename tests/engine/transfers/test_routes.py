import math
from dataclasses import replace

import pytest
from scipy.integrate import quad

import engine
from engine.catalog import analysis_for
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
    return destination.deliver(*([validate(destination.question, answers)] if destination.question else []))


def send(kind, inputs, *words, to=(), **answers):
    """To the first destination whose menu has all these words."""
    found = destinations(sender(kind, inputs, *to))
    return deliver(next(each for each in found if all(word in str(each.menu) for word in words)), **answers)


def battle_carf(inputs, name="X"):
    return values("carf", send("lanchester", inputs, "loss rate", f"of {name}").inputs)["carf_percent"]


@pytest.mark.parametrize("kind", ROUTES)
def test_whatever_a_preset_sends_can_be_run_and_says_where_it_came_from(kind):
    arrived = []
    for preset in analysis_for(kind).presets:
        try:
            arrived += [deliver(each) for each in destinations(sender(kind, preset.inputs))]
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
