"""The page on which the judges' answers are entered."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QStackedLayout, QWidget

from carfgui.forms.editor import Edit, Problems, Surroundings
from carfgui.forms.importing.sources import choose_newer_files
from carfgui.tabs.judges.board import Board
from carfgui.tabs.judges.exporting import prompt_for_blank_form, prompt_to_export_rankings
from carfgui.tabs.judges.importing import ImportRankingsDialog
from carfgui.tabs.judges.judge_list import JudgeList
from carfgui.tabs.judges.judges_view import JudgesView
from carfgui.tabs.judges.pairs import PairAsker
from carfgui.tabs.judges.quick_entry import QuickEntry
from carfgui.tabs.judges.roster import Roster
from carfgui.widgets import dialogs
from carfgui.widgets.controls import STRETCH, Choice, action, button, column, menu_button, panel, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import wait_for
from engine.core.wording import quoted
from engine.judges.files.reading import SUFFIXES
from engine.tables.options import ReadOptions


class JudgesPage(QWidget):
    edited = Signal(Edit)

    def __init__(self, surroundings: Surroundings) -> None:
        super().__init__()
        self._surroundings = surroundings
        self.roster, self.judge = Roster({}), 0
        self._view: JudgesView | None = None
        self.list, self.quick, self.board, self.pairs = JudgeList(), QuickEntry(), Board(), PairAsker()
        self.complaint = label(role="error", wrap=True)
        self.mode = Choice()
        self.mode.setAccessibleName("How the judges answer")
        self.mode.addItems(["Ranking", "Pair by pair"])
        self.mode.currentIndexChanged.connect(self._refresh)
        self.list.chosen.connect(self.choose)
        self.list.judges.renamed.connect(self._rename)
        self.quick.finished.connect(lambda: self.choose(self.judge + 1))
        for entry in (self.quick, self.board, self.pairs):
            entry.edited.connect(self.edited)

        add = action(self, "Add judge", self._add, "Ctrl++", "Start the next judge's answers (Ctrl and +).")
        self.remove = action(self.list, "Remove", self._remove, "Del", "The chosen judge, with their answers.")
        import_ = action(self, "Import…", self.import_files, tip="Rankings in any layout, or many returned forms.")
        view = action(self, "Judge's view", self._open_view, "Ctrl+J", "Hand the computer to the judges (Ctrl+J).")
        buttons = [*map(button, (add, self.remove, import_, view)), menu_button("More", self._menu())]
        self._entries = QStackedLayout()
        self._entries.addWidget(self.board)
        self._entries.addWidget(self.pairs)
        body = panel(row(self.list, self._entries))
        page = column(row(self.mode, STRETCH, *buttons, spacing=3), self.quick, self.complaint, body, spacing=4)
        page.setStretchFactor(body, 1)
        self.setLayout(page)
        self.complaint.hide()

    def show_roster(self, roster: Roster) -> None:
        """If just one judge's ranking has changed, as after an undo, that judge is shown."""
        before, self.roster = self.roster.rankings, roster
        if roster.rankings is not before and len(roster.rankings) == len(before) and not self._view:
            changed = [judge for judge, row in enumerate(roster.rankings) if row is not before[judge]]
            self.judge = changed[0] if len(changed) == 1 else self.judge
        self.choose(self.judge)

    def show_problems(self, problems: Problems) -> None:
        """`problems` are those under `rankings`."""
        faults = {path[0]: f"{problem.label} {problem.reason}." for path, problem in problems.items() if path}
        self.list.show_faults({judge: fault for judge, fault in faults.items() if isinstance(judge, int)})
        set_or_hide(self.complaint, next((fault for judge, fault in faults.items() if judge != self.judge), ""))

    def choose(self, judge: int) -> None:
        if judge != self.judge:
            self.complaint.hide()
        self.judge = min(max(judge, 0), len(self.roster.judges))
        self._refresh()

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        if paths := paths or dialogs.choose_files(self, "Import rankings", "Rankings", SUFFIXES):
            self._import(paths, None)

    def refresh_files(self) -> None:
        if (last := self._surroundings.sources.get("rankings")) is None:
            dialogs.tell(self, "The rankings did not come from a file. Import one first.")
        elif paths := choose_newer_files(self, [last], SUFFIXES):
            self._import(paths, last.choices)

    def _import(self, paths: Sequence[Path], remembered: ReadOptions | None) -> None:
        dialog, judges = ImportRankingsDialog(self, paths, self.roster, remembered), len(self.roster.judges)
        if dialog.exec():
            self.edited.emit(wait_for(self, "Importing…", lambda: dialog.edit))
            self.choose(judges if dialog.appends else 0)
        dialog.deleteLater()

    def _menu(self) -> QMenu:
        menu, study = QMenu(self), self._surroundings
        for text, do in {
            "Refresh from a newer file…": self.refresh_files,
            "Rename the judge": lambda: self.list.edit(self.list.judges.index(self.judge, 0)),
            "Blank form to print…": lambda: prompt_for_blank_form(self, self.roster, study.marking, ".pdf"),
            "Blank workbook to send out…": lambda: prompt_for_blank_form(self, self.roster, study.marking, ".xlsx"),
            "Export the rankings…": lambda: prompt_to_export_rankings(self, self.roster, study.marking),
            "Remove all judges": lambda: self.edited.emit(self.roster.without_answers()),
        }.items():
            menu.addAction(action(self, text, do))
        return menu

    def _refresh(self) -> None:
        in_pairs = bool(self.mode.currentIndex())
        self._entries.setCurrentIndex(in_pairs)
        self.quick.setVisible(not in_pairs)
        self.list.show_judges(self.roster, self.judge)
        self.remove.setEnabled(self.judge < len(self.roster.judges))
        for entry in (self.pairs,) if in_pairs else (self.quick, self.board):
            entry.show_judge(self.roster, self.judge)
        if self._view:
            self._view.show_judge(self.roster, self.judge)

    def _add(self) -> None:
        self.choose(len(self.roster.judges))
        (self.pairs if self.mode.currentIndex() else self.quick).setFocus()

    def _remove(self) -> None:
        self.edited.emit(self.roster.without_judge(self.judge))

    def _rename(self, judge: int, name: str) -> None:
        if name in self.roster.judges and name != self.roster.name(judge):
            announce(self, f"There is already a judge called {quoted(name)}, so this one is numbered.")
        self.edited.emit(self.roster.renamed(judge, name))

    def _open_view(self) -> None:
        """The chosen judge goes on if they are not done. Nobody is shown another's ranking."""
        in_pairs, roster = bool(self.mode.currentIndex()), self.roster
        answered = len(roster.answered(self.judge))
        if roster.order(self.judge) or answered >= (roster.pair_count if in_pairs else 1):
            self.judge = len(roster.judges)
        view = self._view = JudgesView(self, self._surroundings.marking, in_pairs=in_pairs)
        view.edited.connect(self.edited)
        view.renamed.connect(lambda name: self._rename(self.judge, name))
        view.next_asked.connect(lambda: self.choose(len(self.roster.judges)))
        self._refresh()
        view.exec()
        self._view = None
        view.deleteLater()
