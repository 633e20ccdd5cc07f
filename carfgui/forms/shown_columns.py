"""Which columns of an input table are worth showing."""

from collections.abc import Mapping

from engine.core.inputs import FieldSpec, applies
from engine.core.raw import Raw

_LONG_TABLE = 20_000
"""Beyond so many rows every column is shown, since finding the empty ones would slow each edit."""
_SMALL_TABLE = 500
"""Up to this many rows, a column is also hidden if it applies to none of them."""


def columns_called_for(fields: Mapping[str, FieldSpec], rows: list[Raw]) -> set[str]:
    """The longer the table, the less closely its rows are looked at."""
    if len(rows) > _LONG_TABLE:
        return set(fields)
    filled = set().union(*rows)
    usual = {name for name, spec in fields.items() if not spec.about.rare and not _is_stood_in_for(spec, filled)}
    if len(rows) > _SMALL_TABLE:
        return usual | filled
    return {
        name
        for name, spec in fields.items()
        if any(applies(spec, fields, row) and (name in row or name in usual) for row in rows or [{}])
    }


def _is_stood_in_for(spec: FieldSpec, filled: set[str]) -> bool:
    """Whether a column that gives way to another, as a failure rate does to an MTBF, has done so."""
    return spec.about.when is not None and not filled.isdisjoint(spec.about.or_else)
