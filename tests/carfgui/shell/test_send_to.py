import math

import pytest

from engine.catalog import analysis_for

LANDING = [{"from_day": 0, "loss_rate": 1 / 25}, {"from_day": 5, "loss_rate": pytest.approx(1 / 120, rel=1e-5)}]


def set_first_mttl(analyst, text):
    analyst.window.show_scenario("baseline")
    analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "mttl", text)


def test_a_carf_stays_linked_to_the_fleet_and_an_edit_flows_down_as_one_undo_step(analyst):
    before = analyst.study
    assert analyst.results.send_button.isVisible()
    analyst.menu("Edit", "Send to", "Availability", "A new scenario")
    fleet, losses = analyst.tab.scenario.id, analyst.report["values"]["combat_losses"]
    assert (analyst.tab.kind, analyst.inputs["combat_phases"]) == ("availability", LANDING)
    assert analyst.tab.links.texts[0].text() == "Combat losses in phases ← “Baseline”"
    assert not analyst.results.send_button.isVisible()
    linked = analyst.study

    set_first_mttl(analyst, "5")
    analyst.window.show_scenario(fleet)
    assert not analyst.results.is_current
    assert analyst.report["values"]["combat_losses"] > 1.5 * losses
    analyst.menu("Edit", "Undo")
    assert analyst.settle().study == linked
    analyst.menu("Edit", "Undo")
    assert analyst.settle().study == before


def test_a_copy_does_not_follow_and_says_where_it_came_from(analyst):
    analyst.menu("Edit", "Send to", "A copy", "Availability", "A new scenario")
    fleet = analyst.tab.scenario.id
    set_first_mttl(analyst, "5")
    copy = analyst.settle().study.find(fleet)
    assert (copy.inputs["combat_phases"], "Copied from “Baseline” (CARF tab)" in copy.notes) == (LANDING, True)


def test_a_worked_example_joins_the_study_to_be_followed_and_a_battle_asks_which_item_it_is_about(analyst):
    def choose_the_generator(dialog):
        analyst.choose(dialog.form.editor("item").box, "Generator")
        analyst.click("Send", dialog)

    analyst.menu("File", "New")
    analyst.window.show_kind("equipment-list")
    analyst.settle().menu("Edit", "Send to", "CARF cross-check", "A new scenario")
    assert [each.kind for each in analyst.study.scenarios] == ["equipment-list", "cross-check"]
    analyst.window.show_kind("lanchester")
    with analyst.settle().answering("Cancel"):
        analyst.menu("Edit", "Send to", "CARF cross-check", "Losses of Blue", "From")
    assert analyst.tab.kind == "lanchester"
    with analyst.answering(choose_the_generator):
        analyst.menu("Edit", "Send to", "CARF cross-check", "Losses of Blue", "From")
    assert len(analyst.settle().inputs["items"]) == len(analysis_for("equipment-list").example.inputs["items"])
    assert [row["item"] for row in analyst.inputs["items"] if "battle_carf" in row] == ["Generator"]


def test_a_near_match_is_offered_unticked(analyst):
    def pair_them(dialog):
        box = dialog.form.editor("pair_0").box
        assert (box.accessibleName(), box.isChecked()) == ("‘Trucks’ is the row ‘Truck’", False)
        box.click()
        analyst.click("Send", dialog)

    analyst.window.show_scenario("reserve")
    analyst.click("Unlink", analyst.tab.links)
    analyst.set_cell(analyst.field("items"), 3, "item", "Truck")
    analyst.window.show_scenario("equipment")
    with analyst.settle().answering("Send", pair_them):
        analyst.menu("Edit", "Send to", "War reserve", "Reserve for 90 days")
    trucks = [row for row in analyst.settle().inputs["items"] if "Truck" in row["item"]]
    assert [(row["item"], row["on_hand"], row["carf_percent"]) for row in trucks] == [("Truck", 60, 100 * 30 / 500)]


def test_a_route_that_cannot_keep_the_meaning_sends_nothing(analyst):
    analyst.window.show_scenario("landing")
    analyst.type_in(analyst.field("x", "reinforcement").number, "3")
    before = analyst.settle().study
    with analyst.answering("OK"):
        analyst.menu("Edit", "Send to", "CARF, as loss rates", "Losses of Blue", "A new scenario")
    assert ("war reserve" in analyst.messages[-1], analyst.study) == (True, before)


def test_the_button_for_the_war_reserve_makes_a_live_link(analyst):
    analyst.click("Work out the war reserve")
    reserve = analyst.tab.scenario.id
    set_first_mttl(analyst, "10")
    analyst.window.show_scenario(reserve)
    assert math.isclose(analyst.report["values"]["expected_losses"], 58 * (5 / 10 + 25 / 120), rel_tol=1e-5)


def test_nothing_is_sent_from_inputs_that_are_wrong(analyst):
    analyst.type_in(analyst.field("quantity"), "many")
    analyst.settle().window.send_menu.aboutToShow.emit()
    assert [(each.text(), each.isEnabled()) for each in analyst.window.send_menu.actions()] == [
        ("There are no finished results", False)
    ]
