"""An analysis's several tables as the sheets of a workbook that imports again: blank, or as they now stand."""

from collections.abc import Mapping

from engine.core.input_tables import rows_table
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw, to_text
from engine.core.table import Column, Table
from engine.tables.book import GUIDE_SHEET

_BLANK_UNITS = 4


def filled_tables(tables: Mapping[str, FieldSpec], inputs: Raw) -> list[Table]:
    """Each of these input tables with its rows, ready to export."""
    return [rows_table(spec, inputs.get(name) or []) for name, spec in tables.items()]


def blank_tables(tables: Mapping[str, FieldSpec]) -> list[Table]:
    """A sheet with only its header for each table, as a matrix where it may be one, and a sheet that explains them."""
    blanks = [
        _blank_matrix(spec) if spec.about.matrix else rows_table(spec, [], list(spec.children))
        for spec in tables.values()
    ]
    return [*blanks, _guide(tables)]


def _blank_matrix(table: FieldSpec) -> Table:
    assert table.about.matrix
    side, top, _ = (table.children[name].about.label for name in table.about.matrix)
    headers = [side, *(f"{top} {number}" for number in range(1, _BLANK_UNITS + 1))]
    return Table(table.name, table.about.label, [Column(header, header, []) for header in headers])


def _guide(tables: Mapping[str, FieldSpec]) -> Table:
    lines = []
    for table in tables.values():
        sheet = table.about.label
        lines.append((sheet, table.about.help if table.required else f"{table.about.help} It may stay empty."))
        if table.about.matrix:
            side, top, value = (table.children[name].about for name in table.about.matrix)
            lines.append((f"{sheet}: {side.label}", side.help))
            renaming = f"Put a name in place of each of these headers, and add more to the right. {value.help}"
            lines.append((f"{sheet}: {top.label} 1, {top.label} 2…", renaming))
        else:
            lines += [(f"{sheet}: {field.caption}", _meaning(field)) for field in table.children.values()]
    topics, texts = zip(*lines, strict=True)
    return Table("guide", GUIDE_SHEET, [Column("where", "Where", topics), Column("text", "What to put there", texts)])


def _meaning(field: FieldSpec) -> str:
    if field.required:
        return f"Needed. {field.about.help}".strip()
    blank = f"Blank means {to_text(field, field.default)}." if field.default is not None else ""
    return f"{field.about.help} {blank}".strip() or "It may stay blank."
