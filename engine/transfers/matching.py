"""Which row of a receiver's table is meant by each thing that is sent. A near match is offered, and never assumed."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from engine.core.errors import InputError
from engine.core.interruption import check_for_cancel, interruptible
from engine.core.joins import Directory, folded
from engine.core.raw import Raw
from engine.core.wording import listed, quoted

_MIN_LIKENESS = 0.75
"""“Tank” is this like “Tanks”, and “Trucks” is not."""
_MAX_COMPARISONS = 20_000
"""Of one name with another, in search of near matches. So many take about a tenth of a second."""
_MAX_NEAR_MATCHES = 12


@dataclass(frozen=True)
class Arrival:
    """Fields for the row of one item. A field that is None is cleared."""

    name: str
    fields: Raw
    code: str = ""
    alias: str = ""
    """Something else that its row may be called, from a scheme of the sender's own."""
    start: Raw = field(default_factory=dict)
    """More fields for its row, if that has to be added. They are the receiver's own from then on."""

    @property
    def key(self) -> str:
        return self.code or self.name


def row_keys(rows: Directory) -> list[str]:
    """What a link remembers each row by: its code, or else its name."""
    return [code or name for name, code in zip(rows.names, rows.codes, strict=True)]


def match(arrivals: Sequence[Arrival], rows: Directory, paired: Mapping[str, str]) -> dict[int, Arrival]:
    """The arrival for each row that has one: as they were `paired` before, then by code, and then by name.

    Raises InputError where two things could be meant.
    """
    by_key = {arrival.key: arrival for arrival in arrivals}
    if len(by_key) < len(arrivals):
        twice, _ = Counter(arrival.key for arrival in arrivals).most_common(1)[0]
        raise InputError(f"More than one row is sent for {quoted(twice)}: tell those apart by name or by code.")
    keys = row_keys(rows)
    repeats = Counter(keys)
    matches = {
        index: by_key.pop(paired[key])
        for index, key in enumerate(keys)
        if repeats[key] == 1 and paired.get(key) in by_key
    }
    for candidates in (_by_code, _by_exact_name, _by_name):
        for arrival in interruptible(list(by_key.values())):
            found = [index for index in candidates(arrival, rows) if index not in matches]
            if len(found) > 1:
                which = listed(f"{index + 1:,}" for index in found)
                raise InputError(
                    f"{quoted(arrival.name)} could be row {which} of {rows.title}: tell those apart by name or by code."
                )
            if found:
                matches[found[0]] = by_key.pop(arrival.key)
    return matches


def _by_code(arrival: Arrival, rows: Directory) -> list[int]:
    code = arrival.code or arrival.alias
    return rows.find(code) if code else []


def _by_exact_name(arrival: Arrival, rows: Directory) -> list[int]:
    """Where case alone tells two of the sender's names apart, each must get its own row first."""
    return [index for index in _by_name(arrival, rows) if rows.names[index] == arrival.name]


def _by_name(arrival: Arrival, rows: Directory) -> list[int]:
    """A row with another code is another item, whatever it is called."""
    return [index for index in rows.find(arrival.name) if not (arrival.code and rows.codes[index])]


def near_matches(
    left_over: Sequence[Arrival], rows: Directory, taken: Collection[int]
) -> Iterator[tuple[Arrival, int]]:
    """Some of the arrivals that have no row, each with a free row whose name is much like its own."""
    free = {folded(name): index for index, name in enumerate(rows.names) if name and index not in taken}
    offered = 0
    for arrival in left_over[: _MAX_COMPARISONS // len(free)] if free else ():
        check_for_cancel()
        for name in get_close_matches(folded(arrival.name), free, n=1, cutoff=_MIN_LIKENESS):
            yield arrival, free.pop(name)
            offered += 1
        if offered == _MAX_NEAR_MATCHES:
            return
