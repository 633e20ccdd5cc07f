"""Long input tables, which are checked and held by column.

    holdings: Annotated[Columns[Holding], About("Holdings", rows=(0, 1_000_000))] = Columns.of(Holding, [])

Scripts, forms and files give such a table as a list of rows, like any other. The row model declares its fields, but no
object is made for a row. Its validators see only one row for each pattern of choices and blank numbers, so they can
say which numbers a row needs. A rule that compares numbers belongs in the table's owner.
"""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import compress, count
from operator import is_not
from typing import Annotated, Any, Generic, TypeVar, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import GetCoreSchemaHandler, TypeAdapter, ValidationError, ValidationInfo
from pydantic_core import CoreSchema, PydanticKnownError, core_schema

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import MAX_PROBLEMS, FieldError
from engine.core.inputs import ByColumn, Form, Inputs, fields_of
from engine.core.interruption import ROWS_BETWEEN_CHECKS, in_blocks

Row = TypeVar("Row", bound=Inputs)
Arrays = dict[str, NDArray[Any]]

_EPOCH = datetime.date(1970, 1, 1).toordinal()
_NOT_A_TIME = np.iinfo(np.int64).min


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

    def equal_to(self, field: str, text: str) -> BoolArray:
        """Where a column of texts or choices holds this one."""
        return np.asarray(self.arrays[field] == text, dtype=bool)

    def dates(self, field: str) -> NDArray[np.datetime64]:
        """In whole days, and NaT where a cell is blank."""
        return self.arrays[field]

    def texts(self, field: str) -> list[str]:
        """Empty where a cell is blank."""
        texts: list[str] = self.arrays[field].tolist()
        return texts

    def text_at(self, field: str, row: int) -> str:
        return str(self.arrays[field][row])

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
            if not isinstance(rows, Iterable) or isinstance(rows, (str, bytes, Mapping)):
                raise PydanticKnownError("list_type")
            rows = rows if isinstance(rows, (list, tuple)) else list(rows)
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


def blame_rows(table: str, field: str, rows: BoolArray, reason: str) -> Iterator[FieldError]:
    """The same fault at each of these rows, up to the most that are ever marked."""
    return (FieldError((table, row, field), reason) for row in np.flatnonzero(rows)[:MAX_PROBLEMS].tolist())


def _is_blank(cell: object) -> bool:
    return cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell))


def _checked_arrays(model: type[Inputs], rows: Sequence[Any], indices: Sequence[int]) -> Arrays:
    """Check whole columns at once. The row model is shown only the doubtful rows, and says what is wrong with them."""
    blocks, doubtful = [], []
    for number, block in enumerate(in_blocks(rows) if rows else [[]]):
        arrays, in_doubt = _screened(model, block)
        blocks.append(arrays)
        doubtful += [number * ROWS_BETWEEN_CHECKS + at for at in sorted(in_doubt)]
    if not doubtful:
        return {field: np.concatenate([arrays[field] for arrays in blocks]) for field in fields_of(model)}
    checker = _row_checker(model)
    checker.validate_python({indices[at]: rows[at] for at in doubtful[:MAX_PROBLEMS]})
    valid = checker.validate_python(dict(zip(indices, rows, strict=True))).values()  # Such as other mappings.
    return _as_arrays(model, {field: [getattr(row, field) for row in valid] for field in fields_of(model)})


def _screened(model: type[Inputs], rows: Sequence[Any]) -> tuple[Arrays, set[int]]:
    """The rows as arrays, which are whole only if no row is in doubt, and the rows that are."""
    columns, doubtful = _checked_columns(model, rows)
    if not doubtful:
        arrays = _as_arrays(model, columns)
        return arrays, _rows_that_break_a_rule(model, rows, arrays)
    others = [at for at in range(len(rows)) if at not in doubtful]
    other_rows = [rows[at] for at in others]
    arrays = _as_arrays(model, _checked_columns(model, other_rows)[0])
    return arrays, doubtful | {others[at] for at in _rows_that_break_a_rule(model, other_rows, arrays)}


def _checked_columns(model: type[Inputs], rows: Sequence[Any]) -> tuple[dict[str, list[Any]], set[int]]:
    """The columns whose every cell is valid, and the rows that have a cell in doubt."""
    fields = fields_of(model)
    doubtful = {at for at, row in enumerate(rows) if type(row) is not dict or not row.keys() <= fields.keys()}
    dicts = [{} if at in doubtful else row for at, row in enumerate(rows)] if doubtful else rows
    columns = {}
    for field, spec in fields.items():
        cells = [row.get(field, spec.default) for row in dicts]
        doubtful.update(_false_friends(cells, spec.form))
        try:
            columns[field] = _column_checker(model, field).validate_python(cells)
        except ValidationError as error:
            doubtful.update(int(fault["loc"][0]) for fault in error.errors(include_url=False, include_input=False))
    return columns, doubtful


def _rows_that_break_a_rule(model: type[Inputs], rows: Sequence[Any], arrays: Arrays) -> set[int]:
    """Validate one row of each pattern of choices and blank numbers, and return all the rows of those that fail."""
    patterns = np.zeros(len(rows), dtype=np.int64)
    for field, spec in fields_of(model).items():
        if spec.form is Form.CHOICE:
            number_of = {choice: number for number, choice in enumerate(("", *spec.about.choices))}
            patterns = len(number_of) * patterns + np.fromiter(map(number_of.get, arrays[field]), np.int64, len(rows))
        elif spec.is_numeric and spec.default is None:
            patterns = 2 * patterns + np.isnan(arrays[field])
    broken = []
    for pattern, first in zip(*np.unique(patterns, return_index=True), strict=True):
        try:
            model.model_validate(rows[first])
        except ValidationError:
            broken.append(pattern)
    return set(np.flatnonzero(np.isin(patterns, broken)).tolist())


def _false_friends(cells: Sequence[Any], form: Form) -> list[int]:
    """The cells that pydantic would wrongly accept: true for the number 1, and NaN for the name "nan"."""
    types = set(map(type, cells))
    if form is Form.TEXT and any(issubclass(each, float) for each in types):
        return [at for at, cell in enumerate(cells) if isinstance(cell, float) and not np.isfinite(cell)]
    if form in (Form.NUMBER, Form.WHOLE) and bool in types:
        return [at for at, cell in enumerate(cells) if type(cell) is bool]
    return []


def _as_arrays(model: type[Inputs], columns: Mapping[str, Sequence[Any]]) -> Arrays:
    return {field: _as_array(columns[field], spec.form) for field, spec in fields_of(model).items()}


def _as_array(cells: Sequence[Any], form: Form) -> NDArray[Any]:
    if form in (Form.NUMBER, Form.WHOLE):
        return np.array(cells, dtype=float)
    if form is Form.FLAG:
        return np.array(cells, dtype=bool)
    if form is Form.DATE:  # By way of day numbers, since NumPy takes ten times as long to convert the dates themselves.
        days = [_NOT_A_TIME if cell is None else cell.toordinal() - _EPOCH for cell in cells]
        return np.array(days, dtype=np.int64).view("datetime64[D]")
    return np.array([cell or "" for cell in cells], dtype=object)


@cache
def _column_checker(model: type[Inputs], field: str) -> TypeAdapter[list[Any]]:
    declared = model.model_fields[field]
    cell: Any = Annotated[declared.annotation, *declared.metadata]
    return TypeAdapter(list[cell], config=model.model_config)


@cache
def _row_checker(model: Any) -> TypeAdapter[dict[int, Inputs]]:
    return TypeAdapter(dict[int, model])
