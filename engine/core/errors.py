"""How the engine refuses bad input."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

FieldPath = tuple[str | int, ...]
"""The way to one value in the inputs, such as `("groups", 0, "share")`."""

PROBLEMS_IN_A_MESSAGE = 5
MAX_PROBLEMS = 1000


@dataclass(frozen=True)
class Problem:
    """One wrong value. `place`, `label` and `reason` read in that order as a sentence."""

    path: FieldPath
    place: str
    label: str
    reason: str
    suggestion: str = ""
    """What to write instead, where that can be guessed."""

    def sentence(self, *, with_field_name: bool = False) -> str:
        name = self.path[-1] if self.path else None
        named = with_field_name and isinstance(name, str) and name not in self.label
        subject = f"{self.label} ({name})" if named else self.label
        return f"{self.place}{': ' if self.place else ''}{subject} {self.reason}."


class InputError(ValueError):
    """The inputs cannot be used. The message names the field, what is wrong, and what would do."""

    def __init__(self, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = tuple(problems)

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> "InputError":
        lines = [problem.sentence(with_field_name=True) for problem in problems[:PROBLEMS_IN_A_MESSAGE]]
        if len(problems) > len(lines):
            lines.append("More values are wrong besides these.")
        return cls("\n".join(lines), problems)


def first_fault(error: InputError) -> str:
    """One sentence of it, in the form's own words."""
    return error.problems[0].sentence() if error.problems else str(error)


class FieldError(ValueError):
    """Raised by a validator or a model to blame one field. The caller sees an `InputError`.

    `path` starts at the model that raises it, and `reason` continues the field's label:
    `FieldError(("phases", 0, "from_day"), "must be 0 for the first phase")`.
    """

    def __init__(self, path: FieldPath, reason: str, suggestion: str = "") -> None:
        super().__init__(reason)
        self.path = path
        self.reason = reason
        self.suggestion = suggestion


class FieldErrors(ValueError):  # noqa: N818
    """Raised by a validator to blame several fields at once, so that all of them are marked."""

    def __init__(self, errors: Iterable[FieldError]) -> None:
        self.errors = list(errors)
        super().__init__(self.errors[0].reason)
