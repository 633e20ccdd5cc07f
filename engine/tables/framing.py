"""Finding the table in a grid: its header, and its rows without the titles, notes and totals round them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.core.inputs import FieldSpec
from engine.core.numerals import read_number
from engine.core.wording import listed, quoted
from engine.tables.grid import Cell, Grid, is_blank, text_of
from engine.tables.headers import match_headers, simplified

_ROWS_SEARCHED = 50
_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|sum):?", re.IGNORECASE)
_REMARK = re.compile(r"#|//|\*|```|(source|notes?)\b.*:", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Frame:
    headers: list[str]
    """Empty if the table has no header row."""
    rows: list[Sequence[Cell]]
    lines: list[int]
    notes: list[str]
    """Every line that holds something and is not among the rows is named here."""


def find_header(grid: Grid, fields: Mapping[str, FieldSpec], named: Sequence[str] = ()) -> tuple[int | None, int]:
    """The row that names the most fields, and how many it names. `named` are headers that the user gave.

    Where no row names any, the first full row is the header unless it holds a number.
    """
    candidates = list(islice((index for index, row in enumerate(grid.rows) if not is_blank(row)), _ROWS_SEARCHED))
    texts = {index: [text_of(cell) for cell in grid.rows[index]] for index in candidates}
    wanted = set(map(simplified, named)) - {""}

    def score(index: int) -> int:
        matching = match_headers(texts[index], fields, {})
        return len(matching.columns) + len(matching.rivals) + len(wanted & set(map(simplified, texts[index])))

    def has_numbers(index: int) -> bool:
        return any(read_number(text, mark) is not None for text in texts[index] for mark in (".", ","))

    scores = {index: score(index) for index in candidates}
    best = max(candidates, key=scores.__getitem__, default=None)
    if best is None or scores[best] > 1 or (scores[best] == 1 and not has_numbers(best)):
        return best, scores.get(best or 0, 0)
    widths = {index: sum(map(bool, texts[index])) for index in candidates}
    first_full = next(index for index in candidates if 2 * widths[index] > max(widths.values()))
    return (None if has_numbers(first_full) else first_full), 0


def frame_table(grid: Grid, header: int | None) -> Frame:
    """The headers and data rows of a grid, with notes on the titles, remarks and totals that were left out."""
    start = 0 if header is None else header + 1
    body = [index for index in range(start, len(grid.rows)) if not is_blank(grid.rows[index])]
    left_out: dict[str, list[int]] = {}
    headers: list[str] = []
    if header is not None:
        headers = [" ".join(text_of(cell).split()) for cell in grid.rows[header]]
        left_out["as standing above the header"] = [index for index in range(header) if not is_blank(grid.rows[index])]
        left_out["as repeating the header"] = [index for index in body if grid.rows[index] == grid.rows[header]]
        if sum(map(bool, headers)) > 1:
            left_out["as a remark"] = _remarks(grid, body)
            left_out["as a total"] = _totals(grid, body, left_out["as a remark"])
    dropped = {index for indices in left_out.values() for index in indices}
    kept = [index for index in body if index not in dropped]
    notes = [_note(grid, indices, why) for why, indices in left_out.items() if indices]
    return Frame(headers, [grid.rows[index] for index in kept], [grid.lines[index] for index in kept], notes)


def _filled(row: Sequence[Cell]) -> list[str]:
    return [text for cell in row if (text := text_of(cell))]


def _remarks(grid: Grid, body: Sequence[int]) -> list[int]:
    """Rows of one cell that are marked as remarks, or that stand apart below the table."""
    marked = [
        index
        for index in body
        if isinstance(first := grid.rows[index][0], str)
        and _REMARK.match(first)
        and len(_filled(grid.rows[index])) == 1
    ]
    end = len(body)
    while end > 1 and len(_filled(grid.rows[body[end - 1]])) == 1:
        end -= 1
    apart = next((row for row in range(end, len(body)) if body[row] > body[row - 1] + 1), len(body))
    return sorted({*marked, *body[apart:]})


def _totals(grid: Grid, body: Sequence[int], remarks: Sequence[int]) -> list[int]:
    skipped = set(remarks)
    last = next((index for index in reversed(body) if index not in skipped), None)
    return [last] if last is not None and len(body) > 1 and _TOTAL.fullmatch(_filled(grid.rows[last])[0]) else []


def _note(grid: Grid, indices: Sequence[int], why: str) -> str:
    lines = listed(f"{grid.lines[index]:,}" for index in indices)
    subject = f"Line {lines} was" if len(indices) == 1 else f"Lines {lines} were"
    return f"{subject} left out {why}: {quoted(' '.join(_filled(grid.rows[indices[0]])))}."
