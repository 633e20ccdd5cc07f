"""A report's figures: the one on show, and what can be done with it."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from carfgui.briefing.clipboard import copy_figure
from carfgui.briefing.prompts import prompt_to_export_figure
from carfgui.forms.editor import Surroundings
from carfgui.plots.view import FigureView
from carfgui.shell.figure_dialog import FigureDialog
from carfgui.widgets.controls import action, button, column, panel, row
from carfgui.widgets.dialogs import announce
from carfgui.widgets.full_window import Enlargeable
from carfgui.widgets.pickers import TabPicker
from carfgui.widgets.text import label
from engine.core.comparison import Compared, can_overlay, overlay
from engine.core.figure import Figure
from engine.core.report import Report
from engine.study.briefing import PartKey, comparison_subject, figure_key
from engine.study.figure_settings import FigureSettings, basis_of


class FigurePane(QWidget):
    settings_changed = Signal(PartKey, FigureSettings)

    def __init__(self, surroundings: Surroundings) -> None:
        super().__init__()
        self._surroundings = surroundings
        self.is_current = False
        self._report: Report | None = None
        self._compared: Sequence[Compared] = ()
        self._plain: Figure | None = None
        """The figure on show as the program made it, before the analyst's settings."""
        self._key, self._settings = PartKey("", ""), FigureSettings()
        self._reports: Sequence[Report] = ()
        self.view, self.picker, self.frame = FigureView(), TabPicker("Figures"), Enlargeable()
        self.picker.picked.connect(self._draw)
        self.read_out = label(role="hint")
        self.read_out.setMinimumWidth(1)
        self.view.pointed_at.connect(self.read_out.setText)
        self.copy = action(self, "Copy", self._copy, tip="Copy the figure, to paste into a slide.")
        self.export = action(self, "Export…", self._export, tip="Save the figure as PNG, SVG or PDF.")
        self.edit = action(
            self, "Title and axes…", self._edit, tip="Your own title, the ends of the axes, a log scale."
        )
        self.reset = action(self, "Reset zoom", self.view.reset_zoom, tip="The wheel zooms, and dragging moves.")
        self.reset.setEnabled(False)
        self.view.zoomed.connect(lambda: self.reset.setEnabled(self.view.is_zoomed))

        top = row(self.picker, *map(button, (self.copy, self.export, self.frame.toggle)), spacing=3)
        foot = row(self.read_out, button(self.reset), button(self.edit), spacing=3)
        foot.setStretchFactor(self.read_out, 1)
        layout = column(top, self.view, foot, spacing=0)
        layout.setStretchFactor(self.view, 1)
        self.frame.hold(panel(layout))
        self.setLayout(column(self.frame))

    def show_report(self, report: Report | None, compared: Sequence[Compared]) -> None:
        self._report, self._compared = report, compared
        self.picker.offer({figure.key: figure.title for figure in report.figures} if report else {})
        self._draw()

    def follow_settings(self) -> None:
        """The study has changed, and perhaps what it holds for this figure."""
        if self._surroundings.study.briefing.settings_of(self._key) != self._settings:
            self._draw()

    def _draw(self) -> None:
        report = self._report
        own = next((each for each in report.figures if each.key == self.picker.key), None) if report else None
        if report is None or own is None:
            self._plain = None
            self.view.show_figure(None)
            return
        self._plain = overlay(own, self._compared) if can_overlay(own) else own
        is_alone = self._plain is own
        self._key = figure_key(self._surroundings.scenario_id if is_alone else comparison_subject(report.kind), own.key)
        self._reports = [report] if is_alone else [each.report for each in self._compared]
        self._settings = self._surroundings.study.briefing.settings_of(self._key)
        self.view.show_figure(self._settings.applied_to(self._plain, self._reports))

    def _edit(self) -> None:
        if not (self.is_current and self._plain and (shown := self.view.as_shown)):
            return
        key, basis = self._key, basis_of(self._plain, self._reports)
        dialog = FigureDialog(self, self._plain, self._settings, basis)
        if self.view.is_zoomed:
            dialog.take_zoom(shown)
        if dialog.exec():
            self.view.reset_zoom()
            self.settings_changed.emit(key, dialog.settings)
        dialog.deleteLater()

    def _copy(self) -> None:
        if self.is_current and (figure := self.view.as_shown):
            copy_figure(figure, self._surroundings.marking)
            announce(self, "Copied the figure.")

    def _export(self) -> None:
        if self.is_current and (figure := self.view.as_shown):
            prompt_to_export_figure(self, figure, self._surroundings.marking)
