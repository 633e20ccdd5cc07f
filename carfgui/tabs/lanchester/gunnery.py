"""A dialog that turns a rate of fire and a kill probability into a kill rate."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from carfgui.forms.editor import Edit, Surroundings
from carfgui.forms.form import FormEditor
from carfgui.widgets.controls import STRETCH, column
from carfgui.widgets.text import label
from engine.core.errors import InputError
from engine.core.inputs import fields_of
from engine.core.numerals import tidy
from engine.core.raw import Raw, with_value
from engine.core.validation import validate
from engine.core.wording import given
from engine.lanchester.gunnery import Gunnery


class GunneryDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, surroundings: Surroundings) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.kill_rate: float | None = None
        self._raw: Raw = Gunnery().model_dump()
        self.form = FormEditor(fields_of(Gunnery), surroundings)
        self.form.edited.connect(self._edit)
        self._answer = label(role="figure")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._use = buttons.addButton("Use this rate", QDialogButtonBox.ButtonRole.AcceptRole)
        self._use.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.form, self._answer, STRETCH, buttons, margin=12, spacing=10))
        self.setMinimumWidth(420)
        self._show()

    def _edit(self, edit: Edit) -> None:
        self._raw = with_value(self._raw, edit.path, edit.value)
        self._show()

    def _show(self) -> None:
        self.form.show_value(self._raw)
        try:
            self.kill_rate = tidy(float(f"{validate(Gunnery, self._raw).kill_rate:.6g}"))
            self.form.show_problems({})
        except InputError as error:
            self.kill_rate = None
            self.form.show_problems({problem.path: problem for problem in error.problems})
        self._answer.setText("" if self.kill_rate is None else f"Kill rate: {given(self.kill_rate)} per day")
        self._use.setEnabled(self.kill_rate is not None)
