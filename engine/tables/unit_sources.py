"""Units that a table states elsewhere than in a header: in a column of their own, or in a title."""

import re
from collections.abc import Collection

from engine.core.inputs import FieldSpec
from engine.core.wording import quoted
from engine.tables.conversion import usual_units, wanted_unit
from engine.tables.draft import Draft
from engine.tables.framing import ABOVE_THE_HEADER, AS_A_REMARK, filled_texts
from engine.tables.headers import words_in
from engine.tables.leftovers import MAX_CATEGORIES, header_words
from engine.tables.measures import currency_in, names_a_measure
from engine.tables.options import IGNORE, UNIT, Question
from engine.tables.units import Unit, parse_unit

_UNIT_HEADER = re.compile(r"^$|\b(uom|u m|units? of (measure|time)|measure|basis)\b|\b(units?|currency)$")
_UNIT_IN_A_TITLE = re.compile(r"(?i)(?:\b(?:in|units?:)|\()\s*((?:[\w,'^$€£]+ ){0,3}?[$€£']?(?:\w+s|fh|000))\b")
_MONEY = re.compile(r"(?i)\b(costs?|prices?|dollars|euros|values?)\b")
_TITLES_SEARCHED = 20


def find_unit_columns(draft: Draft) -> None:
    """A column of units belongs to the field that its header names, the only one it suits, or the one before it."""
    for column in draft.leftover:
        given = {*draft.unit_columns, *draft.options.under(UNIT)}
        free = {name: each for name, each in draft.roles.items() if name not in given}
        is_headed, units = _UNIT_HEADER.search(header_words(draft, column)), _units_in(draft, column)
        words = set(words_in(draft.titles[column])) - {"unit", "units", "of"}
        named = [name for name in free if words & set(words_in(draft.titles[free[name]]))]
        if not units and is_headed and named and not draft.holds_figures(column):
            units = ["days"]  # Its header says whose units they are, though they are not understood.
        suited = [name for name in free if units and _suits(draft.fields[name], units)]
        named = [name for name in named if name in suited]
        beside = [name for name in suited if free[name] == column - 1]
        owner = next((each[0] for each in (named, suited, beside) if len(each) == 1 and is_headed), None)
        if suited and owner is None:
            options = {name: f"it gives the unit of {draft.name(free[name])}" for name in suited}
            text = f"The column {draft.name(column)} holds units."
            owner = draft.ask(Question(IGNORE + draft.headers[column], text, {"yes": "go on without it", **options}))
        if owner in suited:
            draft.unit_columns[owner] = column
            draft.spent.add(column)
            draft.notes.append(f"The column {draft.name(column)} gives the unit of {draft.name(free[owner])}.")


def _units_in(draft: Draft, column: int) -> list[str]:
    """Letters such as D and H, and words such as Day and Weekly, are units only under a header that says so.

    A column with "each" in it gives the unit of issue, which changes no figure.
    """
    if draft.holds_figures(column) or len(texts := draft.tally(column).keys() - {""}) > MAX_CATEGORIES:
        return []
    known = [text for text in texts if parse_unit(text) not in (None, Unit()) or names_a_measure(text)]
    if any(text.casefold() in ("ea", "each") for text in texts):
        return []
    if _UNIT_HEADER.search(header_words(draft, column)) and any(len(text) > 1 for text in known):
        return known if 2 * len(known) >= len(texts) else []
    is_headed = _UNIT_HEADER.search(header_words(draft, column))
    are_plural = all(re.search(r"(?i)[a-z]s$|^per |^fh$", text) for text in known)
    return known if len(known) == len(texts) and (is_headed or are_plural) else []


def _suits(spec: FieldSpec, texts: Collection[str]) -> bool:
    if any(map(names_a_measure, texts)):
        return bool(spec.about.measure) and (spec.about.measure == "currency") == any(map(currency_in, texts))
    units, wanted = list(filter(None, map(parse_unit, texts))), parse_unit(wanted_unit(spec))
    if not any(unit.name for unit in units):
        return spec.about.adds_up and not any(unit.is_percent for unit in units)
    return spec.about.is_usage or bool(wanted and wanted.name)


def ask_about_units_in_titles(draft: Draft) -> None:
    """A title or a remark such as "All times in hours" may be meant for the columns that state no unit."""
    lines = [line for line, why in draft.left_out.items() if why in (ABOVE_THE_HEADER, AS_A_REMARK)]
    unstated = [name for name in draft.roles if not draft.unit_of(name) and name not in draft.unit_columns]
    for line in lines[:_TITLES_SEARCHED]:
        text = " ".join(filled_texts(draft.grid.row_at(line)))
        for said in _UNIT_IN_A_TITLE.findall(text):
            for name in (name for name in unstated if _bears_on(text, said, draft.fields[name])):
                options = {unit: f"its figures are {unit}" for unit in (said, usual_units(draft.fields[name])[0])}
                asked = f"Line {line:,} says {quoted(text)}, and {draft.name(draft.roles[name])} states no unit."
                draft.ask(Question(UNIT + name, asked, options, accepts=bool))


def _bears_on(title: str, said: str, spec: FieldSpec) -> bool:
    unit, wanted = parse_unit(said), parse_unit(wanted_unit(spec))
    if unit is None or unit.is_plain or unit == wanted:
        return False
    if not unit.name:
        is_money = _MONEY.search(title) or currency_in(title)
        return spec.about.measure == "currency" or (not is_money and (spec.about.adds_up or spec.about.is_usage))
    if spec.about.is_usage:
        return unit.scale != 1
    return bool(wanted and wanted.name) and not (spec.about.day_zero or spec.about.measure)
