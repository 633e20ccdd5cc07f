"""Rows that are named as totals, as statistics or as parts of another row."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum
from statistics import median

from engine.core.inputs import Form
from engine.tables.dates import is_written_date
from engine.tables.draft import Draft
from engine.tables.framing import filled_texts
from engine.tables.grid import UncomputedFormula, text_of
from engine.tables.totals.evidence import (
    AS_A_TOTAL,
    amount_columns,
    columns_of_form,
    figure_columns,
    is_taken_for_totals,
    rows_lacking_the_usual,
    run_sums,
    unfinished_rows,
)

_WORD = r"(?:totals?|totale|totaal|totaux|sum|summe|suma|somme|gesamt\w*|insgesamt|razem|итого|всего|合[计計]|σ|∑)"
_SURE = re.compile(r"\b(?:(?:sub|grand|sous)[- ]?totals?|zwischensumme|total général)\b", re.IGNORECASE)
_BARE = re.compile(
    rf"\W*(?:.*[\s,(-])?{_WORD}\W*|\W*{_WORD}\s*(?:[:(–-]|(?:for|of|all)\b|(?:fy ?|q)?\d).*", re.IGNORECASE
)
_PHRASE = re.compile(rf"(?<![^\s(-]){_WORD}(?![^\s:.)-])", re.IGNORECASE)
_STATISTIC = re.compile(r"(?i)(average|avg|mean|median|sd|st(d|andard)\.? ?dev\w*|min(imum)?|max(imum)?|count|n)\W*")
_MAX_LABEL_LETTERS = 80


class _Label(IntEnum):
    PHRASE = 1
    """It has the word in it, as "Total station" and "Total vehicles" do."""
    BARE = 2
    """It is "Total", "Trucks total" or "Total for May"."""
    SURE = 3


def _label_of(text: str) -> _Label | None:
    if len(text) > _MAX_LABEL_LETTERS or not _PHRASE.search(text.casefold().replace("subtotal", "total")):
        return _Label.SURE if _SURE.fullmatch(text) else None
    return _Label.SURE if _SURE.search(text) else _Label.BARE if _BARE.fullmatch(text) else _Label.PHRASE


def _labels(draft: Draft) -> dict[int, tuple[_Label, int]]:
    """For each row with a label, the surest and its column."""
    found: dict[int, tuple[_Label, int]] = {}
    for column, cells in enumerate(draft.columns):
        texts = [cell for cell in set(cells) if type(cell) is str]
        if not re.search(f"{_WORD}|zwischensumme", "\n".join(texts).casefold()):
            continue
        labels = {text: label for text in texts if (label := _label_of(text.strip()))}
        for row, cell in enumerate(cells):
            if cell in labels:
                found[row] = max(found.get(row, (labels[str(cell)], column)), (labels[str(cell)], column))
    return found


def leave_out_parts(draft: Draft) -> None:
    """A row such as "of which armoured" is already in the one above it."""
    for column in columns_of_form(draft, Form.TEXT) if amount_columns(draft) else ():
        parts = [text for text in draft.tally(column) if text.casefold().lstrip("-– ").startswith("of which")]
        draft.leave_out(draft.rows_with(column, parts) if parts else (), "as part of the line above")


def leave_out_labelled(draft: Draft) -> None:
    """Leave out the rows whose label the table bears out, and ask about those that it leaves in doubt."""
    if not (labels := _labels(draft)):
        return
    evidence = _Evidence(draft, labels)
    verdicts = {row: evidence.is_a_total(row) for row in labels}
    totals = {row for row, verdict in verdicts.items() if verdict} | _series_of_totals(draft, labels)
    doubted = sorted(row for row, verdict in verdicts.items() if verdict is None and row not in totals)
    if doubted and is_taken_for_totals(draft, doubted, "is named like a total, but is not the sum"):
        totals.update(doubted)
    draft.leave_out(totals, AS_A_TOTAL)


class _Evidence:
    """What the rest of a table says about the rows that have a label."""

    def __init__(self, draft: Draft, labels: dict[int, tuple[_Label, int]]) -> None:
        self._draft, self._labels, self._names = draft, labels, columns_of_form(draft, Form.TEXT)
        self._unfinished = unfinished_rows(draft)
        lacking = rows_lacking_the_usual(draft, labels.keys() | self._unfinished, range(len(draft.columns)))
        self._sparse = self._unfinished | lacking
        self._uses = Counter((column, draft.columns[column][row]) for row, (_, column) in labels.items())
        self._sums = run_sums(draft, {*filter(self._is_a_rows_label, labels), *self._unfinished})

    def is_a_total(self, row: int) -> bool | None:
        """None if only the analyst can say."""
        draft, (label, column) = self._draft, self._labels[row]
        text = text_of(draft.columns[column][row])
        is_sure = label is _Label.SURE and (self._is_a_rows_label(row) or column == 0 or _SURE.fullmatch(text))
        if is_sure or column in columns_of_form(draft, Form.NUMBER, Form.WHOLE, Form.DATE):
            return True
        is_dated = any(is_written_date(draft.columns[each][row]) for each in columns_of_form(draft, Form.DATE))
        if not self._is_a_rows_label(row) or (is_dated and not amount_columns(draft)):
            return False
        if label is _Label.BARE and not is_dated:
            could_be_a_name = re.fullmatch(rf"(?i).*\w.*\s{_WORD}", text)
            is_checked = could_be_a_name and amount_columns(draft) and row not in self._sparse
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
        for figures in map(draft.figures, amount_columns(draft) if len(others) > 1 else ()):
            own = sum(figures[row] or 0 for row in rows)
            if own and 2 * own == sum(filter(None, figures)):
                return rows
    return set()


def leave_out_statistics(draft: Draft) -> None:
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
    figures = [draft.figures(column) for column in figure_columns(draft)]
    not_for_words = columns_of_form(draft, Form.NUMBER, Form.WHOLE, Form.DATE)
    misplaced = [text_of(draft.columns[column][rows[0]]) for column in not_for_words]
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
