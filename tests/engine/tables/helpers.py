"""Reading a small table that is written out in a test."""

from engine.catalog import analysis_for
from engine.core.inputs import fields_of
from engine.tables.formats.text import grid_from_text
from engine.tables.options import ReadOptions
from engine.tables.reader import read_table


def reading(kind, text, answers=None, *, table=None, columns=None, inputs=None):
    """`text` has a slash with spaces round it between its lines."""
    analysis = analysis_for(kind)
    spec = fields_of(analysis.inputs)[table or analysis.main_table]
    grid = grid_from_text(text.replace(" / ", "\n"))
    return read_table([grid], spec, ReadOptions(columns or {}, answers=answers or {}), inputs)


def settled(*arguments, **options):
    """The reading, which must need nothing more from the analyst."""
    found = reading(*arguments, **options)
    unsettled = [*found.obstacles, *(question.text for question in found.open_questions)]
    assert not unsettled, unsettled
    return found


def cells(names, *arguments, **options):
    """The values of one field, or of several as tuples."""
    rows = [tuple(row.get(name) for name in names.split()) for row in settled(*arguments, **options).rows]
    return rows if " " in names else [value for (value,) in rows]


def asked(*arguments, **options):
    """The keys of the open questions, and then the obstacles, as one text."""
    found = reading(*arguments, **options)
    return " ".join([*(question.key for question in found.open_questions), *found.obstacles])
