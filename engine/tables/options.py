"""What a person can tell the reader, and what the reader may have to ask."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.core.errors import InputError
from engine.core.wording import listed, quoted


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)
    """The header to use for a field. An empty header leaves the field unfilled."""
    layout: str | None = None
    answers: Mapping[str, str] = field(default_factory=dict)
    """The option chosen for a `Question`, by its key."""


@dataclass(frozen=True)
class Question:
    """Something that the table alone does not settle."""

    key: str
    text: str
    options: Mapping[str, str]
    """What each answer would mean."""
    assumed: str | None = None
    """The answer taken, and declared in a note, if none is given. Without one the import must wait."""

    def answer(self, options: ReadOptions) -> str | None:
        chosen = options.answers.get(self.key, self.assumed)
        if chosen is not None and chosen not in self.options:
            choices = listed(self.options, "or", most=20)
            raise InputError(f"The answer for {self.key} must be {choices}, not {quoted(chosen)}.")
        return chosen

    @property
    def how_to_answer(self) -> str:
        choices = listed((f"{self.key}={key} ({meaning})" for key, meaning in self.options.items()), "or", most=20)
        return f"{self.text} Answer with {choices}."
