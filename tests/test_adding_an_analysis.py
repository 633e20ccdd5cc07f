"""Follows the manual's page "Adding an analysis", and gives its example the tests that every analysis gets."""

import inspect
import re
import sys
from types import ModuleType

import pytest

import engine
from carfgui.bundled import DOCS
from engine import catalog
from engine.core.inputs import fields_of
from tests import test_every_analysis

PAGE = (DOCS / "adding-an-analysis.md").read_text("utf-8")
MODULE, CATALOG_LINE, MANUAL_SECTION, OWN_TESTS = re.findall(r"```\w+\n(.*?)```", PAGE, re.DOTALL)


def module_from(name, source):
    module = ModuleType(name)
    exec(source, vars(module))
    return module


def checks_in(module):
    return [pytest.param(check, id=name) for name, check in vars(module).items() if name.startswith("test_")]


@pytest.fixture(autouse=True)
def kind(monkeypatch):
    (entry,) = eval(CATALOG_LINE, vars(catalog))
    monkeypatch.setitem(sys.modules, entry.module, module_from(entry.module, MODULE))
    listed = catalog.CATALOG
    for name, module in list(sys.modules.items()):
        if name.startswith(("engine", "carfgui")) and getattr(module, "CATALOG", None) is listed:
            monkeypatch.setattr(module, "CATALOG", (*listed, entry))
    return entry.kind


@pytest.mark.parametrize("check", [*checks_in(module_from("own", OWN_TESTS)), *checks_in(test_every_analysis)])
def test_the_example_passes(check, request):
    check(**{name: request.getfixturevalue(name) for name in inspect.signature(check).parameters})


def test_its_section_of_the_manual_is_complete(kind):
    analysis = catalog.analysis_for(kind)
    report = engine.run(kind, analysis.example.inputs).to_dict()
    assert {*fields_of(analysis.inputs), *report["values"], *report["tables"]} <= set(
        re.findall(r"\w+", MANUAL_SECTION)
    )
