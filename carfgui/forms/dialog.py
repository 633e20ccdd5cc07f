"""A dialog that asks for a small set of inputs, and can be accepted only while they are valid."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from carfgui.forms.editor import Edit, Surroundings
from carfgui.forms.form import FormEditor
from carfgui.widgets.controls import STRETCH, column
from carfgui.widgets.text import label, set_or_hide
from engine.core.errors import InputError
from engine.core.inputs import Inputs, fields_of
from engine.core.raw import Raw, with_value
from engine.core.validation import validate


class FormDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        title: str,
        model: type[Inputs],
        accept: str,
        describe: Callable[[Any], str] = lambda _: "",
    ) -> None:
        """`describe` words what the answers come to, as they are typed."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.answers: Any = None
        self._model, self._describe = model, describe
        self._raw: Raw = {name: spec.default for name, spec in fields_of(model).items() if not spec.required}
        self.form = FormEditor(fields_of(model), Surroundings({}))
        self.form.edited.connect(self._edit)
        self._outcome = label(role="figure")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._accept = buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self._accept.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.form, self._outcome, STRETCH, buttons, margin=12, spacing=10))
        self.setMinimumWidth(440)
        self._show()

    def _edit(self, edit: Edit) -> None:
        self._raw = with_value(self._raw, edit.path, edit.value)
        self._show()

    def _show(self) -> None:
        self.form.show_value(self._raw)
        try:
            self.answers = validate(self._model, self._raw)
            self.form.show_problems({})
        except InputError as error:
            self.answers = None
            self.form.show_problems({problem.path: problem for problem in error.problems})
        set_or_hide(self._outcome, "" if self.answers is None else self._describe(self.answers))
        self._accept.setEnabled(self.answers is not None)
