import pytest

from engine.catalog import analysis_for


def test_a_carf_goes_to_the_availability_tab_with_a_note_and_can_be_undone(analyst):
    before, carf = analyst.study, analyst.report["values"]["carf_percent"]
    assert analyst.results.send_button.isVisible()
    analyst.menu("Edit", "Send to", "Availability", "A new scenario")
    assert analyst.tab.kind == "availability"
    assert analyst.inputs["combat_carf_percent"] == pytest.approx(carf, rel=1e-5)
    assert "From “Baseline” (CARF tab)" in analyst.tab.scenario.notes
    assert analyst.report["values"]["combat_losses"] > 0
    assert not analyst.results.send_button.isVisible()
    analyst.menu("Edit", "Undo")
    assert analyst.study == before


def test_a_battle_asks_which_item_it_is_about(analyst):
    def choose_the_generator(dialog):
        analyst.choose(dialog.form.editor("item").box, "Generator")
        analyst.click("Send", dialog)

    analyst.menu("File", "New")
    analyst.window.show_kind("equipment-list")
    analyst.settle().menu("Edit", "Send to", "CARF cross-check", "A new scenario")
    analyst.window.show_kind("lanchester")
    with analyst.settle().answering("Cancel"):
        analyst.menu("Edit", "Send to", "CARF cross-check", "Losses of Blue", "Check of")
    assert analyst.tab.kind == "lanchester"
    with analyst.answering(choose_the_generator):
        analyst.menu("Edit", "Send to", "CARF cross-check", "Losses of Blue", "Check of")
    assert len(analyst.inputs["items"]) == len(analysis_for("equipment-list").example.inputs["items"])
    assert [row["item"] for row in analyst.inputs["items"] if "battle_carf" in row] == ["Generator"]


def test_nothing_is_sent_from_inputs_that_are_wrong(analyst):
    analyst.type_in(analyst.field("quantity"), "many")
    analyst.settle().window.send_menu.aboutToShow.emit()
    assert [(each.text(), each.isEnabled()) for each in analyst.window.send_menu.actions()] == [
        ("There are no finished results", False)
    ]
