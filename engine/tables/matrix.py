"""A matrix, such as one of items by units, turned into a table with a row for each filled cell."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.inputs import FieldSpec
from engine.core.joins import Directory, folded
from engine.core.wording import counted, listed, quoted
from engine.tables.columns import read_rows
from engine.tables.draft import Draft
from engine.tables.framing import chosen_header, cropped, frame_table
from engine.tables.grid import Cell, Grid, is_faulty, text_of
from engine.tables.header_rows import header_around
from engine.tables.headers import match_headers, simplified
from engine.tables.numbers import holds_numbers, number_in
from engine.tables.options import Question, ReadOptions
from engine.tables.reading import Reading, SourceTable, reading_of
from engine.tables.row_choice import choose_rows
from engine.tables.totals import leave_out_totals

_ROWS_SEARCHED = 50
_CELLS_SAMPLED = 200
_CELLS_SUMMED = 2000
_MIN_EVIDENCE_OF_A_SUM = 4
"""With fewer filled cells than this, one unit may equal the sum of its neighbours by chance."""
_TOTAL = re.compile(r"\b((sub|grand)[- ]?)?(totals?|sum)\b", re.IGNORECASE)
_ROW_NUMBERS = {"", "no", "nr", "ser", "serial", "line", "row", "sn", "id"}


@dataclass(frozen=True)
class MatrixContext:
    """What the other tables say about the two sides of a matrix."""

    entries: Directory
    """Those that its rows should name, such as the items."""
    entry_fields: Mapping[str, FieldSpec]
    """The fields of those entries. A column that holds one of them is no unit."""
    units: Set[str]
    """The folded names that are known to belong across its top."""


@dataclass(frozen=True, eq=False)
class Matrix:
    """A grid seen as a matrix, with the entries down its side even where it has them across its top."""

    draft: Draft
    source: SourceTable
    is_turned: bool
    named_sides: int
    """How many of the entries' name and code have a header of their own."""
    entries: list[tuple[Cell, Cell]]
    """Each one's name and code."""
    units: list[tuple[str, Sequence[Cell]]]
    """Each one's name, and its cell for each entry."""


def as_matrix(
    grid: Grid, table: FieldSpec, entries: Directory, options: ReadOptions, *, turned: bool | None = None
) -> Matrix | None:
    """None if the grid has no header to be one. Unless `turned` is given, the known entries show which way it lies."""
    assert table.about.matrix
    side, top, value = table.about.matrix
    key_fields = {name: spec for name, spec in table.children.items() if name not in (top, value)}
    inside = cropped(grid, options)
    main = _header_row(inside, key_fields)
    if main is None:
        return None
    is_chosen = options.answers.get("header")
    header = chosen_header(inside, key_fields, options) if is_chosen else header_around(inside, main, key_fields)
    draft = frame_table(grid, key_fields, options, header)
    used = [index for index, title in enumerate(draft.titles) if title or draft.sample(index)]
    if not used:
        return None
    keys = match_headers([draft.titles[index] for index in used], key_fields, {}).columns
    draft.roles = {name: used[index] for name, index in {side: 0, **keys}.items()}
    if turned is None:
        turned = _known(draft.titles, entries) > _known(draft.columns[draft.roles[side]], entries)
    leave_out_totals(draft, by_label_alone=turned)
    source = SourceTable.of(draft)
    choose_rows(draft)
    columns: list[tuple[str, Sequence[Cell]]] = [(draft.titles[index], draft.columns[index]) for index in used]
    names = columns[keys.get(side, 0)][1]
    if turned:
        names = columns[0][1]
        rows = zip(*(cells for _, cells in columns[1:]), strict=True)
        units: list[tuple[str, Sequence[Cell]]] = list(zip(map(text_of, names), rows, strict=False))
        return Matrix(draft, source, True, 0, [(name, "") for name, _ in columns[1:]], units)
    taken = {keys.get(side, 0), *keys.values()}
    codes = next((columns[index][1] for index in taken - {keys.get(side, 0)}), [""] * len(names))
    units = [column for index, column in enumerate(columns) if index not in taken]
    return Matrix(draft, source, False, len(set(keys.values())), list(zip(names, codes, strict=True)), units)


def _header_row(grid: Grid, key_fields: Mapping[str, FieldSpec]) -> int | None:
    """The first wide row that heads a column of entries, or else the first wide row."""
    texts = [list(map(text_of, row)) for row in islice(grid.rows, _ROWS_SEARCHED)]
    widths = [sum(map(bool, row)) for row in texts]
    wide = [index for index, width in enumerate(widths) if width > 1 and 2 * width > max(widths)]
    headed = (index for index in wide if match_headers(texts[index], key_fields, {}).columns)
    return next(headed, wide[0] if wide else None)


def _known(cells: Sequence[Cell], entries: Directory) -> int:
    return sum(bool(entries.find(text_of(cell))) for cell in cells[:_CELLS_SAMPLED])


def names_known_entries(matrix: Matrix, entries: Directory) -> bool:
    """Whether the matrix's first rows name entries of this directory."""
    return any(_known(cells, entries) for cells in zip(*matrix.entries[:_CELLS_SAMPLED], strict=True))


def units_with_numbers(matrix: Matrix) -> int:
    """How many of the matrix's units hold any number."""
    return sum(holds_numbers(cells) for _, cells in matrix.units)


def read_matrix(matrix: Matrix, table: FieldSpec, context: MatrixContext) -> Reading:
    """Read a row for each cell that holds anything but 0. Whatever is no unit is left out, and declared."""
    assert table.about.matrix
    side, top, value = table.about.matrix
    units, notes = _true_units(matrix, context)
    code = next((name for name in table.children if name not in table.about.matrix), "")
    rows: list[Sequence[Cell]] = []
    lines = []
    entries = matrix.entries
    unknown: list[str] = []
    for index, (unit, cells) in units:
        read = [(at, number_in(cell, ".")) for at, cell in enumerate(cells) if cell]
        filled = [at for at, number in read if number not in (None, 0)]
        unknown += [
            f"{text_of(entries[at][0])} in {unit}"
            for at, number in read
            if number is None and simplified(text_of(cells[at]))
        ]
        rows += [(unit, entries[at][0], cells[at], entries[at][1]) for at in filled]
        lines += [matrix.draft.lines[index if matrix.is_turned else at] for at in filled]
    names = list(filter(None, [top, side, value, code]))
    columns = [[row[index] for row in rows] for index in range(len(names))]
    draft = replace(matrix.draft, fields=table.children, titles=list(names), columns=columns, lines=lines)
    draft.roles = {name: index for index, name in enumerate(names)}
    read_rows(draft)

    notes += [f"Marked as not known, and read as none: {listed(unknown)}."] if unknown else []
    names = [name for _, (name, _) in units]
    what = f"{counted(len(entries), side)} by {counted(len(names), top)}"
    if "" in names:
        draft.obstacles.append(f"Some figures of the matrix have no {top} to head them.")
    draft.notes[:0] = [f"Read as a matrix of {what}: {listed(names, most=10)}.", *notes]
    return reading_of(draft, matrix.source, {})


_Unit = tuple[int, tuple[str, Sequence[Cell]]]


def _true_units(matrix: Matrix, context: MatrixContext) -> tuple[list[_Unit], list[str]]:
    """The units, each with its place in the matrix, without the totals and the columns that describe the entries."""
    described = match_headers([name for name, _ in matrix.units], context.entry_fields, {})
    describing = {*described.columns.values(), *(index for rivals in described.rivals.values() for index in rivals)}
    kept: list[_Unit] = []
    left_out: dict[str, list[str]] = {"as totals": [], "as holding no quantities": []}
    for index, (name, cells) in enumerate(matrix.units):
        is_row_number = bool(name) and simplified(name) in _ROW_NUMBERS
        if folded(name) in context.units:
            kept.append((index, (name, cells)))
        elif _TOTAL.search(name):
            left_out["as totals"].append(name)
        elif index in describing or is_row_number or not (holds_numbers(cells) or any(map(is_faulty, cells))):
            left_out["as holding no quantities"].append(name)
        else:
            kept.append((index, (name, cells)))

    sums = [kept[at] for at in _sums_of_neighbours([cells for _, (_, cells) in kept])]
    if sums := [unit for unit in sums if folded(unit[1][0]) not in context.units]:
        names = [name for _, (name, _) in sums]
        text = f"In the matrix, {listed(map(quoted, names))} equals the sum of those beside it."
        options = {"totals": "leave it out as a total", "units": "count it too"}
        if matrix.draft.ask(Question("totals", text, options)) == "totals":
            left_out["as totals"] += names
            kept = [unit for unit in kept if unit[0] not in {index for index, _ in sums}]
    notes = [f"Left out {why}: {listed(map(quoted, names))}." for why, names in left_out.items() if names]
    return kept, notes


def _sums_of_neighbours(units: Sequence[Sequence[Cell]]) -> list[int]:
    """The units that are the sum of two or more that stand next to them, on the left or on the right.

    Each is reduced to one number by weighting its cells at random, so that sums of whole columns are quick to compare.
    """
    if len(units) < 3:
        return []
    numbers = np.array([[_quantity(cell) if cell else 0.0 for cell in cells[:_CELLS_SUMMED]] for cells in units])
    prints: FloatArray = numbers @ np.random.default_rng(0).uniform(1, 2, numbers.shape[1])

    def is_sum(index: int) -> bool:
        sides = prints[index + 1 :], prints[:index][::-1]
        runs = np.concatenate([np.cumsum(side[side > 0])[1:] for side in sides])
        return bool((np.abs(runs - prints[index]) <= 1e-12 * prints[index]).any())

    candidates = np.flatnonzero(np.count_nonzero(numbers, axis=1) >= _MIN_EVIDENCE_OF_A_SUM)
    return [index for index in candidates.tolist() if is_sum(index)]


def _quantity(cell: Cell) -> float:
    number = number_in(cell, ".")
    return number if isinstance(number, float) else 0.0
