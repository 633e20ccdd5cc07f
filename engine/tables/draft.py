"""A table while it is being read: its columns, the role of each, and what has been asked, assumed and left out."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from engine.core.inputs import About, FieldSpec
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.core.wording import listed, quoted
from engine.tables.grid import Cell, Grid, text_of
from engine.tables.headers import simplified, split_unit
from engine.tables.numbers import number_in
from engine.tables.options import IGNORE, UNIT, ChoiceError, Question, ReadOptions

_VALUES_SAMPLED = 200


@dataclass(frozen=True, eq=False)
class SourceColumn:
    """The cells that are to fill one field."""

    spec: FieldSpec
    header: str
    """Empty where cells were pasted with no header."""
    cells: Sequence[Cell]
    unit: str = ""
    """As the header or the analyst gives it."""
    row_units: Sequence[str] = ()
    """Where each row has its own. An empty one means `unit`."""

    @property
    def name(self) -> str:
        return quoted(self.header or self.spec.about.label)


@dataclass(eq=False)
class Draft:
    """Each step of the reader changes it in place. Rows are counted among those that are still in it."""

    grid: Grid
    fields: dict[str, FieldSpec]
    options: ReadOptions
    titles: list[str]
    """The header of each column, which may be empty or the same as another's."""
    columns: list[list[Cell]]
    lines: list[int]
    header_lines: Sequence[int] = ()
    left_out: dict[int, str] = field(default_factory=dict)
    """Why each line that holds something is not among the rows: "as a total"."""
    inputs: Raw = field(default_factory=dict)
    """The scenario's other inputs, as they stand."""
    roles: dict[str, int] = field(default_factory=dict)
    """The column that fills each field."""
    settled: set[str] = field(default_factory=set)
    """The fields for which no column is to be looked for."""
    spent: set[int] = field(default_factory=set)
    """The columns that fill no field, and have served in another way."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit of a field whose header does not give it."""
    unit_columns: dict[str, int] = field(default_factory=dict)
    """The column that gives a field's unit row by row."""
    held_in: dict[str, Callable[[str], str]] = field(default_factory=dict)
    """For a field whose figures do not all go into its own unit: from the unit found, to the one wanted."""
    rows: list[Raw] = field(default_factory=list)
    """Empty until the values have been read."""
    units_found: dict[str, list[str]] = field(default_factory=dict)
    """For each field of numbers, the unit that the table had for each row as it was read."""
    questions: dict[str, Question] = field(default_factory=dict)
    evident: dict[str, str] = field(default_factory=dict)
    """The answers that the values gave unasked. A later file may not give them."""
    notes: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)
    measures: Measures = UNSTATED
    usage_units: dict[str, str] = field(default_factory=dict)
    """The unit in which each field of usage has come out, where it is known."""
    suggested: Raw = field(default_factory=dict)
    """Other inputs that the file implies, such as the unit of time."""
    _tallies: dict[int, Counter[str]] = field(default_factory=dict, init=False)

    def ask(self, question: Question) -> str | None:
        """The answer that was given or can be assumed. Without one the reading goes on, but cannot be used."""
        return self.questions.setdefault(question.key, question).answer(self.options)

    def ask_to_ignore(self, column: int, meaning: str) -> None:
        """For a column that would change the answer, and that the analysis cannot use."""
        text = f"The column {self.name(column)} seems to hold {meaning}."
        self.ask(Question(IGNORE + self.headers[column], text, {"yes": "go on without it"}))

    def ask_for_column(self, name: str, likely: Sequence[int]) -> None:
        """A field whose default would change the answer may be in one of these columns."""
        self.obstacles.append(
            f"No column was found for {self.fields[name].about.label} ({name}), and it could be "
            f"{listed(map(self.name, likely), 'or')}. Say which column holds it, or that none does."
        )

    @property
    def headers(self) -> list[str]:
        """A different name for every column, made up where the table has none."""
        uses = Counter(self.titles)
        return [
            title if title and uses[title] == 1 else f"{title} column {index + 1}".strip()
            for index, title in enumerate(self.titles)
        ]

    def name(self, column: int) -> str:
        """A column's header, fit for a message."""
        return quoted(self.headers[column])

    def find_column(self, header: str) -> int | None:
        """The column that the analyst means by this header, whatever its case and spacing."""
        headers = self.headers
        if header in headers:
            return headers.index(header)
        spellings = list(map(simplified, headers))
        return spellings.index(simplified(header)) if simplified(header) in spellings else None

    def named_column(self, header: str, key: str) -> int:
        """The column that the answer `key` is about."""
        if (column := self.find_column(header)) is None:
            known = listed(map(quoted, self.headers), most=30)
            raise ChoiceError(f"There is no column {quoted(header)} for {key}. The columns are {known}.", answer=key)
        return column

    def is_open(self, name: str) -> bool:
        """Whether a field is still in want of a column."""
        return name in self.fields and name not in self.roles and name not in self.settled

    @property
    def leftover(self) -> list[int]:
        """The columns that hold something, and have found no use."""
        taken = {*self.roles.values(), *self.spent}
        return [index for index in range(len(self.columns)) if index not in taken and self.sample(index)]

    def texts(self, column: int) -> list[str]:
        """A column's cells as text."""
        return list(map(text_of, self.columns[column]))

    def tally(self, column: int) -> Counter[str]:
        """How often each text stands in a column, blanks included, in order of appearance."""
        if column not in self._tallies:
            tally = self._tallies[column] = Counter()
            for cell, count in Counter(self.columns[column]).items():
                tally[text_of(cell)] += count
        return self._tallies[column]

    def sample(self, column: int) -> list[Cell]:
        """The first of a column's filled cells, which are enough to tell what sort of thing it holds."""
        filled = (cell for cell in self.columns[column] if cell != "" and text_of(cell))
        return list(islice(filled, _VALUES_SAMPLED))

    def holds_figures(self, column: int) -> bool:
        """Whether most of a column is numbers."""
        read = [number_in(cell, ".") for cell in self.sample(column)]
        return 2 * sum(isinstance(each, float) for each in read) > sum(each is not None for each in read)

    def figures(self, column: int) -> list[float | None]:
        """A first look at a column's numbers, before its decimal mark and its unit are settled."""
        read = (number_in(cell, ".") for cell in self.columns[column])
        return [each if isinstance(each, float) else None for each in read]

    def unit_of(self, name: str) -> str:
        """The unit of a field's column: the analyst's word, or else the table's."""
        own = self.units.get(name) or split_unit(self.titles[self.roles[name]])[1]
        if own.startswith("/") and not re.search(r"\b(per|a) ", self.fields[name].about.unit):
            own = re.sub(r"^/ ?(?=.*[a-z])", "", own)  # As physicists write it: "Time / h".
        return self.options.answers.get(UNIT + name, own)

    def add_column(self, title: str, cells: Sequence[Cell], name: str = "") -> None:
        """A column that was worked out from others, and that fills the field `name` if one is given."""
        self.titles.append(title)
        self.columns.append(list(cells))
        if name:
            self.roles[name] = len(self.columns) - 1

    def take(self, rows: Sequence[int]) -> None:
        """Go on with these rows, in this order. One may be taken twice."""
        self.columns = [[column[row] for row in rows] for column in self.columns]
        self.lines = [self.lines[row] for row in rows]
        self.rows = [self.rows[row] for row in rows] if self.rows else []
        self._tallies.clear()

    def leave_out(self, rows: Collection[int], why: str) -> None:
        """`why` continues the words "left out"."""
        if dropped := set(rows):
            self.left_out |= dict.fromkeys(sorted(self.lines[row] for row in dropped), why)
            self.take([row for row in range(len(self.lines)) if row not in dropped])

    def rows_with(self, column: int, texts: Collection[str]) -> list[int]:
        """The rows in which a column holds one of these texts."""
        cells = {cell for cell in set(self.columns[column]) if text_of(cell) in texts}
        return [row for row, cell in enumerate(self.columns[column]) if cell in cells] if cells else []

    def where(self, column: SourceColumn, row: int) -> str:
        """A cell and its place, as the subject of a sentence."""
        return f"{quoted(text_of(column.cells[row]))} on line {self.lines[row]:,}, under {column.name},"


def _as_it_is(_: Draft) -> None:
    """Most tables need no step of their own."""


@dataclass(frozen=True, eq=False, kw_only=True)
class AboutTable(About):
    """A table that people also keep in other shapes than a row for each entry and a column for each field."""

    arrange: Callable[[Draft], None] = _as_it_is
    """Runs once the headers are matched, and may give columns their roles, add columns or take rows."""
    finish: Callable[[Draft], None] = _as_it_is
    """Runs once the values are read, and may change `rows`."""
    questions: Sequence[str] = ()
    """The keys of the questions that those two may ask."""
    may_be_unfinished: bool = False
    """A row with a name and no figure is an answer left blank, and so is no heading and no total."""


def needed_fields(fields: Mapping[str, FieldSpec]) -> list[tuple[str, ...]]:
    """The fields without which a row is refused, each with those that could stand in for it."""
    return [(name, *spec.about.or_else) for name, spec in fields.items() if spec.required or spec.about.or_else]
