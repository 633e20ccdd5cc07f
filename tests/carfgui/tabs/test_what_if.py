import math

import pytest
from PySide6.QtTest import QTest

from tests.studies import MTTL, by


def carf(first_mttl=25, days=30):
    return -100 * math.expm1(-5 / first_mttl - (days - 5) / 120)


def test_a_cells_menu_opens_a_sweep_that_is_filled_in_and_follows_the_study(analyst):
    before, phases = analyst.study, analyst.field("groups", 0, "phases")
    analyst.select_cell(phases, 0, "mttl")
    analyst.pick(phases.context_menu(), "What if", "Sweep")
    sweep, runs = analyst.tab.scenario.id, by(analyst.report["tables"]["runs"], "input_1", "result")
    assert (min(runs), max(runs), runs[12.5]) == (12.5, 37.5, pytest.approx(carf(12.5)))

    analyst.window.show_scenario("baseline")
    analyst.type_in(analyst.field("days"), "60")
    analyst.window.show_scenario(sweep)
    assert analyst.report["values"]["highest"] == pytest.approx(carf(12.5, 60))
    analyst.menu("Edit", "Undo")
    analyst.menu("Edit", "Undo")
    assert analyst.settle().study == before


def test_a_results_menu_opens_a_goal_whose_input_can_be_changed(analyst):
    def choose_the_period(dialog):
        QTest.keyClicks(dialog.list.box, "period")
        analyst.click("Choose", dialog)

    losses = next(value for value in analyst.results.report.values if value.key == "expected_losses")
    analyst.pick(analyst.results.menu_of(losses), "What if", "Goal")
    with analyst.answering(choose_the_period):
        analyst.click("Change")
    analyst.type_in(analyst.field("target"), "29")
    assert analyst.report["values"]["solution"] == pytest.approx(5 + 120 * (math.log(2) - 0.2))


def test_a_field_that_repeats_another_is_varied_where_it_is_typed(analyst):
    analyst.window.show_scenario("with-reserve")
    phases = analyst.settle().field("groups", 0, "phases")
    analyst.select_cell(phases, 0, "mttl")
    analyst.pick(phases.context_menu(), "What if", "Tornado")
    first = analyst.inputs["vary"][0]
    assert (first["scenario"], first["input"][2:]) == ("baseline", list(MTTL[2:]))
    assert len(analyst.report["tables"]["tornado"]) > 3


def test_a_share_is_typed_as_a_percentage_and_a_wrong_range_is_marked(analyst):
    analyst.pick(analyst.field("confidence").context_menu(), "What if", "Sweep")
    low = analyst.field("vary").ranges[0].boxes["low"]
    assert (low.box.text(), analyst.inputs["vary"][0]["low"]) == ("45", 0.45)
    analyst.type_in(low, "99")
    assert "must be at least the low value" in analyst.settle().results.notice.text()


def test_another_scenario_or_mode_is_filled_in_afresh(analyst):
    analyst.window.show_scenario("bill")
    analyst.choose(analyst.field("mode").box, "Sweep")
    assert len(analyst.inputs["vary"]) == 2
    analyst.choose(analyst.field("scenario").box, "Landing force")
    assert analyst.inputs["vary"][0]["input"] == ["items", "*", "mttl"]
    assert analyst.report["values"]["points"] == 11


def test_the_tab_opens_on_an_example_once_the_study_has_a_scenario(analyst):
    analyst.menu("File", "New")
    analyst.window.show_kind("what-if")
    assert "Scenario is needed" in analyst.settle().results.notice.text()
    analyst.window.show_kind("carf")
    analyst.type_in(analyst.field("quantity"), "9")
    analyst.window.show_kind("what-if")
    assert analyst.report["values"]["points"] == 11
    assert analyst.window.minimumSizeHint().width() <= 1366
