"""An editor for a list of rows, which behaves as much like a spreadsheet as it can."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QLayout, QMenu, QSizePolicy

from carfgui.briefing.clipboard import copy_table
from carfgui.briefing.prompts import prompt_to_export_tables
from carfgui.forms import row_edits
from carfgui.forms.editor import Edit, Editor, FieldGuide, Problems, Surroundings
from carfgui.forms.importing.sources import (
    REFRESH_TIP,
    GridSource,
    choose_newer_files,
    file_source,
    pasted_source,
    refusing,
)
from carfgui.forms.importing.table_dialog import ImportDialog
from carfgui.forms.pasting import has_own_header, read_block
from carfgui.forms.rows_model import CellDelegate, RowsModel
from carfgui.forms.shown_columns import columns_called_for
from carfgui.widgets import dialogs
from carfgui.widgets.cells import MAX_ROWS_SHOWN, CellView
from carfgui.widgets.controls import STRETCH, TAKES_THE_ROOM, action, button, column, menu_button, panel, row, scroll_to
from carfgui.widgets.dialogs import announce
from carfgui.widgets.find_bar import FindBar
from carfgui.widgets.full_window import Enlargeable
from carfgui.widgets.text import label, set_or_hide, tooltip, without_shortcut
from carfgui.widgets.waiting import wait_for
from engine.core.errors import FieldPath
from engine.core.input_tables import rows_table
from engine.core.inputs import FieldSpec, Form
from engine.core.raw import Raw
from engine.core.wording import brief, counted
from engine.tables.files import TABLE_SUFFIXES
from engine.tables.options import ReadOptions

Keys = QKeySequence.StandardKey


class TableEditor(Editor):
    stands_beside_label = False

    def __init__(self, spec: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self.name, self._spec, self._surroundings = spec.name, spec, surroundings
        self._problems: Problems = {}
        self._rows_at_fault: list[Raw] = []
        self._sorted_by: tuple[int, bool] | None = None
        self.take_in: Callable[[GridSource, ReadOptions | None], None] = self._import
        """What becomes of a file or a paste with a header, and any remembered choices. A form may take this over."""
        self.model = RowsModel(spec)
        self.model.edited.connect(self.edited)
        self.view = CellView()
        self.view.setModel(self.model)
        self.view.setItemDelegate(CellDelegate(self.view))
        self.view.setAccessibleName(spec.about.label)
        self.view.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.view.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.find_bar = FindBar(self.view, self.model.column_cells)
        self.frame = Enlargeable()
        self.frame.changed.connect(self._fit_height)
        self.complaint = label(role="error", wrap=True)
        self.complaint.hide()
        self._heading = label(spec.about.label, "heading")
        self._heading.setToolTip(tooltip(spec.about.help))
        self.setFocusProxy(self.view)
        self._add_actions()
        self._lay_out()

    def _add_actions(self) -> None:
        name, view = self._spec.about.row_name, self.view
        self.add = action(view, f"Add {name}", self._add_row, "Ctrl++", "Below the current row (Ctrl and +).")
        self.delete = action(view, "Delete", self._delete_rows, "Ctrl+-", "The selected rows (Ctrl and -).")
        self.import_ = action(view, "Import…", self.import_files, tip="From a CSV file or a workbook.")
        self.refresh = action(view, "Refresh…", self.refresh_files, tip=REFRESH_TIP)
        self.all_columns = action(view, "Show all columns", self._show_columns)
        self.all_columns.setCheckable(True)
        action(view, "Paste", self.paste, Keys.Paste)
        action(view, "Copy", self._copy, Keys.Copy)
        action(view, "Clear cells", self._clear, Keys.Delete)
        action(view, "Sort by this column", lambda: self.sort_by(max(view.currentIndex().column(), 0)))
        action(view, "Export…", self._export)
        view.addActions([self.find_bar.open, self.frame.toggle])
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(lambda at: self.context_menu().popup(view.viewport().mapToGlobal(at)))
        view.doubleClicked.connect(self._go_to_source)

    def _lay_out(self) -> None:
        view, menu = self.view, QMenu(self)
        menu.addActions(view.actions()[4:])
        self._refresh_button = button(self.refresh)
        buttons = [*map(button, (self.add, self.delete, self.import_)), self._refresh_button, menu_button("More", menu)]
        buttons += [button(self.find_bar.open), button(self.frame.toggle)]
        self.mend = button(action(self, "", self._take_suggestion, tip="In every row that has the same mistake."))
        self.mend.hide()
        line = row(self.complaint, self.mend)
        line.setStretchFactor(self.complaint, 1)
        self._complaint_line = complaint = panel(line)
        complaint.hide()
        heading = panel(row(self._heading, STRETCH, *buttons, spacing=3))
        heading.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        # A tall table among tabs may end below the window, so there the complaint comes first.
        body = (complaint, view) if self._spec.about.sheet else (view, complaint)
        layout = column(heading, self.find_bar, *body, spacing=3)
        layout.setStretchFactor(view, TAKES_THE_ROOM)
        self.frame.hold(panel(layout))
        self.setLayout(outer := column(self.frame))
        # So that the form gives it no more height than it has rows for.
        across, down = QLayout.SizeConstraint.SetDefaultConstraint, QLayout.SizeConstraint.SetMaximumSize
        for each in filter(None, (layout, self.frame.layout(), outer)):
            each.setSizeConstraints(across, down)

    def show_value(self, value: Any) -> None:
        rows = value or []
        self.refresh.setEnabled(self.name in self._surroundings.sources)
        self._refresh_button.setVisible(self.refresh.isEnabled())
        if rows is not (before := self.model.rows):
            self.model.show_rows(rows)
            self.find_bar.rows_changed(
                refilter=self.find_bar.is_filtering and not self._differ_only_on_show(before, rows)
            )
            many = len(rows) > MAX_ROWS_SHOWN
            self._heading.setText(self._spec.about.label + (f" ({len(rows):,})" if many else ""))
            self._show_columns()

    def _differ_only_on_show(self, before: list[Raw], after: list[Raw]) -> bool:
        """After such an edit the filter is left alone, so that a row does not vanish while it is being typed in."""
        if len(before) != len(after):
            return False
        changed = (index for index, (old, new) in enumerate(zip(before, after, strict=True)) if old is not new)
        return not any(map(self.view.isRowHidden, changed))

    def name_columns(self) -> list[list[object]]:
        """The cells that tell the rows apart: those of the first two columns of text."""
        names = [spec.name for spec in self.model.columns if spec.form is Form.TEXT][:2]
        return [[row.get(name) for row in self.model.rows] for name in names]

    def go_to_row(self, index: int) -> None:
        scroll_to(self.view)
        self.find_bar.go_to_row(index)

    def show_links(self, guide: FieldGuide) -> None:
        super().show_links(guide)
        path = self.path
        self.model.source_of = lambda index, name: guide.source_of((*path, index, name))
        self.view.viewport().update()

    def context_menu(self) -> QMenu:
        """For the current cell."""
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        if self.guide and self.view.currentIndex().isValid():
            self.guide.add_field_entries(menu, self._current_path)
        menu.addActions(self.view.actions())
        return menu

    def _go_to_source(self) -> None:
        if self.guide:
            self.guide.go_to_source(self._current_path)

    @property
    def _current_path(self) -> FieldPath:
        cell = self.view.currentIndex()
        return (*self.path, cell.row(), self.model.columns[cell.column()].name)

    def show_problems(self, problems: Problems) -> None:
        if not problems and not self._problems:
            return
        self._problems, self._rows_at_fault = problems, self.model.rows
        self.model.show_problems(problems)
        in_rows = [(path[0], problem) for path, problem in problems.items() if path and isinstance(path[0], int)]
        text = suggestion = ""
        if in_rows:
            index, problem = in_rows[0]
            others = f" (and {len(in_rows) - 1:,} more)" if len(in_rows) > 1 else ""
            text = f"{self._spec.about.row_name.capitalize()} {index + 1:,}: {problem.label} {problem.reason}{others}."
            suggestion = problem.suggestion
            self.find_bar.reveal(index)
            if not self.view.hasFocus():
                self.view.scrollTo(self.model.index(index, 0))
        set_or_hide(self.complaint, text)
        self._complaint_line.setVisible(bool(text))
        self.mend.defaultAction().setText(without_shortcut(f"Use ‘{brief(suggestion)}’"))
        self.mend.setVisible(bool(suggestion))
        self._show_columns()

    def sort_by(self, index: int) -> None:
        """Sorting again by the same column reverses the order."""
        descending = self._sorted_by == (index, False)
        self._sorted_by = index, descending
        spec, rows = self.model.columns[index], self.model.rows
        ordered = wait_for(self, "Sorting…", lambda: row_edits.sorted_by(rows, spec.name, descending=descending))
        self._replace(ordered, f"sort by {spec.about.label}")

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        for path in paths or dialogs.choose_files(self, f"Import {self._spec.about.label}", "Tables", TABLE_SUFFIXES):
            refusing(self, partial(self.take_in, file_source(path), None))

    def refresh_files(self) -> None:
        if (last := self._surroundings.sources.get(self.name)) is None:
            dialogs.tell(self, f"{self._spec.about.label} did not come from a file. Import one first.")
            return
        for path in choose_newer_files(self, [last], TABLE_SUFFIXES):
            refusing(self, partial(self.take_in, file_source(path), last.choices))

    def preview(self, source: GridSource, remembered: ReadOptions | None) -> Edit | None:
        """None if the analyst gives up."""
        dialog = ImportDialog(self, self._spec, source, self.model.rows, self._surroundings.inputs, remembered)
        is_accepted = dialog.exec()
        dialog.deleteLater()
        return dialog.edit if is_accepted else None

    def paste(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            refusing(self, lambda: self._paste(text))

    def _paste(self, text: str) -> None:
        """Cells land at the selection. A block with a header, or too wide to fit, goes through the preview."""
        chosen_rows, columns = self.view.selected_block()
        rows = self.model.rows
        below = self.view.shown_among(range(chosen_rows[0] if chosen_rows else len(rows), len(rows)))
        targets = [self.model.columns[index] for index in self._visible_columns() if index >= min(columns, default=0)]
        block = None if has_own_header(text, self._spec.children) else read_block(self, text, targets)
        if block is None:
            self.take_in(pasted_source(text), None)
        elif block.rows:
            fill = len(chosen_rows) if len(block.rows) == 1 and chosen_rows else 1
            self._replace(row_edits.overwritten(rows, below, list(block.fields), block.rows * fill), "paste")
            self.find_bar.reveal(*below[: len(block.rows) * fill], *range(len(rows), len(self.model.rows)))
            announce(self, " ".join([f"Pasted {counted(len(block.rows) * fill, 'row')}.", *block.notes]))

    def _import(self, source: GridSource, remembered: ReadOptions | None) -> None:
        if edit := self.preview(source, remembered):
            self.edited.emit(edit)

    def _replace(self, rows: list[Raw], description: str) -> None:
        self.edited.emit(Edit((), rows, description))

    def _take_suggestion(self) -> None:
        path, problem = next((path, problem) for path, problem in self._problems.items() if path)
        index, name = int(path[0]), str(path[-1])
        if self.model.rows is self._rows_at_fault:  # Otherwise the problems are of an earlier state.
            mended = row_edits.substituted(self.model.rows, name, self.model.rows[index].get(name), problem.suggestion)
            self._replace(mended, f"change {problem.label}")

    def _add_row(self) -> None:
        rows, selected = self.model.rows, self.view.selected_block()[0]
        index = selected[-1] + 1 if selected else len(rows)
        self._replace([*rows[:index], {}, *rows[index:]], f"add {self._spec.about.row_name}")
        self.find_bar.reveal(index)
        self.view.setCurrentIndex(self.model.index(index, 0))
        self.view.setFocus()

    def _delete_rows(self) -> None:
        rows, selected = self.model.rows, self.view.selected_block()[0]
        if selected:
            self._replace(row_edits.without(rows, selected), f"delete {counted(len(selected), 'row')}")
            left = self.view.shown_among(range(len(self.model.rows)))
            following = next((index for index in left if index >= selected[0]), left[-1] if left else -1)
            self.view.setCurrentIndex(self.model.index(following, 0))
        else:
            announce(self, "Select the rows to delete first.")

    def _clear(self) -> None:
        chosen_rows, columns = self.view.selected_block()
        self._replace(row_edits.cleared(self.model.rows, chosen_rows, self._names(columns)), "clear cells")

    def _copy(self) -> None:
        """The selected cells, or with none selected all the rows on show and their header."""
        chosen_rows, columns = self.view.selected_block()
        rows = [self.model.rows[index] for index in chosen_rows or self.view.shown_among(range(len(self.model.rows)))]
        copy_table(rows_table(self._spec, rows, self._names(columns) or None), header=not chosen_rows)

    def _export(self) -> None:
        prompt_to_export_tables(self, [rows_table(self._spec, self.model.rows)], self._surroundings.marking)

    def _names(self, columns: Sequence[int]) -> list[str]:
        return [self.model.columns[index].name for index in columns]

    def _visible_columns(self) -> list[int]:
        return [index for index in range(len(self.model.columns)) if not self.view.isColumnHidden(index)]

    def _show_columns(self) -> None:
        """Hide the columns that nothing calls for, unless all were asked for or one holds a mistake."""
        at_fault = {path[1] for path in self._problems if len(path) > 1}
        shown = columns_called_for(self._spec.children, self.model.rows) | at_fault
        for index, spec in enumerate(self.model.columns):
            self.view.setColumnHidden(index, not (spec.name in shown or self.all_columns.isChecked()))
        self.view.fit_columns()
        self._fit_height()
        self.view.viewport().update()

    def _fit_height(self) -> None:
        self.view.fills_window = self.frame.is_enlarged
        self.view.fit_height(len(self.model.rows))
