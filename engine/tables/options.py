"""What a person can tell the reader, and what the reader may have to ask."""

import csv
import io
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from engine.core.errors import InputError
from engine.core.measures import MEASURES
from engine.core.wording import listed, quoted

QUESTION_KEYS = (
    *("sheet", "encoding", "header", "range", "hidden", "merged", "sums", "headings", "decimal", "dates"),
    *("numbered_dates", "day_zero", "hours_per_day", "running", "percent", *MEASURES),
)
"""Those that may come up in any table. docs/scripting.md explains each."""
UNIT, MEANS, KEEP, OMIT, IGNORE = PREFIXES = "unit:", "means:", "keep:", "omit:", "ignore:"
"""Each begins the keys of the answers about one field, one of a field's values, or one column."""
EVERY_VALUE = "*"
"""The answer that keeps the rows whatever a column holds."""
OMIT_ROWS = "omit"
"""The meaning that leaves out the rows with a value."""


class ChoiceError(InputError):
    """Something that the analyst chose does not fit the file, which may since have changed."""

    def __init__(self, message: str, *, answer: str = "", column: str = "") -> None:
        super().__init__(message)
        self.answer, self.column = answer, column
        """The key of the answer at fault, or the field whose column is."""
        self.table = ""
        """Which one the choice was for, where several are read together."""


@dataclass(frozen=True)
class ReadOptions:
    """All that the analyst has chosen for one table. A study remembers it, to read the next file in the same way."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """The header to use for a field. An empty header leaves the field unfilled."""
    layout: str | None = None
    answers: Mapping[str, str] = field(default_factory=dict)
    """The option chosen for a `Question`, by its key."""

    def under(self, prefix: str) -> dict[str, str]:
        """The answers whose keys begin so, by the rest of their keys."""
        return {key.removeprefix(prefix): answer for key, answer in self.answers.items() if key.startswith(prefix)}

    def answering(self, key: str, answer: str | None) -> "ReadOptions":
        """These options with another answer or, for None, with none."""
        answers = {each: given for each, given in self.answers.items() if each != key}
        return replace(self, answers=answers if answer is None else {**answers, key: answer})

    def without(self, fault: ChoiceError) -> "ReadOptions":
        """These options, less the choice that does not fit. A column takes its unit with it."""
        columns = {name: header for name, header in self.columns.items() if name != fault.column}
        return replace(self.answering(fault.answer, None).answering(UNIT + fault.column, None), columns=columns)

    def check_keys(self, own_keys: Iterable[str] = ()) -> None:
        """Refuse an answer to a question that the reader never asks. `own_keys` are those of this table alone."""
        keys = [*QUESTION_KEYS, *own_keys]
        for key in self.answers:
            if key not in keys and not key.startswith(PREFIXES):
                known = listed([*keys, *(f"{prefix}…" for prefix in PREFIXES)], most=40)
                raise ChoiceError(f"There is no question {quoted(key)}. The questions are {known}.", answer=key)


@dataclass(frozen=True)
class Question:
    """Something that the table alone does not settle."""

    key: str
    text: str
    options: Mapping[str, str]
    """What each answer would mean."""
    assumed: str | None = None
    """The answer taken, and declared in a note, if none is given. Without one the import must wait."""
    accepts: Callable[[str], object] | None = None
    """Tells whether an answer in the analyst's own words will do. The options are then only examples."""

    def answer(self, options: ReadOptions) -> str | None:
        chosen = options.answers.get(self.key, self.assumed)
        if chosen is None or chosen in self.options or (self.accepts and self.accepts(chosen)):
            return chosen
        choices = ("such as " if self.accepts else "") + listed(self.options, "or", most=20)
        raise ChoiceError(f"The answer for {self.key} must be {choices}, not {quoted(chosen)}.", answer=self.key)

    @property
    def how_to_answer(self) -> str:
        choices = listed((f"{self.key}={key} ({meaning})" for key, meaning in self.options.items()), "or", most=20)
        return f"{self.text} Answer with {choices}{', or the like' if self.accepts else ''}."


def values_answer(values: Collection[str]) -> str:
    """Several of a column's values as one answer: with bars between, and in quotes if they hold a bar."""
    line = io.StringIO()
    csv.writer(line, delimiter="|").writerow(values)
    return line.getvalue().removesuffix("\r\n")


def values_in(answer: str) -> list[str]:
    """The values that `values_answer` has joined. An empty answer stands for the blank cells."""
    return [value for row in csv.reader(io.StringIO(answer, newline=""), delimiter="|") for value in row] or [""]
