"""The dialogs for a study's title and marking, and for its currency and units."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from carfgui.shell.document import Document
from carfgui.widgets.text import label
from engine.core.measures import MAX_UNIT_LETTERS, MEASURES, UNIT_SIZES, Measures
from engine.core.wording import listed, printable

_USUAL_CURRENCIES = ("USD", "EUR", "GBP", "CAD", "AUD")


def edit_details(parent: QWidget, document: Document) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Title and marking")
    title = QLineEdit(document.study.title)
    title.setMinimumWidth(360)
    marking = QLineEdit(document.study.marking, placeholderText="Such as UNCLASSIFIED")
    form = QFormLayout(dialog)
    form.addRow("&Title", title)
    form.addRow("&Marking", marking)
    form.addRow("", label("The marking stands at the top and bottom of exports.", "hint"))
    form.addRow(_ok_or_cancel(dialog))
    if dialog.exec():
        changed = replace(document.study, title=title.text().strip(), marking=marking.text().strip())
        document.change(changed, "change title and marking")
    dialog.deleteLater()


def edit_measures(parent: QWidget, document: Document) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Currency and units")
    form = QFormLayout(dialog)
    boxes: dict[str, QComboBox] = {}
    for measure in MEASURES:
        box = boxes[measure] = QComboBox(editable=True)
        box.setObjectName(measure)
        box.setCompleter(None)  # type: ignore[arg-type]  # It would turn "m" into "m²" unasked.
        box.addItems(["", *(UNIT_SIZES[measure] or _USUAL_CURRENCIES)])
        box.setCurrentText(document.study.measures.of(measure))
        form.addRow(f"&{measure.capitalize()}", box)
    form.addRow(label("These label every scenario of the study. Changing one converts no figure.", "hint"))
    form.addRow(_ok_or_cancel(dialog))
    if dialog.exec():
        units = {measure: printable(box.currentText()).strip()[:MAX_UNIT_LETTERS] for measure, box in boxes.items()}
        document.change(replace(document.study, measures=Measures(**units)), "change currency and units")
    dialog.deleteLater()


def measures_in_words(measures: Measures) -> str:
    costs = f"Costs are in {measures.currency}." if measures.currency else "No currency is stated."
    units = [unit for measure, unit in measures.stated.items() if measure != "currency"]
    return f"{costs} Units: {listed(units)}." if units else costs


def _ok_or_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons
