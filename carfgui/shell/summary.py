"""The top of the results: the headline, the main numbers, the warnings and the next steps."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from carfgui.shell.key_figures import KeyFigures
from carfgui.shell.warning_list import WarningList
from carfgui.widgets.controls import STRETCH, column, row
from carfgui.widgets.text import label, without_shortcut
from engine.core.report import Amendment, FollowUp, Report

_MAX_FOLLOW_UPS = 3


class Summary(QWidget):
    followed = Signal(object)
    """A follow-up or an amendment."""

    def __init__(self, buttons: QWidget) -> None:
        super().__init__()
        self._follow_ups: Sequence[Amendment | FollowUp] = ()
        self.headline = label(role="headline", wrap=True)
        self.headline.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.warnings = WarningList()
        self.key_figures = KeyFigures()
        self.follow_up_buttons = [QPushButton() for _ in range(_MAX_FOLLOW_UPS)]
        for index, each in enumerate(self.follow_up_buttons):
            each.clicked.connect(lambda _=False, index=index: self.followed.emit(self._follow_ups[index]))
        top = row(self.headline, buttons)
        top.setStretchFactor(self.headline, 1)
        top.setAlignment(buttons, Qt.AlignmentFlag.AlignTop)
        self.setLayout(column(top, self.key_figures, self.warnings, row(*self.follow_up_buttons, STRETCH), spacing=4))
        self.show_report(None)

    def show_report(self, report: Report | None, more_warnings: Sequence[str] = ()) -> None:
        self.headline.setText(report.headline[:600] if report else "")
        self.key_figures.show_values([value for value in report.values if value.prominent] if report else [])
        self.warnings.show_warnings([*more_warnings, *(report.warnings if report else ())])
        self._follow_ups = [*report.amendments, *report.follow_ups] if report else ()
        for index, each in enumerate(self.follow_up_buttons):
            each.setVisible(index < len(self._follow_ups))
            each.setText(without_shortcut(self._follow_ups[index].label) if index < len(self._follow_ups) else "")
