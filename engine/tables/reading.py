"""A table as it was understood, with all that the analyst needs to check that."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.tables.draft import Draft
from engine.tables.framing import left_out_notes
from engine.tables.grid import Cell, Grid, text_of
from engine.tables.options import Question, ReadOptions


@dataclass(frozen=True, eq=False)
class SourceTable:
    """The table in the file, before the analyst's choice of rows."""

    grid: Grid = field(default_factory=lambda: Grid("", [], []))
    header_lines: Sequence[int] = ()
    headers: Sequence[str] = ()
    """A different name for every column, made up where the table has none."""
    columns: Sequence[Sequence[Cell]] = ()

    @classmethod
    def of(cls, draft: Draft) -> "SourceTable":
        return cls(draft.grid, draft.header_lines, draft.headers, list(draft.columns))

    def tally(self, column: int) -> Counter[str]:
        """How often each value stands in a column."""
        return Counter(map(text_of, self.columns[column]))


@dataclass(frozen=True, eq=False)
class Reading:
    """It may be used once it has no obstacles and no open questions."""

    source: SourceTable = field(default_factory=SourceTable)
    columns: dict[str, int] = field(default_factory=dict)
    """The column that fills each field. One that was worked out from several has none."""
    units: dict[str, str] = field(default_factory=dict)
    """The unit in which each of those was read, where one was given."""
    fields: Sequence[str] = ()
    """All that are filled."""
    rows: list[Raw] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    left_out: Mapping[int, str] = field(default_factory=dict)
    """Why each line that holds something is not among the rows."""
    questions: list[Question] = field(default_factory=list)
    open_questions: list[Question] = field(default_factory=list)
    """Those that still need an answer."""
    notes: list[str] = field(default_factory=list)
    """What was assumed, converted or left out."""
    obstacles: list[str] = field(default_factory=list)
    measures: Measures = UNSTATED
    """The currency and units that the headers state, where the study is to take them."""
    suggested: Raw = field(default_factory=dict)
    """Other inputs that the file implies, such as the unit of time."""
    choices: ReadOptions = field(default_factory=ReadOptions)
    """What would read a later file in the same way: the analyst's choices, and what this one made evident.

    An answer that has become an input of the scenario is not among them.
    """

    @property
    def headers(self) -> Sequence[str]:
        return self.source.headers


def reading_of(draft: Draft, source: SourceTable, roles: Mapping[str, int]) -> Reading:
    """The finished reading. `roles` are those under which the values were read."""
    options = draft.options
    questions = [*draft.grid.questions, *draft.questions.values()]
    notes = [*left_out_notes(draft.grid, draft.left_out), *draft.grid.notes, *draft.notes]
    unanswered = []
    for question in questions:
        if (answer := question.answer(options)) is None:
            unanswered.append(question)
        elif question.key not in options.answers and question.key not in draft.fields:  # A flag has its own note.
            notes.append(f"{question.text} Taken as {question.key}={answer} ({question.options[answer]}).")
    columns = {name: column for name, column in roles.items() if column < len(source.headers)}
    remembered = {name: source.headers[column] for name, column in columns.items()} if columns == roles else {}
    answers = {
        key: answer for key, answer in {**draft.evident, **options.answers}.items() if key not in draft.suggested
    }
    return Reading(
        source=source,
        columns=columns,
        units={name: draft.unit_of(name) for name in columns if name in draft.roles},
        fields=list(draft.roles),
        rows=draft.rows,
        lines=draft.lines,
        left_out=draft.left_out,
        questions=questions,
        open_questions=unanswered,
        notes=list(dict.fromkeys(notes)),
        obstacles=list(dict.fromkeys(draft.obstacles)),
        measures=draft.measures,
        suggested=draft.suggested,
        choices=replace(options, columns={**remembered, **options.columns}, answers=answers),
    )
