"""The import preview: the analyst's choices on the right, and their outcome on the left."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLineEdit, QPlainTextEdit, QScrollArea, QSplitter, QTabWidget, QWidget

from carfgui.forms.importing.file_view import FileView
from carfgui.forms.importing.questions import QuestionList
from carfgui.forms.importing.roles import RoleGrid
from carfgui.forms.importing.values import ValuePanel
from carfgui.widgets.controls import STRETCH, action, button, column, panel, row
from carfgui.widgets.text import label, set_or_hide, tooltip
from engine.core.inputs import FieldSpec
from engine.core.wording import shortened
from engine.tables.options import MEANS, PREFIXES, UNIT, ReadOptions
from engine.tables.reading import Reading

_CHANGE_THE_HEADERS = ("sheet", "encoding", "layout", "header", "range")
_MAX_OBSTACLES, _MAX_OBSTACLE_LETTERS = 3, 400
_MAX_NOTE_LINES = 7


class PreviewPane(QWidget):
    changed = Signal()
    """The analyst has made a choice, so the table should be read again with `options`."""

    def __init__(self, result: QWidget, options: ReadOptions) -> None:
        """`result` shows what will be imported."""
        super().__init__()
        self.options, self.is_obstructed = options, False
        self.questions, self.values = QuestionList(self._answer), ValuePanel(self._choose)
        self.file, self.left_out = FileView("The file", only_left_out=False), FileView("Left out", only_left_out=True)
        self.header = self._place_box("header", "Header lines", "Such as 3, or 2-4, or none.")
        self.range = self._place_box("range", "Range", "Such as B3:F40. With B3:F it takes in a longer file too.")
        self.summary, self.obstacles = label(role="heading"), label(role="problem", wrap=True)
        self.changes = label(role="warning", wrap=True)
        self.changes.hide()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was assumed, converted or left out")

        self.outcome = QTabWidget()
        self.outcome.addTab(panel(column(self.summary, result, margin=4)), "Result")
        self.outcome.addTab(self._file_page(), "The file")
        self.outcome.addTab(self.left_out, "")
        self._role_grids: dict[tuple[str, ...], RoleGrid] = {}
        self._role_stack = column()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setWidget(panel(self._role_stack))
        self.choices = QTabWidget()
        self.choices.addTab(scroller, "Columns and units")
        self.choices.addTab(self.values, "Rows and values")
        self._sides = QSplitter(childrenCollapsible=False)
        self._sides.addWidget(self.outcome)
        self._sides.addWidget(self.choices)
        self._sides.setSizes([620, 460])
        whole = column(self.questions, self._sides, self.changes, self.notes, self.obstacles)
        whole.setStretchFactor(self._sides, 1)
        self.setLayout(whole)

    def show_reading(self, reading: Reading, fields: Mapping[str, FieldSpec], notes: Sequence[str]) -> None:
        """`fields` are those for which a column can be chosen. A matrix has none."""
        self.questions.show_questions(reading.questions, self.options)
        for key, box in (("header", self.header), ("range", self.range)):
            box.setText(self.options.answers.get(key, ""))
        lines = reading.source.header_lines
        self.header.setPlaceholderText("-".join(map(str, dict.fromkeys([*lines[:1], *lines[-1:]]))) or "none")
        self.file.show_reading(reading)
        self.left_out.show_reading(reading)
        self.outcome.setTabText(2, f"Left out ({len(reading.left_out):,})")
        self._show_roles(reading, fields)
        self.values.show_reading(reading, fields, self.options)
        self.notes.setPlainText("\n".join(notes))
        lines_shown = min(len(notes) + 1, _MAX_NOTE_LINES)  # One more, for a note that wraps.
        self.notes.setFixedHeight(lines_shown * self.fontMetrics().lineSpacing() + 12)
        self.notes.setVisible(bool(notes))
        self.obstruct([*reading.obstacles, *(["Answer the question above."] if reading.open_questions else [])])

    def show_changes(self, lines: Sequence[str]) -> None:
        """What the import will change, for a refresh."""
        set_or_hide(self.changes, " ".join(lines))

    def obstruct(self, obstacles: Sequence[str]) -> None:
        self.is_obstructed = bool(obstacles)
        shown = [shortened(each, _MAX_OBSTACLE_LETTERS) for each in obstacles[:_MAX_OBSTACLES]]
        more = [f"…and {len(obstacles) - len(shown):,} more."] if len(obstacles) > len(shown) else []
        set_or_hide(self.obstacles, "\n".join([*shown, *more]))

    def _place_box(self, key: str, name: str, tip: str) -> QLineEdit:
        box = QLineEdit(placeholderText="all")
        box.setAccessibleName(name)
        box.setToolTip(tooltip(tip))
        box.setMaximumWidth(110)
        box.editingFinished.connect(lambda: self._answer(key, box.text().strip()))
        return box

    def _file_page(self) -> QWidget:
        self.take_header = action(self, "From selection", self._take_header, tip="The selected lines are the header.")
        self.take_range = action(
            self,
            "From selection",
            lambda: self._answer("range", self.file.selected_range()),
            tip="Read only these cells.",
        )
        header = label("Header lines"), self.header, button(self.take_header)
        places = row(*header, STRETCH, label("Range"), self.range, button(self.take_range))
        return panel(column(places, self.file, margin=4))

    def _show_roles(self, reading: Reading, fields: Mapping[str, FieldSpec]) -> None:
        if (key := tuple(fields)) not in self._role_grids:
            self._role_grids[key] = RoleGrid(fields, self._choose_column, partial(self._answer_for, UNIT))
            self._role_stack.addWidget(self._role_grids[key])
        self.roles = self._role_grids[key]
        for grid in self._role_grids.values():
            grid.setVisible(grid is self.roles)
        self.roles.show_reading(reading)
        self.choices.setTabVisible(0, bool(fields))

    def _take_header(self) -> None:
        if lines := self.file.selected_lines():
            self._answer("header", "-".join(map(str, dict.fromkeys([lines[0], lines[-1]]))))

    def _choose_column(self, field: str, header: str) -> None:
        """What was said of the field's last column does not hold for this one."""
        said = (UNIT + field, field)
        answers = self.options.answers.items()
        kept = {key: answer for key, answer in answers if key not in said and not key.startswith(f"{MEANS}{field}:")}
        others = {name: each for name, each in self.options.columns.items() if not header or each != header}
        self._choose(replace(self.options, columns={**others, field: header}, answers=kept))

    def _answer_for(self, prefix: str, field: str, answer: str) -> None:
        self._answer(prefix + field, answer)

    def _answer(self, key: str, answer: str) -> None:
        if answer == self.options.answers.get(key, "") and (answer or not key.startswith(PREFIXES)):
            return
        options = self.options.answering(key, answer or None)
        if key in _CHANGE_THE_HEADERS:
            options = ReadOptions(answers={each: given for each, given in options.answers.items() if ":" not in each})
        self._choose(options)

    def _choose(self, options: ReadOptions) -> None:
        self.options = options
        self.changed.emit()
