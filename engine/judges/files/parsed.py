"""What has been read from one file, with what had to be asked and what has to be declared."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from engine.core.errors import InputError
from engine.core.raw import Raw
from engine.judges.fields import MAX_JUDGES
from engine.judges.files.orders import Order
from engine.tables.columns import fault_in_words
from engine.tables.draft import Draft
from engine.tables.grid import address, is_faulty
from engine.tables.options import Question, ReadOptions
from engine.tables.reading import Reading, SourceTable, reading_of


@dataclass
class ParsedRankings:
    """The answers in one file, as raw inputs. The readers fill it as they go."""

    options: ReadOptions
    layout: str = ""
    names: dict[str, str] = field(default_factory=dict)
    """The items that the file declares, by code."""
    rankings: list[Raw] = field(default_factory=list)
    comparisons: list[Raw] = field(default_factory=list)
    lines: dict[str, list[int]] = field(default_factory=dict)
    """For "rankings" and "comparisons", the line of the file that each came from."""
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    open_question: Question | None = None
    """The one that stopped the reading."""
    source: SourceTable = field(default_factory=SourceTable)
    left_out: dict[int, str] = field(default_factory=dict)
    """Why each line that holds something is not used."""
    columns: dict[str, int] = field(default_factory=dict)
    """Which of the source's columns fills each field, in a layout that has fields."""
    _untied_groups: dict[str, list[str]] = field(default_factory=dict)

    def ask(self, question: Question) -> str:
        """The answer that was given or can be assumed. Without one the reading stops, with an InputError."""
        self.questions.append(question)
        answer = question.answer(self.options)
        if answer is None:
            self.open_question = question
            raise InputError(question.how_to_answer)
        if question.key not in self.options.answers:
            self.notes.append(f"{question.text} Taken as {question.key}={answer} ({question.options[answer]}).")
        return answer

    def take_reading(self, reading: Reading) -> None:
        """Keep what the table reader has asked and declared. Raises InputError if the reading cannot be used."""
        self.left_out |= reading.left_out
        self.questions += [question for question in reading.questions if question not in reading.open_questions]
        if reading.obstacles:
            raise InputError("\n".join(reading.obstacles))
        for question in reading.open_questions:
            self.ask(question)
        self.notes += reading.notes

    def take_in(self, draft: Draft, faults_in: Iterable[int]) -> None:
        """The same for a draft with no fields. An error or an uncomputed formula in these columns is refused."""
        for column in faults_in:
            for cell in filter(is_faulty, set(draft.columns[column]) - {"#N/A"}):
                line = draft.lines[draft.columns[column].index(cell)]
                draft.obstacles.append(fault_in_words(f"Cell {address(line, column)}", cell))
        self.take_reading(reading_of(draft, self.source, {}))

    def add_ranking(self, judge: str, order: Order, line: int | None = None) -> None:
        """Add one judge's order. A judge with no name gets a number."""
        if len(self.rankings) == MAX_JUDGES:
            raise InputError(f"There are more than {MAX_JUDGES:,} judges, which is the limit.")
        # Raw inputs are never changed in place, so all judges can share the groups of one item.
        shared = [self._untied_groups.setdefault(group[0], group) if len(group) == 1 else group for group in order]
        self.rankings.append({"judge": judge or f"Judge {len(self.rankings) + 1}", "order": shared})
        if line is not None:
            self.lines.setdefault("rankings", []).append(line)

    def add_ranks(self, judge: str, ranks: list[tuple[float, str]], line: int | None = None) -> None:
        """Add one judge's order from (rank, code) pairs, in which equal ranks are ties."""
        groups: dict[float, list[str]] = {}
        for rank, code in ranks:
            groups.setdefault(rank, []).append(code)
        self.add_ranking(judge, [groups[rank] for rank in sorted(groups)], line)

    @property
    def reading(self) -> Reading:
        """All this as the preview of any table takes it."""
        rows = self.rankings or self.comparisons
        return Reading(self.source, self.columns, rows=rows, left_out=self.left_out, notes=self.notes)

    @property
    def items(self) -> dict[str, str]:
        """The names by code of the items that are declared, and then of any others that are used."""
        ranked = {code: "" for row in self.rankings for group in row["order"] for code in group}
        paired = {row[side]: "" for row in self.comparisons for side in ("higher", "lower") if side in row}
        return self.names | {code: "" for code in ranked | paired if code not in self.names}
