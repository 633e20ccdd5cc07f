"""What the headers of a list of modules leave open: which hours, which weight and which quantity are meant."""

import math
import re
from functools import cache, partial

from engine.core.numerals import tidy
from engine.tables.conversion import ask_hours_a_day
from engine.tables.draft import Draft
from engine.tables.headers import simplified, split_unit, words_in
from engine.tables.leftovers import header_words
from engine.tables.measures import names_a_measure
from engine.tables.numbers import worked_out
from engine.tables.options import Question
from engine.tables.units import OPERATING_HOURS, parse_unit

QUESTIONS = ("hours", "fitted", "weight_is")

_BY_THE_HOUR = {"mtbf": OPERATING_HOURS, "failure_rate": "per operating hour"}
"""The unit in which each of these fields is read, where its figures follow the operating hours."""
_ROUNDING_OF_A_RATE = 0.05
"""A list may give both an MTBF and a rate. Written to two digits, they can differ by this share."""
_RATE_POWERS = {"failure_rate": 1, "mtbf": -1, "mtbf_hours": -1}
"""Each of these fields is the failure rate to this power."""
_COUNT = "(qty|quantity|number|no|units|count)"
_PLATFORM = "(platform|aircraft|a c|ac|acft|airframe|helicopter|vehicle|veh|tank|truck|ship|boat|end item|system)"
_IS_FITTED = re.compile(rf"\b(qpa|qpei|qpe|qps|qpv|upa)\b|^({_COUNT} )?((fitted|installed) )?(per|on|a) {_PLATFORM}$")
_MAY_BE_FITTED = re.compile(
    rf"{_IS_FITTED.pattern}|^(qty|quantity|fitted|installed)$|\b{_COUNT} (per|fitted|installed)\b"
    rf"|\b(fitted|installed) {_COUNT}\b"
)
_FOR_A_PLATFORM = re.compile(rf"\b{_PLATFORM}\b")


def arrange_modules(draft: Draft) -> None:
    """An MTBF or a failure rate by the operating hour is kept so, and `hours_per_day` then turns it into days."""
    if "weight" in draft.roles:
        _place_weight(draft)
    if "quantity" not in draft.options.columns:
        _place_number_fitted(draft)
    if "mtbf" in draft.roles and header_words(draft, draft.roles["mtbf"]) == "mfhbf":
        draft.units["mtbf"] = "flying hours"  # Mean flying hours between failures.
    for name in _BY_THE_HOUR:
        draft.held_in[name] = partial(_unit_to_hold, draft, name)


def finish_modules(draft: Draft) -> None:
    """Move what is in operating hours to `mtbf_hours`, and make each rate that of one module."""
    for name in _BY_THE_HOUR:
        if name in draft.units_found and _move_operating_hours(draft, name):
            draft.roles.setdefault("mtbf_hours", draft.roles[name])
            if draft.inputs.get("hours_per_day") is None or "hours_per_day" in draft.options.answers:
                draft.suggested["hours_per_day"] = tidy(ask_hours_a_day(draft, draft.name(draft.roles[name])))
    if draft.options.answers.get("fitted") == "together" and "quantity" in draft.roles:
        _share_rates_among_those_fitted(draft)


def _unit_to_hold(draft: Draft, name: str, unit: str) -> str:
    return _BY_THE_HOUR[name] if _is_in_operating_hours(draft, name, unit) else draft.fields[name].about.unit


def _move_operating_hours(draft: Draft, name: str) -> bool:
    """Row by row, since one list may have parts that wear by the hour and parts that age. Says if any was moved."""
    is_operating = cache(partial(_is_in_operating_hours, draft, name))
    any_moved, disagreeing = False, []
    for line, row, unit in zip(draft.lines, draft.rows, draft.units_found[name], strict=True):
        if isinstance(value := row.get(name), (int, float)) and value > 0 and is_operating(unit):
            del row[name]
            hours = value if name == "mtbf" else worked_out(1 / value)
            kept = row.setdefault("mtbf_hours", hours)
            if not (isinstance(kept, (int, float)) and math.isclose(kept, hours, rel_tol=_ROUNDING_OF_A_RATE)):
                disagreeing.append(line)
            any_moved = True
    if disagreeing:
        draft.obstacles.append(
            f"On line {disagreeing[0]:,}, the column {draft.name(draft.roles[name])} disagrees with the MTBF. "
            "Use only one of the two."
        )
    return any_moved


def _is_in_operating_hours(draft: Draft, name: str, unit: str) -> bool:
    """Plain hours are 24 to the day, unless the scenario gives its hours a day and the table does not say otherwise."""
    found = parse_unit(unit, any_multiplier=True)
    if found is None or found.name != "hours":
        return found is not None and found.name == OPERATING_HOURS
    if "calendar" in words_in(unit):
        return False
    is_given = draft.inputs.get("hours_per_day") is not None or "hours_per_day" in draft.options.answers
    options = {"calendar": "they run 24 to the day", "operating": "they run only for the platform's hours a day"}
    text = f"The column {draft.name(draft.roles[name])} is in hours."
    return draft.ask(Question("hours", text, options, "operating" if is_given else "calendar")) == "operating"


def _place_weight(draft: Draft) -> None:
    """A column that is headed only "Weight" may be a priority for repair, or what a spare weighs."""
    column = draft.roles["weight"]
    name, unit = split_unit(draft.titles[column])
    if simplified(name) != "weight" or "weight" in draft.options.columns or not draft.is_open("unit_weight"):
        return
    is_of_a_spare = names_a_measure(unit) or draft.inputs.get("max_weight") is not None
    options = {"priority": "it is a priority for repair", "unit": "it is what one spare weighs"}
    text = f"The column {draft.name(column)} could have either of two meanings."
    if draft.ask(Question("weight_is", text, options, "unit" if is_of_a_spare else "priority")) == "unit":
        draft.roles["unit_weight"] = draft.roles.pop("weight")


def _place_number_fitted(draft: Draft) -> None:
    """A quantity may be the number on a platform, the spares held or neither. It is asked unless the headers tell."""
    matched = [draft.roles.pop("quantity")] if "quantity" in draft.roles else []
    words = [" ".join(words_in(re.sub(r"(?<=\w\w) ?/", " per ", title))) for title in draft.titles]
    candidates = matched + [column for column in draft.leftover if _MAY_BE_FITTED.search(words[column])]
    column = next((each for each in candidates if _IS_FITTED.search(words[each])), None)
    is_clear = column is not None
    if column is None:
        column = next((each for each in candidates if set(draft.figures(each)) - {1, None}), None)
    if column is None:
        return
    is_clear |= draft.titles[column] == "quantity" or (column in matched and "spares" in draft.roles)
    rates = [words[draft.roles[name]] for name in _RATE_POWERS if name in draft.roles]
    is_clear &= not any(map(_FOR_A_PLATFORM.search, rates))
    options = {
        "multiply": "it is the number fitted, each with the rate given",
        "together": "it is the number fitted, with one rate for them all",
        **({"spares": "it is the spares held"} if draft.is_open("spares") else {}),
        "ignore": "go on without it",
    }
    text = f"The column {draft.name(column)} seems to give the number of each module on a platform."
    answer = draft.ask(Question("fitted", text, options, "multiply" if is_clear else None))
    if answer in ("multiply", "together", "spares"):
        draft.roles["spares" if answer == "spares" else "quantity"] = column


def _share_rates_among_those_fitted(draft: Draft) -> None:
    for row in draft.rows:
        fitted = row.get("quantity")
        for name, power in _RATE_POWERS.items():
            if isinstance(fitted, (int, float)) and fitted > 0 and isinstance(row.get(name), (int, float)):
                row[name] = worked_out(row[name] / fitted**power)
    draft.notes.append(f"Each failure rate was divided by the column {draft.name(draft.roles['quantity'])}.")
