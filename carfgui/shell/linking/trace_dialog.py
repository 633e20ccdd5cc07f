"""“Where does this number come from?”"""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from carfgui.widgets.controls import column
from carfgui.widgets.text import label, tooltip
from engine.study.lineage import Step

_SCENARIO_ID = Qt.ItemDataRole.UserRole


class TraceDialog(QDialog):
    """It is accepted to go to the scenario of the current step."""

    def __init__(self, parent: QWidget, subject: str, steps: Sequence[Step]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Where does this number come from?")
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Inputs and their sources")
        self.tree.setHeaderLabels(["Input", "Value", "In", "Comes from"])
        self._add(self.tree.invisibleRootItem(), steps)
        self.tree.expandAll()
        for index, width in enumerate((340, 110, 150)):
            self.tree.setColumnWidth(index, width)
        self._origin = label(role="hint", wrap=True)
        self.tree.currentItemChanged.connect(lambda item: self._origin.setText(f"{item.text(0)}: {item.text(3)}."))
        self.tree.setCurrentIndex(self.tree.model().index(0, 0))
        self.tree.itemActivated.connect(self.accept)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton("Go there", QDialogButtonBox.ButtonRole.AcceptRole).setEnabled(bool(steps))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = label(subject, "heading", wrap=True)
        self.setLayout(column(heading, self.tree, self._origin, buttons, margin=12, spacing=8))
        self.resize(1060, 560)

    @property
    def scenario_id(self) -> str:
        return str(self.tree.currentIndex().siblingAtColumn(0).data(_SCENARIO_ID))

    def _add(self, parent: QTreeWidgetItem, steps: Sequence[Step]) -> None:
        for step in steps:
            texts = [step.what, step.value, step.scenario.name, step.origin]
            item = QTreeWidgetItem(parent, texts)
            item.setData(0, _SCENARIO_ID, step.scenario.id)
            for index, text in enumerate(texts):
                item.setToolTip(index, tooltip(text))
            self._add(item, step.steps)
