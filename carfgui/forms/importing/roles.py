"""Which column holds each field, and in what unit."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from carfgui.forms.importing.questions import AnswerBox
from carfgui.widgets.text import label, tooltip
from engine.core.inputs import FieldSpec
from engine.tables.conversion import usual_units
from engine.tables.reading import Reading

_UNIT_TIP = "The unit of the figures in the file. You can type any, such as “thousand hours” or “per 10^6 FH”."


class RoleGrid(QWidget):
    def __init__(
        self,
        fields: Mapping[str, FieldSpec],
        choose_column: Callable[[str, str], None],
        choose_unit: Callable[[str, str], None],
    ) -> None:
        """Each function is called with a field's name and what was chosen for it."""
        super().__init__()
        self._fields = fields
        self.column_boxes = {name: AnswerBox(12) for name in fields}
        self.unit_boxes = {name: AnswerBox(9) for name, spec in fields.items() if spec.is_numeric}
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 4, 4)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.addWidget(label("Column", "hint"), 0, 1)
        grid.addWidget(label("Its unit" if self.unit_boxes else "", "hint"), 0, 2)
        for line, (name, spec) in enumerate(fields.items(), start=1):
            caption, box = label(spec.about.label), self.column_boxes[name]
            caption.setToolTip(tooltip(spec.about.help))
            box.setAccessibleName(spec.caption)
            box.answered.connect(partial(choose_column, name))
            grid.addWidget(caption, line, 0)
            grid.addWidget(box, line, 1)
            if name in self.unit_boxes:
                box = self.unit_boxes[name]
                box.setAccessibleName(f"Unit of {spec.about.label} in the file")
                box.setToolTip(tooltip(_UNIT_TIP))
                box.answered.connect(partial(choose_unit, name))
                grid.addWidget(box, line, 2)
        grid.setRowStretch(len(fields) + 1, 1)

    def show_reading(self, reading: Reading) -> None:
        for name, box in self.column_boxes.items():
            column = reading.columns.get(name)
            nothing = "(worked out)" if column is None and name in reading.fields else "(none)"
            headers = {"": nothing} | {header: header for header in reading.headers}
            box.offer(headers, "" if column is None else reading.headers[column])
        for name, box in self.unit_boxes.items():
            spec = self._fields[name]
            box.offer({unit: unit for unit in usual_units(spec)}, reading.units.get(name) or None, takes_words=True)
            box.setEnabled(name in reading.units)
            if line := box.lineEdit():
                line.setPlaceholderText(spec.about.unit if name in reading.units else "")
                line.setCursorPosition(0)
