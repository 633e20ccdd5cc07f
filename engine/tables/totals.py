"""Totals and subtotals among a table's rows, found by their labels and by their sums.

Neither is enough alone. A total station is a piece of equipment, and 100 may equal 60 and 40 by chance.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from enum import IntEnum
from itertools import pairwise
from statistics import median

from engine.core.inputs import Form
from engine.core.numerals import DecimalMark
from engine.core.wording import listed, quoted
from engine.tables.dates import is_written_date
from engine.tables.draft import Draft, needed_fields
from engine.tables.framing import filled_texts
from engine.tables.grid import UncomputedFormula, text_of
from engine.tables.numbers import number_in
from engine.tables.options import Question
from engine.tables.sums import RunSums, heads_of_groups

AS_A_TOTAL = "as a total"
_WORD = r"(?:totals?|totale|totaal|totaux|sum|summe|suma|somme|gesamt\w*|insgesamt|razem|итого|всего|合[计計]|σ|∑)"
_SURE = re.compile(r"\b(?:(?:sub|grand|sous)[- ]?totals?|zwischensumme|total général)\b", re.IGNORECASE)
_BARE = re.compile(
    rf"\W*(?:.*[\s,(-])?{_WORD}\W*|\W*{_WORD}\s*(?:[:(–-]|(?:for|of|all)\b|(?:fy ?|q)?\d).*", re.IGNORECASE
)
_PHRASE = re.compile(rf"(?<![^\s(-]){_WORD}(?![^\s:.)-])", re.IGNORECASE)
_COLLECTIVE = re.compile(
    r"(?i)(all(?![- ]?(terrain|purpose|weather|wheel))|whole|entire|overall|combined|everything|tot|ttl)\b.*"
    r"|(the )?(force|fleet|battalion|brigade|regiment|division)"
)
_STATISTIC = re.compile(r"(?i)(average|avg|mean|median|sd|st(d|andard)\.? ?dev\w*|min(imum)?|max(imum)?|count|n)\W*")
_MAX_LABEL_LETTERS = 80
_MIN_ROWS_IN_A_SUM = 3
"""A complete row that equals the sum of fewer is taken for a coincidence, and only noted."""
_LEAST_NAMELESS_TOTAL = 20
"""Among small counts, one is too often the sum of the others."""


class _Label(IntEnum):
    PHRASE = 1
    """It has the word in it, as "Total station" and "Total vehicles" do."""
    BARE = 2
    """It is "Total", "Trucks total" or "Total for May"."""
    SURE = 3


def leave_out_totals(draft: Draft, *, by_label_alone: bool = False) -> None:
    """Leave out the rows that sum up others, and ask about those that may."""
    if not draft.header_lines or len(draft.lines) < 2:
        return
    _leave_out_statistics(draft)
    _leave_out_parts(draft)
    _leave_out_labelled(draft)
    if not by_label_alone:
        _leave_out_unfinished_sums(draft)
        _ask_about_whole_sums(draft)


def unfinished_rows(draft: Draft) -> set[int]:
    """The rows that would be refused for want of a cell."""
    rows: set[int] = set()
    for names in needed_fields(draft.fields):
        if columns := [draft.roles[name] for name in names if name in draft.roles]:
            rows |= set.intersection(*(_blank_rows(draft, column) for column in columns))
    return rows


def _blank_rows(draft: Draft, column: int) -> set[int]:
    return set(draft.rows_with(column, ("", "-", "–", "—")))


def _columns(draft: Draft, *forms: Form) -> list[int]:
    return [column for name, column in draft.roles.items() if draft.fields[name].form in forms]


def _figure_columns(draft: Draft) -> list[int]:
    """Those of the numeric fields or, where none has a column yet, all that hold numbers."""
    return _columns(draft, Form.NUMBER, Form.WHOLE) or [each for each in draft.leftover if draft.holds_figures(each)]


def _amount_columns(draft: Draft) -> list[int]:
    return [column for name, column in draft.roles.items() if draft.fields[name].about.adds_up]


def _run_sums(draft: Draft, candidates: Iterable[int]) -> RunSums:
    """A run of rows ends at a candidate, or where a line has been passed over."""
    gaps = [row for row, (above, line) in enumerate(pairwise(draft.lines), start=1) if line > above + 1]
    costs = [column for name, column in draft.roles.items() if draft.fields[name].about.measure]
    summed = [*amounts, *costs] if (amounts := _amount_columns(draft)) else _figure_columns(draft)
    return RunSums([draft.columns[column] for column in summed], set(candidates), gaps)


def _label_of(text: str) -> _Label | None:
    if len(text) > _MAX_LABEL_LETTERS or not _PHRASE.search(text.casefold().replace("subtotal", "total")):
        return _Label.SURE if _SURE.fullmatch(text) else None
    return _Label.SURE if _SURE.search(text) else _Label.BARE if _BARE.fullmatch(text) else _Label.PHRASE


def _labels(draft: Draft) -> dict[int, tuple[_Label, int]]:
    """For each row with a label, the surest and its column."""
    found: dict[int, tuple[_Label, int]] = {}
    for column, cells in enumerate(draft.columns):
        texts = [cell for cell in set(cells) if type(cell) is str]
        if not re.search(r"total|tota[au]|su?mm?|somme|gesamt|razem|итого|всего|合|σ|∑", "\n".join(texts).casefold()):
            continue
        labels = {text: label for text in texts if (label := _label_of(text.strip()))}
        for row, cell in enumerate(cells):
            if cell in labels:
                found[row] = max(found.get(row, (labels[str(cell)], column)), (labels[str(cell)], column))
    return found


def _leave_out_parts(draft: Draft) -> None:
    """A row such as "of which armoured" is already in the one above it."""
    for column in _columns(draft, Form.TEXT) if _amount_columns(draft) else ():
        parts = [text for text in draft.tally(column) if text.casefold().lstrip("-– ").startswith("of which")]
        draft.leave_out(draft.rows_with(column, parts) if parts else (), "as part of the line above")


def _leave_out_labelled(draft: Draft) -> None:
    if not (labels := _labels(draft)):
        return
    evidence = _Evidence(draft, labels)
    verdicts = {row: evidence.is_a_total(row) for row in labels}
    totals = {row for row, verdict in verdicts.items() if verdict} | _series_of_totals(draft, labels)
    doubted = sorted(row for row, verdict in verdicts.items() if verdict is None and row not in totals)
    if doubted and _is_taken_for_totals(draft, doubted, "is named like a total, but is not the sum"):
        totals.update(doubted)
    draft.leave_out(totals, AS_A_TOTAL)


class _Evidence:
    """What the rest of a table says about the rows that have a label."""

    def __init__(self, draft: Draft, labels: dict[int, tuple[_Label, int]]) -> None:
        self._draft, self._labels, self._names = draft, labels, _columns(draft, Form.TEXT)
        self._unfinished = unfinished_rows(draft)
        lacking = _rows_lacking_the_usual(draft, labels.keys() | self._unfinished, range(len(draft.columns)))
        self._sparse = self._unfinished | lacking
        self._uses = Counter((column, draft.columns[column][row]) for row, (_, column) in labels.items())
        self._sums = _run_sums(draft, {*filter(self._is_a_rows_label, labels), *self._unfinished})

    def is_a_total(self, row: int) -> bool | None:
        """None if only the analyst can say."""
        draft, (label, column) = self._draft, self._labels[row]
        if label is _Label.SURE or column in _columns(draft, Form.NUMBER, Form.WHOLE, Form.DATE):
            return True
        is_dated = any(is_written_date(draft.columns[each][row]) for each in _columns(draft, Form.DATE))
        if not self._is_a_rows_label(row) or (is_dated and not _amount_columns(draft)):
            return False
        if label is _Label.BARE and not is_dated:
            could_be_a_name = re.fullmatch(rf"(?i).*\w.*\s{_WORD}", text_of(draft.columns[column][row]))
            is_checked = could_be_a_name and _amount_columns(draft) and row not in self._sparse
            return None if is_checked and not self._sums.is_near_a_sum(row, least=1) else True
        if _sums_by_formula(draft, row) or self._sums.rows_summed(row) >= (1 if row in self._unfinished else 2):
            return True
        is_entry = column in self._names and row not in self._unfinished
        return None if is_entry and self._sums.is_near_a_sum(row, least=2) else False

    def _is_a_rows_label(self, row: int) -> bool:
        """And not a remark, or a value such as the Total of a column of damage."""
        column = self._labels[row][1]
        is_lone = self._uses[column, self._draft.columns[column][row]] == 1
        return column in self._names or row in self._sparse or (column == 0 and is_lone)


def _sums_by_formula(draft: Draft, row: int) -> bool:
    cells = (column[row] for column in draft.columns)
    return any(isinstance(cell, UncomputedFormula) and re.match("(?i)=(sum|subtotal)", cell) for cell in cells)


def _series_of_totals(draft: Draft, labels: dict[int, tuple[_Label, int]]) -> set[int]:
    """The rows of a series called Total that is stacked with two or more others, and adds up to them."""
    for column in {column for label, column in labels.values() if label >= _Label.BARE}:
        rows = {row for row, (_, each) in labels.items() if each == column}
        others = {cell for row, cell in enumerate(draft.columns[column]) if row not in rows}
        for figures in map(draft.figures, _amount_columns(draft) if len(others) > 1 else ()):
            own = sum(figures[row] or 0 for row in rows)
            if own and 2 * own == sum(filter(None, figures)):
                return rows
    return set()


def _rows_lacking_the_usual(draft: Draft, rows: set[int], columns: Iterable[int]) -> set[int]:
    """Those of `rows` that are blank in a column which all the other rows fill."""
    blanks = (_blank_rows(draft, column) for column in columns)
    return set().union(*(each for each in blanks if each <= rows and len(each) < len(draft.lines)))


def _leave_out_unfinished_sums(draft: Draft) -> None:
    """Rows that could not be used as entries anyway. One entry alone has a subtotal only where others have too."""
    if unfinished := unfinished_rows(draft):
        sums = _run_sums(draft, unfinished)
        summed = {row: sums.rows_summed(row) for row in unfinished}
        least = 1 if max(summed.values()) > 1 else 2
        draft.leave_out([row for row, count in summed.items() if count >= least], AS_A_TOTAL)


def _leave_out_statistics(draft: Draft) -> None:
    """Last rows such as Mean and SD. They are known by their place in a column of numbers, or by a true mean."""
    start, count = len(draft.lines), len(draft.lines)
    labels: dict[int, str] = {}
    while start > 2 and (texts := filled_texts([column[start - 1] for column in draft.columns])):
        if not (_STATISTIC.fullmatch(texts[0]) or _label_of(texts[0])):
            break
        start -= 1
        labels[start] = texts[0]
    rows = [row for row in range(start, count) if _STATISTIC.fullmatch(labels[row])]
    if not rows:
        return
    figures = [draft.figures(column) for column in _figure_columns(draft)]
    misplaced = [
        text_of(draft.columns[column][rows[0]]) for column in _columns(draft, Form.NUMBER, Form.WHOLE, Form.DATE)
    ]
    is_average = any(_is_average(each[row], each[:start]) for each in figures for row in rows)
    if is_average or labels[rows[0]] in misplaced or len(labels) > 1 or rows[0] in unfinished_rows(draft):
        draft.leave_out(rows, "as a summary")


def _is_average(value: float | None, others: Sequence[float | None]) -> bool:
    """To within the rounding of its last digit."""
    numbers = [each for each in others if each is not None]
    if value is None or len(set(numbers)) < 2:
        return False
    rounding = 0.5 * 10 ** -len(f"{value:.6f}".rstrip("0").partition(".")[2])
    return any(abs(value - average) <= rounding + 1e-9 for average in (sum(numbers) / len(numbers), median(numbers)))


def _ask_about_whole_sums(draft: Draft) -> None:
    """Complete rows with no label, each the sum of a group, where the groups account for the whole table."""
    amounts, names = _amount_columns(draft), _columns(draft, Form.TEXT)
    is_named = bool(amounts and names)
    columns = amounts if is_named else _figure_columns(draft)
    found = Counter(_heads(draft, column) for column in columns)
    heads, agreeing = next(((heads, count) for heads, count in found.most_common() if heads), ((), 0))
    if not heads or not (is_named or 2 * agreeing > len(columns)):
        return
    marks = _columns(draft, Form.DATE, Form.FLAG)
    lacks_a_mark = bool(_rows_lacking_the_usual(draft, set(heads), marks))
    if marks and not lacks_a_mark:  # A row with a date or a status is a record of its own.
        return
    is_telling = len(draft.lines) - len(heads) >= _MIN_ROWS_IN_A_SUM + (not is_named and not lacks_a_mark)
    is_collective = any(_COLLECTIVE.fullmatch(text_of(draft.columns[each][row])) for each in names for row in heads)
    is_large = max(draft.figures(column)[heads[0]] or 0 for column in columns) >= _LEAST_NAMELESS_TOTAL
    if is_collective or (is_telling and (lacks_a_mark or (agreeing > 1 and names))):
        assumed = "totals"
    elif is_telling and (is_named or is_large):
        assumed = None
    elif is_named:
        assumed = "rows"
    else:
        return
    if _is_taken_for_totals(draft, heads, "is the sum of other rows", assumed):
        draft.leave_out(heads, AS_A_TOTAL)


def _heads(draft: Draft, column: int) -> tuple[int, ...]:
    cells = draft.columns[column]

    def under(mark: DecimalMark) -> tuple[int, ...]:
        def figure(row: int) -> float:
            return value if isinstance(value := number_in(cells[row], mark), float) else 0.0

        return heads_of_groups(figure, len(cells))

    return under(".") or under(",")


def _is_taken_for_totals(draft: Draft, rows: Sequence[int], why: str, assumed: str | None = None) -> bool:
    first = quoted(" ".join(filled_texts([column[rows[0]] for column in draft.columns])))
    lines = listed(f"{draft.lines[row]:,}" for row in rows)
    subject = f"Line {lines}, {first}," if len(rows) == 1 else f"Each of lines {lines}, such as {first},"
    options = {"totals": "leave it out as a total", "rows": "count it like any other row"}
    return draft.ask(Question("sums", f"{subject} {why}.", options, assumed)) == "totals"
