"""Filling several tables of one analysis together, from the sheets of a workbook or from several files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from pathlib import PurePath

from engine.core.inputs import FieldSpec
from engine.core.joins import Directory, folded
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.framing import header_in
from engine.tables.grid import Grid, text_of
from engine.tables.headers import match_headers, simplified
from engine.tables.matrix import MatrixContext, as_matrix, names_known_entries, read_matrix, units_with_numbers
from engine.tables.options import ChoiceError, Question, ReadOptions
from engine.tables.reader import NO_ROWS, read_table
from engine.tables.reading import Reading

NO_SHEET = "none"
"""The answer that leaves a table unfilled."""
GUIDE_SHEET = "Read me"
"""It explains a blank workbook, so nobody need be told that it was not imported."""

_NAME_FIT = 1.75
"""What a fitting name adds to a sheet's fit, in matching headers: more than one of them, and less than two."""
_MATRIX_FIT = 0.5
_ROWS_SEARCHED = 30


@dataclass(frozen=True, eq=False)
class SourceSheet:
    file_name: str
    grid: Grid
    title: str
    """Different for every sheet on offer."""
    table: str = ""
    """The table that its file was given for, if the user has said."""

    @property
    def place(self) -> str:
        return f"{self.file_name}, sheet {quoted(self.grid.name)}" if self.grid.name else self.file_name


def source_sheets(files: Sequence[tuple[str, Sequence[Grid], str]]) -> list[SourceSheet]:
    """The sheets of some files, each given by its name, its grids, and the table that it is for or nothing."""
    sheets: list[SourceSheet] = []
    for file_name, grids, table in files:
        for grid in grids:
            title = grid.name or file_name
            while title in {NO_SHEET, *(sheet.title for sheet in sheets)}:
                title = f"{title} ({file_name})"
            sheets.append(SourceSheet(file_name, grid, title, table))
    return sheets


@dataclass(eq=False)
class BookReading:
    """By table. One that no sheet fills has only its question."""

    sheet_questions: dict[str, Question] = field(default_factory=dict)
    """Which sheet fills it. The answer is assumed unless the sheets leave that open."""
    sources: dict[str, SourceSheet] = field(default_factory=dict)
    readings: dict[str, Reading] = field(default_factory=dict)
    matrices: set[str] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    @property
    def measures(self) -> Measures:
        """The currency and units that the headers state."""
        return reduce(Measures.updated, (reading.measures for reading in self.readings.values()), UNSTATED)


def read_book(
    sheets: Sequence[SourceSheet], tables: Mapping[str, FieldSpec], options: Mapping[str, ReadOptions], present: Raw
) -> BookReading:
    """Find each table's sheet, by its name and its headers, and read it.

    `options` are by table. `present` holds the rows that a table has if no sheet fills it.
    """
    return _BookReader(sheets, tables, options, present).read()


def still_joined(tables: Mapping[str, FieldSpec], book: BookReading, present: Raw) -> set[str]:
    """The present tables that the book lacks and leaves standing.

    A book that brings the first table and another describes a whole new case, and leaves none. Otherwise a table stands
    unless the import takes away an entry that it names.
    """
    if len(book.readings) > 1 and next(iter(tables)) in book.readings:
        return set()
    changed: dict[str, object] = {name: reading.rows for name, reading in book.readings.items()}

    def loses_an_entry(name: str, reference: str, target: str) -> bool:
        directory = directory_of(tables[target], changed[target])
        return not all(directory.find(entry) for entry in set(names_in(present.get(name), reference)) if entry)

    for name in (name for name in tables if name not in book.readings):
        targets = {each: spec.about.refers_to for each, spec in tables[name].children.items()}
        if any(loses_an_entry(name, each, target) for each, target in targets.items() if target in changed):
            changed[name] = []
    return tables.keys() - changed.keys()


def names_in(rows: object, field_name: str) -> list[str]:
    """One column of raw rows, which may be unfinished or misshapen, as text."""
    cells = (row.get(field_name) if isinstance(row, dict) else None for row in rows) if isinstance(rows, list) else ()
    return ["" if cell is None else str(cell) for cell in cells]


def directory_of(table: FieldSpec, rows: object) -> Directory:
    """The names and codes by which other tables may refer to this table's rows."""
    names, *codes = (names_in(rows, name) for name in table.about.key)
    return Directory(table.about.label, list(dict.fromkeys(names)) if table.about.key_repeats else names, *codes)


class _BookReader:
    def __init__(
        self,
        sheets: Sequence[SourceSheet],
        tables: Mapping[str, FieldSpec],
        options: Mapping[str, ReadOptions],
        present: Raw,
    ) -> None:
        self._sheets, self._tables, self._present = sheets, tables, present
        self._options = {name: options.get(name, ReadOptions()) for name in tables}
        self._book = BookReading()
        self._matched = cache(self._match)
        self._fits: dict[tuple[SourceSheet, str], float] = {}

    def read(self) -> BookReading:
        """A matrix is read last, since the other tables say what its two sides should name."""
        book = self._book
        for name in self._tables:
            self._fits.clear()  # How well a matrix fits depends on the tables read so far.
            with _blaming(name):
                self._choose_sheet(name)
                if name in book.sources and not self._tables[name].about.matrix:
                    self._read_rows(name)
        for name in (name for name, spec in self._tables.items() if spec.about.matrix):
            with _blaming(name):
                self._look_beside_the_entries(name)
                if name in book.sources:
                    self._read_matrix_or_rows(name)
        self._account_for_the_rest()
        return book

    def _rows(self, name: str) -> object:
        return self._book.readings[name].rows if name in self._book.readings else self._present.get(name)

    def _offer(self, name: str, assumed: str | None, text: str = "") -> None:
        """Put the question of a table's sheet, and take its answer."""
        label = self._tables[name].about.label
        choices = {sheet.title: sheet.place for sheet in self._sheets} | {NO_SHEET: "none of them"}
        question = Question("sheet", text or f"Which sheet holds {label}?", choices, assumed)
        self._book.sheet_questions[name], title = question, question.answer(self._options[name])
        if chosen := [sheet for sheet in self._sheets if sheet.title == title]:
            self._book.sources[name] = chosen[0]

    def _choose_sheet(self, name: str) -> None:
        """The sheet that fits best. If another fits as well, or is also named and headed for it, that is asked."""
        given = [sheet for sheet in self._sheets if sheet.table == name]
        free = given or [sheet for sheet in self._sheets if self._is_free_for(sheet, name)]
        best = max((self._fit(sheet, name) for sheet in free), default=0)
        tied = [sheet for sheet in free if self._fit(sheet, name) == best or self._is_surely(sheet, name)]
        if len(tied) > 1:
            label, titles = self._tables[name].about.label, listed((quoted(sheet.title) for sheet in tied), "or")
            self._offer(name, None, f"{label} could be in {titles}.")
        else:
            self._offer(name, tied[0].title if tied else NO_SHEET)

    def _is_free_for(self, sheet: SourceSheet, name: str) -> bool:
        """Whether a sheet fits a table at all, and no other table has a better claim to it."""
        asked_for = {options.answers.get("sheet") for other, options in self._options.items() if other != name}
        if sheet.table or sheet.title in asked_for or sheet in self._book.sources.values():
            return False
        undecided = (other for other in self._tables if other not in self._book.sheet_questions)
        return 0 < self._fit(sheet, name) == max(self._fit(sheet, other) for other in undecided)

    def _is_named(self, sheet: SourceSheet, name: str) -> bool:
        title = simplified(sheet.grid.name or PurePath(sheet.file_name).stem)
        return any(word in title for word in self._tables[name].about.sheet)

    def _is_surely(self, sheet: SourceSheet, name: str) -> bool:
        return self._is_named(sheet, name) and self._fit(sheet, name) > _NAME_FIT

    def _fit(self, sheet: SourceSheet, name: str) -> float:
        if (sheet, name) not in self._fits:
            shape = self._fit_as_rows(sheet, name) or self._fit_as_matrix(sheet, name)
            self._fits[sheet, name] = shape + _NAME_FIT * self._is_named(sheet, name)
        return self._fits[sheet, name]

    def _match(self, sheet: SourceSheet, name: str) -> set[str]:
        """The fields of a table that have a column on a sheet."""
        fields, named = self._tables[name].children, self._options[name].columns
        headers = header_in(sheet.grid, fields, self._options[name]).titles
        matching, spellings = match_headers(headers, fields, {}), set(map(simplified, headers))
        chosen = {each for each, wanted in named.items() if wanted and simplified(wanted) in spellings}
        return {*matching.columns, *matching.rivals, *chosen}

    def _fit_as_rows(self, sheet: SourceSheet, name: str) -> float:
        """The number of fields that have a column, if all the required ones and at least two do."""
        matched = self._matched(sheet, name)
        required = {each for each, spec in self._tables[name].children.items() if spec.required}
        return len(matched) if required <= matched and len(matched) > 1 else 0

    def _fit_as_matrix(self, sheet: SourceSheet, name: str) -> float:
        table = self._tables[name]
        if not table.about.matrix or table.about.matrix[2] in self._matched(sheet, name):
            return 0
        entries, top = self._context(name).entries, replace(sheet.grid, rows=sheet.grid.rows[: 10 * _ROWS_SEARCHED])
        matrix = as_matrix(top, table, entries, ReadOptions())
        if matrix is None or units_with_numbers(matrix) < (1 if self._is_named(sheet, name) else 2):
            return 0
        return matrix.named_sides + _MATRIX_FIT if matrix.named_sides or names_known_entries(matrix, entries) else 0

    def _entries_table(self, name: str) -> str:
        """The table whose entries stand down the side of this one's matrix."""
        table = self._tables[name]
        assert table.about.matrix
        return table.children[table.about.matrix[0]].about.refers_to

    def _context(self, name: str) -> MatrixContext:
        entries = self._entries_table(name)
        units = {
            folded(unit)
            for other, spec in self._tables.items()
            for reference, child in spec.children.items()
            if child.about.refers_to == name and other in self._book.readings
            for unit in names_in(self._rows(other), reference)
        }
        matrix = self._tables[name].about.matrix
        if matrix and (across := self._tables[name].children[matrix[1]].about.refers_to):
            units |= set(map(folded, directory_of(self._tables[across], self._rows(across)).names))
        table = self._tables[entries]
        return MatrixContext(directory_of(table, self._rows(entries)), table.children, units - {""})

    def _look_beside_the_entries(self, name: str) -> None:
        """The columns of a matrix often stand on the sheet of its entries. Other tables then name them."""
        entries = self._entries_table(name)
        if self._book.sheet_questions[name].assumed != NO_SHEET or entries not in self._book.readings:
            return
        if not self._context(name).units.isdisjoint(map(folded, self._book.readings[entries].headers)):
            self._offer(name, self._book.sources[entries].title)

    def _read_rows(self, name: str) -> None:
        """A sheet that has only its header is an empty table, if the table may be empty."""
        table = self._tables[name]
        reading = read_table([self._book.sources[name].grid], table, self._options[name], self._present)
        is_blank = NO_ROWS in reading.obstacles and not table.required
        self._book.readings[name] = replace(reading, obstacles=[]) if is_blank else reading

    def _read_matrix_or_rows(self, name: str) -> None:
        sheet, table, options = self._book.sources[name], self._tables[name], self._options[name]
        assert table.about.matrix
        side, top, value = table.about.matrix
        context, matched = self._context(name), self._matched(sheet, name)
        matrix = as_matrix(sheet.grid, table, context.entries, options)
        is_shared = sheet is self._book.sources.get(self._entries_table(name))
        is_long = {side, top} <= matched or (value in matched and not is_shared)
        question = Question(
            "layout",
            "How the sheet is laid out",
            {
                "rows": f"a row for each {table.about.row_name}",
                "matrix": f"a row for each {side}, a column for each {top}",
                "turned": f"a row for each {top}, a column for each {side}",
            },
            "rows" if matrix is None or is_long else "turned" if matrix.is_turned else "matrix",
        )
        layout = question.answer(options)
        if matrix and layout != "rows" and matrix.is_turned != (layout == "turned"):
            matrix = as_matrix(sheet.grid, table, context.entries, options, turned=layout == "turned")
        if matrix and layout != "rows":
            self._book.matrices.add(name)
            self._book.readings[name] = read_matrix(matrix, table, context)
        else:
            self._read_rows(name)
        reading = self._book.readings[name]
        self._book.readings[name] = replace(reading, questions=[question, *reading.questions])

    def _account_for_the_rest(self) -> None:
        """A sheet that is left over and names known entries may be a table that is missing, so that is asked."""
        book = self._book
        rest = [sheet for sheet in self._sheets if sheet not in book.sources.values()]
        known = [directory_of(spec, self._rows(name)) for name, spec in self._tables.items() if spec.about.key]
        if telling := [sheet for sheet in rest if not sheet.table and _names_entries(sheet.grid, known)]:
            for name in self._tables:
                if book.sheet_questions[name].assumed == NO_SHEET and name not in book.sources:
                    label, titles = self._tables[name].about.label, listed(quoted(sheet.title) for sheet in telling)
                    self._offer(name, None, f"No sheet was found for {label}, and {titles} is not used.")
        if unused := [sheet for sheet in rest if sheet.title != GUIDE_SHEET or sheet in telling]:
            book.notes.append(f"Not used: {listed(sheet.place for sheet in unused)}.")


@contextmanager
def _blaming(table: str) -> Iterator[None]:
    try:
        yield
    except ChoiceError as error:
        error.table = table
        raise


def _names_entries(grid: Grid, directories: Sequence[Directory]) -> bool:
    """Whether some row holds both a known name and a number."""
    for row in grid.rows[:_ROWS_SEARCHED]:
        texts = [text for cell in row if (text := text_of(cell))]
        if any(map(str.isdigit, texts)) and any(each.find(text) for each in directories for text in texts):
            return True
    return False
