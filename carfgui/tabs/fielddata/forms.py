"""The form that learns from an imported file which kind of record it is."""

from collections.abc import Mapping
from dataclasses import replace

from carfgui.forms.editor import Surroundings
from carfgui.forms.form import FormEditor
from carfgui.forms.importing.sources import GridSource
from carfgui.forms.table import TableEditor
from carfgui.widgets.waiting import wait_for
from engine.core.inputs import FieldSpec
from engine.fielddata.files.loading import failure_table_in
from engine.fielddata.poisson_test.inputs import TABLE_OF
from engine.tables.options import ReadOptions


class RecordsForm(FormEditor):
    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings) -> None:
        super().__init__(fields, surroundings)
        self._tables = {name: table for name in fields if isinstance(table := self.editor(name), TableEditor)}
        for table in self._tables.values():
            table.take_in = self._take_in

    @property
    def _table_on_show(self) -> str:
        return TABLE_OF.get(self._raw.get("basis", ""), "events")

    def refresh_files(self) -> None:
        self._tables[self._table_on_show].refresh_files()

    def _take_in(self, source: GridSource, remembered: ReadOptions | None) -> None:
        table = on_show = self._table_on_show
        if remembered is None:
            found = wait_for(
                self, "Reading…", lambda: failure_table_in(self._fields, source.grids(None), ReadOptions())
            )
            table = found or on_show
        if edit := self._tables[table].preview(source, remembered):
            inputs = {**self._raw, table: edit.value}
            if table != on_show:
                inputs["basis"] = next(basis for basis, read in TABLE_OF.items() if read == table)
                inputs.pop("interval", None)
            self.edited.emit(replace(edit, value=inputs))
