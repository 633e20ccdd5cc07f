"""The dialog that imports one table."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.reading_view import ReadingView
from carfgui.widgets import dialogs
from carfgui.widgets.controls import column
from carfgui.widgets.tab_order import OrderedDialog
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.validation import problems_in_rows
from engine.tables.files import read_grids
from engine.tables.grid import Grid
from engine.tables.options import ReadOptions
from engine.tables.reader import Reading, read_table

GridSource = Callable[[str | None], Sequence[Grid]]
"""Gives the grids to import, for the code page chosen if one was."""


class Imported(NamedTuple):
    rows: list[Raw]
    """Of the whole table, with any that it keeps."""
    reading: Reading
    origin: Origin

    def edit(self, value: object) -> Edit:
        return Edit((), value, f"import from {self.origin.name}", origin=self.origin)


def file_source(path: Path) -> GridSource:
    return cache(lambda page: read_grids(path, ReadOptions(answers={"encoding": page} if page else {})))


def refusing(parent: QWidget, attempt: Callable[[], None]) -> None:
    """Try an import or a paste, and say why if it cannot be read at all."""
    try:
        attempt()
    except InputError as error:
        dialogs.tell(parent, str(error))


class ImportDialog(OrderedDialog):
    """Raises InputError if the source cannot be read at all. Once accepted, `reading` holds the rows."""

    def __init__(self, parent: QWidget, spec: FieldSpec, name: str, source: GridSource, *, can_append: bool) -> None:
        self._spec, self._source = spec, source
        self.reading, problems = wait_for(parent, "Reading…", lambda: self._read(ReadOptions()))
        super().__init__(parent)
        self.setWindowTitle(f"Import from {name}")
        self.appends = False
        self.view = ReadingView(spec)
        self.view.changed.connect(self._read_again)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        self.replace_button = buttons.addButton("&Replace the table" if can_append else "&Import", accept)
        self.append_button = buttons.addButton("&Add to the table", accept)
        self.append_button.setVisible(can_append)
        buttons.clicked.connect(
            lambda pressed: self._finish(pressed is self.append_button, buttons.buttonRole(pressed))
        )
        self.setLayout(column(self.view, buttons, margin=12, spacing=8))
        self.resize(900, 580)
        self.view.show_reading(self.reading, problems)
        self._allow_if_clear()

    def _read(self, options: ReadOptions) -> tuple[Reading, list[Problem]]:
        reading = read_table(self._source(options.answers.get("encoding")), self._spec.children, options)
        return reading, [] if reading.obstacles else problems_in_rows(self._spec, reading.rows)

    def _read_again(self) -> None:
        try:
            self.reading, problems = wait_for(self, "Reading…", partial(self._read, self.view.options))
        except InputError as error:
            self.view.obstruct([str(error)])
        else:
            self.view.show_reading(self.reading, problems)
        self._allow_if_clear()

    def _allow_if_clear(self) -> None:
        for each in (self.replace_button, self.append_button):
            each.setEnabled(not self.view.is_obstructed)

    def _finish(self, appends: bool, role: QDialogButtonBox.ButtonRole) -> None:
        self.appends = appends
        self.done(role == QDialogButtonBox.ButtonRole.AcceptRole)
