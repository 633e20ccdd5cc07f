"""The results beside the inputs. Whatever is not current is greyed, and cannot be copied or exported."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QPushButton, QSplitter, QWidget

from carfgui.forms.editor import Surroundings
from carfgui.shell.figure_pane import FigurePane
from carfgui.shell.linking.number_menus import NumberMenus
from carfgui.shell.result_tables import ResultTables
from carfgui.shell.summary import Summary
from carfgui.widgets.controls import column, menu_button, panel, row
from carfgui.widgets.text import label, set_or_hide, set_role
from engine.core.comparison import Compared, comparison_table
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
        self.report: Report | None = None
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
        self.figures, self.tables = FigurePane(surroundings), ResultTables(surroundings)
        self.figures.picker.picked.connect(self._share_the_height)
        for part in (self.summary.key_figures, self.tables):
            part.menu_wanted.connect(lambda value, at: self.menu_of(value).popup(at))
        self.tables.trace_wanted.connect(menus.trace)
        self._greying = QTimer(self, singleShot=True, interval=_MILLISECONDS_BEFORE_GREYING)

        self._split = split = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        split.addWidget(self.figures)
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

    @property
    def is_current(self) -> bool:
        return self.figures.is_current

    def show_report(
        self, report: Report | None, compared: Sequence[Compared] = (), warnings: Sequence[str] = ()
    ) -> None:
        """`compared` holds the overlaid scenarios, this one included."""
        self.report, self.figures.is_current = report, report is not None
        self._greying.stop()
        self._body.setEnabled(report is not None)
        self.summary.show_report(report, warnings)
        self.send_button.setVisible(report is not None and bool(routes_from(report.kind)))
        self.tables.show_report(report, comparison_table(compared) if len(compared) > 1 else None)
        self.figures.show_report(report, compared)
        self._share_the_height()

    def mark_stale(self, *, at_once: bool) -> None:
        self.figures.is_current = False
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

    def _share_the_height(self) -> None:
        figure = self.figures.view.figure
        if figure and (is_tall := len(figure.y.categories) > _MAX_ROWS_IN_USUAL_ROOM) != self._is_tall:
            self._is_tall = is_tall
            self._split.setSizes(_SHARES[is_tall])
