"""Long input tables, which are checked and held by column.

    holdings: Annotated[Columns[Holding], About("Holdings", rows=(0, 1_000_000))] = Columns.of(Holding, [])

Scripts, forms and files give such a table as a list of rows, like any other. The row model declares its fields, but no
object is made for a row, so its own validators do not run: check rules that join fields in the table's owner.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import compress, count, islice
from operator import is_not
from typing import Annotated, Any, Generic, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import GetCoreSchemaHandler, TypeAdapter, ValidationError, ValidationInfo
from pydantic_core import CoreSchema, PydanticKnownError, core_schema

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import MOST_PROBLEMS, FieldError, FieldErrors
from engine.core.inputs import ByColumn, Form, Inputs, fields_of

Row = TypeVar("Row", bound=Inputs)


class Columns(ByColumn, Generic[Row]):
    """An array for each field of `Row`, with the field's default in every blank cell."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.arrays = arrays

    @classmethod
    def of(cls, model: type[Row], rows: Sequence[Any]) -> "Columns[Row]":
        """Raises pydantic's ValidationError, with the same faults as a list of `model` would have."""
        return cls(_checked_arrays(model, rows, range(len(rows))))

    def __len__(self) -> int:
        return len(next(iter(self.arrays.values())))

    def numbers(self, field: str) -> FloatArray:
        """NaN where a cell is blank and has no default."""
        return self.arrays[field]

    def flags(self, field: str) -> BoolArray:
        return self.arrays[field]

    def texts(self, field: str) -> list[str]:
        """Empty where a cell is blank."""
        texts: list[str] = self.arrays[field].tolist()
        return texts

    def records(self) -> list[dict[str, Any]]:
        """The table as rows again, without its blank cells."""
        rows = zip(*(cells.tolist() for cells in self.arrays.values()), strict=True)
        return [
            {field: cell for field, cell in zip(self.arrays, row, strict=True) if not _is_blank(cell)} for row in rows
        ]

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        (model,) = get_args(source)

        def check(rows: Any, info: ValidationInfo) -> Any:
            if not isinstance(rows, (list, tuple)):
                raise PydanticKnownError("list_type")
            if isinstance(info.context, ColumnCache):
                return info.context.columns(model, rows)
            return cls.of(model, rows)

        as_rows = core_schema.plain_serializer_function_ser_schema(cls.records)
        return core_schema.with_info_plain_validator_function(check, serialization=as_rows)


class ColumnCache:
    """The tables last checked for one scenario, so that after an edit only the rows that changed are checked again.

    It knows rows by identity, so it is only for raw inputs that are never changed in place.
    """

    def __init__(self) -> None:
        self._last: dict[type[Inputs], tuple[Sequence[Any], Columns[Any]]] = {}

    def columns(self, model: type[Row], rows: Sequence[Any]) -> Columns[Row]:
        old_rows, table = self._last.get(model, ((), None))
        if table is None or len(rows) != len(old_rows):
            table = Columns.of(model, rows)
        elif rows is not old_rows:
            changed = list(compress(count(), map(is_not, rows, old_rows)))
            fresh = _checked_arrays(model, [rows[index] for index in changed], changed)
            table = Columns({field: cells.copy() for field, cells in table.arrays.items()})
            for field, cells in table.arrays.items():
                cells[changed] = fresh[field]
        self._last[model] = rows, table
        return table


def _is_blank(cell: object) -> bool:
    return cell == "" or (isinstance(cell, float) and math.isnan(cell))


def _checked_arrays(model: type[Inputs], rows: Sequence[Any], indices: Sequence[int]) -> dict[str, NDArray[Any]]:
    """Check whole columns at once. The row model is shown only the doubtful rows, and says what is wrong with them."""
    fields = fields_of(model)
    doubtful = {at for at, row in enumerate(rows) if type(row) is not dict or not row.keys() <= fields.keys()}
    dicts = [{} if at in doubtful else row for at, row in enumerate(rows)] if doubtful else rows
    columns = {}
    for field, spec in fields.items():
        cells = [row.get(field, spec.default) for row in dicts]
        if spec.required and spec.form is Form.TEXT and "" in cells:
            _refuse_empty_names(field, cells, indices)
        doubtful.update(_false_friends(cells, spec.form))
        try:
            columns[field] = _column_checker(model, field).validate_python(cells)
        except ValidationError as error:
            doubtful.update(int(fault["loc"][0]) for fault in error.errors(include_url=False, include_input=False))
    if doubtful:
        checker = _row_checker(model)
        checker.validate_python({indices[at]: rows[at] for at in islice(sorted(doubtful), MOST_PROBLEMS)})
        valid = checker.validate_python(dict(zip(indices, rows, strict=True))).values()  # Such as other mappings.
        columns = {field: [getattr(row, field) for row in valid] for field in fields}
    return {field: _as_array(cells, fields[field].form) for field, cells in columns.items()}


def _refuse_empty_names(field: str, cells: Sequence[Any], indices: Sequence[int]) -> None:
    """A row with no name could be joined to nothing."""
    empty = islice((index for index, cell in zip(indices, cells, strict=True) if cell == ""), MOST_PROBLEMS)
    raise FieldErrors(FieldError((index, field), "is needed") for index in empty)


def _false_friends(cells: Sequence[Any], form: Form) -> list[int]:
    """The cells that pydantic would wrongly accept: true for the number 1, and NaN for the name "nan"."""
    types = set(map(type, cells))
    if form is Form.TEXT and any(issubclass(each, float) for each in types):
        return [at for at, cell in enumerate(cells) if isinstance(cell, float) and not np.isfinite(cell)]
    if form in (Form.NUMBER, Form.WHOLE) and bool in types:
        return [at for at, cell in enumerate(cells) if type(cell) is bool]
    return []


def _as_array(cells: Sequence[Any], form: Form) -> NDArray[Any]:
    if form in (Form.NUMBER, Form.WHOLE):
        return np.array(cells, dtype=float)
    if form is Form.FLAG:
        return np.array(cells, dtype=bool)
    return np.array([cell or "" for cell in cells], dtype=object)


@cache
def _column_checker(model: type[Inputs], field: str) -> TypeAdapter[list[Any]]:
    declared = model.model_fields[field]
    cell: Any = Annotated[declared.annotation, *declared.metadata]
    return TypeAdapter(list[cell], config=model.model_config)


@cache
def _row_checker(model: Any) -> TypeAdapter[dict[int, Inputs]]:
    return TypeAdapter(dict[int, model])
