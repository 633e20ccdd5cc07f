"""The simulation of a fleet: blocks of replications, and the tally of what they saw."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.availability.fleet import Fleet
from engine.availability.queues import NOTHING, Counts
from engine.availability.replications import Replications, grounded, widest_block
from engine.core.arrays import FloatArray, IntArray

_MAX_OBSERVATIONS = 2_000_000
_QUICK_BLOCK = 250
_EVENTS_WORTH_A_PREVIEW = 3e7


@dataclass(frozen=True, eq=False)
class Tally:
    """Sums over replications. Its size does not grow with their number."""

    replications: int
    up: IntArray
    """`up[stop, n]` counts the replications that had n platforms up."""
    waiting: IntArray
    """By stop, like the next two."""
    busy_crews: IntArray
    surviving: IntArray
    gaps: IntArray
    """By type, on the chosen day, like the next two: the platforms that lack one."""
    times_short: IntArray
    grounded: FloatArray
    """The platforms that are down for want of it. Types that are equally the scarcest share the blame."""

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(**{name: value + getattr(other, name) for name, value in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Simulation:
    """A block's random numbers depend only on the seed and its number, so blocks can be run in any order."""

    fleet: Fleet
    stops: FloatArray
    chosen_stop: int
    replications: int
    seed: int

    @property
    def block_sizes(self) -> list[int]:
        """A long run begins with a small block, so that there is soon something to see."""
        fleet = self.fleet
        is_long = fleet.events * self.replications * max(1, fleet.types / 20) > _EVENTS_WORTH_A_PREVIEW
        widest = min(widest_block(fleet, int(fleet.spares.max())), _MAX_OBSERVATIONS // len(self.stops))
        first = [_QUICK_BLOCK] if is_long and min(widest, self.replications // 2) > _QUICK_BLOCK else []
        rest = self.replications - sum(first)
        blocks = -(-rest // widest)
        return first + [(rest + block) // blocks for block in range(blocks)]

    def tallies(self, advance: Callable[[float], None]) -> Iterator[Tally]:
        """The tally so far, after each block. `advance` is told the share of the work that is done."""
        total: Tally | None = None
        for number, size in enumerate(self.block_sizes):
            done = total.replications if total else 0

            def advance_in_block(share: float, done: int = done, size: int = size) -> None:
                advance((done + share * size) / self.replications)

            block = self.run_block(number, size, advance_in_block)
            total = total + block if total else block
            yield total

    def run_block(self, number: int, size: int, advance: Callable[[float], None]) -> Tally:
        fleet, stops = self.fleet, len(self.stops)
        state = Replications(fleet, fleet.spares[None, :], size, (self.seed, number))
        up, surviving, waiting = (np.empty(stops * size, now.dtype) for now in _observed(state))
        busy = np.empty(stops * size, np.uint8)
        short = np.empty_like(state.short)
        seen = 0
        for columns, reached in state.run(self.stops):
            advance(seen / len(up))
            if not len(columns):
                continue
            seen += len(columns)
            cells = reached * size + columns
            for record, now in zip((up, surviving, waiting), _observed(state), strict=True):
                record[cells] = now[columns]
            busy[cells] = (state.benches != NOTHING).sum(axis=0, dtype=np.uint8)[columns]
            if len(chosen := columns[reached == self.chosen_stop]):
                short[:, chosen] = state.short[:, chosen]
        gaps = np.maximum(short, 0)
        return Tally(
            replications=size,
            up=np.array([np.bincount(row, minlength=fleet.platforms + 1) for row in up.reshape(stops, size)]),
            waiting=waiting.reshape(stops, size).sum(axis=1, dtype=np.int64),
            busy_crews=busy.reshape(stops, size).sum(axis=1, dtype=np.int64),
            surviving=surviving.reshape(stops, size).sum(axis=1, dtype=np.int64),
            gaps=gaps.sum(axis=1, dtype=np.int64),
            times_short=np.count_nonzero(gaps, axis=1),
            grounded=_blame(gaps, cannibalize=fleet.cannibalize).sum(axis=1),
        )


def _observed(state: Replications) -> tuple[Counts, Counts, Counts]:
    return state.up, state.surviving, state.queue.length


def _blame(gaps: Counts, *, cannibalize: bool) -> FloatArray:
    if not cannibalize:
        return gaps.astype(float)
    scarcest = gaps == grounded(gaps, cannibalize=True)
    blame: FloatArray = gaps * scarcest / scarcest.sum(axis=0)
    return blame
