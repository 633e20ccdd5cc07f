"""What every kind of record is turned into: counts in equal intervals, and what was noticed on the way."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis
from engine.core.wording import given

MIN_INTERVALS, MAX_INTERVALS = 3, 100_000
MAX_GROUPS = 200
MAX_FAULTS = 1000
"""Of one sort."""
_FALSE_ALARM = 0.01


class Fault(NamedTuple):
    """A row that deserves a second look."""

    row: int
    """Counted from 0."""
    where: str
    what: str


@dataclass(frozen=True, eq=False)
class Faults:
    sort: str
    total: int
    first: Sequence[Fault]
    remedy: str
    """What was done about them, or what the analyst should do."""


class Doubt(NamedTuple):
    """A reason not to take the verdict as it stands."""

    clause: str
    """For the headline, after "though"."""
    warning: str


class Trial(NamedTuple):
    """The counts by usage, for one total and one size of interval."""

    total: float
    items: int
    interval: float
    counts: IntArray


@dataclass(frozen=True, eq=False)
class Exposure:
    """All the failures, including any outside the intervals that are tested."""

    failures: int
    days: float | None = None
    serials: int | None = None
    modules: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class Tally:
    counts: IntArray
    positions: FloatArray
    """The middle of each interval, along `axis`."""
    axis: Axis
    exposure: Exposure
    interval: float | None = None
    unit: str = "days"
    """Of the interval, and of the times between failures."""
    items: int | None = None
    """How many items' usage each interval holds, where it is usage."""
    records: IntArray | None = None
    """Which item each interval belongs to, where they are not pooled."""
    groups: Mapping[str, IntArray] = field(default_factory=dict)
    """The counts of each unit or serial."""
    between: FloatArray | None = None
    """The times between failures, where they are known."""
    trials: Sequence[Trial] = ()
    faults: Sequence[Faults] = ()
    doubts: Sequence[Doubt] = ()
    notes: Sequence[str] = ()

    @property
    def one_interval(self) -> str:
        """As in "failures in one week"."""
        if self.interval is None:
            return "one interval"
        named = {1.0: "one day", 7.0: "one week"} if self.unit == "days" else {}
        return named.get(self.interval) or f"{given(self.interval)} {self.unit or 'units of usage'}"


def coded(names: Iterable[str]) -> tuple[IntArray, list[str]]:
    """A number for each name, and the names as first written. Case and outer spaces make no difference."""
    written = list(names)
    places: dict[str, int] = {}
    codes = {name: places.setdefault(name.strip().casefold(), len(places)) for name in dict.fromkeys(written)}
    firsts = {code: name.strip() for name, code in reversed(codes.items())}
    return np.fromiter(map(codes.__getitem__, written), np.int64), [firsts[code] for code in range(len(places))]


def largest_groups(members: IntArray) -> list[int]:
    """The codes that occur, in order. Of very many, the commonest."""
    sizes = np.bincount(members)
    return sorted(int(code) for code in np.argsort(-sizes, kind="stable")[:MAX_GROUPS] if sizes[code])


def silences(active: IntArray, length: int, searches: int = 1) -> list[tuple[int, int]]:
    """Runs of quiet days too long for chance: how many active days come before each, and how long it is.

    `active` holds the distinct days with a failure, in order, out of `length`. A steady record raises a false
    alarm about once in a hundred, however many such `searches` are made of it.
    """
    quiet = np.diff(active, prepend=-1, append=length) - 1
    chances = len(quiet) * (1 - len(active) / length) ** quiet
    return [(int(place), int(quiet[place])) for place in np.flatnonzero(chances < _FALSE_ALARM / searches)]
