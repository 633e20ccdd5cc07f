"""One tab: the scenarios of a family's analyses on the left, and the results of the chosen one on the right."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter

from carfgui.forms.book_form import BookForm
from carfgui.forms.editor import Edit, Editor, Surroundings
from carfgui.forms.form import FormEditor
from carfgui.shell.details import edit_measures, measures_in_words
from carfgui.shell.document import Document
from carfgui.shell.linking.links_bar import LinksBar
from carfgui.shell.linking.number_menus import NumberMenus
from carfgui.shell.outcome_display import OutcomeDisplay
from carfgui.shell.provenance import with_links_kept, with_origin, with_sources
from carfgui.shell.results import ResultsPane
from carfgui.shell.row_finder import RowFinder
from carfgui.shell.runner import Runner
from carfgui.shell.scenario_list import ScenarioList
from carfgui.tabs import special_editors
from carfgui.widgets import dialogs
from carfgui.widgets.cells import finish_typing
from carfgui.widgets.controls import STRETCH, TAKES_THE_ROOM, Choice, action, button, column, panel, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.form_pane import FormPane
from carfgui.widgets.text import label
from carfgui.widgets.waiting import wait_for
from engine.catalog import CATALOG, WHAT_IF, analysis_for
from engine.core.analysis import Preset
from engine.core.inputs import fields_of
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw, with_value
from engine.core.report import Amendment, FollowUp, Report
from engine.study.briefing import PartKey
from engine.study.figure_settings import FigureSettings
from engine.study.model import Scenario
from engine.study.sending import followed_up
from engine.tables.book_loading import fills_several


class FamilyTab(QSplitter):
    scenario_wanted = Signal(str)
    """The id of a scenario to show, which may be on another tab."""

    def __init__(self, family: str, document: Document, runner: Runner, send_menu: QMenu) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self._document, self._evaluator = document, runner.evaluator
        self._surroundings = Surroundings(special_editors(family))
        self._forms: dict[tuple[str, Measures], Editor] = {}
        self.examples: dict[str, Scenario] = {}
        self._chosen: dict[str, str] = {}

        self.question = Choice()
        self.question.setAccessibleName("Question")
        entries = [entry for entry in (*CATALOG, WHAT_IF) if entry.family == family]
        self.kinds = [entry.kind for entry in entries]
        self.question.addItems([entry.question for entry in entries])
        if len(self.kinds) == 1:
            self.question.hide()
        self.question.activated.connect(self.refresh)
        self.scenario_list = ScenarioList(document, self.inputs_of)
        self.scenario_list.chosen.connect(self.scenario_wanted)
        self.menus, self.links = NumberMenus(self, document, runner.evaluator), LinksBar()
        self.menus.scenario_wanted.connect(self.scenario_wanted)
        self.links.source_wanted.connect(lambda link: self.scenario_wanted.emit(link.source))
        self.links.unlink_wanted.connect(self.menus.unlink)
        self._form_stack = column()
        self.measures = label(role="hint", wrap=True)
        change = action(self, "Currency and units…", lambda: edit_measures(self, document))
        line = row(self.measures, button(change))
        line.setStretchFactor(self.measures, 1)
        self._measures_line = panel(line)
        inputs = column(self.links, self._measures_line, self._form_stack, STRETCH, margin=2)
        inputs.setStretchFactor(self._form_stack, TAKES_THE_ROOM)
        self.results = ResultsPane(self._surroundings, send_menu, self.menus)
        self._display = OutcomeDisplay(self.results, runner.evaluator)
        self._display.waited.connect(self._show_outcome)
        self.results.summary.followed.connect(self._follow)
        self.results.figures.view.picked.connect(self._pick)
        self.results.figures.settings_changed.connect(self._set_figure)
        self._rows = RowFinder(self.results, lambda: self.form)
        for part in (self.results.figures.view, self.results.summary.warnings):
            part.has_row = self._rows.has_row
            part.row_clicked.connect(lambda sought: self._rows.go_to(sought))
        self.results.culprit_wanted.connect(self._go_to_culprit)
        self.results.run_asked.connect(self._run_again)
        self.addWidget(panel(column(self.question, self.scenario_list, FormPane(panel(inputs), self), margin=8)))
        self.addWidget(self.results)
        self.setStretchFactor(0, 1)
        self.setStretchFactor(1, 1)
        self.setSizes([560, 800])

        document.replaced.connect(self._start_afresh)
        document.changed.connect(self.refresh)
        document.arrived.connect(self._show_arrival)
        runner.updated.connect(self._show_news_of)
        self._start_afresh()

    @property
    def kind(self) -> str:
        return self.kinds[self.question.currentIndex()]

    @property
    def scenarios(self) -> list[Scenario]:
        """The study's scenarios of this kind. If it has none, the worked example, which joins it when edited."""
        if self.kind not in self.examples:
            example = analysis_for(self.kind).example
            self.examples[self.kind] = Scenario(self.kind, example.name, self.inputs_of(example), example.notes)
        return self._document.study.of_kind(self.kind) or [self.examples[self.kind]]

    @property
    def scenario(self) -> Scenario:
        scenarios = self.scenarios
        return next((each for each in scenarios if each.id == self._chosen.get(self.kind)), scenarios[0])

    @property
    def form(self) -> Editor:
        """Built when it is first needed. Its captions hold the study's currency and units."""
        analysis = analysis_for(self.kind)
        measures = self._document.study.measures if analysis.is_measured else UNSTATED
        if (key := (self.kind, measures)) not in self._forms:
            make = self._surroundings.editors.get(self.kind, BookForm if analysis.sheets() else FormEditor)
            form = self._forms[key] = make(fields_of(analysis.inputs, measures), self._surroundings)
            form.edited.connect(self._edit)
            self._form_stack.addWidget(form)
        return self._forms[key]

    def inputs_of(self, preset: Preset, beside: Scenario | None = None) -> Raw:
        """For a new scenario."""
        return preset.inputs

    def finished_results(self) -> tuple[Scenario, Report] | None:
        outcome = self._evaluator.outcome(self.scenario)
        return (self.scenario, outcome.report) if outcome and outcome.report and outcome.is_finished else None

    def show_kind(self, kind: str) -> None:
        finish_typing(self.window())
        self.question.setCurrentIndex(self.kinds.index(kind))
        self.refresh()

    def show_scenario(self, scenario: Scenario) -> None:
        finish_typing(self.window())
        self._chosen[scenario.kind] = scenario.id
        self.show_kind(scenario.kind)

    def import_tables(self, paths: Sequence[Path] = ()) -> None:
        """Into the analysis whose several tables the files hold, or else this one, or else the first with a table."""
        kind = next((kind for kind in (self.kind, *self.kinds) if analysis_for(kind).main_table), None)
        if kind is None:
            dialogs.tell(self, "This tab has no table to import into.")
            return
        if paths and not analysis_for(kind).sheets():
            kind = wait_for(self, "Reading…", lambda: _kind_filled_by(paths, self.kinds)) or kind
        self.show_kind(kind)
        form, analysis = self.form, analysis_for(kind)
        if isinstance(form, FormEditor) and not analysis.sheets():
            form = form.editor(analysis.main_table or "")
        form.import_files(paths)

    def refresh_tables(self) -> None:
        """Read newer files into the scenario on show, as its last were read."""
        finish_typing(self.window())
        if self.scenario.sources:
            self.form.refresh_files()
        else:
            dialogs.tell(self, "Nothing in this scenario came from a file. Import one first.")

    def refresh(self) -> None:
        """Show the study as it now is, and run whatever is on show and out of date."""
        if not self.isVisible():
            return
        scenario, form = self.scenario, self.form
        self._surroundings.marking = self._document.study.marking
        self._surroundings.inputs, self._surroundings.sources = scenario.inputs, scenario.sources
        self._surroundings.study, self._surroundings.scenario_id = self._document.study, scenario.id
        self.menus.turn_to(scenario)
        self.scenario_list.show_scenarios(self.scenarios, scenario)
        for other in self._forms.values():
            other.setVisible(other is form)
        form.show_value(scenario.inputs)
        for editor in form.findChildren(Editor):
            editor.show_links(self.menus)
        self.links.show_links(self._document.study, scenario, self.menus.links_without_a_field)
        self.measures.setText(measures_in_words(self._document.study.measures))
        self._measures_line.setVisible(analysis_for(self.kind).is_measured)
        for each in self._on_show():
            self._evaluator.request(each, on_show=each is scenario)
        self._show_outcome()
        self.results.figures.follow_settings()

    def showEvent(self, event: QShowEvent, /) -> None:
        super().showEvent(event)
        self.refresh()

    def _show_arrival(self, kind: str) -> None:
        """A what-if's form shows the present values of other scenarios."""
        if self.kind in (kind, WHAT_IF.kind):
            self.refresh()

    def _show_news_of(self, scenario_id: str) -> None:
        if self.isVisible() and any(each.id == scenario_id for each in self._on_show()):
            self._show_outcome()

    def _start_afresh(self) -> None:
        self._chosen.clear()
        used = (index for index, kind in enumerate(self.kinds) if self._document.study.of_kind(kind))
        self.question.setCurrentIndex(next(used, 0))

    def _on_show(self) -> list[Scenario]:
        current = self.scenario
        return [each for each in self.scenarios if each.overlaid or each is current]

    def _edit(self, edit: Edit) -> None:
        scenario = self.scenario
        if source := self.menus.source_of(edit.path):
            announce(self, f"That follows {source.in_words}. Unlink it first, to give it your own value.")
            self.refresh()
            return
        if edit.origin is None:
            self._document.edit(scenario, edit)
            return
        scenario = replace(scenario, inputs=with_value(scenario.inputs, edit.path, edit.value))
        if edit.path in ((), (analysis_for(self.kind).main_table,)):
            scenario = with_origin(scenario, edit.origin, self.scenarios)
        imported = with_sources(with_links_kept(scenario, self.scenario, edit.origin), edit.origin)
        self._document.put_imported(imported, edit.origin.measures, edit.description)
        broken = "The links that filled the old rows are broken." if imported.links != scenario.links else ""
        if news := edit.origin.summary or broken:
            announce(self, f"{news} Undo takes it back.")

    def _set_figure(self, key: PartKey, settings: FigureSettings) -> None:
        """A worked example joins the study, as it does with any other change."""
        study, scenario = self._document.study, self.scenario
        if (briefing := study.briefing.with_settings(key, settings)) != study.briefing:
            self._document.change(
                replace(study.with_scenario(scenario), briefing=briefing), "change figure", scenario.id
            )

    def _pick(self, inputs: Raw) -> None:
        self._amend(Amendment("Pick a point", inputs))

    def _amend(self, amendment: Amendment) -> None:
        """As one step to undo. An input that follows a link is not to be changed."""
        if not self.results.is_current:
            return
        finish_typing(self.window())
        linked = next((name for name in amendment.changes if self.menus.source_of((name,))), None)
        if linked:
            self._edit(Edit((linked,), amendment.changes[linked], amendment.label))
        else:
            inputs = self.scenario.inputs | amendment.changes
            self._document.edit(self.scenario, Edit((), inputs, amendment.label.lower()))

    def _follow(self, step: Amendment | FollowUp) -> None:
        if isinstance(step, Amendment):
            self._amend(step)
        elif self.results.is_current and (report := self.results.report):
            make = partial(followed_up, self._document.study, self.scenario, report, step)
            self.scenario_list.add_beside(wait_for(self, "Working…", make), "add scenario")

    def _go_to_culprit(self) -> None:
        if (outcome := self._evaluator.outcome(self.scenario)) and outcome.held_up_by:
            self.scenario_wanted.emit(outcome.held_up_by.id)

    def _run_again(self) -> None:
        self._evaluator.request(self.scenario, demanded=True, on_show=True)
        self.results.show_notice("")
        self._show_outcome()

    def _show_outcome(self) -> None:
        if self.isVisible():
            self._display.show(self.scenario, self.scenarios, self.form)


def _kind_filled_by(paths: Sequence[Path], kinds: Sequence[str]) -> str | None:
    books = {kind: sheets for kind in kinds if (sheets := analysis_for(kind).sheets())}
    return next((kind for kind, sheets in books.items() if fills_several(sheets, paths)), None)
