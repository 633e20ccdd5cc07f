"""Inputs restated as tables, so that an export says what its numbers rest on."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from engine.core.inputs import FieldSpec, Form, Inputs, applies, fields_of
from engine.core.raw import Raw, as_shown
from engine.core.report import Report, values_table
from engine.core.table import AS_GIVEN, Column, Scalar, Table
from engine.version import PROGRAM, VERSION


def rows_table(spec: FieldSpec, rows: Sequence[Raw], names: Sequence[str] | None = None) -> Table:
    """An input table as it was typed, which imports again unchanged. Empty optional columns are left out."""
    fields = spec.children
    if names is None:
        names = [name for name, child in fields.items() if child.required or any(name in row for row in rows)]
    columns = []
    for name in names:
        child = fields[name]
        cells = [as_shown(child, row.get(name)) for row in rows]
        columns.append(Column(name, child.caption, cells, style=AS_GIVEN))
    return Table(spec.name, spec.about.label, columns)


def input_tables(fields: Mapping[str, FieldSpec], raw: Raw) -> list[Table]:
    """Every input that is used, defaults included: first the single values, then each table."""
    found = list(_walk(fields, raw, ""))
    singles = [each for each in found if not isinstance(each, Table)]
    columns = [
        Column("input", "Input", [caption for caption, _ in singles]),
        Column("value", "Value", [value for _, value in singles], style=AS_GIVEN),
    ]
    return [Table("inputs", "Inputs", columns), *(each for each in found if isinstance(each, Table))]


def backing_tables(report: Report, model: type[Inputs]) -> list[Table]:
    """What goes into a workbook beside a report's own tables, so that it can stand alone."""
    return [
        values_table(report),
        about_table(report),
        *inputs_of_report(report, model),
        *filter(None, [report.lineage]),
    ]


def inputs_of_report(report: Report, model: type[Inputs]) -> list[Table]:
    """What a report was computed from, with whatever its links brought."""
    return input_tables(fields_of(model, report.measures), report.inputs_in_words or report.inputs)


def about_table(report: Report) -> Table:
    """The words of a report, one statement to a row."""
    method = report.method
    rows = [
        ("Finding", report.headline),
        *([] if report.complete else [("Warning", "These results are partial: the run had not finished.")]),
        *(("Warning", warning) for warning in report.warnings),
        ("Method", method.summary),
        *(("Assumption", assumption) for assumption in method.assumptions),
        *(("Source", citation) for citation in method.citations),
        ("Program", f"{PROGRAM} {VERSION}"),
    ]
    topics, texts = zip(*rows, strict=True)
    return Table("about", "Finding and method", [Column("topic", "Topic", topics), Column("text", "Statement", texts)])


def _walk(
    fields: Mapping[str, FieldSpec], raw: Raw, prefix: str, key: str = ""
) -> Iterator[Table | tuple[str, Scalar]]:
    for name, declared in fields.items():
        value: Any = raw.get(name, declared.default)
        spec = declared.holding(value)
        if value in (None, "", [], ()) or not applies(spec, fields, raw):
            continue
        if declared.form is Form.NUMBER_OR_ROWS and spec.is_table:
            table = rows_table(spec, value)
            yield prefix + spec.caption, "see its table"
            yield Table(key + table.key, prefix + spec.caption, table.columns)
        elif spec.is_table:
            table = rows_table(spec, value)
            yield Table(table.key, prefix + table.title, table.columns)
        elif spec.form is Form.ROWS:
            for row, member in enumerate(value, start=1):
                yield from _walk(spec.children, member, f"{prefix}{spec.about.row_name.capitalize()} {row} – ")
        elif spec.form is Form.SECTION:
            yield from _walk(spec.children, dict(value), f"{prefix}{spec.about.label} – ", f"{key}{name}_")
        else:
            yield prefix + spec.caption, as_shown(spec, value)
