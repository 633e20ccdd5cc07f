"""What the headers of a list of modules leave open: which hours, which weight and which quantity are meant."""

import re
from dataclasses import replace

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

_HELD_IN = {"mtbf": OPERATING_HOURS, "failure_rate": "per operating hour"}
_RATE_POWERS = {"failure_rate": 1, "mtbf": -1, "mtbf_hours": -1}
"""Each of these fields is the failure rate to this power."""
_COUNT = "(qty|quantity|number|no|units|count)"
_PLATFORM = "(platform|aircraft|a c|ac|acft|airframe|helicopter|vehicle|veh|tank|truck|ship|boat|end item|system)"
_IS_FITTED = re.compile(rf"\b(qpa|qpei|qpe|qps|qpv)\b|^({_COUNT} )?((fitted|installed) )?(per|on|a) {_PLATFORM}$")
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
    for name, unit in _HELD_IN.items():
        if name in draft.roles and _is_in_operating_hours(draft, name):
            spec = draft.fields[name]
            draft.fields[name] = replace(spec, about=replace(spec.about, unit=unit))


def finish_modules(draft: Draft) -> None:
    """Move what is in operating hours to `mtbf_hours`, and make each rate that of one module."""
    for name in (name for name, unit in _HELD_IN.items() if draft.fields[name].about.unit == unit):
        for row in draft.rows:
            if isinstance(value := row.get(name), (int, float)) and value > 0:
                del row[name]
                row["mtbf_hours"] = value if name == "mtbf" else worked_out(1 / value)
        draft.roles["mtbf_hours"] = draft.roles[name]
        if draft.inputs.get("hours_per_day") is None or "hours_per_day" in draft.options.answers:
            draft.suggested["hours_per_day"] = tidy(ask_hours_a_day(draft, draft.name(draft.roles[name])))
    if draft.options.answers.get("fitted") == "together" and "quantity" in draft.roles:
        _share_rates_among_those_fitted(draft)


def _is_in_operating_hours(draft: Draft, name: str) -> bool:
    """Plain hours are 24 to the day, unless the scenario gives its hours a day."""
    texts = [draft.unit_of(name)]
    if name in draft.unit_columns:
        texts = list(draft.tally(draft.unit_columns[name]))
    names = {unit.name if (unit := parse_unit(text, any_multiplier=True)) else "" for text in texts}
    if names != {"hours"}:
        return OPERATING_HOURS in names and names <= {OPERATING_HOURS, "hours"}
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
        "multiply": "it is the number on one platform, and each of them fails at the rate given",
        "together": "it is the number on one platform, and the rate given is for them all together",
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
