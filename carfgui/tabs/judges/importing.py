"""The preview of one file of rankings or of many returned forms: their layout, and what they will become."""

from collections.abc import Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtWidgets import QDialogButtonBox, QFormLayout, QTreeWidget, QTreeWidgetItem, QWidget

from carfgui.tabs.judges.roster import Roster
from carfgui.widgets.controls import Choice, column
from carfgui.widgets.tab_order import OrderedDialog
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import wait_for
from engine.core.errors import InputError
from engine.core.wording import counted, listed, quoted
from engine.judges.files.headed import FIELDS
from engine.judges.files.orders import written
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.reading import LAYOUTS, read_file
from engine.tables.options import Question, ReadOptions

_MAX_ROWS_SHOWN = 200
_MAX_MESSAGES = 5
_COLUMN = "column "
"""Begins the key of a question about which column holds a field."""


class ImportRankingsDialog(OrderedDialog):
    """Once accepted, `parsed_files` holds what was read from each file that could be."""

    def __init__(self, parent: QWidget, paths: Sequence[Path], roster: Roster) -> None:
        self._paths, self._roster = paths, roster
        self._answers: dict[str, str] = {}
        readings = wait_for(parent, "Reading…", self._read)
        super().__init__(parent)
        self.setWindowTitle(f"Import from {paths[0].name if len(paths) == 1 else counted(len(paths), 'file')}")
        self.appends = False
        self.parsed_files: list[ParsedRankings] = []
        self.boxes: dict[str, Choice] = {}
        self._questions = QFormLayout()
        self._summary = label(role="heading")
        self.preview = QTreeWidget()
        self.preview.setRootIsDecorated(False)
        self.preview.setHeaderLabels(["Judge", "Highest first"])
        self.preview.setColumnWidth(0, 170)
        self.preview.setAccessibleName("Preview")
        self.notes, self.obstacles = label(role="warning", wrap=True), label(role="problem", wrap=True)

        buttons, accept = (
            QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel),
            QDialogButtonBox.ButtonRole.AcceptRole,
        )
        has_answers = bool(roster.rankings or roster.comparisons)
        self.append_button = buttons.addButton("&Add to the panel" if has_answers else "&Import", accept)
        self.replace_button = buttons.addButton("&Replace the panel", accept)
        self.replace_button.setVisible(has_answers)
        self.append_button.clicked.connect(lambda: self._finish(appends=True))
        self.replace_button.clicked.connect(lambda: self._finish(appends=False))
        buttons.rejected.connect(self.reject)
        parts = self._questions, self._summary, self.preview, self.notes, self.obstacles, buttons
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.resize(860, 560)
        self._show(readings)

    def _read(self) -> list[tuple[ParsedRankings, str]]:
        """For each file, what it holds, and why it cannot be used if it cannot."""
        answers = {key: answer for key, answer in self._answers.items() if not key.startswith(_COLUMN)}
        columns = {key.removeprefix(_COLUMN): answer for key, answer in self._answers.items() if key not in answers}
        options = ReadOptions(columns, answers.pop("layout", None), answers)
        readings = []
        for path in self._paths:
            parsed, obstacle = ParsedRankings(options), ""
            try:
                read_file(path, parsed)
            except InputError as error:
                question = parsed.open_question
                obstacle = f"{path.name}: {question.text} Choose above." if question else str(error)
            readings.append((parsed, obstacle))
        return readings

    def _answer(self, key: str) -> None:
        if key in ("layout", "sheet", "encoding"):  # The headers may no longer be the same.
            self._answers = {each: answer for each, answer in self._answers.items() if not each.startswith(_COLUMN)}
        self._answers[key] = self.boxes[key].currentData()
        self._show(wait_for(self, "Reading…", self._read))

    def _show(self, readings: Sequence[tuple[ParsedRankings, str]]) -> None:
        self.parsed_files = [parsed for parsed, obstacle in readings if not obstacle]
        obstacles = [obstacle for _, obstacle in readings if obstacle]
        self._show_questions(_questions([parsed for parsed, _ in readings]))
        self._show_answers()
        notes = list(dict.fromkeys(note for parsed in self.parsed_files for note in parsed.notes))
        known = self._roster.names
        if known and (new := {code: "" for each in self.parsed_files for code in each.items if code not in known}):
            notes.insert(0, f"Not among your items, and to be added to them: {listed(map(quoted, new))}.")
        lead = [f"{counted(len(obstacles), 'file')} will be left out."] if obstacles and self.parsed_files else []
        set_or_hide(self.notes, _lines(notes))
        set_or_hide(self.obstacles, _lines([*lead, *obstacles]))
        for each in (self.append_button, self.replace_button):
            each.setEnabled(bool(self.parsed_files))

    def _show_answers(self) -> None:
        rankings = [row for parsed in self.parsed_files for row in parsed.rankings]
        pairs = [row for parsed in self.parsed_files for row in parsed.comparisons]
        lines = [[row["judge"], written(row["order"][:60])] for row in rankings[:_MAX_ROWS_SHOWN]]
        for row in islice(pairs, _MAX_ROWS_SHOWN):
            verdict = f"{row.get('higher', '?')} above {row.get('lower', '?')}: {row.get('count', 1)}"
            lines.append([row.get("judge", "The panel"), verdict])
        self.preview.clear()
        self.preview.addTopLevelItems([QTreeWidgetItem(line) for line in lines])
        found = [counted(len(rows), noun) for rows, noun in ((rankings, "ranking"), (pairs, "comparison")) if rows]
        self._summary.setText(f"{listed(found)} to import" if found else "Nothing to import yet")

    def _show_questions(self, questions: dict[str, Question]) -> None:
        for key in questions:
            if key not in self.boxes:
                box = self.boxes[key] = Choice()
                box.setPlaceholderText("Choose…")
                box.setMinimumContentsLength(50)
                box.activated.connect(partial(lambda key, _: self._answer(key), key))
                self._questions.addRow(label(), box)
        for key, box in self.boxes.items():
            self._questions.setRowVisible(box, key in questions)
            if question := questions.get(key):
                self._questions.labelForField(box).setProperty("text", question.text)
                box.setAccessibleName(question.text)
                box.clear()
                for option, meaning in question.options.items():
                    box.addItem(meaning, option)
                box.setCurrentIndex(box.findData(self._answers.get(key, question.assumed)))

    def _finish(self, *, appends: bool) -> None:
        self.appends = appends
        self.accept()


def _questions(parsed_files: Sequence[ParsedRankings]) -> dict[str, Question]:
    """The layout, whatever the reader asked, and for a single file with fields which column holds each."""
    layouts = {parsed.layout for parsed in parsed_files if parsed.layout}
    meanings = {layout: meaning[0].upper() + meaning[1:] for layout, meaning in LAYOUTS.items()}
    questions = {question.key: question for parsed in parsed_files for question in parsed.questions}
    questions.pop("layout", None)
    first = parsed_files[0]
    if len(parsed_files) == 1 and first.headers:
        headers = {"": "(none)"} | {header: header for header in first.headers}
        for name, spec in FIELDS[first.layout].items():
            found = first.headers[first.columns[name]] if name in first.columns else ""
            questions[_COLUMN + name] = Question(_COLUMN + name, f"Column for {spec.caption}", headers, found)
    return {"layout": Question("layout", "Layout", meanings, min(layouts) if len(layouts) == 1 else None), **questions}


def _lines(messages: Sequence[str]) -> str:
    more = len(messages) - _MAX_MESSAGES
    return "\n".join([*messages[:_MAX_MESSAGES], *([f"…and {more:,} more."] if more > 0 else [])])
