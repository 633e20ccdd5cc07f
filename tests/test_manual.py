import doctest
import re
import shutil

import pytest

from carfgui.bundled import DOCS
from carfgui.cli import main
from engine.catalog import analysis_for, slug
from tests.helpers import SAMPLES, fields_at_every_depth
from tests.manual import reference
from tests.manual.notes import NOTES
from tests.manual.report_rows import tables_of
from tests.manual.sections import PARTS, anchor, bold_labels, parts_of, texts_in

PAGES = sorted(DOCS.glob("*.md"))
GUIDES = sorted({f"{slug(entry.family)}.md" for entry in reference.ENTRIES})
for_every_question = pytest.mark.parametrize("entry", reference.ENTRIES, ids=lambda entry: entry.kind)


def guide_to(entry):
    return (DOCS / f"{slug(entry.family)}.md").read_text("utf-8")


@pytest.fixture(scope="module")
def labels():
    paths = (path for package in ("engine", "carfgui") for path in (DOCS.parent / package).rglob("*.py"))
    return texts_in(path.read_text("utf-8") for path in paths)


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


def test_every_link_leads_to_a_page_and_to_a_heading_in_it():
    broken = []
    for page in [*PAGES, DOCS.parent / "README.md"]:
        for name, fragment in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / (name or page.name)
            if not target.exists() or (fragment and fragment not in anchors_in(target)):
                broken.append(f"{page.name}: {name}#{fragment}")
    assert broken == []


def anchors_in(page):
    return [anchor(heading) for heading in re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)]


@for_every_question
def test_a_question_has_its_section_with_the_usual_parts(entry):
    assert parts_of(entry.question, guide_to(entry)) == PARTS


@pytest.mark.parametrize("guide", GUIDES)
def test_what_a_guide_puts_in_bold_is_a_label_in_the_program(guide, labels):
    assert sorted(bold_labels((DOCS / guide).read_text("utf-8")) - labels) == []


@for_every_question
def test_a_guide_leaves_the_names_for_scripts_to_the_reference(entry):
    analysis = analysis_for(entry.kind)
    names = {entry.kind, *analysis.result.outputs(), *(spec.name for spec in fields_at_every_depth(analysis.inputs))}
    assert names & set(re.findall(r"`([^`]+)`", guide_to(entry))) == set()


def test_the_reference_is_current():
    assert reference.PAGE.read_text("utf-8") == reference.page(), "Run: python -m tests.manual.reference"


@for_every_question
def test_some_sample_shows_every_column(entry):
    columns = [(key, *column) for key, (_, labels) in tables_of(entry.kind).items() for column in labels.items()]
    assert [(key, name) for key, name, label in columns if not label] == []


def test_every_note_in_the_reference_is_on_a_table_that_exists():
    assert [(kind, key) for kind, key in NOTES if key not in tables_of(kind)] == []
