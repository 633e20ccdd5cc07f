"""Shorthand that many tests share."""

from importlib import import_module
from pathlib import Path

import openpyxl
import pytest

import engine
from engine.core.inputs import fields_of

SAMPLES = Path(__file__).parent / "samples"
AWKWARD = [None, "", "text", 0, -1, 1, 2, 0.5, 1e-5, 0.001, 1e-300, 1e300, 10**30, float("nan"), True, [], {}]


def values(kind, inputs, **options):
    return engine.run(kind, inputs, **options).to_dict()["values"]


def table(key, kind, inputs, **options):
    return engine.run(kind, inputs, **options).to_dict()["tables"][key]


def refusal(kind, inputs, **options):
    """The message with which the inputs are refused."""
    with pytest.raises(engine.InputError) as caught:
        engine.run(kind, inputs, **options)
    return str(caught.value)


def fields_at_every_depth(model):
    """A model's fields, and those of its sections and rows."""
    for spec in fields_of(model).values():
        yield spec
        if spec.model:
            yield from fields_at_every_depth(spec.model)


def declared_in(folder, kind):
    """Every object of this class in the modules of a folder of the tests."""
    package = ".".join(folder.relative_to(SAMPLES.parents[1]).parts)
    modules = [import_module(f"{package}.{path.stem}") for path in sorted(folder.glob("*.py"))]
    return [each for module in modules for each in vars(module).values() if isinstance(each, kind)]


def save_workbook(path, sheets):
    """`sheets` holds the rows of each, by its name."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def phase(law="exponential", mttl=None, shape=None, from_day=0, **terms):
    given = {"from_day": from_day, "law": law, "mttl": mttl, "shape": shape, **terms}
    return {name: value for name, value in given.items() if value is not None}


def force(*groups, **inputs):
    """The inputs of `carf` from (share, phases) pairs."""
    return {"groups": [{"share": share, "phases": phases} for share, phases in groups], **inputs}


def paths_in(tree):
    steps = tree if isinstance(tree, dict) else range(min(len(tree), 3)) if isinstance(tree, list) else ()
    return [(step, *rest) for step in steps for rest in [(), *paths_in(tree[step])]]
