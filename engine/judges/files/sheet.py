"""A block of text cells, for the layouts whose headers are themselves data."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from engine.core.numerals import read_number
from engine.judges.fields import ITEM_SYNONYMS, JUDGE_SYNONYMS
from engine.tables.grid import Grid, check_size, text_of
from engine.tables.headers import simplified
from engine.tables.safe_text import unguarded

JUDGE_WORDS = {simplified(word) + end for word in ("judge", "name", "id", *JUDGE_SYNONYMS) for end in ("", "s")}
ITEM_WORDS = {simplified(word) + end for word in ("item", "code", *ITEM_SYNONYMS) for end in ("", "s")}
MAX_ROWS_SAMPLED = 200
"""So many are enough to tell a sheet's layout."""

_BLANKS = {"-", "–", "—", "na", "n/a", "#n/a", "nan", "null"}
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "median", "subtotal", "meanrank", "averagerank", "ranksum"}
_REMARK = re.compile(r"#\s|//|(source|notes?)\b.*:", re.IGNORECASE)
_ORDINAL_WORDS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_ORDINAL = re.compile(
    r"(?i)(?:(?:rank|choice|place) ?#?([0-9]{1,3})|([0-9]{1,3})(?:st|nd|rd|th|(?= [(–-] ?[a-z]))"
    rf"|({'|'.join(_ORDINAL_WORDS)}))(?: (?:choice|place|rank|preference))?"
    r"(?: [(–-] ?(?:most|least|high|low|best|worst).*)?"
)
"""A rank in words, such as "1st choice", "Rank 2" or "1 (highest)"."""
_MAX_TITLE_USES = 2
"""A marking may stand above the table and below it. Text that appears more often is a code."""
_MAX_TEXTS_CACHED = 4096
"""Room for all the codes and ranks of the largest panel, which its cells repeat many times."""


class SheetMargins(NamedTuple):
    """Where a sheet's answers begin."""

    top: int
    """1 below a row of headers, and otherwise 0."""
    left: int
    """1 beside a column of judges' names, and otherwise 0."""


@dataclass(frozen=True, eq=False)
class TextSheet:
    """The cells of one table, and where they stood in its file."""

    rows: list[list[str]]
    """All of one length, with no empty row or column."""
    lines: list[int] | None
    """None once the sheet has been transposed."""

    @property
    def corner(self) -> str:
        """The top left cell, simplified as a header is."""
        return simplified(self.rows[0][0])

    @cached_property
    def transposed(self) -> "TextSheet":
        """The sheet with its columns as rows."""
        return TextSheet([list(column) for column in zip(*self.rows, strict=True)], None)

    def line(self, row: int) -> int | None:
        """The line of the file that a row came from, unless it came from a column."""
        return self.lines[row] if self.lines else None

    def where(self, row: int) -> str:
        """A row's origin for a message: "line 7" or "column 3"."""
        return f"line {self.lines[row]:,}" if self.lines else f"column {row + 1:,}"


def sheet_of(grid: Grid) -> tuple[TextSheet, dict[int, str]]:
    """The table in a grid, and why each other line that holds something was left out."""
    texts = [[cleaned(text_of(cell)) for cell in row] for row in grid.rows]
    entries = [list(filter(None, row)) for row in texts]
    body = _body_rows(entries)
    others = sorted({index for index, row in enumerate(entries) if row} - set(body))
    left_out = {grid.lines[index]: "as a title, a heading, a remark or a total" for index in others}
    return TextSheet(_rectangular([texts[index] for index in body]), [grid.lines[index] for index in body]), left_out


def _body_rows(entries: list[list[str]]) -> list[int]:
    """The indices of the rows that are not empty, remarks, titles or totals. `entries` holds the filled cells."""
    filled = [index for index, row in enumerate(entries) if row]
    body = [index for index in filled if not _REMARK.match(entries[index][0])] or filled
    if all(len(entries[index]) == 1 for index in body):
        return body
    uses = Counter(cell for row in entries for cell in row)

    def is_title(index: int) -> bool:
        return len(entries[index]) == 1 and uses[entries[index][0]] <= _MAX_TITLE_USES

    def is_footer(index: int) -> bool:
        follows_gap = not entries[index - 1]
        return simplified(entries[index][0]) in _SUMMARIES or (is_title(index) and follows_gap)

    while len(body) > 1 and is_title(body[0]):
        body = body[1:]
    while len(body) > 1 and is_footer(body[-1]):
        body = body[:-1]
    has_ranks = sum(number_in(cell) is not None for index in body[1:3] for cell in entries[index][1:]) > 1
    return [index for index in body if index == body[0] or not (has_ranks and _is_summary(entries[index][0]))]


def _is_summary(label: str) -> bool:
    return simplified(label) in _SUMMARIES or bool(re.search(r"(?i)\b(sub-?|grand )total\b|\S total$", label))


def _rectangular(rows: list[list[str]]) -> list[list[str]]:
    """Padded to one length, without empty columns, and with a column headed "Judge" first."""
    width = max(map(len, rows), default=0)
    check_size(len(rows), width)
    rows = [row + [""] * (width - len(row)) for row in rows]
    used = [column for column in range(width) if any(row[column] for row in rows)]
    used = [column for column in used if column == used[0] or not _sums_ranks([row[column] for row in rows], width)]
    used.sort(key=lambda column: simplified(rows[0][column]) != "judge")
    return [[row[column] for column in used] for row in rows] or [[""]]


def _sums_ranks(cells: list[str], width: int) -> bool:
    """Whether a column is headed as a summary, and holds only numbers."""
    return width > 3 and _is_summary(cells[0]) and all(number_in(cell) is not None for cell in cells[1:] if cell)


@lru_cache(maxsize=_MAX_TEXTS_CACHED)
def cleaned(text: str) -> str:
    """A cell's text, or nothing if it only says that there is no answer."""
    return "" if text.casefold() in _BLANKS else unguarded(text)


@lru_cache(maxsize=_MAX_TEXTS_CACHED)
def number_in(text: str) -> float | None:
    """The number in a cell, with either decimal mark. A rank is never in the thousands, so nothing is unclear."""
    if ordinal := _ORDINAL.fullmatch(text):
        word = (ordinal[1] or ordinal[2] or ordinal[3]).casefold()
        return float(word) if word.isdigit() else _ORDINAL_WORDS.index(word) + 1.0
    by_point = read_number(text, ".")
    return read_number(text, ",") if by_point is None else by_point
