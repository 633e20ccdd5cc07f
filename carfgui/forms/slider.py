"""A number with a slider beside it."""

import math
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFocusEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QSlider

from carfgui.forms.editor import FieldGuide
from carfgui.forms.single import TextEditor
from engine.core.inputs import FieldSpec, Form
from engine.core.numerals import tidy
from engine.core.rounding import round_above

_NOTCHES = 100
_BOX_LETTERS = 9


class _Slider(QSlider):
    """Its moves share a `gesture` for as long as one drag, or one visit by the keyboard, lasts."""

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(40)
        self.gesture = object()

    def mousePressEvent(self, event: QMouseEvent, /) -> None:
        self.gesture = object()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent, /) -> None:
        super().mouseReleaseEvent(event)
        self.gesture = object()

    def focusOutEvent(self, event: QFocusEvent, /) -> None:
        self.gesture = object()
        super().focusOutEvent(event)

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        event.ignore()  # The page is being scrolled.


class SliderEditor(TextEditor):
    """The slider reaches about twice as far as the number, and further once it is let go at its end."""

    def __init__(self, spec: FieldSpec) -> None:
        super().__init__(spec)
        self._notch = 1.0
        self._slid_to: float | None = None
        self.slider = _Slider()
        self.slider.setAccessibleName(f"{spec.caption}, slider")
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(lambda: self.show_value(self._value))
        self.box.setFixedWidth(_BOX_LETTERS * self.fontMetrics().horizontalAdvance("0"))
        self.line.addWidget(self.slider, 1)

    def show_value(self, value: Any) -> None:
        super().show_value(value)
        if not self.box.hasFocus():
            self.box.setCursorPosition(0)  # A long number shows its leading digits.
        number = self.spec.default if value is None else value
        at_its_end = self.slider.value() == self.slider.maximum()
        if self.slider.isSliderDown() or (number == self._slid_to and not at_its_end):
            return
        self._slid_to = None
        self._fit(number if isinstance(number, (int, float)) and 1e-100 < abs(number) < 1e100 else 0)

    def show_links(self, guide: FieldGuide) -> None:
        super().show_links(guide)
        self.slider.setVisible(not self.box.isReadOnly())

    def _fit(self, number: float) -> None:
        about = self.spec.about
        reach = round_above(2 * abs(number)) if number else about.slider or 1.0
        self._notch = min(reach, about.at_most or about.below or reach) / _NOTCHES
        if self.spec.form is Form.WHOLE:
            self._notch = math.ceil(self._notch)
        lowest = -_NOTCHES if number < 0 else 0
        if about.at_least is not None:
            lowest = math.ceil(about.at_least / self._notch)
        elif about.above is not None:
            lowest = math.floor(about.above / self._notch) + 1
        with QSignalBlocker(self.slider):
            self.slider.setRange(max(-_NOTCHES, min(lowest, _NOTCHES)), _NOTCHES - (reach >= (about.below or math.inf)))
            self.slider.setValue(round(max(-_NOTCHES, min(number / self._notch, _NOTCHES))))

    def _slide(self, notches: int) -> None:
        self._slid_to = tidy(float(f"{notches * self._notch:.12g}"))
        self.report(self._slid_to, self.slider.gesture)
