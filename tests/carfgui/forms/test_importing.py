"""Finishing an import in the preview, and refreshing it next month."""

import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import engine
from carfgui.cli import main
from engine.study.format import load_study, save_study
from tests.helpers import SAMPLES, save_workbook

MAY = """Pump returns,,,,
Ref,Ran for,End state,Part,
1,48,Scrapped,Pump,ignore me
2,120,Scrapped,Pump,
3,240,Refitted,Pump,
4,1,Scrapped,Lamp,
"""
JUNE = MAY + "5,480,Scrapped,Pump,\n6,2,Scrapped,Valve,\n"


def write(path, text):
    path.write_text(text)
    return path


def select(view, top, left, bottom, right):
    cells = QItemSelection(view.model().index(top, left), view.model().index(bottom, right))
    view.selectionModel().select(cells, QItemSelectionModel.SelectionFlag.ClearAndSelect)


def type_over(box, text):
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)


def import_may(analyst, path):
    def finish_the_job(dialog):
        view = dialog.view
        assert not dialog.replace_button.isEnabled()
        view.outcome.setCurrentIndex(1)
        select(view.file, 1, 1, 5, 4)
        view.take_range.trigger()
        assert view.range.text() == "A2:D"
        analyst.choose(view.roles.column_boxes["time"], "Ran for")
        analyst.choose(view.roles.column_boxes["failed"], "End state")
        type_over(view.roles.unit_boxes["time"].lineEdit(), "thousand hours")
        assert dialog.isVisible()
        analyst.choose(view.questions.boxes["means:failed:Scrapped"], "failed")
        analyst.choose(view.questions.boxes["means:failed:Refitted"], "still running")
        view.choices.setCurrentIndex(1)
        analyst.choose(view.values.column_box, "Part")
        view.values.view.setCurrentIndex(view.values.model.index(0, 0))
        view.values.only.trigger()
        QApplication.processEvents()
        assert view.summary.text().startswith("3 rows")
        assert view.left_out.model().index(1, 0).data() == "Left out because ‘Part’ is not ‘Pump’"
        analyst.click("Replace", dialog)

    analyst.window.show_kind("life-fit")
    with analyst.answering(finish_the_job):
        analyst.drop(write(path, MAY))


def lives(analyst):
    return [(row["time"], row["failed"]) for row in analyst.tab.scenario.inputs["observations"]]


def test_the_choices_are_saved_and_next_months_file_is_read_with_them(new_analyst, tmp_path):
    analyst = new_analyst().start()
    import_may(analyst, tmp_path / "may.csv")
    may = [(48_000, True), (120_000, True), (240_000, False)]
    assert (lives(analyst), analyst.tab.scenario.inputs["time_unit"]) == (may, "hours")
    save_study(analyst.window.document.study, tmp_path / "study.carf")
    assert load_study(tmp_path / "study.carf") == analyst.window.document.study
    assert str(tmp_path) not in (tmp_path / "study.carf").read_text("utf-8")

    def check_and_replace(dialog):
        assert "4 rows in place of 3, with 1 added" in dialog.view.changes.text()
        analyst.click("Replace", dialog)

    analyst = new_analyst().start(tmp_path / "study.carf")
    analyst.window.show_kind("life-fit")
    with analyst.answering(write(tmp_path / "june.csv", JUNE), check_and_replace):
        analyst.menu("File", "Refresh")
    assert lives(analyst) == [*may, (480_000, True)]
    assert "1 added" in analyst.window.statusBar().currentMessage()
    assert analyst.tab.scenario.sources["observations"].files == ("june.csv",)
    analyst.menu("Edit", "Undo refresh from june.csv")
    assert (lives(analyst), analyst.tab.scenario.sources["observations"].files) == (may, ("may.csv",))


def test_a_new_value_is_asked_about_and_a_lost_column_is_named(analyst, tmp_path):
    import_may(analyst, tmp_path / "may.csv")
    before = lives(analyst)

    def look_and_give_up(dialog):
        assert "There is no column ‘Ran for’" in dialog.view.changes.text()
        assert dialog.view.questions.boxes["means:failed:Sold"].isVisible()
        assert not dialog.replace_button.isEnabled()
        assert "unit:time" not in dialog.view.options.answers
        dialog.reject()

    changed = JUNE.replace("Ran for", "Days").replace("480,Scrapped", "480,Sold")
    with analyst.answering(write(tmp_path / "june.csv", changed), look_and_give_up):
        analyst.click("Refresh")
    assert lives(analyst) == before


def test_a_value_can_be_unticked_or_given_a_meaning_and_a_wrong_range_mended(analyst, tmp_path):
    def choose(dialog):
        view, model = dialog.view, dialog.view.values.model
        view.outcome.setCurrentIndex(1)
        type_over(view.range, "everything")
        assert ("B3:F40" in view.obstacles.text(), dialog.replace_button.isEnabled()) == (True, False)
        type_over(view.range, "A:C")
        view.choices.setCurrentIndex(1)
        model.setData(model.index(1, 0), Qt.CheckState.Unchecked.value, Qt.ItemDataRole.CheckStateRole.value)
        QApplication.processEvents()
        analyst.choose(view.values.column_box, "MTTL")
        cell = model.index(model.values.index("long"), 2)
        view.values.view.setCurrentIndex(cell)
        QTest.keyClick(view.values.view, Qt.Key.Key_F2)
        QTest.keyClicks(editor := view.values.view.indexWidget(cell), "900")
        QTest.keyClick(editor, Qt.Key.Key_Return)
        QApplication.processEvents()
        QApplication.processEvents()
        analyst.click("Replace", dialog)

    analyst.window.show_kind("equipment-list")
    with analyst.answering(choose):
        analyst.drop(write(tmp_path / "list.csv", "Item,Qty,MTTL\nTruck,5,60\nTent,9,30\nMast,2,long"))
    assert [(row["item"], row["mttl"]) for row in analyst.tab.scenario.inputs["items"]] == [
        ("Truck", 60),
        ("Mast", 900),
    ]


def test_flying_hours_are_asked_about(analyst, tmp_path):
    def answer(dialog):
        type_over(dialog.view.questions.boxes["hours_per_day"].lineEdit(), "4.5")
        analyst.click("Replace", dialog)

    analyst.window.show_kind("availability")
    with analyst.answering(answer):
        analyst.drop(write(tmp_path / "parts.csv", "Part,MTBF (FH),Repair days\nPump,900,2"))
    inputs = analyst.tab.scenario.inputs
    assert (inputs["hours_per_day"], inputs["modules"][0]["mtbf_hours"]) == (4.5, 900)


def test_a_workbook_is_refreshed_table_by_table(analyst, tmp_path):
    def force(name, trucks, header="Life"):
        items = [["Item", header, "Cost"], ["Truck", 2400, 9], ["Radio", 1200, 1]]
        holdings = [["Item", "1 Bn", "2 Bn"], ["Truck", trucks, 20], ["Radio", 5, 7]]
        return save_workbook(tmp_path / name, {"Items": items, "Holdings": holdings})

    def choose(dialog):
        analyst.choose(dialog.views["items"].roles.column_boxes["mttl"], "Life")
        analyst.choose(dialog.views["items"].roles.unit_boxes["mttl"], "hours")
        analyst.click("Import", dialog)

    def check(dialog):
        assert "Items: no change" in dialog.notes.text()
        assert "‘1 Bn, Truck’: Quantity from 10 to 15" in dialog.views["holdings"].changes.text()
        analyst.click("Import", dialog)

    def give_up(dialog):
        assert "no longer fit: see Items" in dialog.notes.text()
        dialog.reject()

    analyst.window.show_kind("war-reserve")
    with analyst.answering(choose):
        analyst.drop(force("may.xlsx", 10))
    with analyst.answering(force("june.xlsx", 15), check):
        analyst.menu("File", "Refresh")
    with analyst.answering(force("july.xlsx", 15, "Lasts"), give_up):
        analyst.menu("File", "Refresh")
    inputs = analyst.tab.scenario.inputs
    assert (inputs["items"][0]["mttl"], inputs["holdings"][0]["quantity"]) == (100, 15)


def test_a_survey_is_refreshed(analyst, tmp_path):
    rows = ["Timestamp,Risk,Cost", *(f"2024-05-0{day} 09:00,A;B;C,C;A;B" for day in (1, 2, 3))]

    def choose(dialog):
        analyst.choose(dialog.view.questions.boxes["question"], "Cost")
        analyst.click("Replace", dialog)

    def check(dialog):
        assert "3 rows in place of 2, with 1 added" in dialog.view.changes.text()
        analyst.click("Replace", dialog)

    analyst.window.show_kind("judges")
    with analyst.answering(choose):
        analyst.drop(write(tmp_path / "may.csv", "\n".join(rows[:3])))
    with analyst.answering(write(tmp_path / "june.csv", "\n".join(rows)), check):
        analyst.menu("File", "Refresh")
    assert [row["order"] for row in analyst.tab.scenario.inputs["rankings"]] == [[["C"], ["A"], ["B"]]] * 3


def test_the_choices_in_a_saved_sample_still_read_its_file(tmp_path):
    (scenario,) = load_study(SAMPLES / "format-2-sources.carf").scenarios
    choices, path = scenario.sources["observations"].choices, write(tmp_path / "may.csv", MAY)
    assert engine.run("life-fit", data=path, columns=choices.columns, answers=choices.answers).inputs == scenario.inputs


@pytest.mark.parametrize(
    ("kind", "fact", "text"),
    [("life-fit", "time_unit", "Time\n120\n340"), ("poisson-test", "platforms", "Serial,Date\nV1,2024-01-01")],
)
def test_what_a_preset_said_of_its_data_goes_with_them(analyst, tmp_path, kind, fact, text):
    analyst.window.show_kind(kind)
    assert analyst.tab.scenario.inputs[fact]
    with analyst.answering("Replace"):
        analyst.drop(write(tmp_path / "records.csv", text))
    assert fact not in analyst.tab.scenario.inputs


def test_a_unit_that_the_analyst_typed_stays(analyst, tmp_path):
    analyst.window.show_kind("life-fit")
    analyst.type_in(analyst.field("time_unit"), "rounds")
    with analyst.answering("Replace"):
        analyst.drop(write(tmp_path / "lives.csv", "Time\n120\n340"))
    assert analyst.tab.scenario.inputs["time_unit"] == "rounds"


def test_there_is_nothing_to_refresh_before_an_import(analyst):
    with analyst.answering("OK"):
        analyst.menu("File", "Refresh")
    assert "Import one first" in analyst.messages[-1]


def test_the_command_line_has_the_same_preview(tmp_path, capsys):
    run = ["run", "life-fit", "--data", str(write(tmp_path / "may.csv", MAY)), "--preview"]
    run += ["--column", "time=Ran for", "--column", "failed=End state", "--answer", "keep:Part=Pump"]
    assert main(run) == 2
    printed = capsys.readouterr()
    assert "Line 6, because ‘Part’ is not ‘Pump’: 4 | 1 | Scrapped | Lamp" in printed.out
    assert "means:failed:Scrapped=yes (failed)" in printed.err
    meanings = ["--answer", "means:failed:Scrapped=yes", "--answer", "means:failed:Refitted=no"]
    assert main([*run, *meanings, "--answer", "unit:time=thousand hours"]) == 0
    assert "Lives: 3 rows" in capsys.readouterr().out
