"""The kill rates of one side, as a grid of its firers by the enemy's types."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QKeySequence

from carfgui.briefing.clipboard import copy_table
from carfgui.forms.editor import Edit, Problems
from carfgui.forms.rows_model import cell_text
from carfgui.widgets import cells
from carfgui.widgets.cells import NO_PARENT, CellView, Index
from carfgui.widgets.controls import action
from carfgui.widgets.dialogs import announce
from carfgui.widgets.text import tooltip
from carfgui.widgets.theme import current_theme
from engine.core.inputs import FieldSpec
from engine.core.joins import Directory
from engine.core.raw import Raw, as_shown, from_text, to_text, with_value
from engine.core.table import AS_GIVEN, Column, Table
from engine.core.wording import brief

Cell = tuple[int, int]
_MAX_HEADER_LETTERS = 22


class GridContent(NamedTuple):
    """Which field of which rows of fire the cells hold."""

    field: str
    fire: str


class KillGridModel(QAbstractTableModel):
    """A cell is blank where the firer has no row for the target."""

    edited = Signal(Edit)

    def __init__(self, fire: FieldSpec, side: str) -> None:
        super().__init__()
        self._fields, self._side = fire.children, side
        self._content = GridContent("kill_rate", "aimed")
        self.firers: list[str] = []
        self.targets: list[str] = []
        self._rows: list[Raw] = []
        self._row_of: dict[Cell, int] = {}
        self.problems: Problems = {}
        """Those of the table of fire."""

    def show_inputs(self, raw: Raw, content: GridContent) -> None:
        units = [unit for unit in raw.get("units") or [] if unit.get("name") and unit.get("side") in ("x", "y")]
        firers = [str(unit["name"]) for unit in units if unit["side"] == self._side]
        targets = [str(unit["name"]) for unit in units if unit["side"] != self._side]
        self._rows, self._content, self._row_of = raw.get("fire") or [], content, {}
        directory = Directory("", [*firers, *targets])
        for index, row in enumerate(self._rows):
            firer, target = (next(iter(directory.find(str(row.get(key)))), -1) for key in ("firer", "target"))
            if 0 <= firer < len(firers) <= target and row.get("fire", "aimed") == content.fire:
                self._row_of.setdefault((firer, target - len(firers)), index)
        if (firers, targets) != (self.firers, self.targets):
            self.beginResetModel()
            self.firers, self.targets = firers, targets
            self.endResetModel()

    def rowCount(self, /, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.firers)

    def columnCount(self, /, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.targets)

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        return cells.EDITABLE if self._can_hold((index.row(), index.column())) else cells.READ_ONLY

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = cells.DISPLAY) -> Any:
        is_target = orientation == Qt.Orientation.Horizontal
        name = (self.targets if is_target else self.firers)[section]
        if role == cells.DISPLAY:
            short = brief(name, _MAX_HEADER_LETTERS)
            return cells.two_lines(short) if is_target else short
        return tooltip(name) if role == cells.TOOLTIP else None

    def data(self, index: Index, /, role: int = cells.DISPLAY) -> Any:
        cell = index.row(), index.column()
        if role in (cells.DISPLAY, cells.EDIT):
            return (to_text if role == cells.EDIT else cell_text)(self._spec, self._value(cell))
        if role == cells.ALIGNMENT:
            return cells.RIGHT
        if role not in (cells.BACKGROUND, cells.TOOLTIP):
            return None
        place = self._row_of.get(cell), self._content.field
        if problem := next((each for path, each in self.problems.items() if path[:2] == place), None):
            return tooltip(problem.sentence()) if role == cells.TOOLTIP else QColor(current_theme().error_wash)
        if role == cells.TOOLTIP:
            return tooltip(self._spec.about.help if self._can_hold(cell) else "Give it an aimed kill rate first.")
        return None if self._can_hold(cell) else QColor(current_theme().window)

    def setData(self, index: Index, value: Any, /, role: int = cells.EDIT) -> bool:
        if value != self.data(index, cells.EDIT):
            self.fill({(index.row(), index.column()): value}, f"change {self._spec.about.label}")
        return True

    def fill(self, texts: Mapping[Cell, str], description: str) -> None:
        """A kill rate in a blank cell adds a row, and clearing one removes it."""
        field, fire = self._content
        values = {cell: from_text(self._spec, text) for cell, text in texts.items() if self._can_hold(cell)}
        rows: list[Raw | None] = [*self._rows]
        for (firer, target), value in values.items():
            is_cleared = value is None and field == "kill_rate"
            if (index := self._row_of.get((firer, target))) is None:
                pair = {"firer": self.firers[firer], "target": self.targets[target]}
                rows += [] if is_cleared else [pair | {field: value} | ({} if fire == "aimed" else {"fire": fire})]
            elif len(values) == 1 and not is_cleared:
                self.edited.emit(Edit(("fire", index, field), value, description))
                return
            else:
                rows[index] = None if is_cleared else with_value(rows[index], (field,), value)
        self.edited.emit(Edit(("fire",), list(filter(None, rows)), description))

    def as_table(self, firers: Sequence[int], targets: list[int]) -> Table:
        columns = [
            Column(
                str(at),
                self.targets[at],
                [as_shown(self._spec, self._value((firer, at))) for firer in firers],
                style=AS_GIVEN,
            )
            for at in targets
        ]
        return Table("grid", self._spec.about.label, columns)

    @property
    def _spec(self) -> FieldSpec:
        return self._fields[self._content.field]

    def _value(self, cell: Cell) -> Any:
        index = self._row_of.get(cell)
        return None if index is None else self._rows[index].get(self._content.field, self._spec.default)

    def _can_hold(self, cell: Cell) -> bool:
        return self._content.field == "kill_rate" or cell in self._row_of


class KillGrid(CellView):
    def __init__(self, fire: FieldSpec, side: str) -> None:
        super().__init__()
        self.grid = KillGridModel(fire, side)
        self.setModel(self.grid)
        self.setAccessibleName(f"Kill rates of side {side.upper()}")
        keys = QKeySequence.StandardKey
        action(self, "Copy", self._copy, keys.Copy)
        action(self, "Paste", self._paste, keys.Paste)
        action(self, "Clear cells", self._clear, keys.Delete)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalScrollBar().rangeChanged.connect(self._fit_height)

    def show_inputs(self, raw: Raw, content: GridContent) -> None:
        self.grid.show_inputs(raw, content)
        self.fit_columns()
        self._fit_height()
        self.viewport().update()

    def _fit_height(self) -> None:
        self.fit_height(len(self.grid.firers))

    def _copy(self) -> None:
        firers, targets = self.selected_block()
        if firers:
            copy_table(self.grid.as_table(firers, targets), header=False)

    def _clear(self) -> None:
        firers, targets = self.selected_block()
        self.grid.fill({(firer, target): "" for firer in firers for target in targets}, "clear cells")

    def _paste(self) -> None:
        """A block lands at the selection, and one value fills it."""
        block = [line.split("\t") for line in QGuiApplication.clipboard().text().splitlines()]
        firers, targets = self.selected_block()
        if not (block and firers):
            return
        if len(block) == len(block[0]) == 1:
            block = [block[0] * len(targets)] * len(firers)
        texts = {
            (firers[0] + down, targets[0] + across): text
            for down, line in enumerate(block)
            for across, text in enumerate(line)
        }
        if all(firer < len(self.grid.firers) and target < len(self.grid.targets) for firer, target in texts):
            self.grid.fill(texts, "paste")
        else:
            announce(self, "Those cells do not fit there. Copy the rates without their names, and paste at the first.")
