"""How an analysis declares its inputs.

class Convoy(Inputs):
    trucks: Annotated[int, About("Trucks", at_least=1, help="Count the escorts too.")] = 12

Forms, table editors, column matching and error messages are all derived from such declarations.
"""

import datetime
import math
import types
import typing
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cache
from typing import Annotated, Any, ClassVar, Literal, Self

import annotated_types
from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag, field_validator, model_validator

from engine.core.errors import FieldError
from engine.core.interruption import check_for_cancel
from engine.core.measures import MAX_UNIT_LETTERS, MEASURES, UNSTATED, Measure, Measures
from engine.core.wording import listed, with_unit


@dataclass(frozen=True, eq=False)
class About(annotated_types.GroupedMetadata):
    """All that is said about a field beyond its type and its default."""

    label: str
    unit: str = ""
    help: str = ""
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    percent: bool = False
    """Held as a fraction, and shown as a percentage."""
    choices: Mapping[str, str] = field(default_factory=dict)
    """The label of each option of a `Literal`."""
    synonyms: Collection[str] = ()
    """Other headers under which people keep this column."""
    far_synonyms: Collection[str] = ()
    """Headers to take only if no column has one of those."""
    last_resorts: Sequence[str] = ()
    """Headers to take, in this order, if no other fits, even if the column fills another field too."""
    any_column: bool = False
    """Where several columns fit equally well, the first will do."""
    or_else: Collection[str] = ()
    """A file needs a column for this field, or else for one of these others."""
    sought: bool = False
    """Its default would change the answer, so if it has no column and a likely one is left over, that is asked."""
    signs: str = ""
    """A pattern for the words of a header. A column of numbers that fits it and is left over is asked about."""
    adds_up: bool = False
    """It is an amount, so a table may show its total, or give it as a running total."""
    is_usage: bool = False
    """It is an age or a use, in whatever unit the record was kept."""
    is_multiplier: bool = False
    """It is a factor, which a table may give as a percentage."""
    day_zero: Literal["asked", "earliest"] | None = None
    """It counts days, and a table may give D+1 or a date. For dates, this says how day 0 is found."""
    describes_the_data: bool = False
    """It is a fact about the main table, such as its unit. A preset's value does not outlive the preset's rows."""
    names_a_row: bool = False
    """No two rows of one series share it. If they do, and another column parts them, the series is asked for."""
    measure: Measure | None = None
    """It is a cost, a weight or a size, and the study supplies its unit."""
    when: tuple[str, Collection[object]] | None = None
    """Used only when the sibling field named here has one of these values. It must then be filled in..."""
    optional: bool = False
    """...unless this is set."""
    rare: bool = False
    """Folded away until it is asked for."""
    explain: bool = False
    """The help matters enough to stand under the field, and not only in its tooltip."""
    editor: str = ""
    """The name of a tab's own editor for this field, where the usual one will not do."""
    written: Callable[[Any], str] | None = None
    """Puts a value that is no single number or word into one cell of an exported table."""
    read: Callable[[str], Any] | None = None
    """For a number that may also be rows, in a table: the rows from what `written` wrote, or else None."""
    rows: tuple[int, int] | None = None
    """The least and the greatest length of a list."""
    row_name: str = "row"
    """What one entry of a list is called."""
    slider: float | None = None
    """A slider stands beside the number. Its reach follows the value, and is this far while the value is 0."""
    beside: str = ""
    """An earlier section with the same fields. The two stand side by side, and share their labels."""
    sheet: Collection[str] = ()
    """The table is one of several that a workbook fills. These are the words by which its sheet is known."""
    key: Sequence[str] = ()
    """The field by which other tables name this one's entries, and then perhaps the field with their codes."""
    key_repeats: bool = False
    """Rows with the same key are one entry, as all the holdings of one unit are."""
    refers_to: str = ""
    """The table whose entry this field names. See `engine.core.joins`."""
    matrix: tuple[str, str, str] | None = None
    """The table may also come as a matrix. These are the fields down its side, across its top, and in its cells."""

    def __iter__(self) -> Iterator[object]:
        """The limits, in the form that pydantic enforces."""
        yield annotated_types.Interval(gt=self.above, ge=self.at_least, lt=self.below, le=self.at_most)
        if self.rows:
            yield annotated_types.Len(*self.rows)


class Inputs(BaseModel):
    """The base of every set of inputs, and of every row in one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)

    form_groups: ClassVar[Mapping[str, Sequence[str]]] = {}
    """For a long form: its headings in order, each with the fields that stand under it. Other fields come first."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_false_friends(cls, raw: object) -> object:
        """Pydantic would take true for the number 1, and a missing value from a data frame for the name "nan"."""
        check_for_cancel()  # Pydantic comes here for each row of a list.
        if not isinstance(raw, dict):
            return raw
        for name in _text_fields(cls):
            if isinstance(value := raw.get(name), float) and not math.isfinite(value):
                raise FieldError((name,), "must be text, or left out")
        for name in _number_fields(cls):
            if type(raw.get(name)) is bool:
                raise FieldError((name,), "must be a number, not true or false")
        return raw

    @model_validator(mode="after")
    def _require_what_applies(self) -> Self:
        for name, control, values in _conditionally_required(type(self)):
            if getattr(self, name) is None and (chosen := getattr(self, control)) in values:
                spec = fields_of(type(self))[control]
                shown = spec.about.choices.get(chosen, chosen)
                raise FieldError((name,), f"is needed when {spec.about.label.lower()} is {shown}")
        return self


class MeasuredInputs(Inputs):
    """The inputs of an analysis that shows costs, weights or sizes.

    The measures belong to the study, which adds them to each run. So they are no field of a form or a saved scenario.
    """

    measures: Measures = Field(UNSTATED, exclude=True)

    @field_validator("measures", mode="plain")
    @classmethod
    def _read_measures(cls, given: object) -> Measures:
        if isinstance(given, Measures):
            return given
        if not isinstance(given, Mapping) or not given.keys() <= set(MEASURES):
            raise ValueError(f"must give their measures by name: {listed(MEASURES, 'or')}")
        if not all(isinstance(unit, str) and len(unit) <= MAX_UNIT_LETTERS for unit in given.values()):
            raise ValueError(f"must give each of their measures as text of at most {MAX_UNIT_LETTERS} letters")
        return Measures(**given)


class ByColumn:
    """The base of `Columns`, by which a declaration knows it for a table."""


SeedField = Annotated[
    int, About("Random seed", help="The same seed always gives the same results.", at_least=0, below=2**63, rare=True)
]


AS_NUMBER, AS_ROWS = Tag("<number>"), Tag("<rows>")
NUMBER_OR_ROWS = Discriminator(lambda value: (AS_ROWS if isinstance(value, (list, tuple)) else AS_NUMBER).tag)
"""For `Annotated[Annotated[float, AS_NUMBER] | Annotated[list[Row], AS_ROWS], NUMBER_OR_ROWS]`.

A wrong value is then blamed as the one or the other. Limits go on each member, and not in the field's `About`.
"""


class Form(Enum):
    """The sort of thing that a field holds."""

    NUMBER = auto()
    WHOLE = auto()
    TEXT = auto()
    FLAG = auto()
    CHOICE = auto()
    DATE = auto()
    SECTION = auto()
    """A nested `Inputs`."""
    ROWS = auto()
    """A list of nested `Inputs`."""
    NUMBER_OR_ROWS = auto()
    """Either of the two, such as a rate or its schedule. The form needs an `About.editor` for it."""
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class FieldSpec:
    """A field's declaration, unpacked."""

    name: str
    about: About
    form: Form
    required: bool
    default: Any
    model: type[Inputs] | None
    """The nested inputs of a section, or of each row."""
    measures: Measures = UNSTATED
    by_column: bool = False
    """It is a long table, held as `Columns`."""
    group: str = ""
    """The heading that it stands under in a form."""
    group_order: int = 0

    @property
    def is_numeric(self) -> bool:
        return self.form in (Form.NUMBER, Form.WHOLE) or (self.form is Form.NUMBER_OR_ROWS and bool(self.about.read))

    @property
    def caption(self) -> str:
        return with_unit(self.about.label, "%" if self.about.percent else self.about.unit)

    @property
    def children(self) -> dict[str, "FieldSpec"]:
        return fields_of(self.model, self.measures) if self.model else {}

    @property
    def is_table(self) -> bool:
        """A list whose rows hold only single values."""
        nested = (Form.SECTION, Form.ROWS, Form.NUMBER_OR_ROWS, Form.OTHER)
        children = self.children.values()
        return self.form is Form.ROWS and not any(each.form in nested and not each.about.written for each in children)

    @property
    def parent_field(self) -> str:
        """The field by which a row names another of the same table. Empty if there is none."""
        return next((name for name, child in self.children.items() if child.about.refers_to == self.name), "")

    def holding(self, value: Any) -> "FieldSpec":
        """A field that may be a number or rows, as the one that `value` is. Any other field is itself."""
        if self.form is not Form.NUMBER_OR_ROWS:
            return self
        if isinstance(value, (list, tuple)):
            return replace(self, form=Form.ROWS, default=None)
        return replace(self, form=Form.NUMBER, model=None)


def fields_of(model: type[Inputs], measures: Measures = UNSTATED) -> dict[str, FieldSpec]:
    """The declared fields, with the units of costs, weights and sizes taken from `measures`."""
    return _fields_of(model, measures)


@cache
def _fields_of(model: type[Inputs], measures: Measures) -> dict[str, FieldSpec]:
    grouped = [(name, heading) for heading, names in model.form_groups.items() for name in names]
    places = {name: (heading, order) for order, (name, heading) in enumerate(grouped, start=1)}
    specs = {}
    for name, info in model.model_fields.items():
        if info.exclude:  # The study supplies it.
            continue
        about = next(item for item in reversed(info.metadata) if isinstance(item, About))
        if about.measure:
            about = replace(about, unit=measures.of(about.measure))
        form, nested = _classify(info.annotation)
        default = None if info.is_required() else info.get_default(call_default_factory=True)
        default = [] if isinstance(default, ByColumn) else default
        spec = FieldSpec(
            name, about, form, info.is_required(), default, nested, measures, _is_by_column(info.annotation)
        )
        group, order = places.get(name, ("", 0))
        specs[name] = replace(spec, group=group, group_order=order)
    return specs


def applies(spec: FieldSpec, siblings: Mapping[str, FieldSpec], raw: Mapping[str, Any]) -> bool:
    """Whether a field is used, given what stands in the fields beside it."""
    if spec.about.when is None:
        return True
    control, values = spec.about.when
    chosen = raw.get(control, siblings[control].default)
    return any(chosen == value for value in values) and applies(siblings[control], siblings, raw)


@cache
def _number_fields(model: type[Inputs]) -> list[str]:
    return [name for name, spec in fields_of(model).items() if spec.is_numeric or spec.form is Form.NUMBER_OR_ROWS]


@cache
def _text_fields(model: type[Inputs]) -> list[str]:
    return [name for name, spec in fields_of(model).items() if spec.form is Form.TEXT]


@cache
def _conditionally_required(model: type[Inputs]) -> list[tuple[str, str, Collection[object]]]:
    return [
        (name, *spec.about.when)
        for name, spec in fields_of(model).items()
        if spec.about.when and spec.default is None and not spec.about.optional
    ]


_SIMPLE_FORMS = {
    float: Form.NUMBER,
    int: Form.WHOLE,
    str: Form.TEXT,
    bool: Form.FLAG,
    datetime.date: Form.DATE,
}


def _is_by_column(annotation: Any) -> bool:
    origin = typing.get_origin(annotation)
    if origin in (typing.Union, types.UnionType):
        return any(map(_is_by_column, typing.get_args(annotation)))
    return isinstance(origin, type) and issubclass(origin, ByColumn)


def _classify(annotation: Any) -> tuple[Form, type[Inputs] | None]:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin in (typing.Union, types.UnionType):
        members = [_classify(member) for member in arguments if member is not types.NoneType]
        if [form for form, _ in members] == [Form.NUMBER, Form.ROWS]:
            return Form.NUMBER_OR_ROWS, members[1][1]
        return members[0] if len(members) == 1 else (Form.OTHER, None)
    if origin is typing.Annotated:
        return _classify(arguments[0])
    if origin is Literal:
        return Form.CHOICE, None
    if origin in (list, tuple) or _is_by_column(annotation):
        form, row = _classify(arguments[0])
        return (Form.ROWS, row) if form is Form.SECTION else (Form.OTHER, None)
    if isinstance(annotation, type) and issubclass(annotation, Inputs):
        return Form.SECTION, annotation
    return _SIMPLE_FORMS.get(annotation, Form.OTHER), None
