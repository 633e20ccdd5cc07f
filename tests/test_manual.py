import doctest
import re

import pytest

import engine
from carfgui.bundled import DOCS
from engine.catalog import analysis_for, entry_for, slug
from engine.core.inputs import fields_of

PAGES = sorted(DOCS.glob("*.md"))


def test_the_python_examples_run():
    outcome = doctest.testfile(str(DOCS / "scripting.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_every_link_leads_somewhere():
    for page in [*PAGES, DOCS.parent / "README.md"]:
        links = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
        assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("kind", engine.kinds())
def test_every_input_and_result_is_on_its_tabs_page(kind):
    analysis = analysis_for(kind)
    report = engine.run(kind, analysis.example.inputs).to_dict()
    page = (DOCS / f"{slug(entry_for(kind).family)}.md").read_text("utf-8")
    assert {*fields_of(analysis.inputs), *report["values"], *report["tables"]} - set(re.findall(r"\w+", page)) == set()


def test_f1_opens_the_tabs_page(analyst):
    analyst.menu("Help", "Help on this tab")
    assert "combat active replacement factor" in analyst.window.manual.browser.toPlainText()
