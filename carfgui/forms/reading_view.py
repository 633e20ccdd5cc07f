"""The import preview of one table: which column is which, what is unclear, and what the table will become."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFormLayout, QGridLayout, QWidget

from carfgui.forms.rows_model import RowsModel
from carfgui.widgets.cells import CellView
from carfgui.widgets.controls import Choice, column, panel
from carfgui.widgets.text import label, set_or_hide
from engine.core.errors import Problem
from engine.core.inputs import FieldSpec
from engine.core.wording import counted, listed
from engine.tables.options import Question, ReadOptions
from engine.tables.reader import Reading

_FIELDS_IN_A_LINE = 3
_QUESTIONS_THAT_CHANGE_THE_HEADERS = ("sheet", "encoding", "layout")


class ReadingView(QWidget):
    changed = Signal()
    """The analyst has chosen a column or answered a question, so the table should be read again with `options`."""

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__()
        self._spec = spec
        self._columns: dict[str, str] = {}
        self._answers: dict[str, str] = {}
        self.is_obstructed = False
        self.column_boxes = {field: Choice() for field in spec.children}
        self.question_boxes: dict[str, Choice] = {}
        self._questions = QFormLayout()
        self._matching = panel(column(label("Which column holds what?", "heading"), self._column_grid()))
        self._model, self._preview = RowsModel(spec), CellView()
        self._preview.setModel(self._model)
        self._preview.setEditTriggers(CellView.EditTrigger.NoEditTriggers)
        self.summary = label(role="heading")
        self.notes, self.obstacles = label(role="warning", wrap=True), label(role="problem", wrap=True)
        parts = self._questions, self._matching, self.summary, self._preview, self.notes, self.obstacles
        self.setLayout(column(*parts, spacing=8))

    @property
    def options(self) -> ReadOptions:
        return ReadOptions(dict(self._columns), answers=dict(self._answers))

    def show_reading(self, reading: Reading, problems: Sequence[Problem], *, has_columns: bool = True) -> None:
        """`problems` have paths that begin with their row. A matrix, or no table at all, has no columns to choose."""
        self._matching.setVisible(has_columns)
        for field, box in self.column_boxes.items():
            box.clear()
            box.addItem("(none)", "")
            for header in reading.headers:
                box.addItem(header, header)
            box.setCurrentIndex(reading.columns.get(field, -1) + 1)
        self._show_questions(reading.questions)
        self._model.show_rows(reading.rows)
        self._model.show_problems({problem.path: problem for problem in problems})
        for index, spec in enumerate(self._model.columns):
            self._preview.setColumnHidden(index, spec.name not in reading.columns)
        self._preview.fit_columns()
        self._preview.viewport().update()
        self.summary.setText(f"{counted(len(reading.rows), 'row')}, as they will be imported")
        set_or_hide(self.notes, "\n".join([*reading.notes, *_new_measures(reading), *_wrong_cells(reading, problems)]))
        waiting = ["Answer the question above."] if reading.open_questions else []
        self.obstruct([*reading.obstacles, *waiting])

    def obstruct(self, obstacles: Sequence[str]) -> None:
        self.is_obstructed = bool(obstacles)
        set_or_hide(self.obstacles, "\n".join(obstacles))

    def _column_grid(self) -> QGridLayout:
        grid = QGridLayout()
        for index, (field, box) in enumerate(self.column_boxes.items()):
            line, side = divmod(index, _FIELDS_IN_A_LINE)
            caption = self._spec.children[field].caption
            box.setAccessibleName(caption)
            box.activated.connect(lambda _, field=field: self._choose_column(field))
            grid.addWidget(label(caption), line, 2 * side)
            grid.addWidget(box, line, 2 * side + 1)
            grid.setColumnStretch(2 * side + 1, 1)
        return grid

    def _choose_column(self, field: str) -> None:
        self._columns[field] = self.column_boxes[field].currentData()
        self.changed.emit()

    def _answer(self, key: str) -> None:
        self._answers[key] = self.question_boxes[key].currentData()
        if key in _QUESTIONS_THAT_CHANGE_THE_HEADERS:
            self._columns.clear()
        self.changed.emit()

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


def _new_measures(reading: Reading) -> list[str]:
    stated = [f"{unit} as its {measure}" for measure, unit in reading.measures.stated.items()]
    return [f"From the headers, the study will take {listed(stated)}."] if stated else []


def _wrong_cells(reading: Reading, problems: Sequence[Problem]) -> list[str]:
    if not problems:
        return []
    first = problems[0]
    line = reading.lines[int(first.path[0])]
    return [f"Line {line:,}: {first.label} {first.reason}. Wrong cells are imported as they are, marked for mending."]
