"""Going from a bar or a warning to its row, in the results and in the inputs."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from carfgui.forms.editor import Editor
from carfgui.forms.table import TableEditor
from carfgui.shell.results import ResultsPane
from engine.core.mentions import rows_named, rows_numbered
from engine.core.table import Table

_MAX_ROWS_SEARCHED_ON_HOVER = 20_000
"""In a longer table the row is sought only on a click, and is taken to be there until then."""


class _Found(NamedTuple):
    rows: Sequence[int]
    go_to: Callable[[int], None]


class RowFinder:
    """Where several rows are meant, each click on the same thing goes to the next."""

    def __init__(self, results: ResultsPane, form: Callable[[], Editor]) -> None:
        self._results, self._form = results, form
        self._last: tuple[str | float, int] = ("", 0)
        self._last_hover: tuple[object, str | float, bool] = (None, "", False)

    def has_row(self, sought: str | float) -> bool:
        """`sought` is a label or a warning, or the number of a bar that has no label."""
        if self._last_hover[:2] != (report := self._results.report, sought):
            lengths = [table.row_count for table in report.tables] if report else []
            lengths += [len(table.model.rows) for table in self._input_tables()]
            is_long = max(lengths, default=0) > _MAX_ROWS_SEARCHED_ON_HOVER
            self._last_hover = report, sought, is_long or any(self._in_results(sought)) or any(self._in_inputs(sought))
        return self._last_hover[2]

    def go_to(self, sought: str | float) -> None:
        clicks = self._last[1] + 1 if sought == self._last[0] else 0
        self._last = sought, clicks
        for found in filter(None, (next(self._in_inputs(sought), None), next(self._in_results(sought), None))):
            self._results.figures.frame.restore()
            found.go_to(found.rows[clicks % len(found.rows)])

    def _in_results(self, sought: str | float) -> Iterator[_Found]:
        """The table on show is tried first."""
        report, pane = self._results.report, self._results.tables
        for table in sorted(report.tables if report else (), key=lambda each: each.key != pane.picker.key):
            if rows := rows_named(sought, _name_columns(table)) if isinstance(sought, str) else self._at(sought, table):
                yield _Found(rows, partial(pane.go_to_row, table.key))

    def _at(self, number: float, table: Table) -> list[int]:
        """The rows with this number, if the table goes with the figure on show and begins with its axis."""
        figure, first = self._results.figures.view.figure, table.columns[0]
        if figure is None or not (table.key == figure.key or first.label == figure.x.label):
            return []
        return [row for row, cell in enumerate(first.plain_cells()) if cell == number]

    def _in_inputs(self, sought: str | float) -> Iterator[_Found]:
        if not isinstance(sought, str):
            return
        for table in self._input_tables():
            numbered = [row for row in rows_numbered(sought) if row < len(table.model.rows)]
            if rows := numbered or rows_named(sought, table.name_columns()):
                yield _Found(rows, table.go_to_row)

    def _input_tables(self) -> list[TableEditor]:
        """Those that are in use, with any that is on show first."""
        tables = [table for table in self._form().findChildren(TableEditor) if not table.isHidden()]
        return sorted(tables, key=lambda table: not table.isVisible())


def _name_columns(table: Table) -> list[Sequence[object]]:
    """A row is known by the text in its first two columns."""
    return [column.cells for column in table.columns[:2] if not isinstance(column.cells, np.ndarray)]
