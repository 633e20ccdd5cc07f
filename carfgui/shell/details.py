"""The dialog for a study's title and marking."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from carfgui.shell.document import Document
from carfgui.widgets.text import label


def edit_details(parent: QWidget, document: Document) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Title and marking")
    title = QLineEdit(document.study.title)
    title.setMinimumWidth(360)
    marking = QLineEdit(document.study.marking, placeholderText="Such as UNCLASSIFIED")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form = QFormLayout(dialog)
    form.addRow("&Title", title)
    form.addRow("&Marking", marking)
    form.addRow("", label("The marking stands at the top and bottom of exports.", "hint"))
    form.addRow(buttons)
    if dialog.exec():
        changed = replace(document.study, title=title.text().strip(), marking=marking.text().strip())
        document.change(changed, "change title and marking")
    dialog.deleteLater()
