"""A result: an analysis's numbers, with no wording, and the outputs that it declares.

class ConvoyResult(Result):
    @output("Trucks to send", "trucks", "The least convoy that is sure enough.")
    def trucks(self) -> int: ...
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeVar, overload

from engine.core.measures import Measure

Kept = TypeVar("Kept", covariant=True)


class OnDemand(Generic[Kept]):
    """A property that is worked out when it is first read, and then kept.

    `functools.cached_property` holds one lock for all instances in Python 3.11, so two runs would wait on each other.
    """

    def __init__(self, work_out: Callable[[Any], Kept]) -> None:
        self._work_out = work_out
        self.key = work_out.__name__

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...

    @overload
    def __get__(self, result: object, owner: type) -> Kept: ...

    def __get__(self, result: object, owner: type) -> Self | Kept:
        if result is None:
            return self
        value = vars(result)[self.key] = self._work_out(result)
        return value


class Output(OnDemand[Kept]):
    """One named number or word of a result. On the class it is the declaration, and on a result it is the value."""

    def __init__(
        self, work_out: Callable[[Any], Kept], label: str, unit: str, meaning: str, measure: Measure | None
    ) -> None:
        super().__init__(work_out)
        self.label, self.unit, self.meaning, self.measure = label, unit, meaning, measure


def output(
    label: str, unit: str, meaning: str, *, measure: Measure | None = None
) -> Callable[[Callable[[Any], Kept]], Output[Kept]]:
    """Declare a method as an output, whose key is its name. With a `measure`, the study supplies the unit."""
    return lambda work_out: Output(work_out, label, unit, meaning, measure)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The base of every result. Whatever is costly is `OnDemand`, so a caller pays only for what it reads."""

    complete: bool = True
    """False if the work was cut short. Its report is then labelled partial."""

    @classmethod
    def outputs(cls) -> dict[str, Output[Any]]:
        """The declared outputs by key, in order. They can be listed before any run."""
        members = (member for base in reversed(cls.__mro__) for member in vars(base).values())
        return {member.key: member for member in members if isinstance(member, Output)}
