"""The columns that no header matched. One that could change the answer is put to use by its values, or asked about."""

import re
from collections import Counter
from itertools import pairwise

from engine.core.inputs import FieldSpec, Form
from engine.core.wording import quoted
from engine.tables.dates import is_written_date
from engine.tables.draft import Draft
from engine.tables.flags import AboutFlag, Likeness, likeness
from engine.tables.headers import split_unit, words_in
from engine.tables.measures import names_a_measure
from engine.tables.numbers import holds_numbers
from engine.tables.options import EVERY_VALUE, KEEP, Question, values_answer
from engine.tables.units import parse_unit

MAX_CATEGORIES = 40
"""A column with more values than this names no unit and no series that could be offered as a choice."""
_UNIT_HEADER = re.compile(r"\b(uom|u m|(time|rate|life) units?|units? of (measure|time)|measure|basis)\b")
_VERSION_HEADER = re.compile(r"\b(scenario|case|version|option|coa|year|fy|quarter|month|date|as of|period|snapshot)\b")


def use_leftovers(draft: Draft) -> None:
    """Give each field that has no column the one whose values show that it is meant."""
    for name, spec in draft.fields.items():
        if draft.is_open(name):
            _find_by_values(draft, spec)
    _find_unit_columns(draft)


def ask_about_leftovers(draft: Draft) -> None:
    """A field that matters and has no column may be in one that is left over."""
    for name, spec in draft.fields.items():
        if draft.is_open(name) and (likely := [each for each in draft.leftover if _may_hold(draft, each, spec)]):
            draft.ask_for_column(name, likely)
    _ask_which_series(draft)


def header_words(draft: Draft, column: int) -> str:
    """A column's header as words in lower case, with one space between them."""
    return " ".join(words_in(draft.titles[column]))


def holds_dates(draft: Draft, column: int) -> bool:
    """Whether nearly all of a column can only be dates."""
    sample = draft.sample(column)
    return bool(sample) and is_written_date(sample[0]) and sum(map(is_written_date, sample)) >= 0.9 * len(sample)


def find_flag_column(draft: Draft, about: AboutFlag) -> tuple[int | None, list[int]]:
    """The one leftover column that surely holds this flag, or else those that may."""
    found = {column: likeness(about, draft.titles[column], draft.tally(column)) for column in draft.leftover}
    sure = [column for column, each in found.items() if each is Likeness.SURE]
    if len(sure) == 1:
        return sure[0], []
    return None, sure or [column for column, each in found.items() if each is Likeness.POSSIBLE]


def _find_by_values(draft: Draft, spec: FieldSpec) -> None:
    found: list[int] = []
    if isinstance(spec.about, AboutFlag):
        column, possible = find_flag_column(draft, spec.about)
        found = [] if column is None else [column]
        if possible:
            draft.ask_for_column(spec.name, possible)
    elif spec.form is Form.DATE or (spec.about.day_zero and spec.required):
        found = [column for column in draft.leftover if holds_dates(draft, column)]
        found = found if spec.required else found[:1]
    elif spec.about.is_usage and spec.required:
        units = {column: parse_unit(split_unit(draft.titles[column])[1]) for column in draft.leftover}
        found = [column for column, unit in units.items() if unit and unit.name and not unit.is_rate]
    if len(found) == 1:
        draft.roles[spec.name] = found[0]
        draft.notes.append(f"The column {draft.name(found[0])} was taken as {spec.about.label}, from what it holds.")


def _may_hold(draft: Draft, column: int, spec: FieldSpec) -> bool:
    if spec.about.sought:
        return holds_numbers(draft.columns[column]) == spec.is_numeric
    if not (spec.about.signs and re.search(spec.about.signs, header_words(draft, column))):
        return False
    figures = [each for each in draft.figures(column) if each is not None]
    steps = {later - earlier for earlier, later in pairwise(figures)}
    return len(steps) > 1  # A constant changes nothing, and even steps only number the rows.


def _find_unit_columns(draft: Draft) -> None:
    """A column of units belongs to the field that its header names, or else to the figures just before it."""
    measured = {
        name: column
        for name, column in draft.roles.items()
        if (about := draft.fields[name].about).unit or about.measure or about.is_usage or about.adds_up
    }
    for column in draft.leftover if measured else ():
        if not _holds_units(draft, column):
            continue
        words = set(words_in(draft.titles[column])) - {"unit", "units"}
        free = {name: each for name, each in measured.items() if name not in draft.unit_columns}
        named = [name for name, each in free.items() if words & set(words_in(draft.titles[each]))]
        timed = [name for name in free if draft.fields[name].about.unit or draft.fields[name].about.is_usage]
        beside = [name for name, each in free.items() if each == column - 1]
        if any(names_a_measure(text) for text in draft.tally(column)):
            timed = [name for name in free if draft.fields[name].about.measure]
            beside = [name for name in beside if name in timed]
            if not timed:
                continue
        if owners := next((each for each in (named, timed, beside) if len(each) == 1), None):
            draft.unit_columns[owners[0]] = column
            draft.spent.add(column)
            draft.notes.append(f"The column {draft.name(column)} gives the unit of {draft.name(free[owners[0]])}.")
        else:
            draft.ask_to_ignore(column, "units, and it is not clear whose. Give each column its unit")


def _holds_units(draft: Draft, column: int) -> bool:
    """Letters such as D and H, and words such as Day and Weekly, are units only under a header that says so."""
    if draft.holds_figures(column) or len(texts := draft.tally(column).keys() - {""}) > MAX_CATEGORIES:
        return False
    header = header_words(draft, column)
    units = {text: parse_unit(text) for text in texts}
    known = [text for text, unit in units.items() if (unit and not unit.is_plain) or names_a_measure(text)]
    if _UNIT_HEADER.search(header) or re.search(r"\b(units?|currency)$", header):
        return 2 * len(known) >= len(texts) if any(len(text) > 1 for text in known) else len(known) == len(texts)
    return len(known) == len(texts) and all(re.search(r"(?i)[a-z]s$|^per |^fh$", text) for text in known)


def series_column(draft: Draft, key: int) -> int | None:
    """The leftover column that parts the rows into a few series, in each of which the `key` column never repeats."""
    keys = draft.columns[key]
    for column in draft.leftover:
        few = min(MAX_CATEGORIES, len(keys) // 2)
        if 1 < len(draft.tally(column)) <= few and len(set(zip(draft.columns[column], keys, strict=True))) == len(keys):
            return column
    return None


def ask_which_to_keep(draft: Draft, column: int, why: str, *, may_keep_all: bool = False) -> None:
    """Any answer is applied before this is asked again, so the question is only ever open."""
    options = {values_answer([text]): f"keep only {quoted(text)}" for text in draft.tally(column)}
    options |= {EVERY_VALUE: "keep them all"} if may_keep_all else {}
    text = f"The column {draft.name(column)} parts the rows into several series, and {why}."
    draft.ask(Question(KEEP + draft.headers[column], text, options, accepts=bool))


def _ask_which_series(draft: Draft) -> None:
    """Rows for several units add up, but those for several months or scenarios do not."""
    names = [name for name, spec in draft.fields.items() if spec.form is Form.TEXT and spec.required]
    has_amounts = any(draft.fields[name].about.adds_up for name in draft.roles)
    for name, key in draft.roles.items():
        spec = draft.fields[name]
        is_entry = names == [name] and has_amounts and not spec.about.refers_to
        if not (spec.about.names_a_row or is_entry) or len(set(draft.columns[key])) == len(draft.lines):
            continue
        if (column := series_column(draft, key)) is None:
            continue
        is_mostly_repeated = 2 * Counter(draft.tally(key).values())[1] <= len(draft.tally(key))
        if spec.about.names_a_row:
            ask_which_to_keep(draft, column, "only one can be analysed at a time")
        elif is_mostly_repeated and _VERSION_HEADER.search(header_words(draft, column)):
            ask_which_to_keep(draft, column, "they name the same entries", may_keep_all=True)
