"""Reports and import previews as plain text, for the command line."""

from collections.abc import Mapping

from engine.core.input_tables import rows_table
from engine.core.inputs import FieldSpec
from engine.core.report import Report
from engine.core.table import Table
from engine.core.wording import counted, printable
from engine.tables.framing import filled_texts
from engine.tables.reading import Reading

_ROWS_PRINTED = 25


def report_text(report: Report) -> str:
    values = [f"  {value.label}: {value.text}" for value in report.values if value.value is not None]
    warnings = [f"Warning: {warning}" for warning in report.warnings]
    tables = [_table_text(table, _ROWS_PRINTED) for table in report.tables[:1]]
    return "\n\n".join(filter(None, [report.headline, "\n".join(values), "\n".join(warnings), *tables]))


def preview_text(tables: Mapping[str, FieldSpec], readings: Mapping[str, Reading]) -> str:
    """For each table, all its rows as they were read, every line that was left out, and what was assumed."""
    parts = []
    for name, reading in readings.items():
        roles = [f"  {field} = {printable(reading.headers[column])}" for field, column in reading.columns.items()]
        left_out = [
            f"  Line {line:,}, {why}: {printable(' | '.join(filled_texts(reading.source.grid.row_at(line))))}"
            for line, why in sorted(reading.left_out.items())
        ]
        parts += [
            "\n".join([f"{tables[name].about.label}: {counted(len(reading.rows), 'row')}", *roles]),
            _table_text(rows_table(tables[name], reading.rows), len(reading.rows)) if reading.rows else "",
            "\n".join(["Left out:", *left_out]) if left_out else "",
            "\n".join(f"Note: {note}" for note in reading.notes),
        ]
    return "\n\n".join(filter(None, parts))


def _table_text(table: Table, most: int) -> str:
    shown = range(min(table.row_count, most))
    columns = [[column.caption, *map(column.text_at, shown)] for column in table.columns]
    widths = [max(map(len, texts)) for texts in columns]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*columns, strict=True)]
    if table.row_count > len(shown):
        lines.append(f"… and {table.row_count - len(shown):,} more rows. Use --json or --export for all of them.")
    return "\n".join(lines)
