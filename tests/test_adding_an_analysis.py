"""Follows the manual's page "Adding an analysis", and gives its example the tests that every analysis gets."""

import inspect
import re
import sys
from types import ModuleType

import pytest

from carfgui.bundled import DOCS
from engine import catalog
from tests import test_every_analysis
from tests.helpers import fields_at_every_depth
from tests.manual import reference
from tests.manual.sections import PARTS, bold_labels, parts_of, texts_in

PAGE = (DOCS / "adding-an-analysis.md").read_text("utf-8")
FILES = dict(re.findall(r"`(engine/\S+)\.py`:\n\n```python\n(.*?)```", PAGE, re.DOTALL))
CATALOG_LINE, MANUAL_SECTION, OWN_TESTS = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)[len(FILES) :]


def module_from(name, source):
    module = ModuleType(name)
    exec(source, vars(module))
    return module


def checks_in(module):
    return [pytest.param(check, id=name) for name, check in vars(module).items() if name.startswith("test_")]


@pytest.fixture(autouse=True)
def kind(monkeypatch):
    (entry,) = eval(CATALOG_LINE, vars(catalog))
    for path, source in FILES.items():
        name = path.removesuffix("/__init__").replace("/", ".")
        monkeypatch.setitem(sys.modules, name, module_from(name, source))
    listed = catalog.CATALOG
    for name, module in list(sys.modules.items()):
        if name.startswith(("engine", "carfgui")) and getattr(module, "CATALOG", None) is listed:
            monkeypatch.setattr(module, "CATALOG", (*listed, entry))
    return entry.kind


@pytest.mark.parametrize("check", [*checks_in(module_from("own", OWN_TESTS)), *checks_in(test_every_analysis)])
def test_the_example_passes(check, request):
    check(**{name: request.getfixturevalue(name) for name in inspect.signature(check).parameters})


def test_its_section_of_the_manual_is_complete(kind):
    assert parts_of(catalog.entry_for(kind).question, MANUAL_SECTION) == PARTS
    assert bold_labels(MANUAL_SECTION) <= texts_in(FILES.values())


def test_it_has_all_that_the_reference_needs(kind):
    assert all(spec.about.help for spec in fields_at_every_depth(catalog.analysis_for(kind).inputs))
    section = reference.section(catalog.entry_for(kind))
    assert [name for name in ("loads", "trucks", "sizes", "chances") if f"`{name}`" not in section] == []
