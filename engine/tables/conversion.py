"""What a column's figures must be multiplied by to suit its field. A unit that is not understood is asked about."""

import re
from dataclasses import replace

from engine.core.inputs import FieldSpec
from engine.core.measures import UNIT_SIZES, Measure, Measures
from engine.core.numerals import read_number
from engine.core.wording import listed, quoted
from engine.tables.draft import Draft, SourceColumn
from engine.tables.headers import simplified
from engine.tables.measures import StatedUnit, currency_in, stated_unit
from engine.tables.options import UNIT, ChoiceError, Question
from engine.tables.units import DAYS_IN, OPERATING_HOURS, Unit, mentions_a_multiplier, parse_unit, ratio

_FRACTIONS = ("fraction", "proportion")
_A_MONTH = re.compile(r"(per |/ ?|a |in |for |over )?(30[- ]?d(ays?)?|month(ly)?|mo)\b")
_ANY_PERIOD = re.compile(r"\b(hour|h|da(y|ily)|d|week|year|annual|quarter|month|mille)(s|ly)?\b|‰")
_TIMES = ("days", "hours", "thousand hours", "minutes", "weeks", "months", "years", OPERATING_HOURS)
_RATES = ("per day", "per hour", "per 1000 hours", "per million hours", "per year", "per 1000 operating hours")
_MULTIPLES = ("each", "dozens", "hundreds", "thousands", "millions")


def wanted_unit(spec: FieldSpec) -> str:
    """The unit in which a field is held, as text."""
    return "%" if spec.about.percent else spec.about.unit or ("days" if spec.about.day_zero else "")


def usual_units(spec: FieldSpec) -> list[str]:
    """The units to offer for a field, with its own first."""
    own, wanted = wanted_unit(spec), parse_unit(wanted_unit(spec))
    if spec.about.measure:
        return list(dict.fromkeys(filter(None, [own, *(UNIT_SIZES[spec.about.measure] or _MULTIPLES)])))
    if spec.about.is_usage:
        return [*_TIMES, "km", "thousand km", "miles", "rounds", "cycles"]
    if own == "%":
        return ["%", "fraction"]
    if wanted and wanted.name:
        others = [f"% {rate}" for rate in ("per month",)] if wanted.is_percent else _RATES if wanted.is_rate else _TIMES
        return [own, *(unit for unit in others if parse_unit(unit) != wanted)]
    return [own] if own and not wanted else ["each", "%"] if spec.about.is_multiplier else list(_MULTIPLES)


def is_percent(unit: str) -> bool:
    """Whether a unit is a percentage, by sign or by word."""
    return "%" in unit or simplified(unit) in ("pct", "percent", "percentage")


def is_fraction(unit: str) -> bool:
    """Whether a unit says that 1 is the whole."""
    return unit.casefold() in _FRACTIONS


def unit_factor(draft: Draft, column: SourceColumn, unit: str) -> float:
    """For figures of this column that are in `unit`. It is 1 while a question about them is open."""
    if choose_unit := draft.held_in.get(column.spec.name):
        column = _wanted_in(column, choose_unit(unit))
    spec = column.spec
    if spec.about.measure:
        factor = _measure_factor(draft, column, unit, spec.about.measure)
    else:
        is_given = draft.options.answers.get(UNIT + spec.name) == unit
        factor = _factor(draft, column, unit, is_given=is_given) or _asked_factor(draft, column, unit)
    if factor != 1:
        target = f" to give {wanted_unit(spec)}" if wanted_unit(spec) else ""
        subject = "The column" if unit == column.unit else f"What is in {quoted(unit)} in the column"
        draft.notes.append(f"{subject} {column.name} was multiplied by {factor:,.6g}{target}.".replace("e-0", "e-"))
    return factor


def _wanted_in(column: SourceColumn, unit: str) -> SourceColumn:
    return replace(column, spec=replace(column.spec, about=replace(column.spec.about, unit=unit)))


def _asked_factor(draft: Draft, column: SourceColumn, unit: str) -> float:
    if unit != column.unit:
        draft.obstacles.append(f"Some of the column {column.name} is in {quoted(unit)}, which cannot be converted.")
        return 1.0
    wanted = wanted_unit(column.spec)
    text = f"The column {column.name} is in {quoted(unit)}, which " + (
        f"cannot be turned into {wanted}." if wanted else "is not understood."
    )
    options = {each: f"its figures are {each}" for each in usual_units(column.spec)}
    if (key := UNIT + column.spec.name) in draft.options.answers:
        raise ChoiceError(f"{text} Give a unit such as {listed(options, 'or')}.", answer=key)
    draft.ask(Question(key, text, options, accepts=bool))
    return 1.0


def _factor(draft: Draft, column: SourceColumn, unit: str, *, is_given: bool) -> float | None:
    """None if the unit is not understood, or is not one in which the field can be given."""
    spec, wanted_text = column.spec, wanted_unit(column.spec)
    if unit.casefold() in ("", wanted_text.casefold()):
        return 1.0
    if wanted_text == "%":
        return _share_factor(unit, spec)
    found, wanted = parse_unit(unit, any_multiplier=is_given), parse_unit(wanted_text)
    if wanted is None or not wanted.name:
        return _plain_factor(unit, found, spec, is_given=is_given)
    if found is None:
        return None
    if found.is_plain or (found.is_percent and wanted.is_percent and not found.name):
        return 1.0
    if not found.name:  # A multiplier alone, as in "MTTL (thousands)".
        return None if found.is_rate or wanted.is_rate or found.is_percent else found.scale
    if found.name == OPERATING_HOURS and wanted.name != OPERATING_HOURS:
        found = _on_the_calendar(draft, column, found, wanted)
    elif found.name == "hours" and wanted.name == OPERATING_HOURS:
        found = replace(found, name=OPERATING_HOURS)
    factor = ratio(found, wanted)
    if wanted.is_percent:  # A WARF is a percentage whether or not its header says so.
        return factor if found.is_percent or found.scale == 1 else None
    return factor and factor * (0.01 if found.is_percent else 1)


def _share_factor(unit: str, spec: FieldSpec) -> float | None:
    """A CARF is for a month, so that period alone may be named beside a percentage."""
    if is_fraction(unit):
        return 1.0 if spec.about.percent else 100.0
    rest = _A_MONTH.sub("", unit.casefold())
    return None if _ANY_PERIOD.search(rest) or mentions_a_multiplier(rest) else 1.0


def _plain_factor(unit: str, found: Unit | None, spec: FieldSpec, *, is_given: bool) -> float | None:
    """For a field with no unit of its own, which only a multiplier can change."""
    if found is None:
        return None if is_given or mentions_a_multiplier(unit) else 1.0
    if found.is_percent:
        return 0.01 if spec.about.is_multiplier else None if spec.about.adds_up else 1.0
    if found.is_rate:
        is_for_a_period = found.name in DAYS_IN and found.scale > 0.01
        return 1.0 if found.scale == 1 or is_for_a_period or not spec.about.adds_up else None
    return found.scale


def _on_the_calendar(draft: Draft, column: SourceColumn, found: Unit, wanted: Unit) -> Unit:
    """Operating hours are simply hours to a field in hours. For one in days, the hours a day are asked."""
    if wanted.name == "hours":
        return replace(found, name="hours")
    hours = ask_hours_a_day(draft, column.name)
    return replace(found, name="days", scale=found.scale * (hours if found.is_rate else 1 / hours))


def ask_hours_a_day(draft: Draft, column_name: str) -> float:
    """The operating hours in a day. It is 24 while the question is open."""
    text = f"The column {column_name} is in operating hours. How many of those are there in a day?"
    options = {str(hours): f"{hours} hours a day" for hours in (2, 6, 12, 24)}
    return _hours_a_day(draft.ask(Question("hours_per_day", text, options, accepts=_hours_a_day)) or "") or 24


def _hours_a_day(answer: str) -> float | None:
    hours = read_number(answer.removesuffix(" hours a day"), ".")
    return hours if hours and 0 < hours <= 24 else None


def _measure_factor(draft: Draft, column: SourceColumn, unit: str, measure: Measure) -> float:
    """What turns a cost, a weight or a size into the study's unit. A study that has none takes the header's."""
    studys_unit = column.spec.about.unit or ("" if unit == column.unit else draft.measures.of(measure))
    if unit.casefold() == studys_unit.casefold() and unit:
        return 1.0
    found, wanted = stated_unit(unit, measure), stated_unit(studys_unit, measure)
    factor = found.multiple / wanted.multiple if unit else 1.0
    if not studys_unit:
        draft.measures = draft.measures.updated(Measures(**{str(measure): found.name}))
    elif measure == "currency":
        in_cells = currency_in(" ".join(cell for cell in column.cells[:20] if isinstance(cell, str)))
        _check_currency(draft, column, StatedUnit(found.name or in_cells), wanted)
    elif found.name and not found.is_same(wanted):
        factor *= _size_ratio(draft, column, measure, found.name, wanted.name)
    return factor


def _check_currency(draft: Draft, column: SourceColumn, found: StatedUnit, wanted: StatedUnit) -> None:
    if found.name and not found.is_same(wanted):
        studys = column.spec.about.unit
        options = {"file": f"make {found.name} the study's currency", "study": f"take its figures as {studys}"}
        text = f"The column {column.name} is in {found.name}, and the study in {studys}. Nothing is exchanged."
        if draft.ask(Question("currency", text, options)) == "file":
            draft.measures = draft.measures.updated(Measures(currency=found.name))


def _size_ratio(draft: Draft, column: SourceColumn, measure: Measure, found: str, wanted: str) -> float:
    """A unit that is not known, or is unclear as "tons" is, is asked."""
    sizes = UNIT_SIZES[measure] if wanted in UNIT_SIZES[measure] else {wanted: 1.0}
    if found not in sizes:
        text = f"The column {column.name} is in {quoted(found)}, and the study in {wanted}."
        found = draft.ask(Question(measure, text, {unit: f"its figures are {unit}" for unit in sizes})) or wanted
    return sizes[found] / sizes[wanted]


def row_factors(draft: Draft, column: SourceColumn, units: list[str]) -> dict[str, float]:
    """The factor for each of the units that a column's rows are in. A usage is brought to the first of them."""
    if column.spec.about.measure == "currency" and len(set(map(currency_in, units)) - {""}) > 1:
        draft.obstacles.append(f"The column {column.name} mixes {listed(units)}, and nothing is exchanged.")
    first = parse_unit(units[0]) if column.spec.about.is_usage else None
    if first and first.name:
        draft.usage_units[column.spec.name] = first.name
        if len(units) > 1:
            column = _wanted_in(column, first.name)
    return {unit: unit_factor(draft, column, unit) for unit in units}
