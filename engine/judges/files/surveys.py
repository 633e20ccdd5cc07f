"""The exports of survey tools, in which a ranking question stands among timestamps, ids and other questions.

Microsoft Forms puts each whole order in one cell. Google Forms, Qualtrics and SurveyMonkey give each item a column of
ranks, and LimeSurvey gives each rank a column of items.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.core.errors import InputError
from engine.core.wording import listed, quoted
from engine.judges.files.lists import are_position_headers
from engine.judges.files.parsed import ParsedRankings
from engine.judges.files.sheet import JUDGE_WORDS, TextSheet, cleaned, number_in
from engine.tables.dates import is_written_date
from engine.tables.draft import Draft
from engine.tables.framing import chosen_header, cropped, frame_table
from engine.tables.grid import Grid, is_blank, text_of
from engine.tables.header_rows import HeaderRows
from engine.tables.headers import simplified
from engine.tables.leftovers import holds_dates
from engine.tables.options import Question
from engine.tables.reading import SourceTable
from engine.tables.row_choice import choose_rows

_ABOUT_A_RESPONSE = re.compile(
    r"timestamp|(start|end|recorded|submit|completion|lastmodified)(date|time)|date(started|submitted|lastaction|stamp)"
    r"|(response|respondent|collector)(id|type)|ip(address|addr)|e?mail(address)?|progress|finished|durationinseconds"
    r"|lastpage|startlanguage|userlanguage|seed|token|distributionchannel|location(latitude|longitude)|username"
)
_NAME_HEADERS = ("judge", "name", "yourname", "fullname", "email", "emailaddress", "username", *sorted(JUDGE_WORDS))
_ID_HEADERS = ("responseid", "respondentid", "id")
_STEM_AND_LABEL = (re.compile(r"(.*?)\s*\[([^\[\]]+)\]"), re.compile(r"(.+?) - (.+)"), re.compile(r"(Q[\w.]+)_(\d+)"))
_SEPARATORS = (";", "\n", ">", "|", ",")
_NOT_REAL = ("Survey Preview", "Spam", "Survey Test")
_UNANSWERED = "-99"
"""Qualtrics writes this for a question that was seen and not answered."""
_ROWS_SEARCHED = 20
_MAX_HEADER_ROWS = 3


@dataclass(frozen=True)
class _RankingQuestion:
    title: str
    layout: str
    """Empty where it is not clear whether the cells are ranks or items."""
    headers: list[str]
    rows: list[list[str]]
    columns: list[int]
    is_sure: bool
    """Most answers are rankings, and not ratings that happen to be small numbers."""


def survey_sheet(grid: Grid, parsed: ParsedRankings) -> tuple[TextSheet, str] | None:
    """The judges' answers to the ranking question, and their layout. None if the grid is no survey's export."""
    header = _header(cropped(grid, parsed.options), parsed)
    draft = frame_table(grid, {}, parsed.options, header) if header else None
    if draft is None or not draft.lines:
        return None
    about = [column for column in draft.leftover if _is_about_a_response(draft, column)]
    if not about and not any(_listed_orders(draft, column) for column in draft.leftover):
        return None
    source = SourceTable.of(draft)
    choose_rows(draft)
    for column in about:
        draft.leave_out(draft.rows_with(column, _NOT_REAL), "as a preview of the survey, or as spam")
    names = _names(draft)
    others = [
        each for each in draft.leftover if each not in about and simplified(draft.titles[each]) not in JUDGE_WORDS
    ]
    if not (questions := _ranking_questions(draft, others)):
        if others and (dated := [each for each in about if holds_dates(draft, each)]) and not parsed.options.layout:
            raise InputError(
                f"The column {draft.name(dated[0])} holds dates, as a survey's export does, but no ranking question "
                "was found. Give the range that holds the rankings, and their layout."
            )
        return None
    parsed.source = source
    question = _choose(questions, parsed)
    answered = [row for row, cells in enumerate(question.rows) if any(cells)]
    draft.leave_out(set(range(len(draft.lines))) - set(answered), "as not answering the question")
    draft.spent.update(question.columns)
    draft.notes.append(f"Read as a survey, with the ranking in {quoted(question.title)}.")
    draft.notes += [f"Columns not used: {listed(map(draft.name, draft.leftover))}."] if draft.leftover else []
    parsed.take_in(draft, faults_in=question.columns)
    rows = [["Judge", *question.headers], *([names[row], *question.rows[row]] for row in answered)]
    return TextSheet(rows, [draft.header_lines[0], *draft.lines]), question.layout


def _header(grid: Grid, parsed: ParsedRankings) -> HeaderRows | None:
    """The first wide row, and those below it that have words where the responses have dates and numbers."""
    filled = list(islice((index for index, row in enumerate(grid.rows) if not is_blank(row)), _ROWS_SEARCHED))
    top = [[text_of(cell) for cell in grid.rows[index]] for index in filled]
    widths = [sum(map(bool, row)) for row in top]
    if parsed.options.answers.get("header"):
        rows = chosen_header(grid, {}, parsed.options).rows
    else:
        wide = [index for index, width in enumerate(widths) if width > 1 and 3 * width > max(widths)]
        headed = (index for index in wide if any(_ABOUT_A_RESPONSE.fullmatch(simplified(cell)) for cell in top[index]))
        first = next(headed, wide[0] if wide else len(top))
        stop = first + 1
        while stop < min(first + _MAX_HEADER_ROWS, len(top) - 1) and _is_header_row(top[stop], top[stop + 1 :]):
            stop += 1
        rows = range(filled[first], filled[stop - 1] + 1) if stop < len(top) else range(0)
    texts = [[" ".join(text_of(cell).split()) for cell in grid.rows[index]] for index in rows if index in filled]
    texts = [row for row in texts if not any('"ImportId"' in cell for cell in row)]
    return HeaderRows(rows, _titles(texts), 0) if texts else None


def _is_header_row(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    def holds_a_value(cells: Sequence[str]) -> bool:
        return any(is_written_date(cell) or number_in(cell) is not None for cell in cells)

    is_indented = not any(row[:2]) and not any(map(is_written_date, row))  # Its items may be numbered.
    return (is_indented or not holds_a_value(row)) and any(map(holds_a_value, below))


def _titles(rows: Sequence[Sequence[str]]) -> list[str]:
    """Qualtrics repeats its header in words. SurveyMonkey has the question above the first of its items."""
    upper, lower = rows[0], [*rows[-1], *[""] * (len(rows[0]) - len(rows[-1]))]
    if len(rows) == 1 or all(map(bool, lower)):
        return list(lower)
    titles, stem = [], ""
    for column, label in enumerate(lower):
        stem = upper[column] if column < len(upper) and upper[column] else stem
        titles.append(f"{stem} [{label}]" if label and "Response" not in label else stem)
    return titles


def _is_about_a_response(draft: Draft, column: int) -> bool:
    return bool(_ABOUT_A_RESPONSE.fullmatch(simplified(draft.titles[column]))) or holds_dates(draft, column)


def _names(draft: Draft) -> list[str]:
    """From the first column that tells every judge apart. With none, they will be numbered."""
    headers = list(map(simplified, draft.titles))
    for column in (headers.index(header) for header in (*_NAME_HEADERS, *_ID_HEADERS) if header in headers):
        names = draft.texts(column)
        if all(names) and len(set(names)) == len(names):
            draft.spent.add(column)
            return names
    return [""] * len(draft.lines)


def _answers(draft: Draft, columns: Sequence[int]) -> list[list[str]]:
    texts = ([cleaned(text) if text != _UNANSWERED else "" for text in draft.texts(column)] for column in columns)
    return [list(row) for row in zip(*texts, strict=True)]


def _listed_orders(draft: Draft, column: int) -> list[list[str]]:
    """Each row's items, if most cells list the same ones. Those of a question with tick boxes do not."""
    for separator in _SEPARATORS:
        if not all(separator in text_of(cell) for cell in draft.sample(column)):
            continue
        orders = [[item.strip() for item in text.split(separator) if item.strip()] for text in draft.texts(column)]
        sets = Counter(frozenset(order) for order in orders if order)
        items, count = sets.most_common(1)[0] if sets else (frozenset(), 0)
        is_constant = len(draft.tally(column)) == 1 and separator == ","
        if len(items) > 1 and 2 * count > sets.total() and not is_constant:
            return orders
    return []


def _ranking_questions(draft: Draft, columns: Sequence[int]) -> list[_RankingQuestion]:
    """Those that are surely rankings or, with none, those that may be."""
    found = []
    for column in columns:
        if orders := _listed_orders(draft, column):
            width = max(map(len, orders))
            rows = [order + [""] * (width - len(order)) for order in orders]
            positions = [str(place + 1) for place in range(width)]
            found.append(_RankingQuestion(draft.headers[column], "lists_in_rows", positions, rows, [column], True))
    grouped = [each for title, group in _groups(draft, columns) if (each := _question(draft, title, group))]
    ranks = [column for column in columns if _holds_ranks(draft, column, len(columns))]
    places = [column for column in columns if re.search(r"(?i)\d|first|second|third|choice", draft.titles[column])]
    for loose in (ranks, places):
        whole = _question(draft, "the columns of the answers", {column: draft.titles[column] for column in loose})
        if whole and all(each.columns != whole.columns for each in grouped):
            apart = [each for each in grouped if set(each.columns).isdisjoint(whole.columns)]
            grouped = [whole, *apart] if whole.is_sure or not grouped else grouped
    found += grouped
    return [each for each in found if each.is_sure] or found


def _groups(draft: Draft, columns: Sequence[int]) -> Iterator[tuple[str, dict[int, str]]]:
    """The columns that share a question, each with its own label."""
    groups: dict[str, dict[int, str]] = {}
    for column in columns:
        found = next(filter(None, (pattern.fullmatch(draft.titles[column]) for pattern in _STEM_AND_LABEL)), None)
        if found and "Display Order" not in found[0] and "_DO" not in found[1]:
            groups.setdefault(found[1], {})[column] = found[2]
    yield from groups.items()


def _holds_ranks(draft: Draft, column: int, most: int) -> bool:
    ranks = [number_in(cell) for (cell,) in _answers(draft, [column]) if cell]
    return bool(ranks) and all(rank is not None and 0 <= rank <= most for rank in ranks)


def _question(draft: Draft, title: str, labels: dict[int, str]) -> _RankingQuestion | None:
    columns, headers = list(labels), list(labels.values())
    if len(columns) < 2:
        return None
    rows = _answers(draft, columns)
    are_ranks = all(_holds_ranks(draft, column, max(len(columns), 10)) for column in columns)
    filled = [list(filter(None, row)) for row in rows if any(row)]
    is_numbered = all(map(str.isdigit, headers))
    if are_position_headers(headers) and not (are_ranks and is_numbered):
        is_sure = 2 * sum(len(set(row)) == len(row) for row in filled) > len(filled)
        return _RankingQuestion(title, "lists_in_rows", headers, rows, columns, is_sure)
    if not are_ranks:
        return None
    is_sure = 2 * sum(_is_a_ranking([number_in(cell) or 0 for cell in row]) for row in filled) > len(filled)
    is_unclear = is_numbered and "[" in draft.titles[columns[0]]
    return _RankingQuestion(title, "" if is_unclear else "rank_matrix", headers, rows, columns, is_sure)


def _is_a_ranking(ranks: Sequence[float]) -> bool:
    """Whether they count from 1, with any ties sharing the first or the middle of their places."""
    ordered = sorted(filter(None, ranks))
    firsts = [ordered.index(rank) + 1 for rank in ordered]
    middles = [first + (ordered.count(rank) - 1) / 2 for first, rank in zip(firsts, ordered, strict=True)]
    return len(set(ordered)) > 1 and ordered in (firsts, middles)


def _choose(questions: Sequence[_RankingQuestion], parsed: ParsedRankings) -> _RankingQuestion:
    if len(questions) == 1 and questions[0].is_sure:
        return questions[0]
    options = {str(number): quoted(each.title) for number, each in enumerate(questions, start=1)}
    text = "The survey has several ranking questions."
    if not questions[0].is_sure:
        text = "These answers look like ratings. Choose a question only if its 1 means the highest."
    return questions[int(parsed.ask(Question("question", text, options))) - 1]
