"""Running one analysis, or a whole study, from Python or from the command line."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.catalog import WHAT_IF, analysis_for
from engine.core.analysis import Analysis
from engine.core.errors import InputError
from engine.core.inputs import Inputs, MeasuredInputs
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.core.report import Report
from engine.core.validation import validate
from engine.core.wording import listed, quoted
from engine.study.evaluator import evaluate_in_turn
from engine.study.format import load_study
from engine.study.graph import LinkGraph
from engine.study.model import Study
from engine.tables.options import ReadOptions

if TYPE_CHECKING:  # The readers of tables are imported only to read one, so that the window appears sooner.
    from engine.tables.loading import LoadedData

File = str | PathLike[str]
Data = File | Sequence[File] | Mapping[str, File]


def run(
    kind: str,
    inputs: Mapping[str, Any] | Inputs | None = None,
    data: Data | None = None,
    columns: Mapping[str, str] | None = None,
    layout: str | None = None,
    *,
    answers: Mapping[str, str] | None = None,
) -> Report:
    """Run the analysis `kind` and return its report, or raise `InputError`.

    `data` is the path of a table that fills the analysis's main list. Where it has several, `data` may be a workbook
    with a sheet for each, a list of files, or a mapping from table to file. `columns` maps a field to its header
    where the headers do not say, `layout` names the table's arrangement, and `answers` settles whatever
    else the file leaves open, such as `{"decimal": "comma"}`. It also takes the header's lines, a range, units, the
    meaning of a value and the rows to keep: see docs/scripting.md.
    """
    if kind == WHAT_IF.kind:
        raise InputError("A what-if reruns another scenario, so it runs only within a study: use run_study.")
    analysis = analysis_for(kind)
    given = inputs.model_dump(mode="json", exclude_unset=True) if isinstance(inputs, Inputs) else inputs
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"The inputs must be field names with their values, not {quoted(given)}.")
    given = dict(given or {})
    if isinstance(inputs, MeasuredInputs):
        given = analysis.with_measures(given, inputs.measures)
    if data is None:
        if columns or layout or answers:
            raise InputError("Columns, a layout and answers describe a data file, but none was given.")
        return analysis.run(given)

    with _collector_paused():
        loaded = load(analysis, given, data, ReadOptions(columns or {}, layout, _as_text(answers or {})))
        measures = _measures_in(analysis, given).updated(loaded.measures)
        raw = analysis.with_measures({**loaded.defaults, **given, **loaded.inputs}, measures)
        try:
            report = analysis.run(raw)
        except InputError as error:
            raise loaded.with_line_numbers(error) from None
    return replace(report, warnings=[*report.warnings, *loaded.notes])


def run_study(path: File) -> dict[str, Report]:
    """Run every scenario of a saved study, through its links, and return each one's report by its id.

    Raises `InputError`, which names the scenario at fault.
    """
    return reports_of(load_study(Path(path)))


def reports_of(study: Study) -> dict[str, Report]:
    """A scenario at fault is found before any that depends on it, and so is the one that the error names."""
    by_id = {scenario.id: scenario for scenario in study.scenarios}
    reports = {}
    for key, result in evaluate_in_turn(study, [by_id[key] for key in LinkGraph(study.scenarios).order]):
        if isinstance(result, InputError):
            name = f"“{by_id[key].name}”" + ("" if by_id[key].name == key else f" ({key})")
            raise InputError(f"Scenario {name}: {result}", result.problems)
        reports[key] = result
    return {key: reports[key] for key in by_id}


def _as_text(answers: Mapping[str, object]) -> dict[str, str]:
    """A script may well give the header's line as a number."""
    return {key: str(answer) for key, answer in answers.items()}


def _measures_in(analysis: Analysis, given: Raw) -> Measures:
    if not analysis.is_measured:
        return UNSTATED
    return validate(MeasuredInputs, {"measures": given.get("measures", UNSTATED)}).measures


def _files_in(data: Data) -> list[tuple[Path, str]]:
    """Each file, with the table that it is for or nothing."""
    if isinstance(data, Mapping):
        return [(Path(file), table) for table, file in data.items()]
    return [(Path(file), "") for file in ([data] if isinstance(data, (str, PathLike)) else data)]


def load(analysis: Analysis, given: Raw, data: Data, options: ReadOptions) -> "LoadedData":
    """What the data files add to the `given` inputs. Raises InputError."""
    from engine.tables.book_loading import load_book
    from engine.tables.loading import load_data

    tables, files, measures = analysis.file_tables, _files_in(data), _measures_in(analysis, given)
    if not files:
        raise InputError("The data name no file.")
    if unknown := [table for _, table in files if table and table not in tables]:
        known = f"The tables that a file can fill are {listed(tables)}." if tables else "This analysis reads no file."
        raise InputError(f"There is no table {quoted(unknown[0])}. {known}")
    if sheets := analysis.sheets(measures):
        return load_book(sheets, files, options, given)
    if len(files) > 1:
        raise InputError(f"This analysis reads one data file, not {len(files)}.")
    return load_data(analysis, files[0][0], options, given, measures)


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
