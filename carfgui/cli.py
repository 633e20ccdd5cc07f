"""The `carf` command."""

import argparse
import json
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import engine
from carfgui.briefing.contents import gather
from carfgui.briefing.files import (
    BRIEFING_FORMATS,
    FIGURE_FORMATS,
    TABLE_FORMATS,
    check_targets,
    export_briefing,
    export_figure,
    export_tables,
)
from carfgui.briefing.subjects import run_scenarios, template_of
from carfgui.bundled import EXAMPLE_STUDY
from carfgui.console import preview_text, report_text
from carfgui.streams import standard_streams
from engine.api import load, reports_of
from engine.catalog import CATALOG, analysis_for
from engine.core.analysis import Analysis
from engine.core.figure import Figure
from engine.core.input_tables import backing_tables
from engine.core.inputs import fields_of
from engine.core.progress import Progress
from engine.core.report import Report, values_table
from engine.core.table import Table
from engine.core.wording import listed, printable, quoted
from engine.study.atomic import write_atomically, write_failure
from engine.study.format import load_study
from engine.tables.files import read_bytes
from engine.tables.loading import UnsettledError
from engine.tables.options import MEANS, ReadOptions
from engine.version import PROGRAM, VERSION

BAD_INPUT = 2

Keyed = TypeVar("Keyed", Figure, Table)


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        with standard_streams():
            given = _parser().parse_args(arguments)
            given.command(given)
    except engine.InputError as error:
        print(f"carf: {error}", file=sys.stderr)
        return BAD_INPUT
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="carf", description=f"{PROGRAM} without its window.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    commands.add_parser("list", help="list the kinds of analysis").set_defaults(command=_list)

    run = commands.add_parser("run", help="run one analysis", allow_abbrev=False)
    run.set_defaults(command=_run)
    run.add_argument("kind", help="see `carf list`; with no inputs and no data, its worked example is run")
    run.add_argument("--inputs", type=Path, metavar="FILE.json", help="the inputs, as one JSON object")
    run.add_argument(
        "--data",
        action="append",
        default=[],
        metavar="[TABLE=]FILE",
        help="a table that fills the analysis's main list or, where it has several, a workbook or each table's file",
    )
    run.add_argument("--column", action="append", default=[], metavar="FIELD=HEADER", help="a field's column")
    run.add_argument("--layout", metavar="NAME", help="how the table is arranged, where there is a choice")
    run.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="KEY=CHOICE",
        help="such as decimal=comma, header=2-3, range=B3:F, unit:mtbf=hours, means:failed:R=no or keep:Part=Pump",
    )
    run.add_argument("--preview", action="store_true", help="show how the data are read and what is left out, and stop")
    run.add_argument("--json", action="store_true", help="print the whole report as JSON")
    run.add_argument(
        "--export",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="write a figure (.png, .svg, .pdf), a table (.csv) or the whole report (.xlsx); may be repeated",
    )
    run.add_argument("--figure", metavar="KEY", help="the figure to export, if not the first")
    run.add_argument("--table", metavar="KEY", help="the one table to export")

    brief = commands.add_parser("brief", help="run a study into slides, a workbook or a report", allow_abbrev=False)
    brief.set_defaults(command=_brief)
    brief.add_argument("study", type=Path, metavar="STUDY.carf")
    brief.add_argument(
        "--export",
        action="append",
        required=True,
        type=Path,
        metavar="FILE",
        help=".pptx, .xlsx or .pdf; may be repeated",
    )
    brief.add_argument("--template", type=Path, metavar="FILE", help="a PowerPoint template, in place of the study's")

    study = commands.add_parser("study", help="run every scenario of a study, through its links", allow_abbrev=False)
    study.set_defaults(command=_study)
    study.add_argument("study", type=Path, metavar="STUDY.carf")
    study.add_argument("--json", action="store_true", help="print every report as JSON, by its scenario's id")

    example = commands.add_parser("example", help="write the example study")
    example.set_defaults(command=_example)
    example.add_argument("study", type=Path, metavar="STUDY.carf")

    check = commands.add_parser("self-check", help="run every analysis and export, and open every tab")
    check.set_defaults(command=_self_check)
    return parser


def _self_check(_: argparse.Namespace) -> None:
    from carfgui.self_check import self_check

    for passed in self_check():
        print(f"ok: {passed}", flush=True)
    print(f"{PROGRAM} {VERSION} passed its self-check.")


def _list(_: argparse.Namespace) -> None:
    width = max(len(entry.kind) for entry in CATALOG)
    for entry in CATALOG:
        print(f"{entry.kind:<{width}}  {entry.question}")


def _example(given: argparse.Namespace) -> None:
    data = EXAMPLE_STUDY.read_bytes()
    if given.study.is_file() and read_bytes(given.study) != data:
        raise engine.InputError(f"{given.study} already exists. Give another name, or delete it first.")
    with _writing(given.study):
        write_atomically(given.study, data)


def _study(given: argparse.Namespace) -> None:
    study = load_study(given.study)
    reports = reports_of(study)
    if given.json:
        print(json.dumps({key: report.to_dict() for key, report in reports.items()}, indent=1, allow_nan=False))
        return
    for scenario in study.scenarios:
        print(f"== {printable(scenario.name)} ==\n{report_text(reports[scenario.id])}\n")


def _brief(given: argparse.Namespace) -> None:
    from carfgui.plots.headless import ensure_application

    study = load_study(given.study)
    template = given.template or template_of(study, given.study)
    check_targets(given.export, BRIEFING_FORMATS, template, "the template")
    contents = gather(study, run_scenarios(study))
    ensure_application()
    for path in given.export:
        with _writing(path):
            export_briefing(contents, path, Progress(), template)
        print(f"Wrote {path}")
    for omission in contents.left_out:
        print(f"carf: left out: {omission}", file=sys.stderr)
    for text in contents.stale_texts:
        print(f"carf: the numbers have changed since this was written: {quoted(text)}", file=sys.stderr)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise engine.InputError(write_failure(path, error)) from None


def _run(given: argparse.Namespace) -> None:
    analysis = analysis_for(given.kind)
    data = _data_files(given.data, analysis)
    for source in (None, *(data.values() if isinstance(data, dict) else data)):
        check_targets(given.export, FIGURE_FORMATS | TABLE_FORMATS, source, "the data")
    inputs = _read_inputs(given.inputs) if given.inputs else {}
    if given.inputs is None and not data:
        inputs = analysis.example.inputs
        print(
            f"carf: no inputs were given, so this is the example {quoted(analysis.example.name)}.",
            file=sys.stderr,
        )
    columns, answers = _pairs(given.column, "--column"), _pairs(given.answer, "--answer")
    if given.preview:
        _preview(analysis, inputs, data, ReadOptions(columns, given.layout, answers))
        return
    report = engine.run(given.kind, inputs, data or None, columns, given.layout, answers=answers)
    for path in given.export:
        with _writing(path):
            _export(report, path, given)
    print(json.dumps(report.to_dict(), indent=1, allow_nan=False) if given.json else report_text(report))


def _preview(analysis: Analysis, inputs: Any, data: list[Path] | dict[str, Path], options: ReadOptions) -> None:
    """A file that leaves something open is shown as far as it was understood."""
    tables = fields_of(analysis.inputs)
    try:
        readings = load(analysis, inputs if isinstance(inputs, dict) else {}, data, options).readings
    except UnsettledError as error:
        print(preview_text(tables, error.readings), end="\n\n", flush=True)
        raise
    print(preview_text(tables, readings))


def _data_files(texts: Sequence[str], analysis: Analysis) -> list[Path] | dict[str, Path]:
    """Files, or files by table. An analysis with one table takes the last that is given."""
    if not analysis.sheets():
        texts = texts[-1:]
    tabled = [text for text in texts if re.match(r"\w+=", text) and not Path(text).exists()]
    if not tabled:
        return list(map(Path, texts))
    files = {table: Path(file) for table, file in _pairs(tabled, "--data").items()}
    if len(files) < len(texts):
        raise engine.InputError("Give every --data as TABLE=FILE, each for a different table, or else give none so.")
    return files


def _read_inputs(path: Path) -> Any:
    data = read_bytes(path)
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise engine.InputError(f"{path.name} is not JSON: {error.msg} at line {error.lineno}.") from None
    except (ValueError, RecursionError):
        raise engine.InputError(f"{path.name} is not JSON in UTF-8 or UTF-16.") from None


def _pairs(texts: Sequence[str], flag: str) -> dict[str, str]:
    for text in texts:
        if "=" not in text:
            raise engine.InputError(f"{flag} takes a name, an equals sign and a value, not {quoted(text)}.")
    return dict(text.rsplit("=", 1) if text.startswith(MEANS) else text.split("=", 1) for text in texts)


def _export(report: Report, path: Path, given: argparse.Namespace) -> None:
    if path.suffix.lower() in FIGURE_FORMATS:
        from carfgui.plots.headless import ensure_application

        ensure_application()
        export_figure(_pick(report.figures, given.figure, "figure"), path)
    elif given.table or path.suffix.lower() == ".csv":
        export_tables([_pick([*report.tables, values_table(report)], given.table, "table")], path)
    else:
        export_tables([*report.tables, *backing_tables(report, analysis_for(report.kind).inputs)], path)


def _pick(choices: Sequence[Keyed], key: str | None, what: str) -> Keyed:
    for choice in choices:
        if key in (None, choice.key):
            return choice
    keys = listed((choice.key for choice in choices), "or", most=20)
    raise engine.InputError(
        f"This report has no {what} {quoted(key)}. Choose {keys}." if keys else f"There is no {what}."
    )


if __name__ == "__main__":
    sys.exit(main())
