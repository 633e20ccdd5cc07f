"""Filling an analysis's inputs from a data file, with nobody at hand to answer questions."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from engine.core.analysis import Analysis
from engine.core.errors import InputError, Problem
from engine.core.inputs import FieldSpec, fields_of
from engine.core.measures import UNSTATED, Measures
from engine.core.raw import Raw
from engine.core.wording import quoted
from engine.tables.files import read_grids
from engine.tables.grid import Grid
from engine.tables.options import ReadOptions
from engine.tables.reader import question_keys, read_table
from engine.tables.reading import Reading


class UnsettledError(InputError):
    """A file leaves something open. `readings` show, by table, how far it was understood."""

    def __init__(self, message: str, readings: Mapping[str, Reading]) -> None:
        super().__init__(message)
        self.readings = readings


@dataclass(frozen=True)
class LoadedData:
    file_name: str
    inputs: Raw
    notes: list[str]
    lines: dict[str, list[int]]
    """For each list in `inputs`, the line of the file that each of its rows came from."""
    defaults: Raw = field(default_factory=dict)
    """Other inputs that the file suggests. The caller's own take their place."""
    measures: Measures = UNSTATED
    """The currency and units that the file states."""
    places: dict[str, str] = field(default_factory=dict)
    """For each list, its file and sheet, where they are not all from one."""
    readings: Mapping[str, Reading] = field(default_factory=dict)
    """How each list was read, where it has a row for each entry."""

    def with_line_numbers(self, error: InputError) -> InputError:
        """The same error, with rows also named by where they stand in the file.

        Where a whole list is at fault, the cause may lie in how the file was read, so that is said too.
        """
        if not error.problems:
            return error
        located = InputError.of([self._located(problem) for problem in error.problems])
        if any(len(problem.path) == 1 and problem.path[0] in self.lines for problem in error.problems):
            return InputError("\n".join([str(located), *self.notes]), located.problems)
        return located

    def _located(self, problem: Problem) -> Problem:
        match problem.path:
            case (str(name), int(row), *_) if name in self.lines:
                place = self.places.get(name, self.file_name)
                return replace(problem, place=f"{problem.place} (line {self.lines[name][row]:,} of {place})")
        return problem


@dataclass(frozen=True, kw_only=True)
class AnalysisWithReader(Analysis):
    """An analysis whose files come in layouts of their own, and not only as one row for each entry."""

    read: Callable[[Path, ReadOptions], LoadedData]
    """Raises InputError for a file that it cannot read, or that leaves a question open."""


def load_data(analysis: Analysis, path: Path, options: ReadOptions, given: Raw, measures: Measures) -> LoadedData:
    """The inputs in a data file, by the analysis's own reader or else as its main table. `given` are the caller's."""
    if isinstance(analysis, AnalysisWithReader):
        return analysis.read(path, options)
    if analysis.main_table is None:
        raise InputError("This analysis reads no data file: give all of its inputs directly.")
    table = fields_of(analysis.inputs, measures)[analysis.main_table]
    return loaded_table(table, path, read_grids(path, options), options, given)


def loaded_table(
    table: FieldSpec, path: Path, grids: Sequence[Grid], options: ReadOptions, given: Raw | None = None
) -> LoadedData:
    """One table, with a row for each entry."""
    if options.layout:
        raise InputError(f"There is no layout {quoted(options.layout)} here: give one row for each entry.")
    options.check_keys(question_keys(table))
    reading = read_table(grids, table, options, given)
    if obstacles := [*reading.obstacles, *(question.how_to_answer for question in reading.open_questions)]:
        raise UnsettledError("\n".join(f"{path.name}: {each}" for each in obstacles), {table.name: reading})
    return LoadedData(
        file_name=path.name,
        inputs={table.name: reading.rows},
        notes=[f"{path.name}: {note}" for note in reading.notes],
        lines={table.name: reading.lines},
        defaults=reading.suggested,
        measures=reading.measures,
        readings={table.name: reading},
    )
