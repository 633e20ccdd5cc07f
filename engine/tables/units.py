"""The unit in a column's header, set against the unit that its field needs."""

import re

from engine.core.inputs import FieldSpec
from engine.tables.headers import simplified

_DAYS_IN = {
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 1 / 1440),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1 / 24),
    **dict.fromkeys(("d", "day", "days"), 1.0),
    **dict.fromkeys(("wk", "wks", "week", "weeks"), 7.0),
    **dict.fromkeys(("mo", "month", "months"), 30.0),
    **dict.fromkeys(("y", "yr", "yrs", "year", "years"), 365.25),
}
_RATE = re.compile(r"(?:per |1?/ ?)(\w+)")
_MULTIPLES = (
    (re.compile(r"(?<![\d,])000s?\b|\bthousands?\b|^(k ?[$€£]|[$€£] ?k)$"), 1e3),
    (re.compile(r"\bmillions?\b|^(m ?[$€£]|[$€£] ?m)$"), 1e6),
)
_HARMLESS = re.compile(r"|[$€£¥#]|us\$|usd|eur|gbp|each|ea|items?|units?|no\.?|n|pcs")


def is_percent(unit: str) -> bool:
    """Whether a unit is a percentage, by sign or by word."""
    return "%" in unit or simplified(unit) in ("pct", "percent", "percentage")


def conversion(unit: str, spec: FieldSpec) -> float | None:
    """What to multiply values in `unit` by to suit the field, or None if the unit is not understood."""
    unit, wanted = unit.strip().casefold(), spec.about.unit
    if unit == wanted.casefold() or _HARMLESS.fullmatch(unit):
        return 1.0
    if is_percent(unit):
        return 1.0 if spec.about.percent or (is_percent(wanted) and len(unit.split()) == 1) else None
    if is_percent(wanted) and unit in ("fraction", "proportion"):
        return 100.0
    if unit in _DAYS_IN and wanted in _DAYS_IN:
        return _DAYS_IN[unit] / _DAYS_IN[wanted]
    rate, wanted_rate = _RATE.fullmatch(unit), _RATE.fullmatch(wanted)
    if rate and wanted_rate and rate[1] in _DAYS_IN and wanted_rate[1] in _DAYS_IN:
        return _DAYS_IN[wanted_rate[1]] / _DAYS_IN[rate[1]]
    return next((factor for pattern, factor in _MULTIPLES if pattern.search(unit)), None)
