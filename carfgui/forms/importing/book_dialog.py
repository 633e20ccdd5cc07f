"""The dialog that imports several tables together, from a workbook or from several files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QTabWidget, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.importing.preview_dialog import PreviewDialog
from carfgui.forms.importing.reading_view import ReadingView
from carfgui.forms.importing.sources import GridSource, lapse_in_words
from carfgui.widgets.controls import column, panel
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.validation import problems_in_rows
from engine.core.wording import counted, listed
from engine.tables.book import BookReading, read_book, source_sheets, still_joined
from engine.tables.changes import changes_in_words
from engine.tables.options import ChoiceError, ReadOptions
from engine.tables.reading import Reading


class BookDialog(PreviewDialog):
    """A preview for each table. Raises InputError if a file cannot be read at all.

    Each of `files` comes with the table that it is for or nothing. `present` are the inputs so far. With
    `remembered` choices for its tables, it is a refresh.
    """

    def __init__(
        self,
        parent: QWidget,
        tables: Mapping[str, FieldSpec],
        files: Sequence[tuple[GridSource, str]],
        present: Raw,
        remembered: Mapping[str, ReadOptions] | None = None,
    ) -> None:
        self._tables, self._files, self._present = tables, files, present
        self._refreshes = remembered is not None
        options = {name: (remembered or {}).get(name, ReadOptions()) for name in tables}
        self._lapsed: dict[str, list[str]] = {name: [] for name in tables}
        self._changes: dict[str, list[str]] = {}
        self._book, problems = wait_for(parent, "Reading…", partial(self._read_with_what_fits, options))
        self._name = listed((source.name for source, _ in files), most=3)
        super().__init__(parent, self._name, refreshes=self._refreshes)
        self.tabs = QTabWidget()
        self.views = {name: ReadingView(spec, options[name]) for name, spec in tables.items()}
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
        files = {source.name: source for source, _ in self._files}
        sources = {
            name: files[self._book.sources[name].file_name].remembered(self._book.readings[name].choices)
            if name in imported
            else None
            for name in self._tables
            if not self._is_kept(name)
        }
        summary = " ".join(lines[0] for lines in self._changes.values())
        keeps_some = any(map(self._is_kept, self._tables))
        origin = Origin(
            self._name, keeps_some, self._book.measures, sources, summary=summary, is_refresh=self._refreshes
        )
        return Edit((), inputs | imported, f"{self.verb} from {self._name}", origin=origin)

    def _read_with_what_fits(self, options: dict[str, ReadOptions]) -> tuple[BookReading, dict[str, list[Problem]]]:
        """A remembered choice that no longer fits is taken out of `options`."""
        while True:
            try:
                return self._read(options)
            except ChoiceError as error:
                if not error.table or (fewer := options[error.table].without(error)) == options[error.table]:
                    raise
                options[error.table] = fewer
                self._lapsed[error.table].append(lapse_in_words(error))

    def _read(self, options: Mapping[str, ReadOptions]) -> tuple[BookReading, dict[str, list[Problem]]]:
        page = next((each.answers["encoding"] for each in options.values() if "encoding" in each.answers), None)
        sheets = source_sheets([(source.name, source.grids(page), table) for source, table in self._files])
        book = read_book(sheets, self._tables, options, self._present)
        readable = {name: reading.rows for name, reading in book.readings.items() if not reading.obstacles}
        if self._refreshes:
            old = {name: self._present.get(name) or [] for name in readable}
            self._changes = {name: changes_in_words(self._tables[name], old[name], readable[name]) for name in readable}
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
            reading, sheet = book.readings.get(name, Reading()), book.sheet_questions[name]
            unanswered = [sheet] if sheet.answer(view.options) is None else reading.open_questions
            asked = replace(reading, questions=[sheet, *reading.questions], open_questions=unanswered)
            view.show_rows(asked, problems.get(name, ()), has_columns=name in book.readings.keys() - book.matrices)
            view.show_changes([*self._lapsed[name], *self._changes.get(name, ())])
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
        lapsed = [self._tables[name].about.label for name, lines in self._lapsed.items() if lines]
        notes = [
            *([f"To go on, settle what is asked under {listed(waiting)}."] if waiting else []),
            *([] if self._book.readings or waiting else ["No table was recognized. Say which sheet holds what."]),
            *([f"The files have no {listed(emptied, 'or')}, so the present rows will be removed."] if emptied else []),
            *([f"Some earlier choices no longer fit: see {listed(lapsed)}."] if lapsed else []),
            *([" ".join(lines[0] for lines in self._changes.values())] if self._changes else []),
            *self._book.notes,
        ]
        set_or_hide(self.notes, "\n".join(notes))
        self.import_button.setEnabled(bool(self._book.readings) and not waiting)
