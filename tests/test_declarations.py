"""What every analysis must declare about its inputs, for its form and for the manual's reference."""

import pytest
from PySide6.QtWidgets import QLabel

from engine.catalog import CATALOG, WHAT_IF, analysis_for
from engine.core.inputs import fields_of
from tests.helpers import fields_at_every_depth

KINDS = [entry.kind for entry in (*CATALOG, WHAT_IF)]


def headings_on_show(form):
    headings = [each for each in form.findChildren(QLabel) if each.property("role") == "group" and each.isVisible()]
    return [each.text() for each in sorted(headings, key=QLabel.y)]


@pytest.mark.parametrize("kind", KINDS)
def test_every_input_has_help(kind):
    fields = fields_at_every_depth(analysis_for(kind).inputs)
    assert [spec.name for spec in fields if not spec.about.help] == []


@pytest.mark.parametrize("kind", [kind for kind in KINDS if analysis_for(kind).inputs.form_groups])
def test_a_grouped_form_puts_every_field_under_one_heading(kind):
    model = analysis_for(kind).inputs
    grouped = [name for names in model.form_groups.values() for name in names]
    assert sorted(grouped) == sorted(fields_of(model))


def test_the_form_of_a_battle_parts_the_forces_the_search_and_the_map(analyst):
    analyst.window.show_kind("lanchester")
    analyst.settle()
    assert headings_on_show(analyst.tab.form) == ["The battle", "What it would take", "Chance", "The outcome map"]
