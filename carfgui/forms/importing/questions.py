"""The reader's questions, each with a list of its answers."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from carfgui.widgets.controls import Choice
from carfgui.widgets.text import label
from engine.tables.options import Question, ReadOptions

_MAX_SHOWN = 5
"""More would crowd out the table. The open ones come first, so the others follow as those are answered."""


class AnswerBox(Choice):
    """A list of answers that may also take one in the analyst's own words."""

    answered = Signal(str)

    def __init__(self, letters: int) -> None:
        super().__init__()
        self._shown = ""
        self.setMinimumContentsLength(letters)
        self.setInsertPolicy(Choice.InsertPolicy.NoInsert)
        self.activated.connect(self._answer)

    def offer(self, options: Mapping[str, str], chosen: str | None, *, takes_words: bool = False) -> None:
        """`options` are the words for each answer."""
        self.clear()
        if takes_words and not self.isEditable():
            self.setEditable(True)
            self.setCompleter(None)  # type: ignore[arg-type]
            if line := self.lineEdit():
                line.editingFinished.connect(self._answer_if_typed)
        for answer, words in options.items():
            self.addItem(words, answer)
        if chosen and chosen not in options:
            self.addItem(chosen, chosen)
        self.setCurrentIndex(self.findData(chosen))
        self._shown = self.currentText()

    def _answer(self) -> None:
        self._shown = self.currentText()
        index = self.findText(self._shown) if self.isEditable() else self.currentIndex()
        self.answered.emit(self.itemData(index) if index >= 0 else self._shown.strip())

    def _answer_if_typed(self) -> None:
        if self.currentText() != self._shown:
            self._answer()


class QuestionList(QWidget):
    def __init__(self, answer: Callable[[str, str], None]) -> None:
        """`answer` is called with a question's key and what was chosen."""
        super().__init__()
        self._answer = answer
        self.boxes: dict[str, AnswerBox] = {}
        self._labels: dict[str, QLabel] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(0, 3)
        self._grid.setColumnStretch(1, 2)

    def show_questions(self, questions: Sequence[Question], options: ReadOptions) -> None:
        answers = {question.key: options.answers.get(question.key, question.assumed) for question in questions}
        by_urgency = sorted(questions, key=lambda question: answers[question.key] is not None)
        shown = {question.key: question for question in by_urgency[:_MAX_SHOWN]}
        for question in (each for each in questions if each.key in shown and each.key not in self.boxes):
            self._add(question.key)
        for key, box in self.boxes.items():
            for widget in (box, self._labels[key]):
                widget.setVisible(key in shown)
            if key in shown:
                self._labels[key].setText(shown[key].text)
                box.setAccessibleName(shown[key].text)
                box.offer(shown[key].options, answers[key], takes_words=shown[key].accepts is not None)
                if line := box.lineEdit():
                    line.setPlaceholderText("Choose, or type…")
        self.setVisible(bool(shown))

    def _add(self, key: str) -> None:
        box = self.boxes[key] = AnswerBox(30)
        box.setPlaceholderText("Choose…")
        box.answered.connect(lambda chosen: self._answer(key, chosen))
        self._labels[key] = label(wrap=True)
        line = self._grid.rowCount()
        self._grid.addWidget(self._labels[key], line, 0)
        self._grid.addWidget(box, line, 1)
