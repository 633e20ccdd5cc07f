"""From raw inputs to validated ones, or to problems in the analyst's words."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from engine.core.columns import ColumnCache, Columns
from engine.core.errors import MAX_PROBLEMS, FieldError, FieldErrors, FieldPath, InputError, Problem
from engine.core.inputs import AS_NUMBER, AS_ROWS, FieldSpec, Form, Inputs, fields_of
from engine.core.numerals import read_typed
from engine.core.wording import counted, given, listed, quoted

InputsT = TypeVar("InputsT", bound=Inputs)

_LIMITS = {
    "greater_than": ("gt", "above"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}
_EXPECTED = {
    "float": "a number",
    "finite": "a finite number",
    "int": "a whole number",
    "string": "text",
    "bool": "yes or no",
    "date": "a date such as 2024-03-31",
    "list": "a list",
    "tuple": "a list",
    "model": "a set of named fields",
}


def validate(model: type[InputsT], raw: Mapping[str, Any], cache: ColumnCache | None = None) -> InputsT:
    """The checked inputs. Raises InputError, which names each field at fault."""
    try:
        return model.model_validate(dict(raw), context=cache)
    except ValidationError as error:
        details = error.errors(include_url=False)[:MAX_PROBLEMS]
        raise InputError.of([problem for detail in details for problem in _problems_from(model, detail)]) from None


def problems_in_rows(table: FieldSpec, rows: Sequence[Mapping[str, Any]]) -> list[Problem]:
    """What is wrong with each row taken alone. The paths begin with the row's number."""
    assert table.model is not None
    problems: list[Problem] = []
    if table.by_column and _passes_by_column(table.model, rows):
        return problems
    for index, row in enumerate(rows):
        try:
            validate(table.model, row)
        except InputError as error:
            problems += [replace(problem, path=(index, *problem.path)) for problem in error.problems]
        if len(problems) >= MAX_PROBLEMS:
            break
    return problems


def _passes_by_column(model: type[Inputs], rows: Sequence[Mapping[str, Any]]) -> bool:
    try:
        Columns.of(model, rows)
    except ValueError:
        return False
    return True


def problem_at(model: type[Inputs], path: FieldPath, reason: str) -> Problem:
    """The problem `reason` at `path`, with the field and its rows called what the form calls them."""
    spec, known_path, places = _follow(model, path)
    place = ", ".join(places)
    label = "The inputs" if spec is None else spec.about.label
    if known_path and isinstance(known_path[-1], int):
        label = "This entry"
    return Problem(known_path, place[:1].upper() + place[1:], label, reason)


def _follow(model: type[Inputs], path: FieldPath) -> tuple[FieldSpec | None, FieldPath, list[str]]:
    """Walk as far along `path` as declared fields go."""
    fields, spec = fields_of(model), None
    known: list[str | int] = []
    places: list[str] = []
    for step in path:
        if isinstance(step, int) and spec is not None:
            owner = f"{spec.about.label.lower()}, " if spec.form is Form.NUMBER_OR_ROWS else ""
            places.append(f"{owner}{spec.about.row_name} {step + 1:,}")
        elif isinstance(step, str) and step in fields:
            if spec is not None and isinstance(known[-1], str):
                places.append(spec.about.label)
            spec = fields[step]
            fields = spec.children
        else:
            break
        known.append(step)
    return spec, tuple(known), places


def _problems_from(model: type[Inputs], detail: ErrorDetails) -> list[Problem]:
    path = tuple(step for step in detail["loc"] if step not in (AS_NUMBER.tag, AS_ROWS.tag))
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, (FieldError, FieldErrors)):
        errors = cause.errors if isinstance(cause, FieldErrors) else [cause]
        return [
            replace(problem_at(model, path + each.path, each.reason), suggestion=each.suggestion) for each in errors
        ]
    spec = _follow(model, path)[0]
    if detail["type"] == "extra_forbidden":
        names = list(spec.children if spec else fields_of(model))
        hint = listed(get_close_matches(str(path[-1]), names, n=1) or names, "or", most=30)
        place = problem_at(model, path, "").place
        return [Problem(path, place, quoted(path[-1]), f"is not an input here: use {hint}")]
    return [problem_at(model, path, str(cause) if isinstance(cause, ValueError) else _reason(detail, spec))]


def _reason(detail: ErrorDetails, spec: FieldSpec | None) -> str:
    fault, value, context = detail["type"], detail["input"], detail.get("ctx", {})
    if fault == "missing" or value is None:
        return "is needed"
    if spec and fault in _LIMITS:
        key, relation = _LIMITS[fault]
        return f"must be {relation} {_amount(spec, context[key])}, not {_amount(spec, value)}"
    if spec and fault == "too_short":
        return f"must have at least {counted(context['min_length'], spec.about.row_name)}"
    if spec and fault == "too_long":
        return f"must have at most {counted(context['max_length'], spec.about.row_name)}"
    if spec and fault == "literal_error" and spec.about.choices:
        return f"must be {listed(spec.about.choices, 'or', most=30)}, not {quoted(value)}"
    if fault in ("float_parsing", "int_parsing"):
        try:
            read_typed(str(value))
        except ValueError as error:
            return str(error)
    expected = _EXPECTED.get(fault.partition("_")[0])
    return f"must be {expected}, not {quoted(value)}" if expected else f"is not valid: {detail['msg']}"


def _amount(spec: FieldSpec, value: Any) -> str:
    if not isinstance(value, (int, float)) or abs(value) > 1e300:
        return quoted(value)
    return f"{given(100 * value)}%" if spec.about.percent else given(value)
