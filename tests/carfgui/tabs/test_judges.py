"""Entering a panel in the real window."""

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from engine.judges.files.orders import written
from engine.study.format import load_study, save_study
from tests.analyst import CONTROL

Key = Qt.Key
LEFT_BUTTON = Qt.MouseButton.LeftButton


@pytest.fixture
def page(analyst):
    """The Judges page of a new panel with four items."""
    analyst.window.show_kind("judges")
    items = analyst.field("items")
    analyst.click("Start a new panel")
    analyst.paste(items, "10\tRadios\n30\tTrucks\n40\tTanks\n41\tAmphibians")
    page = analyst.field("rankings")
    analyst.settle()
    return page


def lists(analyst):
    return [written(each.get("order", [])) for each in analyst.inputs.get("rankings", [])]


def type_lists(analyst, page, *texts):
    analyst.focus(page.quick)
    for text in texts:
        QTest.keyClicks(page.quick.box, text)
        analyst.press(Key.Key_Return)


def point_on(cards, code, depth=0.5):
    box = cards.visualRect(cards.model().index([card.code for card in cards.cards].index(code), 0))
    return QPoint(box.center().x(), box.top() + int(depth * box.height()))


def drag(source, code, target, onto=None, depth=0.5):
    """To a height on a card, or to the empty space below the cards."""
    there = point_on(target, onto, depth) if onto else target.viewport().rect().center()
    end = source.viewport().mapFromGlobal(target.viewport().mapToGlobal(there))
    QTest.mousePress(source.viewport(), LEFT_BUTTON, pos=point_on(source, code))
    QTest.mouseMove(source.viewport(), end)
    QTest.mouseRelease(source.viewport(), LEFT_BUTTON, pos=end)


def test_rankings_by_mouse_and_keyboard_give_the_scale(analyst, page, tmp_path):
    pool, ranked = page.board.pool, page.board.ranked
    drag(pool, "30", ranked)
    drag(pool, "40", ranked, "30", depth=0.1)
    drag(pool, "10", ranked, "30")
    drag(pool, "41", ranked, "10", depth=0.9)
    assert lists(analyst) == ["40 30=10 41"]
    drag(ranked, "41", pool)

    analyst.click("Add judge")
    analyst.focus(pool)
    for key in (Key.Key_Home, Key.Key_Return, Key.Key_Equal, Key.Key_Return, Key.Key_Return):
        analyst.press(key)
    assert lists(analyst)[1] == "10=30 40 41"
    analyst.press(Key.Key_Tab)
    analyst.press(Key.Key_Delete)
    analyst.press(Key.Key_Up, CONTROL)

    analyst.click("Add judge")
    type_lists(analyst, page, "40 10=30", "30=10 40")
    assert lists(analyst) == ["40 30=10", "40 10=30", "40 10=30", "30=10 40"]

    # Three judges in four put tanks above each of the others, and z(0.75) = 0.67449.
    scores = {row["item"]: row["score"] for row in analyst.report["tables"]["scale"]}
    assert scores == pytest.approx({"40": 0.44966, "10": -0.22483, "30": -0.22483, "41": None}, abs=1e-5)
    save_study(analyst.study, tmp_path / "panel.carf")
    assert load_study(tmp_path / "panel.carf").of_kind("judges")[0].inputs == analyst.inputs


@pytest.mark.parametrize(("text", "said"), [("40 10 40", "Tanks’ is listed twice"), ("40 77", "‘77’ is not among")])
def test_a_wrong_code_is_pointed_out_at_once_and_kept(analyst, page, text, said):
    analyst.focus(page.quick)
    QTest.keyClicks(page.quick.box, text)
    assert said in page.quick.message.text()
    analyst.press(Key.Key_Return)
    assert (page.judge, page.quick.box.selectedText(), lists(analyst)) == (0, text[-2:], [text])
    type_lists(analyst, page, "30")
    assert (page.judge, lists(analyst)) == (1, [text[:-2] + "30"])


def test_tab_completes_a_name_and_a_half_typed_code_is_no_fault(analyst, page):
    analyst.focus(page.quick)
    QTest.keyClicks(page.quick.box, "tan\t4")
    assert (page.quick.box.text(), page.quick.message.text()) == ("40 4", "Tab: 41  Amphibians")
    assert lists(analyst) == ["40"]


def test_reversing_and_removing_are_undone(analyst, page):
    type_lists(analyst, page, "40 30=10 41", "10 30")
    page.list.setCurrentIndex(page.list.judges.index(0, 0))
    analyst.click("Reverse")
    assert page.quick.box.text() == "41 30=10 40"
    analyst.click("Remove", page)
    assert analyst.inputs["rankings"] == [{"judge": "Judge 2", "order": [["10"], ["30"]]}]
    analyst.menu("Edit", "Undo")
    analyst.menu("Edit", "Undo")
    assert lists(analyst) == ["40 30=10 41", "10 30"]
    assert page.list.judges.index(1, 1).data() == "2/4"


def test_a_new_code_follows_its_item_into_the_rankings(analyst, page):
    type_lists(analyst, page, "40 30=10")
    analyst.set_cell(analyst.field("items"), 0, "item", "R1")
    assert lists(analyst) == ["40 30=R1"]


def test_every_pair_is_asked_once(analyst, page):
    analyst.choose(page.mode, "Pair by pair")
    analyst.focus(page.pairs)
    analyst.press(Key.Key_Left)
    analyst.press(Key.Key_Backspace)
    while pair := page.pairs.pair:
        analyst.press(
            Key.Key_Down if set(pair) == {"10", "41"} else Key.Key_Left if pair[0] > pair[1] else Key.Key_Right
        )
    assert (len(analyst.inputs["comparisons"]), page.pairs.progress.text()) == (6, "6 of 6 pairs")
    tables = analyst.report["tables"]
    assert [row["item"] for row in tables["scale"]] == ["41", "40", "30", "10"]
    assert [(row["pairs"], row["circular_triads"]) for row in tables["judges"]] == [(5, 0)]


def test_judges_take_turns_without_seeing_one_another(analyst):
    analyst.window.show_kind("judges")
    starts = []

    def take_turns(view):
        assert view.isFullScreen()
        for name in ("Ann", "Bo"):
            assert not view.entry.ranked.cards
            starts.append([card.code for card in view.entry.pool.cards])
            QTest.keyClicks(view.name, name)
            drag(view.entry.pool, starts[-1][0], view.entry.ranked)
            QTest.keyClick(view, Key.Key_Escape)
            analyst.click("Done", view)
        analyst.click("Leave", view)

    with analyst.answering(take_turns):
        analyst.click("Judge's view")
    assert starts[0] != starts[1] != sorted(starts[1]) == sorted(starts[0])
    assert analyst.inputs["rankings"][23:] == [
        {"judge": name, "order": [[start[0]]]} for name, start in zip(("Ann", "Bo"), starts, strict=True)
    ]


def more(page, text):
    next(each for each in page.actions() if each.text().startswith(text)).trigger()


def test_blank_forms_go_out_and_many_come_back(analyst, page, tmp_path):
    for entry, name in (("Blank workbook", "blank.xlsx"), ("Blank form", "blank.pdf")):
        with analyst.answering(tmp_path / name):
            more(page, entry)
    assert b"/Font" in (tmp_path / "blank.pdf").read_bytes()
    for file, signature, ranks in (("a", "Ann", [2, 2, 1, None]), ("Bo", None, [1, 2, 3, 4]), ("c", "Ann", [2, 1])):
        book = openpyxl.load_workbook(tmp_path / "blank.xlsx")
        book.active["B4"] = signature
        for row, rank in enumerate(ranks, start=7):
            book.active.cell(row, 3, rank)
        book.save(tmp_path / f"{file}.xlsx")

    def accept(dialog):
        assert "blank.xlsx: No judge has ranked anything" in dialog.view.obstacles.text()
        assert not dialog.view.notes.toPlainText()
        analyst.click("Import", dialog)

    with analyst.answering(accept):
        analyst.tab.import_tables([tmp_path / f"{file}.xlsx" for file in ("a", "Bo", "blank", "c")])
    assert (page.roster.judges, lists(analyst)) == (["Ann", "Bo", "Ann (2)"], ["40 10=30", "10 30 40 41", "30 10"])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_exported_rankings_import_again(analyst, tmp_path, suffix):
    analyst.window.show_kind("judges")
    before, page = analyst.inputs, analyst.field("rankings")
    with analyst.answering(tmp_path / f"rankings{suffix}"):
        more(page, "Export")
    more(page, "Remove all")
    with analyst.answering("Import"):
        analyst.tab.import_tables([tmp_path / f"rankings{suffix}"])
    assert analyst.inputs == before


def test_an_unclear_layout_waits_for_an_answer(analyst, tmp_path):
    analyst.window.show_kind("judges")
    (tmp_path / "unclear.csv").write_text("Judge,1,2,3\nAnn,2,3,1\nBo,1,2,3\n")

    def settle(dialog):
        assert not dialog.replace_button.isEnabled()
        analyst.choose(dialog.view.questions.boxes["layout"], "Judges down")
        analyst.click("Replace", dialog)

    with analyst.answering(settle):
        analyst.tab.import_tables([tmp_path / "unclear.csv"])
    assert lists(analyst) == ["3 1 2", "1 2 3"]
    assert analyst.report["values"]["items"] == 3


def test_anchors_and_exclusions_are_picked_from_the_items(analyst):
    analyst.window.show_kind("judges")
    anchors = analyst.field("anchors")
    analyst.choose(anchors.items[0], "Generators")
    analyst.type_in(anchors.values[0], "0.01")
    analyst.focus(analyst.field("exclude"))
    QApplication.focusWidget().setCurrentRow(0)
    analyst.press(Key.Key_Space)
    values = {row["name"]: row["value"] for row in analyst.report["tables"]["scale"]}
    assert (values["Generators"], "Radios" in values) == (0.01, False)
