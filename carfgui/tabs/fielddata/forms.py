"""Forms that learn from an imported file's headers what kind of record it is, and in what unit."""

from collections.abc import Mapping

from carfgui.forms.editor import Surroundings
from carfgui.forms.form import FormEditor
from carfgui.forms.importing import GridSource, Imported
from carfgui.forms.table import TableEditor
from carfgui.widgets.waiting import wait_for
from engine.core.inputs import FieldSpec, fields_of
from engine.core.raw import Raw
from engine.fielddata.files import failure_table_in, time_unit_in, usage_unit_in
from engine.fielddata.poisson_test.inputs import TABLE_OF, PoissonInputs


class _ImportingForm(FormEditor):
    def __init__(self, fields: Mapping[str, FieldSpec], surroundings: Surroundings) -> None:
        super().__init__(fields, surroundings)
        self._tables = {name: table for name in fields if isinstance(table := self.editor(name), TableEditor)}
        for table in self._tables.values():
            table.take_in = self._take_in

    def _take_in(self, name: str, source: GridSource) -> None:
        raise NotImplementedError

    def _report(self, found: Imported, changes: Raw) -> None:
        """A change to None clears its field."""
        self.edited.emit(
            found.edit({name: value for name, value in (self._raw | changes).items() if value is not None})
        )


class LivesForm(_ImportingForm):
    def _take_in(self, name: str, source: GridSource) -> None:
        if found := self._tables["observations"].preview(name, source):
            unit = time_unit_in(found.reading) or self._raw.get("time_unit")
            self._report(found, {"observations": found.rows, "time_unit": unit})


class RecordsForm(_ImportingForm):
    def _take_in(self, name: str, source: GridSource) -> None:
        on_show = TABLE_OF.get(self._raw.get("basis", ""), "events")
        table = wait_for(self, "Reading…", lambda: failure_table_in(fields_of(PoissonInputs), source(None))) or on_show
        if found := self._tables[table].preview(name, source):
            changes = {table: found.rows, "usage_unit": usage_unit_in(found.reading) or self._raw.get("usage_unit")}
            if table != on_show:
                basis = next(basis for basis, read in TABLE_OF.items() if read == table)
                changes |= {"basis": basis, "interval": None}
            self._report(found, changes)
