"""A block of text cells, for the layouts whose headers are themselves data."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

from engine.core.numerals import read_number
from engine.core.wording import quoted
from engine.judges.inputs import ITEM_SYNONYMS, JUDGE_SYNONYMS
from engine.tables.grid import Grid, check_size, text_of
from engine.tables.headers import simplified
from engine.tables.safe_text import unguarded

JUDGE_WORDS = {simplified(word) + end for word in ("judge", "name", "id", *JUDGE_SYNONYMS) for end in ("", "s")}
ITEM_WORDS = {simplified(word) + end for word in ("item", "code", *ITEM_SYNONYMS) for end in ("", "s")}
_BLANKS = {"-", "–", "—", "na", "n/a", "#n/a", "nan", "null"}
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "median"}
_REMARK = re.compile(r"#\s|//|(source|notes?)\b.*:", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Sheet:
    rows: list[list[str]]
    """All of one length, with no empty row or column."""
    lines: list[int] | None
    """None once the sheet has been turned on its side."""

    @property
    def corner(self) -> str:
        return simplified(self.rows[0][0])

    @cached_property
    def turned(self) -> "Sheet":
        return Sheet([list(column) for column in zip(*self.rows, strict=True)], None)

    def line(self, row: int) -> int | None:
        return self.lines[row] if self.lines else None

    def where(self, row: int) -> str:
        return f"line {self.lines[row]:,}" if self.lines else f"column {row + 1:,}"


def sheet_of(grid: Grid) -> tuple[Sheet, list[str]]:
    """The table in a grid, and notes on the titles and remarks that were left out round it."""
    texts = [[_text(text_of(cell)) for cell in row] for row in grid.rows]
    filled = [place for place, row in enumerate(texts) if any(row)]
    uses = Counter(cell for row in texts for cell in row)

    def is_aside(place: int, *, at_top: bool) -> bool:
        cells = [cell for cell in texts[place] if cell]
        is_lone = len(cells) == 1 and uses[cells[0]] <= 2
        is_summary = not at_top and simplified(cells[0]) in _SUMMARIES
        return is_summary or (is_lone and (at_top or not any(texts[place - 1])))

    body = [place for place in filled if not _REMARK.match(next(filter(None, texts[place])))] or filled
    if any(sum(map(bool, texts[place])) > 1 for place in body):
        while len(body) > 1 and is_aside(body[0], at_top=True):
            body = body[1:]
        while len(body) > 1 and is_aside(body[-1], at_top=False):
            body = body[:-1]
    aside = sorted({*filled} - {*body})
    notes = [
        f"Line {grid.lines[place]:,} was left out: {quoted(' '.join(filter(None, texts[place])))}." for place in aside
    ]
    return Sheet(_squared([texts[place] for place in body]), [grid.lines[place] for place in body]), notes


def _squared(rows: list[list[str]]) -> list[list[str]]:
    """Padded to one length, without empty columns, and with a column headed "Judge" first."""
    width = max(map(len, rows), default=0)
    check_size(len(rows), width)
    rows = [row + [""] * (width - len(row)) for row in rows]
    used = [column for column in range(width) if any(row[column] for row in rows)]
    used.sort(key=lambda column: simplified(rows[0][column]) != "judge")
    return [[row[column] for column in used] for row in rows] or [[""]]


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    return "" if text.casefold() in _BLANKS else unguarded(text)


@lru_cache(maxsize=4096)
def number_in(text: str) -> float | None:
    """With either decimal mark. A rank is never in the thousands, so nothing is unclear."""
    by_point = read_number(text, ".")
    return read_number(text, ",") if by_point is None else by_point
