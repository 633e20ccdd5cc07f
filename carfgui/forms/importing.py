"""The import preview: which column is which, what is unclear, and what the table will become."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QGridLayout, QWidget

from carfgui.forms.editor import Edit, Origin
from carfgui.forms.rows_model import RowsModel
from carfgui.widgets.cells import CellView
from carfgui.widgets.controls import Choice, column
from carfgui.widgets.tab_order import OrderedDialog
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.validation import problems_in_rows
from engine.core.wording import counted
from engine.tables.files import read_grids
from engine.tables.grid import Grid
from engine.tables.options import Question, ReadOptions
from engine.tables.reader import Reading, read_table

GridSource = Callable[[str | None], Sequence[Grid]]
"""Gives the grids to import, for the code page chosen if one was."""

_FIELDS_IN_A_LINE = 3


class Imported(NamedTuple):
    rows: list[Raw]
    """Of the whole table, with any that it keeps."""
    reading: Reading
    origin: Origin

    def edit(self, value: object) -> Edit:
        return Edit((), value, f"import from {self.origin.name}", origin=self.origin)


def file_source(path: Path) -> GridSource:
    return cache(lambda page: read_grids(path, ReadOptions(answers={"encoding": page} if page else {})))


class ImportDialog(OrderedDialog):
    """Raises InputError if the source cannot be read at all. Once accepted, `reading` holds the rows."""

    def __init__(self, parent: QWidget, spec: FieldSpec, name: str, source: GridSource, *, can_append: bool) -> None:
        self._spec, self._source = spec, source
        self._columns: dict[str, str] = {}
        self._answers: dict[str, str] = {}
        self.reading, self._problems = wait_for(parent, "Reading…", self._read)
        super().__init__(parent)
        self.setWindowTitle(f"Import from {name}")
        self.appends = False
        self.column_boxes = {field: Choice() for field in spec.children}
        self.question_boxes: dict[str, Choice] = {}
        self._questions = QFormLayout()
        self._model, self._preview = RowsModel(spec), CellView()
        self._preview.setModel(self._model)
        self._preview.setEditTriggers(CellView.EditTrigger.NoEditTriggers)
        self._summary = label(role="heading")
        self.notes, self.obstacles = label(role="warning", wrap=True), label(role="problem", wrap=True)

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        accept = QDialogButtonBox.ButtonRole.AcceptRole
        self.replace_button = buttons.addButton("&Replace the table" if can_append else "&Import", accept)
        self.append_button = buttons.addButton("&Add to the table", accept)
        self.append_button.setVisible(can_append)
        buttons.clicked.connect(
            lambda pressed: self._finish(pressed is self.append_button, buttons.buttonRole(pressed))
        )
        heading = label("Which column holds what?", "heading")
        parts = (
            heading,
            self._matching(),
            self._questions,
            self._summary,
            self._preview,
            self.notes,
            self.obstacles,
        )
        self.setLayout(column(*parts, buttons, margin=12, spacing=8))
        self.resize(900, 580)
        self._show_reading()

    def _matching(self) -> QGridLayout:
        grid = QGridLayout()
        for place, (field, box) in enumerate(self.column_boxes.items()):
            line, side = divmod(place, _FIELDS_IN_A_LINE)
            caption = self._spec.children[field].caption
            box.setAccessibleName(caption)
            box.activated.connect(lambda _, field=field: self._choose_column(field))
            grid.addWidget(label(caption), line, 2 * side)
            grid.addWidget(box, line, 2 * side + 1)
            grid.setColumnStretch(2 * side + 1, 1)
        return grid

    def _read(self) -> tuple[Reading, list[Problem]]:
        grids = self._source(self._answers.get("encoding"))
        reading = read_table(grids, self._spec.children, ReadOptions(self._columns, answers=self._answers))
        return reading, [] if reading.obstacles else problems_in_rows(self._spec, reading.rows)

    def _choose_column(self, field: str) -> None:
        self._columns[field] = self.column_boxes[field].currentData()
        self._read_again()

    def _answer(self, key: str) -> None:
        self._answers[key] = self.question_boxes[key].currentData()
        if key in ("sheet", "encoding"):  # The headers may no longer be the same.
            self._columns.clear()
        self._read_again()

    def _read_again(self) -> None:
        try:
            self.reading, self._problems = wait_for(self, "Reading…", self._read)
        except InputError as error:
            self._obstruct([str(error)])
        else:
            self._show_reading()

    def _show_reading(self) -> None:
        reading = self.reading
        for field, box in self.column_boxes.items():
            box.clear()
            box.addItem("(none)", "")
            for header in reading.headers:
                box.addItem(header, header)
            box.setCurrentIndex(reading.columns.get(field, -1) + 1)
        self._show_questions(reading.questions)
        self._model.show_rows(reading.rows)
        self._model.show_problems({problem.path: problem for problem in self._problems})
        for place, spec in enumerate(self._model.columns):
            self._preview.setColumnHidden(place, spec.name not in reading.columns)
        self._preview.fit_columns()
        self._preview.viewport().update()
        self._summary.setText(f"{counted(len(reading.rows), 'row')}, as they will be imported")
        set_or_hide(self.notes, "\n".join([*reading.notes, *self._wrong_cells()]))
        waiting = ["Answer the question above."] if reading.open_questions else []
        self._obstruct([*reading.obstacles, *waiting])

    def _wrong_cells(self) -> list[str]:
        if not self._problems:
            return []
        first = self._problems[0]
        line = self.reading.lines[int(first.path[0])]
        return [
            f"Line {line:,}: {first.label} {first.reason}. Wrong cells are imported as they are, marked for mending."
        ]

    def _show_questions(self, questions: Sequence[Question]) -> None:
        for question in questions:
            if question.key not in self.question_boxes:
                box = self.question_boxes[question.key] = Choice()
                box.setPlaceholderText("Choose…")
                box.setMinimumContentsLength(34)
                box.activated.connect(lambda _, key=question.key: self._answer(key))
                self._questions.addRow(label(), box)
        asked = {question.key: question for question in questions}
        for key, box in self.question_boxes.items():
            self._questions.setRowVisible(box, key in asked)
            if key in asked:
                self._questions.labelForField(box).setProperty("text", asked[key].text)
                box.clear()
                for option, meaning in asked[key].options.items():
                    box.addItem(meaning, option)
                box.setCurrentIndex(box.findData(self._answers.get(key, asked[key].assumed)))

    def _obstruct(self, obstacles: Sequence[str]) -> None:
        set_or_hide(self.obstacles, "\n".join(obstacles))
        for each in (self.replace_button, self.append_button):
            each.setEnabled(not obstacles)

    def _finish(self, appends: bool, role: QDialogButtonBox.ButtonRole) -> None:
        self.appends = appends
        self.done(role == QDialogButtonBox.ButtonRole.AcceptRole)
