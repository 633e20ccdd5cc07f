"""Running one analysis from Python or from the command line."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from engine.catalog import analysis_for
from engine.core.errors import InputError
from engine.core.inputs import Inputs
from engine.core.report import Report
from engine.core.wording import quoted
from engine.tables.loading import load_data
from engine.tables.options import ReadOptions


def run(
    kind: str,
    inputs: Mapping[str, Any] | Inputs | None = None,
    data: str | PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    layout: str | None = None,
    *,
    answers: Mapping[str, str] | None = None,
) -> Report:
    """Run the analysis `kind` and return its report, or raise `InputError`.

    `data` is the path of a table that fills the analysis's main list. `columns` maps a field to its header
    where the headers do not say, `layout` names the table's arrangement, and `answers` settles whatever
    else the file leaves open, such as `{"decimal": "comma"}`.
    """
    analysis = analysis_for(kind)
    given = inputs.model_dump(mode="json", exclude_unset=True) if isinstance(inputs, Inputs) else inputs
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"The inputs must be field names with their values, not {quoted(given)}.")
    if data is None:
        if columns or layout or answers:
            raise InputError("Columns, a layout and answers describe a data file, but none was given.")
        return analysis.run(given or {})

    with _collector_paused():
        loaded = load_data(analysis, Path(data), ReadOptions(columns or {}, layout, answers or {}))
        try:
            report = analysis.run({**loaded.defaults, **(given or {}), **loaded.inputs})
        except InputError as error:
            raise loaded.with_line_numbers(error) from None
    return replace(report, warnings=[*report.warnings, *loaded.notes])


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A long table makes many objects and no cycles. Searching them again and again doubles the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
