"""The page on which one judge's estimates are entered."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from carfgui.forms.editor import Edit, Surroundings
from carfgui.forms.importing.sources import refusing
from carfgui.tabs.judges.estimates.answers import AskedQuestion, TypedAnswers
from carfgui.tabs.judges.estimates.blank_forms import estimates_pdf, estimates_workbook
from carfgui.tabs.judges.estimates.sheet import AnswerSheet
from carfgui.tabs.judges.estimates.view import EstimatesView
from carfgui.tabs.judges.stationery import prompt_to_save_form
from carfgui.widgets import dialogs
from carfgui.widgets.controls import Choice, action, button, column, menu_button, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.text import label
from carfgui.widgets.waiting import wait_for
from engine.core.inputs import FieldSpec
from engine.core.joins import folded
from engine.core.raw import Raw
from engine.core.wording import brief, counted, listed, quoted
from engine.judges.files.returned_forms import read_returned_forms
from engine.tables.files import TABLE_SUFFIXES


class OneJudgePage(QWidget):
    edited = Signal(Edit)

    def __init__(self, estimates: FieldSpec, surroundings: Surroundings) -> None:
        super().__init__()
        self._table, self._surroundings = estimates, surroundings
        self._answers, self._scenario_id = TypedAnswers({}), ""
        self._view: EstimatesView | None = None
        self.judge = ""
        """The judge on show has no row until they give an answer."""
        self.chooser, self.name, self.sheet = Choice(), QLineEdit(), AnswerSheet()
        self.chooser.setAccessibleName("Judge")
        self.chooser.activated.connect(lambda index: self.choose(self.chooser.itemData(index)))
        self.name.setAccessibleName("The judge's name")
        self.name.editingFinished.connect(lambda: self._rename(self.name.text()))
        self.name.returnPressed.connect(self.sheet.start_typing)
        self.sheet.edited.connect(self.edited)
        self.sheet.finished.connect(self._add)

        add = action(self, "Add judge", self._add, "Ctrl++", "Start the next judge's answers (Ctrl and +).")
        self.remove = action(self, "Remove", self._remove, tip="This judge, with their answers.")
        view = action(self, "Judge's view", self._open_view, "Ctrl+J", "Hand the computer to the judges (Ctrl+J).")
        buttons = row(
            self.chooser, *map(button, (add, self.remove, view)), menu_button("More", self._menu()), spacing=3
        )
        buttons.setStretchFactor(self.chooser, 1)
        self.setLayout(column(buttons, row(label("Name"), self.name), self.sheet, margin=2, spacing=4))

    def show_inputs(self, raw: Raw) -> None:
        """Another scenario opens on its first judge."""
        if raw is self._answers.raw:
            return
        before, self._answers = self._answers, TypedAnswers(raw)
        is_gone = before.answered(self.judge) > 1 and not self._answers.answered(self.judge)
        if (is_gone and not self._view) or self._scenario_id != self._surroundings.scenario_id or not self.judge:
            self._scenario_id = self._surroundings.scenario_id
            self.judge = next(iter(self._answers.judges), self._answers.unused_name())
        self.choose(self.judge)

    def choose(self, judge: str) -> None:
        answers, self.judge = self._answers, judge
        judges = answers.judges if answers.answered(judge) else [*answers.judges, judge]
        self.chooser.clear()
        for each in judges:
            self.chooser.addItem(f"{brief(each)} ({answers.answered(each)}/{len(answers.questions)})", each)
        self.chooser.setCurrentIndex(list(map(folded, judges)).index(folded(judge)))
        self.name.setText(judge)
        self.remove.setEnabled(bool(answers.answered(judge)))
        self.sheet.show_judge(answers, judge)
        if self._view:
            self._view.show_judge(answers, judge)

    def add_forms(self, paths: Sequence[Path] = ()) -> None:
        if paths := paths or dialogs.choose_files(self, "Add returned forms", "Forms", TABLE_SUFFIXES):
            refusing(self, partial(self._add_forms, paths))

    def _add_forms(self, paths: Sequence[Path]) -> None:
        forms = wait_for(self, "Reading…", lambda: read_returned_forms(self._table, paths))
        again = [
            judge for judge in dict.fromkeys(each["judge"] for each in forms.estimates) if self._answers.answered(judge)
        ]
        replaced = [f"They take the place of the earlier answers of {listed(map(brief, again))}."] * bool(again)
        self.edited.emit(self._answers.with_forms(forms.estimates))
        announce(self, " ".join([f"Added {counted(len(paths), 'form')}.", *replaced, *forms.notes]))

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        entries: dict[str, Callable[[], None]] = {
            "Blank form to print…": partial(self._save_blank, ".pdf", estimates_pdf),
            "Blank workbook to send out…": partial(self._save_blank, ".xlsx", estimates_workbook),
            "Add returned forms…": self.add_forms,
            "Remove all judges": lambda: self.edited.emit(Edit(("estimates",), [], "remove all judges")),
            "Start a new panel": lambda: self.edited.emit(Edit((), {"estimates": []}, "start a new panel")),
        }
        menu.addActions([action(self, text, do) for text, do in entries.items()])
        return menu

    def _save_blank(self, suffix: str, make: Callable[[Sequence[AskedQuestion], str], bytes]) -> None:
        if questions := self._answers.questions:
            prompt_to_save_form(self, "Estimates form", suffix, partial(make, questions, self._surroundings.marking))
        else:
            dialogs.tell(self, "A form needs a question. List them on the Questions page.")

    def _add(self) -> None:
        self.choose(self._answers.unused_name())
        self.name.setFocus()
        self.name.selectAll()

    def _remove(self) -> None:
        self.edited.emit(self._answers.without(self.judge))
        self.choose(next(iter(self._answers.judges), self._answers.unused_name()))

    def _rename(self, typed: str) -> None:
        """Another judge's name would show that judge's answers, so it is given a number."""
        old, name = self.judge, typed.strip() or self.judge
        if folded(name) != folded(old) and self._answers.answered(name):
            announce(self, f"There is already a judge called {quoted(name)}, so this one is numbered.")
            name = self._answers.unused_name(name)
        if name != old and self._answers.answered(old):
            self.judge = name
            self.edited.emit(self._answers.renamed(old, name))
        self.choose(name)

    def _open_view(self) -> None:
        """It opens on a new judge, so that nobody is shown another's answers."""
        view = self._view = EstimatesView(self, self._surroundings.marking)
        view.sheet.edited.connect(self.edited)
        view.renamed.connect(self._rename)
        view.next_asked.connect(lambda: self.choose(self._answers.unused_name()))
        self.choose(self._answers.unused_name() if self._answers.answered(self.judge) else self.judge)
        view.exec()
        self._view = None
        view.deleteLater()
