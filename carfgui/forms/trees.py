"""The tables whose rows name a parent among themselves, shown whole as trees. They need not be valid yet."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from engine.core.inputs import FieldSpec
from engine.core.raw import Raw
from engine.core.wording import printable, quoted
from engine.stats.trees import ROOT, in_a_circle
from engine.tables.book import directory_of, names_in

_ROW = Qt.ItemDataRole.UserRole
_MAX_DEPTH = 20
"""Far deeper than any valid tree. Qt would overflow its stack on a chain of thousands."""


class TreesView(QTreeWidget):
    row_wanted = Signal(str, int)

    def __init__(self, tables: Sequence[FieldSpec]) -> None:
        super().__init__()
        self.tables = tables
        self._inputs: Raw = {}
        self._drawn: list[object] | None = None
        self.setHeaderLabel("Double-click a name to change its parent")
        self.setAccessibleName("Trees")
        self.setUniformRowHeights(True)
        self.setExpandsOnDoubleClick(False)
        self.itemActivated.connect(self._ask_for_row)

    def show_inputs(self, inputs: Raw) -> None:
        """It is drawn only while it is on show, since a long table takes a while."""
        self._inputs = inputs
        rows: list[object] = [inputs.get(table.name) for table in self.tables]
        if self.isVisible() and rows != self._drawn:
            self._drawn = rows
            self.clear()
            self.addTopLevelItems([_tree(table, each) for table, each in zip(self.tables, rows, strict=True)])
            self.expandAll()

    def showEvent(self, event: QShowEvent, /) -> None:
        super().showEvent(event)
        self.show_inputs(self._inputs)

    def _ask_for_row(self, item: QTreeWidgetItem) -> None:
        if place := item.data(0, _ROW):
            self.row_wanted.emit(*place)


def _tree(table: FieldSpec, rows: object) -> QTreeWidgetItem:
    """A row whose parent is unknown, or that is in a circle, stands first at the top, and says so."""
    directory, parent_names = directory_of(table, rows), names_in(rows, table.parent_field)
    parents = np.array([next(iter(directory.find(name)), ROOT) for name in parent_names], dtype=np.int64)
    faults = dict.fromkeys(np.flatnonzero(in_a_circle(parents)).tolist(), "is in a circle")
    children = defaultdict(list)
    for row, (parent, name) in enumerate(zip(parents.tolist(), parent_names, strict=True)):
        if name and parent == ROOT:
            faults[row] = f"has an unknown parent, {quoted(name)}"
        children[ROOT if row in faults else parent].append(row)

    def add(parent: QTreeWidgetItem, row: int, depth: int) -> None:
        name = printable(directory.names[row])
        item = QTreeWidgetItem(parent, [f"⚠ {name} {faults[row]}" if row in faults else name])
        item.setData(0, _ROW, (table.name, row))
        for child in children[row] if depth < _MAX_DEPTH else ():
            add(item, child, depth + 1)

    top = QTreeWidgetItem([table.about.label])
    for row in sorted(children[ROOT], key=lambda row: row not in faults):
        add(top, row, 1)
    return top
