"""The reference's table of an analysis's inputs, from their declarations."""

import json
from typing import get_args

from annotated_types import Interval, Len

from engine.core.inputs import Form, fields_of
from tests.manual.markdown import code, plain, table

SORTS = {
    Form.NUMBER: "A number",
    Form.WHOLE: "A whole number",
    Form.TEXT: "Text",
    Form.FLAG: "`true` or `false`",
    Form.DATE: "A date",
    Form.SECTION: "A set of fields",
    Form.OTHER: "A list",
}
BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def inputs_table(model):
    return table(["name", "label", "unit", "takes", "meaning"], _rows(model, "", {}))


def unit_of(declared):
    """Of a field's `About`, or of an output."""
    return f"the study's {declared.measure}" if declared.measure else declared.unit


def _rows(model, prefix, first_paths):
    """`first_paths` says where each nested model was first listed, so that none is listed twice."""
    fields = fields_of(model)
    for name, spec in fields.items():
        path, about = prefix + name, spec.about
        is_repeat = spec.model in first_paths
        meaning = [plain(about.help), _condition(spec, fields)]
        if is_repeat:
            meaning.append(f"It has the same fields as {code(first_paths[spec.model])}.")
        unit = "fraction, shown as %" if about.percent else unit_of(about)
        takes = _takes(spec, model.model_fields[name].annotation)
        yield [code(path), plain(about.label), unit, f"{takes}.{_default(spec)}", " ".join(filter(None, meaning))]
        if spec.model and not is_repeat:
            first_paths[spec.model] = path
            yield from _rows(spec.model, f"{path}.", first_paths)


def _default(spec):
    if spec.required:
        return " Needed."
    has_none = spec.form in (Form.ROWS, Form.SECTION) or spec.default in (None, "", (), [])
    return "" if has_none else f" Default: {_value(spec.default)}."


def _value(value):
    if isinstance(value, bool):
        return code(json.dumps(value))
    return code(value) if isinstance(value, str) else _number(value)


def _number(value):
    is_written_out = value == int(value) and (abs(value) < 1e10 or isinstance(value, int))
    return f"{int(value):,}" if is_written_out else f"{value:.12g}" if abs(value) < 1e10 else f"{value:g}"


def _takes(spec, annotation):
    about = spec.about
    if spec.form is Form.CHOICE:
        return "; ".join(f"{code(choice)} {plain(label)}" for choice, label in about.choices.items())
    if spec.form is Form.ROWS:
        return _row_count(*about.rows) if about.rows else "Rows"
    if spec.form is Form.NUMBER_OR_ROWS:
        number, rows = (_limit_in(annotation, sort) for sort in (Interval, Len))
        return f"A number{_limits(number)}; or {_row_count(rows.min_length, rows.max_length).lower()}"
    return SORTS[spec.form] + _limits(next(iter(about)))


def _limit_in(annotation, sort):
    """The first limit of this sort, however deep it lies in a union."""
    if isinstance(annotation, sort):
        return annotation
    return next(filter(None, (_limit_in(part, sort) for part in get_args(annotation))), None)


def _limits(interval):
    bounds = {words: getattr(interval, name) for name, words in BOUNDS.items()}
    return "".join(f", {words} {_number(bound)}" for words, bound in bounds.items() if bound is not None)


def _row_count(least, most):
    return f"{least:,} to {most:,} rows" if least else f"Up to {most:,} rows"


def _condition(spec, siblings):
    if not spec.about.when:
        return ""
    control, values = spec.about.when
    if list(values) == [None]:
        return f"Used only without {code(control)}."
    order = list(siblings[control].about.choices) or [False, True]
    choices = " or ".join(_value(value) for value in order if value in values)
    is_needed = spec.default is None and not spec.about.optional
    return f"{'Needed and used' if is_needed else 'Used'} only when {code(control)} is {choices}."
