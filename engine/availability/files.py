"""What a list of modules may say beyond its columns: that lives are in operating hours, or that several are fitted."""

import re
from dataclasses import replace

from engine.core.numerals import tidy
from engine.tables.conversion import ask_hours_a_day
from engine.tables.draft import Draft
from engine.tables.leftovers import header_words
from engine.tables.numbers import worked_out
from engine.tables.options import Question
from engine.tables.units import OPERATING_HOURS, parse_unit

QUESTIONS = ("hours", "fitted")

_HELD_IN = {"mtbf": OPERATING_HOURS, "failure_rate": "per operating hour"}
_FITTED = re.compile(
    r"\b(qpa|qpei|qpe|qps)\b|^(qty|quantity)$|\b(qty|quantity|number|no|units) (per|fitted|installed)\b"
    r"|^(fitted|installed)$"
)


def arrange_modules(draft: Draft) -> None:
    """An MTBF or a failure rate by the operating hour is kept so, and `hours_per_day` then turns it into days."""
    if "mtbf" in draft.roles and header_words(draft, draft.roles["mtbf"]) == "mfhbf":
        draft.units["mtbf"] = "flying hours"  # Mean flying hours between failures.
    for name, unit in _HELD_IN.items():
        if name in draft.roles and _is_in_operating_hours(draft, name):
            spec = draft.fields[name]
            draft.fields[name] = replace(spec, about=replace(spec.about, unit=unit))


def finish_modules(draft: Draft) -> None:
    """Move what is in operating hours to `mtbf_hours`, and allow for the number of each module on a platform."""
    for name in (name for name, unit in _HELD_IN.items() if draft.fields[name].about.unit == unit):
        for row in draft.rows:
            if isinstance(value := row.get(name), (int, float)) and value > 0:
                del row[name]
                row["mtbf_hours"] = value if name == "mtbf" else worked_out(1 / value)
        draft.roles["mtbf_hours"] = draft.roles[name]
        if draft.inputs.get("hours_per_day") is None or "hours_per_day" in draft.options.answers:
            draft.suggested["hours_per_day"] = tidy(ask_hours_a_day(draft, draft.name(draft.roles[name])))
    for column in draft.leftover:
        if _FITTED.search(header_words(draft, column)) and set(draft.figures(column)) - {1, None}:
            _allow_for_number_fitted(draft, column)
            break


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


def _allow_for_number_fitted(draft: Draft, column: int) -> None:
    text = f"The column {draft.name(column)} seems to give the number on a platform, and the model fits one of each."
    options = {
        "multiply": "multiply each failure rate by it, which is right for the demand and rough for cannibalization",
        "ignore": "go on without it",
    }
    if draft.ask(Question("fitted", text, options)) != "multiply":
        return
    draft.spent.add(column)
    for row, fitted in zip(draft.rows, draft.figures(column), strict=True):
        for name, power in (("failure_rate", 1), ("mtbf", -1), ("mtbf_hours", -1)):
            if fitted and isinstance(row.get(name), (int, float)):
                row[name] = worked_out(row[name] * fitted**power)
    draft.notes.append(f"Each failure rate was multiplied by the column {draft.name(column)}.")
