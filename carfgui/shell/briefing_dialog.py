"""Briefing > Export: choose what to show, see and word each slide, and write it as slides, a workbook or a report."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QWidget

from carfgui.briefing.contents import gather
from carfgui.briefing.files import BRIEFING_FORMATS, check_targets, export_briefing
from carfgui.briefing.pages import Page
from carfgui.briefing.slide_template import open_template
from carfgui.briefing.subjects import (
    ReportOrRefusal,
    exhibits_of,
    scenarios_needed,
    sources_of,
    subjects_of,
    template_of,
)
from carfgui.briefing.summary import SUMMARY
from carfgui.shell.briefing_tree import BriefingTree
from carfgui.shell.document import Document
from carfgui.shell.figure_dialog import FigureDialog
from carfgui.shell.runner import Runner
from carfgui.shell.slide_editor import SlideEditor
from carfgui.widgets import dialogs
from carfgui.widgets.controls import STRETCH, action, button, column, panel, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import cancellable
from engine.core.errors import InputError
from engine.core.figure import Figure
from engine.core.progress import CancelledError
from engine.core.wording import counted
from engine.study.atomic import write_failure
from engine.study.briefing import PartKey, SlideWords
from engine.study.figure_settings import basis_of
from engine.study.model import Study

_BUTTONS = {".pptx": "&PowerPoint…", ".xlsx": "&Excel…", ".pdf": "P&DF…"}
_NO_CURRENCY = "The costs have no currency. State one under File > Currency and units."
_USUAL_SIZE = QSize(1240, 700)


def export_briefing_from(window: QWidget, document: Document, runner: Runner) -> None:
    if not document.study.scenarios:
        dialogs.tell(window, "There is nothing to brief yet. A worked example joins the study once you change it.")
        return
    dialog = BriefingDialog(window, document, runner)
    dialog.exec()
    if dialog.study.briefing != dialog.first_shown:
        document.change(dialog.study, "change briefing")
    dialog.deleteLater()


class BriefingDialog(QDialog):
    def __init__(self, window: QWidget, document: Document, runner: Runner) -> None:
        super().__init__(window)
        self.setWindowTitle("Export a briefing")
        self._window, self._document, self._evaluator = window, document, runner.evaluator
        self._briefing = document.study.briefing
        """With the words and the template as they now stand. The tree has the topics."""
        self._gathered_from: tuple[object, ...] = ()
        self._pages: list[Page] = []
        self._news = ""
        self._stale: set[PartKey] = set()
        self.slides = SlideEditor(open_template(None).frame, document.study.marking)
        self.slides.words_changed.connect(self._write)
        self.slides.figure_wanted.connect(self._set_figure)
        self.tree = BriefingTree(subjects_of(document.study))
        self.tree.itemChanged.connect(self._refresh)
        self.tree.itemSelectionChanged.connect(self._follow_tree)
        self.slides.turned_to.connect(self.tree.point_to)
        self.status, self._template_name = label(role="warning", wrap=True), label(role="hint", wrap=True)
        self._lay_out()
        self.first_shown = self.study.briefing
        self._set_template(self._briefing.template)
        runner.updated.connect(self._refresh)
        self.finished.connect(lambda: runner.updated.disconnect(self._refresh))
        self.tree.setFocus()

    def _lay_out(self) -> None:
        up = action(self, "Move up", partial(self.tree.move_current, -1), "Ctrl+Up", "Ctrl+Up")
        down = action(self, "Move down", partial(self.tree.move_current, 1), "Ctrl+Down", "Ctrl+Down")
        choose = action(self, "Use a template…", self._choose_template, tip="Your unit's own .potx or .pptx file.")
        self._plain = action(self, "Use plain slides", partial(self._set_template, ""))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.export_buttons = {
            s: buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole) for s, text in _BUTTONS.items()
        }
        for suffix, each in self.export_buttons.items():
            each.clicked.connect(lambda _=False, suffix=suffix: self._export(suffix))
        for each in buttons.findChildren(QPushButton):
            each.setAutoDefault(False)  # Enter after a title must not export or close.
        hint = label(
            "Tick what to show, and open a topic for its figures and tables. The study remembers.", "hint", wrap=True
        )
        summary = action(self, "Summary", lambda: self._turn_to(SUMMARY), tip="Go to the summary and its bottom line.")
        self._next_stale = button(action(self, "Go to it", self._go_to_stale))
        template = row(button(choose), button(self._plain), self._template_name)
        template.setStretchFactor(self._template_name, 1)
        topics = panel(column(hint, row(button(summary), STRETCH, button(up), button(down)), self.tree))
        topics.setFixedWidth(380)
        status, foot = row(self.status, self._next_stale), row(template, buttons)
        status.setStretchFactor(self.status, 1)
        foot.setStretchFactor(template, 1)
        self.setLayout(column(row(topics, self.slides, spacing=12), status, foot, margin=12, spacing=8))
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() * 0.92))

    @property
    def study(self) -> Study:
        """The open study, with the choices as they now stand."""
        return replace(self._document.study, briefing=replace(self._briefing, topics=self.tree.topics))

    def _results(self) -> dict[str, ReportOrRefusal]:
        """Of every scenario that has finished. One that is needed and has not is started."""
        results: dict[str, ReportOrRefusal] = {}
        needed = {scenario.id for scenario in scenarios_needed(self.study)}
        for scenario in self.study.scenarios:
            outcome = self._evaluator.outcome(scenario)
            if outcome is None or outcome.cancelled or outcome.awaits_run:
                if scenario.id in needed:
                    self._evaluator.request(scenario, demanded=True)
            elif outcome.error:
                fault = outcome.error
                results[scenario.id] = (
                    fault if isinstance(fault, InputError) else InputError("The program failed on it.")
                )
            elif outcome.report and not outcome.running:
                results[scenario.id] = outcome.report
        return results

    def _refresh(self) -> None:
        results = self._results()
        for subject in subjects_of(self.study):
            key, sources = subject.topic.subject, sources_of(subject, results)
            if not self.tree.is_filled(key) and all(scenario.id in results for scenario in subject.scenarios):
                if len(sources) >= min(len(subject.scenarios), 2):
                    self.tree.fill(key, sources)
                else:
                    self.tree.describe(key, "Invalid inputs")
        if (wanted := (self.study.briefing, results)) != self._gathered_from:
            self._gathered_from = wanted
            self._gather(results)
            self._follow_tree()

    def _gather(self, results: dict[str, ReportOrRefusal]) -> None:
        waiting = sum(scenario.id not in results for scenario in scenarios_needed(self.study))
        self._pages, self._news = [], f"Running {counted(waiting, 'scenario')}…"
        if not waiting:
            try:
                contents = gather(self.study, results)
            except InputError as error:
                self._news = str(error)
            else:
                self._pages, self._news = (
                    contents.pages,
                    "\n".join(f"Left out: {each}" for each in contents.left_out[:3]),
                )
        self.slides.show_pages(self._pages)
        self._stale = {page.key for page in self._pages if page.stale_texts}
        self._show_status()
        for each in self.export_buttons.values():
            each.setEnabled(bool(self._pages))

    @property
    def _lacks_currency(self) -> bool:
        decisions = (source.report.decision for page in self._pages[:1] for source in page.sources)
        return not self.study.measures.currency and any(each and each.cost for each in decisions)

    def _show_status(self) -> None:
        stale = f"On {counted(len(self._stale), 'page')}, the numbers have changed since you wrote about them."
        set_or_hide(
            self.status,
            "\n".join(filter(None, [self._news, _NO_CURRENCY * self._lacks_currency, stale * bool(self._stale)])),
        )
        self._next_stale.setVisible(bool(self._stale))
        self.tree.mark_stale(self._stale)

    def _write(self, key: PartKey, words: SlideWords) -> None:
        self._briefing = self._briefing.with_words(key, words)
        if self.slides.page and not self.slides.page.stale_texts:
            self._stale.discard(key)
            self._show_status()

    def _follow_tree(self) -> None:
        """A topic as a whole stands for its first page."""
        if key := self.tree.selected_key:
            own = (page.key for page in self._pages if page.key.subject == key.subject and page.form == "finding")
            self.slides.turn_to(key if key.part else next(own, key))

    def _turn_to(self, key: PartKey) -> None:
        self.slides.turn_to(key)
        self.tree.point_to(key)

    def _go_to_stale(self) -> None:
        keys = [page.key for page in self._pages if page.key in self._stale]
        here = self.slides.page.key if self.slides.page else None
        self._turn_to(keys[(keys.index(here) + 1) % len(keys)] if here in keys else keys[0])

    def _set_figure(self) -> None:
        page = self.slides.page
        if page and isinstance(figure := exhibits_of(page.sources).get(page.key.part), Figure):
            basis = basis_of(figure, [source.report for source in page.sources])
            dialog = FigureDialog(self, figure, self._briefing.settings_of(page.key), basis)
            if dialog.exec():
                self._briefing = self._briefing.with_settings(page.key, dialog.settings)
                self._refresh()
            dialog.deleteLater()

    def _choose_template(self) -> None:
        if path := dialogs.choose_file(
            self, "Choose a template", "PowerPoint templates", [".potx", ".pptx", ".potm", ".pptm"]
        ):
            try:
                open_template(path)
            except InputError as error:
                dialogs.tell(self, str(error))
            else:
                self._set_template(str(path))

    def _set_template(self, template: str) -> None:
        self._briefing = replace(self._briefing, template=template)
        self._template_name.setText(
            f"{Path(template).name}. The preview has its layout, but not its design." if template else ""
        )
        self._plain.setEnabled(bool(template))
        try:
            self.slides.frame = open_template(template_of(self.study, self._document.path)).frame
        except InputError as error:  # It may have been moved since the study was saved.
            self._template_name.setText(str(error))
        self._gathered_from = ()
        self._refresh()

    def _export(self, suffix: str) -> None:
        kinds = {suffix: BRIEFING_FORMATS[suffix]}
        if not (path := dialogs.choose_target(self, "Export the briefing", self._document.name, kinds)):
            return
        template = template_of(self.study, self._document.path)
        try:
            check_targets([path], kinds, template, "the template")
            with cancellable(self, f"Writing {path.name}…") as progress:
                export_briefing(gather(self.study, self._results()), path, progress, template)
        except CancelledError:
            set_or_hide(self.status, "Cancelled. Nothing was written.")
        except InputError as error:
            dialogs.tell(self, str(error))
        except OSError as error:
            dialogs.tell(self, write_failure(path, error))
        else:
            announce(self._window, f"Exported to {path}")
            self.accept()
