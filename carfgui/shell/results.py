"""The results beside the inputs. Whatever is not current is greyed, and cannot be copied or exported."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QWidget

from carfgui.briefing.clipboard import copy_figure
from carfgui.briefing.prompts import announce, prompt_to_export_figure
from carfgui.forms.editor import Surroundings
from carfgui.plots.view import FigureView
from carfgui.shell.linking.number_menus import NumberMenus
from carfgui.shell.result_tables import ResultTables
from carfgui.shell.summary import Summary
from carfgui.widgets.controls import action, button, column, menu_button, panel, row
from carfgui.widgets.pickers import TabPicker
from carfgui.widgets.text import label, set_or_hide, set_role
from engine.core.comparison import Compared, can_overlay, comparison_table, overlay
from engine.core.report import Report
from engine.core.table import Value
from engine.transfers.routes import routes_from

_MILLISECONDS_BEFORE_GREYING = 120
"""Most runs are over sooner, and greying for an instant would only flicker."""
_MAX_ROWS_IN_USUAL_ROOM = 14
_SHARES = {False: (660, 340), True: (760, 240)}
"""Of the height, for the figure and the tables, by whether the figure has more rows than that."""


class ResultsPane(QWidget):
    run_asked = Signal()
    culprit_wanted = Signal()
    """To go to the scenario that holds this one up."""

    def __init__(self, surroundings: Surroundings, send_menu: QMenu, menus: NumberMenus) -> None:
        super().__init__()
        self._surroundings = surroundings
        self.report: Report | None = None
        self.is_current = False
        self._compared: Sequence[Compared] = ()
        self.notice = label(role="problem", wrap=True)
        self.run_button = QPushButton("Run")
        self.run_button.clicked.connect(self.run_asked)
        self.send_button = menu_button("Send to", send_menu)
        self.send_button.hide()
        self._culprit_button = QPushButton("Go there")
        self._culprit_button.clicked.connect(self.culprit_wanted)
        self._menus, self.what_if_menu = menus, QMenu("&What if…", self)
        self.what_if_menu.aboutToShow.connect(self._list_what_ifs)
        self.summary = Summary(panel(row(menu_button("What if…", self.what_if_menu), self.send_button, spacing=3)))
        self.figure_view, self.tables = FigureView(), ResultTables(surroundings)
        for part in (self.summary.key_figures, self.tables):
            part.menu_wanted.connect(lambda value, at: self.menu_of(value).popup(at))
        self.tables.trace_wanted.connect(menus.trace)
        self.figure_picker = TabPicker("Figures")
        self.figure_picker.picked.connect(self._draw)
        self.read_out = label(role="hint")
        self.read_out.setMinimumWidth(1)
        self.figure_view.pointed_at.connect(self.read_out.setText)
        self.copy = action(self, "Copy", self._copy_figure, tip="Copy the figure, to paste into a slide.")
        self.export = action(self, "Export…", self._export_figure, tip="Save the figure as PNG, SVG or PDF.")
        self._greying = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_GREYING)

        bar = row(self.figure_picker, button(self.copy), button(self.export), spacing=3)
        figure = column(bar, self.figure_view, self.read_out, spacing=0)
        figure.setStretchFactor(self.figure_view, 1)
        self._split = split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(panel(figure))
        split.addWidget(self.tables)
        split.setSizes(_SHARES[False])
        self._is_tall = False
        body = column(self.summary, split)
        body.setStretchFactor(split, 1)
        self._body = panel(body)
        self._greying.timeout.connect(lambda: self._body.setEnabled(False))
        notice = row(self.notice, self._culprit_button, self.run_button)
        notice.setStretchFactor(self.notice, 1)
        layout = column(notice, self._body, margin=8)
        layout.setStretchFactor(self._body, 1)
        self.setLayout(layout)
        self.show_notice("")

    def show_report(
        self, report: Report | None, compared: Sequence[Compared] = (), warnings: Sequence[str] = ()
    ) -> None:
        """`compared` holds the overlaid scenarios, this one included."""
        self.report, self._compared, self.is_current = report, compared, report is not None
        self._greying.stop()
        self._body.setEnabled(report is not None)
        self.summary.show_report(report, warnings)
        self.send_button.setVisible(report is not None and bool(routes_from(report.kind)))
        self.figure_picker.offer({figure.key: figure.title for figure in report.figures} if report else {})
        self.tables.show_report(report, comparison_table(compared) if len(compared) > 1 else None)
        self._draw()

    def mark_stale(self, *, at_once: bool) -> None:
        self.is_current = False
        if at_once:
            self._body.setEnabled(False)
        elif not self._greying.isActive():
            self._greying.start()

    def show_notice(self, text: str, *, offer_run: bool = False, has_culprit: bool = False) -> None:
        set_or_hide(self.notice, text)
        set_role(self.notice, "warning" if offer_run else "problem")
        self.run_button.setVisible(offer_run)
        self._culprit_button.setVisible(has_culprit)

    def menu_of(self, value: Value) -> QMenu:
        """What can be asked of one result."""
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        self._menus.add_result_entries(menu, value)
        return menu

    def _list_what_ifs(self) -> None:
        self.what_if_menu.clear()
        self._menus.add_result_entries(self.what_if_menu, None, nested=False)

    def _draw(self) -> None:
        figures = self.report.figures if self.report else ()
        figure = next((each for each in figures if each.key == self.figure_picker.key), None)
        if figure and (is_tall := len(figure.y.categories) > _MAX_ROWS_IN_USUAL_ROOM) != self._is_tall:
            self._is_tall = is_tall
            self._split.setSizes(_SHARES[is_tall])
        self.figure_view.show_figure(overlay(figure, self._compared) if figure and can_overlay(figure) else figure)

    def _copy_figure(self) -> None:
        if self.is_current and self.figure_view.figure:
            copy_figure(self.figure_view.figure, self._surroundings.marking)
            announce(self, "Copied the figure.")

    def _export_figure(self) -> None:
        if self.is_current and self.figure_view.figure:
            prompt_to_export_figure(self, self.figure_view.figure, self._surroundings.marking)
