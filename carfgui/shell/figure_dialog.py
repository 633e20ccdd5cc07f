"""“Title and axes”: the analyst's own title for a figure, the ends of its axes, and their scales."""

import datetime

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QWidget

from carfgui.plots.date_ticks import date_text
from carfgui.shell.own_text_box import OwnTextBox
from carfgui.widgets.controls import STRETCH, column
from carfgui.widgets.text import label, set_or_hide
from engine.core.figure import Axis, Figure
from engine.core.numerals import read_typed
from engine.core.serial_dates import to_serial
from engine.core.wording import decimal_places, exact, quoted, shortened
from engine.study.figure_settings import AxisSettings, FigureSettings, can_change_scale
from engine.tables.dates import date_in

_MAX_CAPTION_LETTERS = 45
_DIGITS_OF_A_ZOOM = 3
"""Of its span."""


class _AxisLine:
    """The controls of one axis, which is as the program made it."""

    def __init__(self, axis: Axis, figure: Figure, grid: QGridLayout) -> None:
        self._axis = axis
        self.low, self.high = (QLineEdit(placeholderText="automatic") for _ in range(2))
        self.log = QCheckBox("Log scale")
        self.log.setEnabled(can_change_scale(axis, figure))
        line = grid.rowCount()
        caption = label(shortened(axis.caption, _MAX_CAPTION_LETTERS))
        for place, widget in enumerate((caption, self.low, label("to"), self.high, self.log)):
            grid.addWidget(widget, line, place)
        for box, end in ((self.low, "Lowest"), (self.high, "Highest")):
            box.setAccessibleName(f"{end} {axis.label}")

    def show_settings(self, settings: AxisSettings) -> None:
        if settings.dates != self._axis.dates:
            settings = AxisSettings()
        for box, end in ((self.low, settings.low), (self.high, settings.high)):
            box.setText("" if end is None else date_text(end) if self._axis.dates else exact(end))
        self.log.setChecked(self._axis.log if settings.log is None else settings.log)

    def show_zoom(self, low: float, high: float) -> None:
        """With no more digits than the zoom can have meant."""
        decimals = decimal_places(high - low, _DIGITS_OF_A_ZOOM)
        ends = [
            float(f"{end:.{_DIGITS_OF_A_ZOOM + 1}g}") if self.log.isChecked() else round(end, decimals)
            for end in (low, high)
        ]
        self.show_settings(AxisSettings(ends[0], ends[1], self.log.isChecked(), self._axis.dates))

    def settings(self) -> AxisSettings:
        """Raises ValueError, with a sentence for the analyst."""
        low, high, is_log = self._end(self.low), self._end(self.high), self.log.isChecked()
        if low is not None and high is not None and low >= high:
            raise ValueError(f"{self._axis.label}: the first end must come before the second.")
        if is_log and any(end is not None and end <= 0 for end in (low, high)):
            raise ValueError(f"{self._axis.label}: the ends of a log scale must be above 0.")
        has_ends = (low, high) != (None, None)
        return AxisSettings(low, high, None if is_log == self._axis.log else is_log, self._axis.dates and has_ends)

    def _end(self, box: QLineEdit) -> float | None:
        if not (text := box.text().strip()):
            return None
        try:
            return to_serial(_typed_date(text)) if self._axis.dates else read_typed(text)
        except ValueError as error:
            raise ValueError(f"{self._axis.label}: an end {error}.") from None


def _typed_date(text: str) -> datetime.date:
    readings = {date for order in ("day-first", "month-first") if (date := date_in(text, order))}
    if len(readings) != 1:
        raise ValueError(f"must be a date such as 5 Mar 2024, not {quoted(text)}")
    return readings.pop()


class FigureDialog(QDialog):
    def __init__(self, parent: QWidget, figure: Figure, settings: FigureSettings, basis: str) -> None:
        """`figure` is as the program made it, and `basis` is the fingerprint of its numbers."""
        super().__init__(parent)
        self.setWindowTitle("Title and axes")
        self.settings = settings
        self.title = OwnTextBox("Title")
        self.title.show_text(settings.title, basis, figure.finding)
        grid = QGridLayout()
        self.x_line, self.y_line = (
            None if axis.categories else _AxisLine(axis, figure, grid) for axis in (figure.x, figure.y)
        )
        self._basis, self._finding = basis, figure.finding
        self.complaint = label(role="error", wrap=True)
        self.complaint.hide()
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.addButton("Clear all", QDialogButtonBox.ButtonRole.ResetRole).clicked.connect(self._clear)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        hint = label("The study keeps these, and every export of this figure has them.", "hint")
        self.setLayout(column(self.title, grid, self.complaint, hint, STRETCH, buttons, margin=12, spacing=10))
        self.setMinimumWidth(620)
        self._show_axes(settings)

    def take_zoom(self, zoomed: Figure) -> None:
        """Offer what is on show as the ends of the axes."""
        for line, (low, high) in ((self.x_line, zoomed.x.limits), (self.y_line, zoomed.y.limits)):
            if line and low is not None and high is not None:
                line.show_zoom(low, high)

    def accept(self) -> None:
        try:
            x, y = (line.settings() if line else AxisSettings() for line in (self.x_line, self.y_line))
        except ValueError as error:
            set_or_hide(self.complaint, str(error))
        else:
            self.settings = FigureSettings(self.title.text, x, y)
            super().accept()

    def _clear(self) -> None:
        self.title.show_text(FigureSettings().title, self._basis, self._finding)
        self._show_axes(FigureSettings())

    def _show_axes(self, settings: FigureSettings) -> None:
        for line, axis in ((self.x_line, settings.x), (self.y_line, settings.y)):
            if line:
                line.show_settings(axis)
