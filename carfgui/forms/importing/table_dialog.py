"""The dialog that imports one table, or refreshes it."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.importing.preview_dialog import PreviewDialog
from carfgui.forms.importing.reading_view import ReadingView
from carfgui.forms.importing.sources import GridSource, with_choices_that_fit
from carfgui.widgets.controls import column
from carfgui.widgets.text import tooltip
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.validation import problems_in_rows
from engine.core.wording import counted
from engine.tables.changes import changes_in_words
from engine.tables.options import ReadOptions
from engine.tables.reader import read_table
from engine.tables.reading import Reading


class _TableOutcome(NamedTuple):
    reading: Reading
    problems: list[Problem]
    changes: list[str]


class ImportDialog(PreviewDialog):
    """Raises InputError if the source cannot be read at all.

    `rows` are the table's present ones, and `inputs` the scenario's. With `remembered` choices, it is a refresh.
    """

    def __init__(
        self,
        parent: QWidget,
        spec: FieldSpec,
        source: GridSource,
        rows: list[Raw],
        inputs: Raw,
        remembered: ReadOptions | None = None,
    ) -> None:
        self._spec, self._source, self._rows, self._inputs = spec, source, rows, inputs
        self._refreshes = remembered is not None
        first_read = partial(with_choices_that_fit, self._read, remembered or ReadOptions())
        self._outcome, options, self._lapsed = wait_for(parent, "Reading…", first_read)
        super().__init__(parent, source.name, refreshes=self._refreshes)
        self.appends = False
        self.view = ReadingView(spec, options)
        self.view.changed.connect(self._read_again)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        self.replace_button = buttons.addButton("&Replace the table" if rows else "&Import", accept)
        self.append_button = buttons.addButton("&Add to the table", accept)
        self.append_button.setVisible(bool(rows))
        buttons.clicked.connect(
            lambda pressed: self._finish(pressed is self.append_button, buttons.buttonRole(pressed))
        )
        self.setLayout(column(self.view, buttons, margin=12, spacing=8))
        self._show()

    @property
    def edit(self) -> Edit:
        """The whole table, with any rows that it keeps."""
        reading, source = self._outcome.reading, self._source
        summary = f"Added {counted(len(reading.rows), 'row')}." if self.appends else " ".join(self._outcome.changes[:1])
        sources = {self._spec.name: source.remembered(reading.choices)}
        origin = Origin(
            source.name, self.appends, reading.measures, sources, reading.suggested, summary, self._refreshes
        )
        rows = [*(self._rows if self.appends else []), *reading.rows]
        return Edit((), rows, f"{self.verb} from {source.name}", origin=origin)

    def _read(self, options: ReadOptions) -> _TableOutcome:
        reading = read_table(self._source.grids(options.answers.get("encoding")), self._spec, options, self._inputs)
        if reading.obstacles:
            return _TableOutcome(reading, [], [])
        changes = changes_in_words(self._spec, self._rows, reading.rows) if self._refreshes else []
        return _TableOutcome(reading, problems_in_rows(self._spec, reading.rows), changes)

    def _read_again(self) -> None:
        try:
            self._outcome = wait_for(self, "Reading…", partial(self._read, self.view.options))
        except InputError as error:
            self.view.obstruct([str(error)])
            self._allow_if_clear()
        else:
            self._show()

    def _show(self) -> None:
        self.view.show_rows(self._outcome.reading, self._outcome.problems)
        self.view.show_changes([*self._lapsed, *self._outcome.changes])
        self._allow_if_clear()

    def _allow_if_clear(self) -> None:
        """Rows in one unit cannot be added to rows in another."""
        units = {name: unit for name, unit in self._outcome.reading.suggested.items() if name.endswith("_unit")}
        clashes = [(unit, own) for name, unit in units.items() if (own := self._inputs.get(name)) and own != unit]
        self.replace_button.setEnabled(not self.view.is_obstructed)
        self.append_button.setEnabled(not (self.view.is_obstructed or clashes))
        self.append_button.setToolTip(
            tooltip("".join(f"The file is in {new}, and the table in {old}." for new, old in clashes))
        )

    def _finish(self, appends: bool, role: QDialogButtonBox.ButtonRole) -> None:
        self.appends = appends
        self.done(role == QDialogButtonBox.ButtonRole.AcceptRole)
