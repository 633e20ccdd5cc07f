"""What every kind of record is turned into: counts in equal intervals, overall and for each unit or serial."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.fielddata.fields import name_key

MIN_INTERVALS = 3
"""Two counts give a variance with one degree of freedom, which rules out next to nothing."""
MAX_GROUPS = 200
"""Of units or serials that are tested one by one. Each takes a pass over the record, and a row of a table."""
UNNAMED_GROUP, UNNAMED_MODULE = "(none)", "(not named)"
"""The names under which rows with a blank cell are gathered."""


@dataclass(frozen=True, eq=False)
class RecordTotals:
    """All the failures, including any outside the intervals that are tested, and the exposure that gave them."""

    failures: int
    days: float | None = None
    serials: int | None = None
    failures_by_module: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True, eq=False, kw_only=True)
class IntervalCounts:
    """Failures in equal intervals. Each kind of record has a subclass, with what was noticed while counting it."""

    counts: IntArray
    positions: FloatArray
    """Where each interval lies: in days, usage or rows."""
    totals: RecordTotals
    interval: float | None
    """The length of each, if it is known."""
    items: int | None = None
    """How many items' usage each interval holds, where it is usage."""
    records: IntArray | None = None
    """The item to which each interval belongs, where items are not pooled."""

    def counts_by_group(self) -> dict[str, IntArray]:
        """The counts of each unit or serial by its name, where there are several."""
        return {}

    def waits(self) -> FloatArray | None:
        """The times between failures, where they are known."""
        return None


class CodedNames(NamedTuple):
    """A column of names as numbers."""

    codes: IntArray
    """For each row, an index into `names`."""
    names: list[str]
    """As they were first written."""


def code_names(column: Sequence[str]) -> CodedNames:
    """Number the names in order of first appearance. Case and outer spaces make no difference."""
    names: list[str] = []
    code_of_key: dict[str, int] = {}
    code_of_spelling: dict[str, int] = {}
    for spelling in dict.fromkeys(column):
        key = name_key(spelling)
        if key not in code_of_key:
            code_of_key[key] = len(names)
            names.append(spelling.strip())
        code_of_spelling[spelling] = code_of_key[key]
    return CodedNames(np.fromiter(map(code_of_spelling.__getitem__, column), np.int64, len(column)), names)


def largest_groups(codes: IntArray) -> list[int]:
    """The codes that occur, in rising order. Of more than `MAX_GROUPS`, the commonest."""
    sizes = np.bincount(codes)
    commonest = np.argsort(-sizes, kind="stable")[:MAX_GROUPS]
    return sorted(int(code) for code in commonest if sizes[code])
