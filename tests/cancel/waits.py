"""How much a run does between two checks for Cancel, on inputs near its limits.

@near_limits("carf")
def many_groups():
    return {"groups": [...]}
"""

import sys
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from engine.catalog import analysis_for
from engine.core.progress import CancelledError, Progress
from tests.helpers import declared_in

BYTES_IN_A_STEP = 256
"""NumPy fills about this much memory in the time that Python takes over one line."""


@dataclass(frozen=True)
class LargeCase:
    kind: str
    build: Callable[[], dict]

    @property
    def name(self):
        return f"{self.kind}-{self.build.__name__}"

    def warmed_up(self):
        """Its analysis, after a run of the example, so that imports are not counted."""
        analysis = analysis_for(self.kind)
        analysis.run(analysis.example.inputs)
        return analysis


def near_limits(kind):
    """Turns a function that builds inputs into a case."""
    return lambda build: LargeCase(kind, build)


def all_large_cases():
    return declared_in(Path(__file__).parent / "limits", LargeCase)


@dataclass(frozen=True, order=True)
class Wait:
    length: float
    after: str = "the start"
    until: str = "the end"


class StepCounter:
    """A clock that is the same on every machine: it counts lines of Python, and the memory that each line fills."""

    def __init__(self):
        self._lines = self._filled = self._held = 0

    def __call__(self):
        return self._lines + self._filled / BYTES_IN_A_STEP

    def __enter__(self):
        self._other_tracer = sys.gettrace()
        tracemalloc.start()
        sys.settrace(self._count)
        return self

    def __exit__(self, *_):
        sys.settrace(self._other_tracer)
        tracemalloc.stop()

    def _count(self, _frame, _event, _argument):
        held, peak = tracemalloc.get_traced_memory()
        tracemalloc.reset_peak()
        self._lines += 1
        self._filled += peak - self._held
        self._held = held
        return self._count


def longest_wait(work, clock, cancel_after):
    """The longest stretch of `work(progress)` with no check. `clock` measures both that and `cancel_after`."""
    began = last = clock()
    longest, place = Wait(0), "the start"

    def note(here):
        nonlocal longest, last, place
        now = clock()
        if now - last > longest.length:
            longest = Wait(now - last, place, here)
        last, place = now, here

    class Watched(Progress):
        def check(self):
            note(_caller())
            if last - began > cancel_after:
                raise CancelledError

    with suppress(CancelledError):
        work(Watched())
    note("the end")
    return longest


def _caller():
    frame = sys._getframe(2)
    while frame.f_globals["__name__"] in ("engine.core.progress", "engine.core.interruption", "engine.stats.batches"):
        frame = frame.f_back
    return f"{frame.f_globals['__name__']}:{frame.f_lineno}"
