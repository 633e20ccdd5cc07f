import doctest
import re
import shutil

import pytest
from PySide6.QtCore import QPoint, QUrl

import engine
from carfgui.bundled import DOCS
from carfgui.cli import main
from engine.catalog import analysis_for, entry_for, slug
from engine.core.inputs import fields_of
from engine.transfers.routes import ROUTES
from tests.helpers import SAMPLES, undocumented

PAGES = sorted(DOCS.glob("*.md"))


def test_the_python_examples_run():
    outcome = doctest.testfile(str(DOCS / "scripting.md"), module_relative=False, encoding="utf-8")
    assert outcome.attempted
    assert not outcome.failed


def test_the_commands_run(application, tmp_path, monkeypatch):
    commands = re.search(r"```console\n(.*?)```", (DOCS / "scripting.md").read_text("utf-8"), re.S)[1]
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLES / "equipment_list.csv", tmp_path)
    assert [main(line.split()[1:]) for line in commands.splitlines()] == [0] * commands.count("\n")
    assert all((tmp_path / name).stat().st_size for name in re.findall(r"--export (\S+)", commands))


def test_every_page_is_in_the_contents():
    for contents in (DOCS / "README.md", DOCS.parent / "README.md"):
        text = contents.read_text("utf-8")
        assert [page.name for page in PAGES if f"{page.name})" not in text] == ["README.md"]


def test_every_link_leads_somewhere():
    for page in [*PAGES, DOCS.parent / "README.md"]:
        links = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
        assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("kind", engine.kinds())
def test_every_input_and_result_is_named_in_its_own_section(kind):
    """Or else in a section that the tab's analyses share, whose heading names no kind."""
    page = (DOCS / f"{slug(entry_for(kind).family)}.md").read_text("utf-8")
    kinds_and_texts = [(re.match(r"(?:.*\(`(.*)`\))?", text)[1], text) for text in page.split("\n## ")]
    assert [each for each, _ in kinds_and_texts].count(kind) == 1
    assert undocumented(kind, "".join(text for each, text in kinds_and_texts if each in (kind, None))) == set()


def test_every_route_and_every_name_of_a_what_if_is_in_the_manual():
    assert [name for name in ROUTES if f"`{name}`" not in (DOCS / "links.md").read_text("utf-8")] == []
    what_if, page = analysis_for("what-if"), (DOCS / "whatif.md").read_text("utf-8")
    fields = fields_of(what_if.inputs)
    assert [
        name for name in (*fields, *fields["vary"].children, *what_if.result.outputs()) if f"`{name}`" not in page
    ] == []


def test_a_name_counts_only_where_it_is_written_as_code():
    missing = undocumented("carf", "Give the days, a `quantity` and each `share`.")
    assert missing & {"days", "quantity", "share"} == {"days"}


def test_f1_opens_the_tabs_page(analyst):
    analyst.menu("Help", "Help on this tab")
    assert "combat active replacement factor" in analyst.window.manual.browser.toPlainText()


def test_a_link_to_a_heading_goes_there(analyst):
    browser = analyst.window.manual.browser
    analyst.window.manual.show_page("fielddata.md")
    browser.setSource(QUrl("links.md#send-to"))
    assert browser.cursorForPosition(QPoint(30, 10)).block().text() == "Send to"
