"""Cutting a table into pieces that each fit a slide or a page. Lengths are in any one unit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from engine.core.table import Table, plain
from engine.core.wording import printable

_MAX_CELL_LETTERS = 1200
_WEIGHT_OF_NEED = 0.6
"""At 0 all columns would have an equal claim on the spare width, and at 1 a claim in proportion to their need."""


@dataclass(frozen=True)
class Ruler:
    """How much room text takes."""

    width_of: Callable[[str], float]
    line: float
    padding: float
    """On each side of a cell, and half as much above and below."""

    def wrap(self, text: str, width: float) -> list[str]:
        lines = [""]
        for word in text.split():
            if lines[-1] and self.width_of(joined := f"{lines[-1]} {word}") <= width:
                lines[-1] = joined
                continue
            if lines[-1]:
                lines.append("")
            for letter in word if self.width_of(word) > width else [word]:
                if lines[-1] and self.width_of(lines[-1] + letter) > width:
                    lines.append("")
                lines[-1] += letter
        return lines

    def row_height(self, cells: Sequence[str], widths: Sequence[float]) -> float:
        room = (width - 2 * self.padding for width in widths)
        return self.line * max(map(len, map(self.wrap, cells, room))) + self.padding


@dataclass(frozen=True)
class TablePiece:
    """Part of a table. Its first row is the header."""

    rows: list[list[str]]
    widths: list[float]
    heights: list[float]
    numeric: list[bool]


def paged(
    table: Table, ruler: Ruler, width: float, height: float, most_pieces: int, first_height: float = 0
) -> tuple[list[TablePiece], str]:
    """The pieces, and a note if they had to stop short of the table's end.

    A table that is too wide is cut into sets of columns, each led by its first.
    """
    row_count = min(table.row_count, most_pieces * int(height / ruler.line))
    pieces = list(islice(_pieces(table, row_count, ruler, width, height, first_height or height), most_pieces + 1))
    if len(pieces) <= most_pieces and row_count == table.row_count:
        return pieces, ""
    size = f"{table.row_count:,} rows and {len(table.columns):,} columns"
    return pieces[:most_pieces], f"Cut short here. The whole table has {size}, and is in the Excel export."


def _pieces(
    table: Table, row_count: int, ruler: Ruler, width: float, height: float, room: float
) -> Iterator[TablePiece]:
    for columns in _column_sets(table, row_count, ruler, width):
        rows = [list(row) for row in zip(*(column.texts for column in columns), strict=True)]
        widths, numeric = _shared_out(columns, width), [column.numeric for column in columns]
        header = ruler.row_height(rows[0], widths)
        piece = TablePiece(rows[:1], widths, [header], numeric)
        for row in rows[1:]:
            while (needed := ruler.row_height(row, widths)) > height - header and len(max(row, key=len)) > 20:
                longest = row.index(max(row, key=len))  # Taller than a whole page.
                row[longest] = row[longest][: int(0.8 * len(row[longest]))] + "…"
            if sum(piece.heights) + needed > room and len(piece.rows) > 1:
                yield piece
                piece, room = TablePiece(rows[:1], widths, [header], numeric), height
            piece.rows.append(row)
            piece.heights.append(needed)
        yield piece
        room = height


@dataclass(frozen=True)
class _Measured:
    texts: list[str]
    numeric: bool
    least: float
    """The width below which words or numbers would break."""
    wanted: float
    """The width at which nothing wraps."""


def _column_sets(table: Table, row_count: int, ruler: Ruler, width: float) -> Iterator[list[_Measured]]:
    def measured(index: int) -> _Measured:
        column = table.columns[index]
        cells = (column.text_at(row) for row in range(row_count))
        texts = [
            printable(t if len(t) <= _MAX_CELL_LETTERS else t[:_MAX_CELL_LETTERS] + "…")
            for t in (column.caption, *cells)
        ]
        sorts = [isinstance(cell, (str, bool)) for cell in map(plain, column.cells[:row_count]) if cell is not None]
        numeric = 2 * sum(sorts) < len(sorts)
        longest_word = max((ruler.width_of(word) for text in texts for word in text.split()), default=0)
        longest = max(map(ruler.width_of, texts))
        unbroken = max(map(ruler.width_of, texts[1:]), default=0) if numeric else min(longest, width / 6)
        least = min(max(longest_word, longest / 3 if numeric else 0, unbroken), width / 3)
        return _Measured(texts, numeric, least + 2 * ruler.padding + 1, max(longest, least) + 2 * ruler.padding + 1)

    current = [lead := measured(0)]
    for column in map(measured, range(1, len(table.columns))):
        if len(current) > 1 and sum(each.least for each in current) + column.least > width:
            yield current
            current = [lead]
        current.append(column)
    yield current


def _shared_out(columns: Sequence[_Measured], width: float) -> list[float]:
    """Short columns get all that they want, and prose most of the rest. A narrow table is not stretched far."""
    widths = [column.least for column in columns]
    needs = [column.wanted - column.least for column in columns]
    claims = [need**_WEIGHT_OF_NEED for need in needs]
    by_need = sorted((index for index, need in enumerate(needs) if need), key=needs.__getitem__)
    for done, index in enumerate(by_need):
        share = claims[index] / sum(claims[other] for other in by_need[done:])
        widths[index] += min(needs[index], share * (width - sum(widths)))
    stretch = max(1.0, min(width / sum(widths), 1.5))
    return [each * stretch for each in widths]
