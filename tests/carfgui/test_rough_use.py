"""The whole window in a hurry, without a mouse, in another locale, and on odd files."""

import json
import random

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSlider,
    QTabBar,
)

import engine
from carfgui.forms.single import TextEditor
from engine.catalog import analysis_for
from engine.core.raw import with_value
from engine.study.format import load_study
from tests.helpers import AWKWARD, paths_in

every_kind = pytest.mark.parametrize("kind", engine.kinds())


def test_500_rapid_edits_and_tab_changes_lose_nothing(analyst):
    draw, window, before = random.Random(1), analyst.window, analyst.study
    for _ in range(500):
        if draw.random() < 0.2:
            window.show_kind(draw.choice(engine.kinds()))
        fields = [each for each in analyst.tab.form.findChildren(TextEditor) if each.isVisible()]
        if fields:
            analyst.type_in(draw.choice(fields), draw.choice(["3", "12", "0.5", "x"]))
    after, history = analyst.settle().study, window.document.history
    assert history.count() > 100
    history.setIndex(0)
    assert analyst.study == before
    history.setIndex(history.count())
    assert analyst.settle().study == after
    for scenario in after.scenarios:
        window.show_scenario(scenario.id)
        if analyst.settle().results.is_current:
            inputs = analysis_for(scenario.kind).with_measures(scenario.inputs, after.measures)
            assert analyst.report == engine.run(scenario.kind, inputs).to_dict()


@every_kind
def test_the_tab_key_reaches_every_control_and_comes_round(kind, analyst):
    analyst.window.show_kind(kind)
    analyst.settle().focus(analyst.window.tabs)
    start, reached = QApplication.focusWidget(), set()
    for _ in range(300):
        analyst.press(Qt.Key.Key_Tab)
        reached.add(QApplication.focusWidget())
        if QApplication.focusWidget() is start:
            break
    assert start in reached
    sorts = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit, QSlider, QTabBar)
    controls = [each for sort in sorts for each in analyst.tab.findChildren(sort)]
    parts = (QHeaderView, QTabBar, QAbstractItemView)
    usable = [each for each in controls if each.isVisible() and each.isEnabled() and not isinstance(each, QHeaderView)]
    assert [each for each in usable if each not in reached and not isinstance(each.parent(), parts)] == []


def test_a_decimal_comma_locale_changes_no_number(new_analyst):
    usual = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    try:
        analyst = new_analyst().start()
        for text in ("2.1", "2,1"):
            analyst.type_in(analyst.field("days"), text)
            analyst.set_cell(analyst.field("groups", 0, "phases"), 0, "mttl", text)
            assert analyst.inputs["days"] == analyst.inputs["groups"][0]["phases"][0]["mttl"] == 2.1
            assert analyst.report["values"]["carf_percent"] == pytest.approx(63.212, abs=1e-3)
    finally:
        QLocale.setDefault(usual)


@every_kind
def test_whatever_a_study_file_can_hold_is_shown_without_a_fault(kind, analyst, tmp_path):
    draw, path, opened = random.Random(kind), tmp_path / "study.carf", 0
    for _ in range(25):
        inputs = draw.choice(analysis_for(kind).presets).inputs
        inputs = with_value(inputs, draw.choice(paths_in(inputs)), draw.choice([*AWKWARD, [[None]], [{}], {"a": 1}]))
        scenario = {"id": "odd", "kind": kind, "name": "Odd", "inputs": inputs}
        path.write_text(json.dumps({"format": "carf-study", "version": 1, "scenarios": [scenario]}))
        try:
            study = load_study(path)
        except engine.InputError:
            continue
        analyst.window.document.reset(study, None)
        analyst.window.show_kind(kind)
        results = analyst.settle().results
        assert not analyst.window.grab().isNull()
        assert results.is_current or results.notice.text().startswith(("No results until", "This is a search"))
        opened += 1
    assert opened
