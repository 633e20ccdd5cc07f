"""A result: an analysis's numbers, with no wording, and the outputs that it declares.

class ConvoyResult(Result):
    @output("Trucks to send", "trucks", "The least convoy that is sure enough.")
    def trucks(self) -> int: ...
"""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import Any, Self, get_args

from engine.core.measures import Measure
from engine.core.on_demand import Kept, OnDemand
from engine.core.progress import UNWATCHED, Progress


class Stage(OnDemand[Kept | None]):
    """A part of a result that is slow enough for the rest to be shown first. See `stage`."""

    def __init__(self, work_out: Callable[[Any], Kept], is_slow: Callable[[Any], bool]) -> None:
        super().__init__(work_out)
        self._work_out = lambda result: work_out(result) if result.complete else None
        self.is_slow = is_slow


def stage(*, is_slow: Callable[[Any], bool] = lambda _: True) -> Callable[[Callable[[Any], Kept]], Stage[Kept]]:
    """Declare a method as a stage. It is worked out when it is read, but is None in a result that has not reached it.

    A whole run shows the result so far before each stage, unless `is_slow(result)` says that it is not worth it.
    """
    return lambda work_out: Stage(work_out, is_slow)


class Output(OnDemand[Kept]):
    """One named number or word of a result. On the class it is the declaration, and on a result it is the value."""

    def __init__(
        self, work_out: Callable[[Any], Kept], label: str, unit: str, meaning: str, measure: Measure | None
    ) -> None:
        super().__init__(work_out)
        self.label, self.unit, self.meaning, self.measure = label, unit, meaning, measure

    @property
    def is_number(self) -> bool:
        """Whether it is declared to be a number, and not a word or a yes or no."""
        declared = self._work_out.__annotations__["return"]
        return any(each in (int, float) for each in (declared, *get_args(declared)))


def output(
    label: str, unit: str, meaning: str, *, measure: Measure | None = None
) -> Callable[[Callable[[Any], Kept]], Output[Kept]]:
    """Declare a method as an output, whose key is its name. With a `measure`, the study supplies the unit."""
    return lambda work_out: Output(work_out, label, unit, meaning, measure)


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The base of every result. Whatever is costly is `OnDemand`, so a caller pays only for what it reads."""

    complete: bool = True
    """False while the work goes on, or if it was cut short. Its report is then labelled partial."""
    progress: Progress = UNWATCHED
    """For the parts that are worked out later."""

    @classmethod
    def outputs(cls) -> dict[str, Output[Any]]:
        """The declared outputs by key, in order. They can be listed before any run."""
        return {member.key: member for member in cls._members() if isinstance(member, Output)}

    def so_far(self, **stages: Any) -> Self:
        """An unfinished copy, with the stages that are done, and with any given here as far as they have got."""
        unfinished = copy(self)
        vars(unfinished).update(stages, complete=False, progress=UNWATCHED)
        return unfinished

    def work_through_stages(self) -> None:
        """Work out every stage in the order of their declaration, and offer the result so far before each."""
        for member in self._members():
            if isinstance(member, Stage):
                if member.is_slow(self):
                    self.progress.offer(self.so_far)
                getattr(self, member.key)

    @classmethod
    def _members(cls) -> list[object]:
        return [member for base in reversed(cls.__mro__) for member in vars(base).values()]
