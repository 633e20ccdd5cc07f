"""The import preview of a table with a row for each entry."""

from collections.abc import Sequence

from carfgui.forms.importing.preview import PreviewPane
from carfgui.forms.rows_model import RowsModel
from carfgui.widgets.cells import CellView
from engine.core.errors import Problem
from engine.core.inputs import FieldSpec
from engine.core.wording import counted, listed
from engine.tables.options import ReadOptions
from engine.tables.reading import Reading


class ReadingView(PreviewPane):
    def __init__(self, spec: FieldSpec, options: ReadOptions) -> None:
        result = CellView()
        super().__init__(result, options)
        self._spec, self._result, self.rows = spec, result, RowsModel(spec)
        result.setModel(self.rows)
        result.setAccessibleName("Result")
        result.setEditTriggers(CellView.EditTrigger.NoEditTriggers)

    def show_rows(self, reading: Reading, problems: Sequence[Problem], *, has_columns: bool = True) -> None:
        """`problems` have paths that begin with their row. A matrix, or no table at all, has no columns to choose."""
        self.rows.show_rows(reading.rows)
        self.rows.show_problems({problem.path: problem for problem in problems})
        for index, spec in enumerate(self.rows.columns):
            self._result.setColumnHidden(index, spec.name not in reading.fields)
        self._result.fit_columns()
        self._result.viewport().update()
        self.summary.setText(f"{counted(len(reading.rows), 'row')}, as they will be imported")
        notes = [*_wrong_cells(reading, problems), *reading.notes, *_new_measures(reading)]
        self.show_reading(reading, self._spec.children if has_columns else {}, notes)


def _new_measures(reading: Reading) -> list[str]:
    stated = [f"{unit} as its {measure}" for measure, unit in reading.measures.stated.items()]
    return [f"From the headers, the study will take {listed(stated)}."] if stated else []


def _wrong_cells(reading: Reading, problems: Sequence[Problem]) -> list[str]:
    if not problems:
        return []
    first = problems[0]
    line = reading.lines[int(first.path[0])]
    return [f"Line {line:,}: {first.label} {first.reason}. Wrong cells are imported as they are, marked for mending."]
