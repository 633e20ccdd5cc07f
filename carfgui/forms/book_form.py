"""The form of an analysis with several tables, which stand on tabs like the sheets of the workbook that fills them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from carfgui.briefing.prompts import prompt_to_export_workbook
from carfgui.forms.editor import Edit, Editor, Problems, Surroundings
from carfgui.forms.form import FormEditor
from carfgui.forms.importing.book_dialog import BookDialog
from carfgui.forms.importing.sources import GridSource, choose_newer_files, file_source, refusing
from carfgui.forms.table import TableEditor
from carfgui.forms.trees import TreesView
from carfgui.widgets import dialogs
from carfgui.widgets.controls import STRETCH, TAKES_THE_ROOM, action, button, column, panel, row
from carfgui.widgets.waiting import wait_for
from engine.core.inputs import FieldSpec
from engine.core.joins import folded
from engine.core.raw import with_value
from engine.tables.book_export import blank_tables, filled_tables
from engine.tables.files import TABLE_SUFFIXES
from engine.tables.options import ReadOptions


class BookForm(FormEditor):
    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings) -> None:
        self._tables = {name: spec for name, spec in fields.items() if spec.about.sheet}
        self.tabs = QTabWidget(documentMode=True)
        self._pages: dict[str, QWidget] = {}
        self._table_on: dict[QWidget, str] = {}
        """For each page that shows a table and marks its faults."""
        super().__init__(fields, surroundings)
        self.trees = TreesView([spec for spec in self._tables.values() if spec.parent_field])
        self.trees.row_wanted.connect(self._go_to_row)
        if self.trees.tables:
            self.tabs.addTab(self.trees, "Trees")

    def add_view(self, place: int, view: QWidget, title: str, *, of_table: str) -> None:
        """Add a page that shows a table in another way. The form still opens on its first page."""
        self.tabs.insertTab(place, view, title)
        self.tabs.setCurrentIndex(0)
        self._table_on[view] = of_table

    def pass_on(self, child: Editor, step: str | int) -> None:
        self.adopt(child, step)
        child.edited.connect(lambda edit: self.edited.emit(self.with_consequences(edit.under(step))))

    def with_consequences(self, edit: Edit) -> Edit:
        """A form may widen an edit of one table to keep another in step."""
        return edit

    def with_name_followed(self, edit: Edit, key: tuple[str, str], other: str, fields: Sequence[str]) -> Edit:
        """If the edit renames an entry, the `fields` of the `other` table that named it get the new name too."""
        if edit.path[::2] != key or not edit.value:
            return edit
        names = [folded(str(entry.get(key[1], ""))) for entry in self._raw[key[0]]]
        old = names.pop(int(edit.path[1]))
        if not old or old in names or folded(edit.value) in names:
            return edit
        rows = self._raw.get(other) or []
        changes = ({field: edit.value for field in fields if folded(str(each.get(field))) == old} for each in rows)
        followed = [each | change if change else each for each, change in zip(rows, changes, strict=True)]
        return replace(edit, path=(), value=with_value(self._raw | {other: followed}, edit.path, edit.value))

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        self.trees.show_inputs(self._raw)
        self._show_titles()

    def show_problems(self, problems: Problems) -> None:
        """A table that has newly gone wrong comes to the front, unless the one there is wrong too."""
        was_wrong = self._wrong_tables()
        super().show_problems(problems)
        self._show_titles()
        wrong = self._wrong_tables()
        is_typing = self.tabs.currentWidget().isAncestorOf(self.window().focusWidget() or self)
        is_in_front = self._table_on.get(self.tabs.currentWidget()) in wrong
        if wrong and wrong != was_wrong and not is_in_front and not is_typing:
            self.tabs.setCurrentWidget(self._pages[wrong[0]])

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        if paths := paths or dialogs.choose_files(
            self, "Import a workbook, or several files", "Tables", TABLE_SUFFIXES
        ):
            refusing(self, partial(self._import, [(file_source(path), "") for path in paths], None))

    def refresh_files(self) -> None:
        """Of every table that came from a file. The new files need not hold them all."""
        sources = {name: each for name, each in self._surroundings.sources.items() if name in self._tables}
        if paths := choose_newer_files(self, sources.values(), TABLE_SUFFIXES):
            remembered = {name: source.choices for name, source in sources.items()}
            refusing(self, partial(self._import, [(file_source(path), "") for path in paths], remembered))

    def _add_field(self, spec: FieldSpec, editor: Editor) -> None:
        if not (spec.about.sheet and isinstance(editor, TableEditor)):
            super()._add_field(spec, editor)
            return
        if not self.tabs.count():
            self._add_workbook_buttons()
            self._add_wide(self.tabs)
        editor.take_in = partial(self._import_into, spec.name)
        layout = column(editor, STRETCH, margin=2)
        layout.setStretchFactor(editor, TAKES_THE_ROOM)
        page = self._pages[spec.name] = panel(layout)
        self._table_on[page] = spec.name
        self.tabs.addTab(page, spec.about.label)
        self._add_line(spec, editor, [])

    def _add_workbook_buttons(self) -> None:
        actions = (
            action(self, "Import a workbook…", self.import_files, tip="Or drop it, or several files, on the window."),
            action(self, "Blank workbook…", self._export_blank, tip="Save an empty workbook to fill in."),
            action(self, "Export the workbook…", self._export, tip="Save these tables, to edit and import again."),
        )
        self._add_wide(panel(row(*map(button, actions), STRETCH, spacing=3)))

    def _import_into(self, table: str, source: GridSource, remembered: ReadOptions | None) -> None:
        """A file of one sheet is for the table whose button was pressed. A workbook may hold them all."""
        is_one_sheet = len(wait_for(self, "Reading…", lambda: source.grids(None))) == 1
        others = {} if is_one_sheet else {name: each.choices for name, each in self._surroundings.sources.items()}
        choices = None if remembered is None else {**others, table: remembered}
        self._import([(source, table if is_one_sheet else "")], choices)

    def _import(self, files: Sequence[tuple[GridSource, str]], remembered: Mapping[str, ReadOptions] | None) -> None:
        dialog = BookDialog(self, self._tables, files, self._raw, remembered)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        if is_accepted:
            self.edited.emit(self.with_consequences(dialog.edit))

    def _go_to_row(self, table: str, row: int) -> None:
        editor = self.editor(table)
        assert isinstance(editor, TableEditor)
        self.tabs.setCurrentWidget(self._pages[table])
        column = [spec.name for spec in editor.model.columns].index(self._tables[table].parent_field)
        editor.find_bar.reveal(row)
        editor.view.setCurrentIndex(editor.model.index(row, column))
        editor.view.setFocus()

    def _export_blank(self) -> None:
        prompt_to_export_workbook(self, "Blank workbook", lambda: blank_tables(self._tables), "")

    def _export(self) -> None:
        tables = partial(filled_tables, self._tables, self._raw)
        prompt_to_export_workbook(self, "Input tables", tables, self._surroundings.marking)

    def _wrong_tables(self) -> list[str]:
        wrong = {path[0] for path in self._problems if path}
        return [name for name in self._tables if name in wrong]

    def _show_titles(self) -> None:
        wrong = self._wrong_tables()
        for name, spec in self._tables.items():
            index = self.tabs.indexOf(self._pages[name])
            title = f"{'⚠ ' if name in wrong else ''}{spec.about.label} ({len(self._raw.get(name) or ()):,})"
            if self.tabs.tabText(index) != title:
                self.tabs.setTabText(index, title)
