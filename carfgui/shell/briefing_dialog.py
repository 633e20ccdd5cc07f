"""Briefing > Export: choose what to show, and write it as slides, a workbook or a report."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from carfgui.briefing.contents import (
    ReportOrRefusal,
    gather,
    scenarios_needed,
    sources_of,
    subjects_of,
    template_of,
)
from carfgui.briefing.files import BRIEFING_FORMATS, check_targets, export_briefing
from carfgui.briefing.prompts import announce
from carfgui.shell.briefing_tree import BriefingTree
from carfgui.shell.document import Document
from carfgui.shell.runner import Runner
from carfgui.widgets import dialogs
from carfgui.widgets.controls import STRETCH, action, button, column, row
from carfgui.widgets.text import label, set_or_hide
from carfgui.widgets.waiting import cancellable
from engine.core.errors import InputError
from engine.core.progress import CancelledError
from engine.core.wording import counted
from engine.study.atomic import write_failure
from engine.study.briefing import Briefing
from engine.study.model import Study

_BUTTONS = {".pptx": "&PowerPoint…", ".xlsx": "&Excel…", ".pdf": "P&DF…"}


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
        self._template = document.study.briefing.template
        self.tree = BriefingTree(subjects_of(document.study))
        self.tree.itemChanged.connect(self._refresh)
        self.status, self._template_name = label(role="warning", wrap=True), label(role="hint", wrap=True)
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
        hint = label("Tick what to show, and open a topic for its figures and tables. The study remembers.", "hint")
        template = row(button(choose), button(self._plain), self._template_name)
        template.setStretchFactor(self._template_name, 1)
        parts = row(hint, STRETCH, button(up), button(down)), self.tree, template, self.status, buttons
        self.setLayout(column(*parts, margin=12, spacing=8))
        self.resize(780, 580)
        self.first_shown = self.study.briefing
        self._set_template(self._template)
        runner.updated.connect(self._refresh)
        self.finished.connect(lambda: runner.updated.disconnect(self._refresh))
        self._refresh()
        self.tree.setFocus()

    @property
    def study(self) -> Study:
        """The open study, with the choices as they now stand."""
        return replace(self._document.study, briefing=Briefing(self.tree.topics, self._template))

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
        waiting = sum(scenario.id not in results for scenario in scenarios_needed(self.study))
        ready, news = False, f"Running {counted(waiting, 'scenario')}…"
        if not waiting:
            try:
                ready, news = True, "\n".join(f"Left out: {each}" for each in gather(self.study, results).left_out[:5])
            except InputError as error:
                news = str(error)
        set_or_hide(self.status, news)
        for each in self.export_buttons.values():
            each.setEnabled(ready)

    def _choose_template(self) -> None:
        if path := dialogs.choose_file(
            self, "Choose a template", "PowerPoint templates", [".potx", ".pptx", ".potm", ".pptm"]
        ):
            from carfgui.briefing.slide_template import open_template  # python-pptx is slow to import.

            try:
                open_template(path)
            except InputError as error:
                dialogs.tell(self, str(error))
            else:
                self._set_template(str(path))

    def _set_template(self, template: str) -> None:
        self._template = template
        self._template_name.setText(Path(template).name)
        self._plain.setEnabled(bool(template))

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
