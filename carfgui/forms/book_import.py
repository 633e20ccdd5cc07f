"""The dialog that imports several tables together, from a workbook or from several files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QTabWidget, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.importing import GridSource
from carfgui.forms.reading_view import ReadingView
from carfgui.widgets.controls import column, panel
from carfgui.widgets.tab_order import OrderedDialog
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec
from engine.core.measures import UNSTATED
from engine.core.raw import Raw
from engine.core.validation import problems_in_rows
from engine.core.wording import counted, listed
from engine.tables.book import BookReading, read_book, source_sheets, still_joined
from engine.tables.options import ReadOptions
from engine.tables.reader import Reading

_NOTHING = Reading([], {}, [], [], [], [], [], [], UNSTATED)


class BookDialog(OrderedDialog):
    """A preview for each table. Raises InputError if a file cannot be read at all.

    Each of `files` is its name, its grids, and the table that it is for or nothing. `present` are the inputs so far.
    """

    def __init__(
        self,
        parent: QWidget,
        tables: Mapping[str, FieldSpec],
        files: Sequence[tuple[str, GridSource, str]],
        present: Raw,
    ) -> None:
        self._tables, self._files, self._present = tables, files, present
        self._book, problems = wait_for(parent, "Reading…", partial(self._read, {}))
        super().__init__(parent)
        self._name = listed((name for name, _, _ in files), most=3)
        self.setWindowTitle(f"Import from {self._name}")
        self.tabs = QTabWidget()
        self.views = {name: ReadingView(spec) for name, spec in tables.items()}
        self.keep_boxes = {name: QCheckBox() for name in tables}
        self._kept_by_choice: dict[str, bool] = {}
        for name, view in self.views.items():
            view.changed.connect(self._read_again)
            self.keep_boxes[name].clicked.connect(partial(self._choose_to_keep, name))
            self.tabs.addTab(panel(column(view, self.keep_boxes[name], margin=8)), "")
        self.notes = label(role="warning", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.tabs, self.notes, buttons, margin=12, spacing=8))
        self.resize(980, 640)
        self._show_book(problems)
        first = [name for name, view in self.views.items() if view.is_obstructed] or list(self._book.readings)
        self.tabs.setCurrentIndex(list(tables).index(first[0]) if first else 0)

    @property
    def edit(self) -> Edit:
        """The inputs with the imported tables, and without those that are not kept."""
        imported = {name: reading.rows for name, reading in self._book.readings.items()}
        inputs = {
            name: value for name, value in self._present.items() if name not in self._tables or self._is_kept(name)
        }
        origin = Origin(self._name, any(map(self._is_kept, self._tables)), self._book.measures)
        return Edit((), inputs | imported, f"import from {self._name}", origin=origin)

    def _read(self, options: Mapping[str, ReadOptions]) -> tuple[BookReading, dict[str, list[Problem]]]:
        page = next((each.answers["encoding"] for each in options.values() if "encoding" in each.answers), None)
        sheets = source_sheets([(name, source(page), table) for name, source, table in self._files])
        book = read_book(sheets, self._tables, options, self._present)
        readable = {name: reading.rows for name, reading in book.readings.items() if not reading.obstacles}
        return book, {name: problems_in_rows(self._tables[name], rows) for name, rows in readable.items()}

    def _read_again(self) -> None:
        options = {name: view.options for name, view in self.views.items()}
        try:
            self._book, problems = wait_for(self, "Reading…", partial(self._read, options))
        except InputError as error:
            set_or_hide(self.notes, str(error))
            self.import_button.setEnabled(False)
        else:
            self._show_book(problems)

    def _choose_to_keep(self, name: str, is_ticked: bool) -> None:
        self._kept_by_choice[name] = is_ticked
        self._show_outcome()

    def _is_kept(self, name: str) -> bool:
        """Whether a table that the files lack is to keep its present rows."""
        if name in self._book.readings or not self._present.get(name):
            return False
        return self._kept_by_choice.get(name, name in self._still_joined)

    def _show_book(self, problems: Mapping[str, Sequence[Problem]]) -> None:
        book = self._book
        self._still_joined = still_joined(self._tables, book, self._present)
        for name, view in self.views.items():
            reading, sheet = book.readings.get(name, _NOTHING), book.sheet_questions[name]
            unanswered = [sheet] if sheet.answer(view.options) is None else reading.open_questions
            asked = replace(reading, questions=[sheet, *reading.questions], open_questions=unanswered)
            view.show_reading(asked, problems.get(name, ()), has_columns=name in book.readings.keys() - book.matrices)
        self._show_outcome()

    def _show_outcome(self) -> None:
        emptied = []
        for index, (name, spec) in enumerate(self._tables.items()):
            box, view, old_rows = self.keep_boxes[name], self.views[name], len(self._present.get(name) or ())
            is_lacking = name not in self._book.readings
            box.setText(f"Keep the {counted(old_rows, 'row')} that the scenario has now")
            box.setChecked(self._is_kept(name))
            box.setVisible(is_lacking and old_rows > 0)
            if is_lacking:
                view.summary.setText("Nothing is imported into this table.")
                state = "kept" if self._is_kept(name) else "empty"
                emptied += [spec.about.label] if old_rows and not self._is_kept(name) else []
            else:
                state = f"{len(self._book.readings[name].rows):,}"
            self.tabs.setTabText(index, f"{'⚠ ' if view.is_obstructed else ''}{spec.about.label} ({state})")
        waiting = [self._tables[name].about.label for name, view in self.views.items() if view.is_obstructed]
        notes = [
            *([f"To go on, settle what is asked under {listed(waiting)}."] if waiting else []),
            *([] if self._book.readings or waiting else ["No table was recognized. Say which sheet holds what."]),
            *([f"The files have no {listed(emptied, 'or')}, so the present rows will be removed."] if emptied else []),
            *self._book.notes,
        ]
        set_or_hide(self.notes, "\n".join(notes))
        self.import_button.setEnabled(bool(self._book.readings) and not waiting)
