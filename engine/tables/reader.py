"""From grids to the rows of an input table."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

from engine.core.errors import InputError
from engine.core.inputs import FieldSpec
from engine.core.measures import Measures
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.columns import ColumnReader, SourceColumn
from engine.tables.framing import Frame, find_header, frame_table
from engine.tables.grid import Cell, Grid, is_blank, text_of
from engine.tables.headers import Matching, match_headers, simplified
from engine.tables.numbers import holds_numbers
from engine.tables.options import Question, ReadOptions

NO_ROWS = "The table has a header but no rows."
_ROWS_IN_A_BLOCK = 1000


@dataclass(frozen=True, eq=False)
class Reading:
    """A table as it was understood. It may be used once it has no obstacles and no open questions."""

    headers: list[str]
    """A different name for every column, made up where the table has none."""
    columns: dict[str, int]
    """The column that fills each field."""
    rows: list[Raw]
    lines: list[int]
    questions: list[Question]
    open_questions: list[Question]
    """Those that still need an answer."""
    notes: list[str]
    """What was assumed, converted or left out."""
    obstacles: list[str]
    measures: Measures
    """The currency and units that the headers state, where the study is to take them."""

    def header_of(self, field: str) -> str:
        """Empty if no column fills the field."""
        return self.headers[self.columns[field]] if field in self.columns else ""


def read_table(grids: Sequence[Grid], fields: Mapping[str, FieldSpec], options: ReadOptions) -> Reading:
    """Read the table in one of `grids`, whose header says which column holds which field."""
    grid, header, questions = _choose_sheet(grids, fields, options)
    frame = frame_table(grid, header)
    headers = _distinct_headers(frame)
    fixed = _chosen_columns(headers, fields, options)
    matching = match_headers(frame.headers, fields, fixed)
    obstacles = _unmatched(headers, fields, matching)
    if not frame.rows:
        obstacles.insert(0, NO_ROWS)
    if frame.headers and grid.delimiter:
        obstacles += overflowing(frame)
    unused = [
        column
        for column in range(len(headers))
        if column not in matching.columns.values() and not all(is_blank(row[column : column + 1]) for row in frame.rows)
    ]
    obstacles += _sought(
        frame, {column: headers[column] for column in unused}, fields, {*fixed, *matching.rivals, *matching.columns}
    )
    notes = [f"Columns not used: {listed(quoted(headers[column]) for column in unused)}."] if unused else []
    return _read(grid, frame, headers, matching.columns, fields, options, questions, notes, obstacles)


def read_cells(grid: Grid, fields: Sequence[FieldSpec], options: ReadOptions) -> Reading:
    """Read pasted cells that have no header, with one column for each of `fields` in turn.

    An empty row inside the block stays, so that every cell lands on the row it was meant for.
    """
    filled = [index for index, row in enumerate(grid.rows) if not is_blank(row)]
    end = filled[-1] + 1 if filled else 0
    frame = Frame([], list(grid.rows[:end]), list(grid.lines[:end]), [])
    headers = _distinct_headers(frame)
    columns = {spec.name: column for column, spec in enumerate(fields[: len(headers)])}
    obstacles = ["The cells are wider than the table."] if len(headers) > len(fields) else []
    return _read(grid, frame, headers, columns, {spec.name: spec for spec in fields}, options, [], [], obstacles)


def _read(
    grid: Grid,
    frame: Frame,
    headers: list[str],
    columns: dict[str, int],
    fields: Mapping[str, FieldSpec],
    options: ReadOptions,
    questions: list[Question],
    notes: list[str],
    obstacles: list[str],
) -> Reading:
    names = [name for name in fields if name in columns]
    cells = _columns_of(frame.rows, [columns[name] for name in names], is_text=bool(grid.delimiter))
    given_headers = dict(enumerate(frame.headers))
    sources = [
        SourceColumn(fields[name], given_headers.get(columns[name], ""), column)
        for name, column in zip(names, cells, strict=True)
    ]
    reader = ColumnReader(grid, frame.lines, options)
    rows = [
        {name: value for name, value in zip(names, values, strict=True) if value is not None}
        for values in zip(*reader.read(sources), strict=True)
    ]
    questions = [*questions, *grid.questions, *reader.questions.values()]
    notes = [*frame.notes, *notes, *reader.notes]
    unanswered = []
    for question in questions:
        if (answer := question.answer(options)) is None:
            unanswered.append(question)
        elif question.key not in options.answers and question.key not in fields:  # A flag has its own note.
            notes.append(f"{question.text} Taken as {question.key}={answer} ({question.options[answer]}).")
    return Reading(headers, columns, rows, frame.lines, questions, unanswered, notes, obstacles, reader.measures)


def _columns_of(rows: Sequence[Sequence[Cell]], indices: Sequence[int], *, is_text: bool) -> list[list[Cell]]:
    """The cells of some columns.

    A long table outgrows the processor's cache, and its cells lie in memory row by row. So it is turned a
    block at a time, and text is copied so that each column's cells lie together for the passes to come.
    """
    columns: list[list[Cell]] = [[] for _ in indices]
    for start in range(0, len(rows), _ROWS_IN_A_BLOCK):
        block = rows[start : start + _ROWS_IN_A_BLOCK]
        for index, column in zip(indices, columns, strict=True):
            cells: list[Any] = [row[index] if index < len(row) else "" for row in block]
            copied = "\0".join(cells).split("\0") if is_text else cells
            column += copied if len(copied) == len(cells) else cells
    return columns


def _choose_sheet(
    grids: Sequence[Grid], fields: Mapping[str, FieldSpec], options: ReadOptions
) -> tuple[Grid, int | None, list[Question]]:
    """The sheet whose header fits best, unless another fits as well: then the user must say."""
    found = [find_header(grid, fields, list(options.columns.values())) for grid in grids]
    if len(grids) == 1:
        return grids[0], found[0][0], []
    fits = [(*_completeness(grid, header, fields), score) for grid, (header, score) in zip(grids, found, strict=True)]
    best = [grid.name for grid, fit in zip(grids, fits, strict=True) if fit == max(fits)]
    sheets = {grid.name: f"the sheet {quoted(grid.name)}" for grid in grids}
    question = Question("sheet", "The workbook has several sheets.", sheets, best[0] if len(best) == 1 else None)
    index = list(sheets).index(question.answer(options) or best[0])
    return grids[index], found[index][0], [question]


def _completeness(grid: Grid, header: int | None, fields: Mapping[str, FieldSpec]) -> tuple[bool, bool]:
    """Whether a sheet has every column that is needed, and whether it has them with none standing in for another."""
    matched = match_headers([] if header is None else list(map(text_of, grid.rows[header])), fields, {}).columns
    is_complete = not _missing(fields, set(matched))
    return is_complete, is_complete and all(name in matched for name, spec in fields.items() if spec.about.or_else)


def _missing(fields: Mapping[str, FieldSpec], found: Set[str]) -> list[str]:
    """The fields that need a column and have none, each with those that could stand in for it."""
    return [
        listed((f"{fields[each].about.label} ({each})" for each in (name, *spec.about.or_else)), "or")
        for name, spec in fields.items()
        if (spec.required or spec.about.or_else) and found.isdisjoint((name, *spec.about.or_else))
    ]


def _distinct_headers(frame: Frame) -> list[str]:
    width = max(len(frame.headers), max(map(len, frame.rows), default=0))
    headers = [*frame.headers, *[""] * (width - len(frame.headers))]
    repeated = {name for name, count in Counter(headers).items() if count > 1}
    return [
        name if name and name not in repeated else f"{name} column {index + 1}".strip()
        for index, name in enumerate(headers)
    ]


def _chosen_columns(
    headers: Sequence[str], fields: Mapping[str, FieldSpec], options: ReadOptions
) -> dict[str, int | None]:
    chosen: dict[str, int | None] = {}
    spellings = [simplified(header) for header in headers]
    for name, header in options.columns.items():
        if name not in fields:
            raise InputError(f"There is no field {quoted(name)} to fill. The fields are {listed(fields, most=30)}.")
        if header and simplified(header) not in spellings:
            known = listed(map(quoted, headers), most=30)
            raise InputError(f"There is no column {quoted(header)} for {name}. The columns are {known}.")
        if header in headers:
            chosen[name] = headers.index(header)
        else:
            chosen[name] = spellings.index(simplified(header)) if header else None
    return chosen


def _unmatched(headers: Sequence[str], fields: Mapping[str, FieldSpec], matching: Matching) -> list[str]:
    obstacles = [
        f"{fields[name].about.label} ({name}) could be {listed((quoted(headers[c]) for c in rivals), 'or')}. "
        "Say which column holds it."
        for name, rivals in matching.rivals.items()
    ]
    found = matching.columns.keys() | matching.rivals.keys()
    missing = _missing(fields, found)
    if missing or not found:
        known = listed(map(quoted, headers), most=12)
        obstacles.append(f"No column was found for {listed(missing or fields)}. Say which it is, among {known}.")
    return obstacles


def _sought(frame: Frame, unused: Mapping[int, str], fields: Mapping[str, FieldSpec], settled: set[str]) -> list[str]:
    """A field that matters and has no column may be in one that is left over: of numbers, or of names, as it is."""
    obstacles = []
    for name, spec in fields.items():
        if spec.about.sought and name not in settled:
            likely = [
                quoted(header)
                for column, header in unused.items()
                if holds_numbers(row[column] for row in frame.rows if column < len(row)) == spec.is_numeric
            ]
            if likely:
                obstacles.append(
                    f"No column was found for {spec.about.label} ({name}), and it could be {listed(likely, 'or')}. "
                    "Say which column holds it, or that none does."
                )
    return obstacles


def overflowing(frame: Frame) -> list[str]:
    """A row longer than the header has had a cell split in two, and everything after it has shifted."""
    width = len(frame.headers)
    for row, line in zip(frame.rows, frame.lines, strict=True):
        if len(row) > width and not is_blank(row[width:]):
            return [
                f"Line {line:,} has {len(row)} cells, but the header has {width}. A name or number that holds the "
                "separator needs quotation marks round it."
            ]
    return []
