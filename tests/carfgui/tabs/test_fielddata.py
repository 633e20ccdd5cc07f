import math
from dataclasses import replace

import pytest


def import_file(analyst, path, respond="Replace"):
    with analyst.answering(path, respond):
        analyst.menu("File", "Import")


def test_a_file_finds_its_own_table_and_unit_in_one_step_of_undo(analyst, tmp_path):
    path = tmp_path / "times.csv"
    path.write_text("aircraft,interval_hours\n" + "".join(f"7907,{10 + n * n % 47}\n" for n in range(30)))
    analyst.window.show_kind("poisson-test")
    before = analyst.settle().inputs
    import_file(analyst, path, "Import")
    assert (analyst.inputs["basis"], analyst.inputs["usage_unit"]) == ("gaps", "hours")
    assert analyst.report["values"]["failures"] == 30
    assert analyst.field("gaps").isVisible()
    analyst.menu("Edit", "Undo")
    assert analyst.inputs == before


def test_the_notes_name_the_files_and_no_longer_call_the_data_invented(analyst, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.csv").write_text("Before,After\n1,2\n3,5\n")
    analyst.window.show_kind("paired-test")
    import_file(analyst, tmp_path / "a.csv")
    assert (analyst.tab.scenario.name, analyst.tab.scenario.notes) == ("Imported data", "Imported from a.csv.")
    analyst.window.document.put(replace(analyst.tab.scenario, notes="Mine.\nImported from a.csv."), "annotate")
    import_file(analyst, tmp_path / "b.csv")
    import_file(analyst, tmp_path / "c.csv", "Add")
    assert analyst.tab.scenario.notes == "Mine.\nImported from b.csv.\nImported from c.csv."


def test_the_preview_shows_how_failed_was_read_and_can_turn_it_round(analyst, tmp_path):
    def turn_round(dialog):
        assert "‘1’ means still running (3 rows)" in dialog.view.notes.toPlainText()
        analyst.choose(dialog.view.questions.boxes["failed"], "‘1’ means failed")
        assert "‘1’ means failed (3 rows)" in dialog.view.notes.toPlainText()
        analyst.click("Replace", dialog)

    path = tmp_path / "lives.csv"
    path.write_text("Miles,Censored\n10,1\n25,1\n30,0\n42,1\n")
    analyst.window.show_kind("life-fit")
    import_file(analyst, path, turn_round)
    assert (analyst.report["values"]["failures"], analyst.inputs["time_unit"]) == (3, "miles")


def test_a_typed_f_means_failed(analyst):
    analyst.window.show_kind("life-fit")
    table = analyst.field("observations")
    analyst.select_cell(table, 0, "failed")
    analyst.paste(table, "S\nF")
    assert [row["failed"] for row in analyst.inputs["observations"][:2]] == [False, True]


def test_a_fitted_law_goes_to_the_carf_tab_once_the_daily_use_is_given(analyst):
    def answer(dialog):
        analyst.type_in(dialog.form.editor("use"), "40")
        analyst.click("Send", dialog)

    analyst.window.show_kind("life-fit")
    mean = analyst.report["tables"]["fits"][3]["mttl"]
    with analyst.answering(answer):
        analyst.menu("Edit", "Send to", "CARF, as a life law", "Exponential", "A new scenario")
    assert analyst.report["values"]["carf_percent"] == pytest.approx(-100 * math.expm1(-30 * 40 / mean), rel=1e-4)
