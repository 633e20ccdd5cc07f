"""Understanding text from the clipboard as a block of cells."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from carfgui.widgets import dialogs
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError
from engine.core.inputs import FieldSpec
from engine.tables.formats.text import grid_from_text
from engine.tables.grid import Grid
from engine.tables.header_rows import find_header
from engine.tables.options import ReadOptions
from engine.tables.reader import read_cells
from engine.tables.reading import Reading

_LINES_SAMPLED = 20


def has_own_header(text: str, fields: Mapping[str, FieldSpec]) -> bool:
    try:
        start = grid_from_text("\n".join(text.split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED]))
    except InputError:
        return False
    return find_header(start, fields).fit > 1


def read_block(parent: QWidget, text: str, targets: Sequence[FieldSpec]) -> Reading | None:
    """The cells, one column for each target in turn, asking about any that could be read two ways.

    None if they are too wide to fit. If the user gives up, the reading has no rows.
    """
    grid = _without_lone_header(wait_for(parent, "Pasting…", lambda: grid_from_text(text, "\t")), targets[0])
    answers: dict[str, str] = {}
    while True:
        reading = wait_for(parent, "Pasting…", partial(read_cells, grid, targets, ReadOptions(answers=answers)))
        if len(reading.headers) > len(targets):
            return None
        if reading.obstacles:
            raise InputError("\n".join(reading.obstacles))
        if not reading.open_questions:
            return reading
        question = reading.open_questions[0]
        keys = {meaning[0].upper() + meaning[1:]: key for key, meaning in question.options.items()}
        roles = {**dict.fromkeys(keys, dialogs.Role.AcceptRole), "Cancel": dialogs.Role.RejectRole}
        if (chosen := dialogs.ask(parent, question.text, roles)) not in keys:
            return replace(reading, rows=[])
        answers[question.key] = keys[chosen]


def _without_lone_header(grid: Grid, target: FieldSpec) -> Grid:
    """A single column of numbers is often copied together with its header."""
    is_one_column = target.is_numeric and len(grid.rows) > 1 and len(grid.rows[0]) == 1
    if is_one_column and find_header(replace(grid, rows=grid.rows[:1]), {target.name: target}).fit:
        return replace(grid, rows=grid.rows[1:], lines=grid.lines[1:])
    return grid
