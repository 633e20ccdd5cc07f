"""Every family looks the same inside, so that a newcomer who knows one knows all."""

import ast
from collections import Counter
from pathlib import Path

import pytest

from engine.catalog import CATALOG, families, slug

ROOT = Path(__file__).parent.parent
SHARED = {"__init__", "models", "fields", "wording", "files"}


def parts_of(package):
    folder = ROOT.joinpath(*package.split("."))
    return {path.stem for path in folder.iterdir() if path.suffix == ".py" or (path / "__init__.py").exists()}


@pytest.mark.parametrize("entry", CATALOG, ids=lambda entry: entry.kind)
def test_an_analysis_is_a_folder_of_four_parts(entry):
    assert parts_of(entry.module) == {"__init__", "inputs", "solve", "report", "presets"}


@pytest.mark.parametrize("family", families())
def test_a_family_holds_its_models_its_analyses_and_only_what_they_share(family):
    analyses = {entry.module.rpartition(".")[2] for entry in CATALOG if entry.family == family}
    assert {"models", *analyses} <= parts_of(f"engine.{slug(family)}") <= SHARED | analyses


def test_no_two_classes_share_a_name():
    sources = (path.read_text("utf-8") for package in ("engine", "carfgui") for path in (ROOT / package).rglob("*.py"))
    names = Counter(node.name for source in sources for node in ast.parse(source).body if type(node) is ast.ClassDef)
    assert [name for name, count in names.items() if count > 1] == []
