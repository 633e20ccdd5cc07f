"""The Monte Carlo simulation of a fleet: blocks of replications, and the tally of what they saw."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.availability.models.branchless import NO_MODULE, NarrowInts
from engine.availability.models.fleet import Fleet
from engine.availability.models.replications import FleetReplications, max_block_columns, platforms_grounded
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.batches import even_batches, seeded_batches

_MAX_OBSERVATIONS = 2_000_000
"""Stops times replications in one block, which bounds the memory of its records."""
_PREVIEW_REPLICATIONS = 250
"""Few enough to be quick, and enough for a smooth curve."""
_MIN_EVENTS_FOR_A_PREVIEW = 3e7
"""A run with fewer is over too soon to need one."""
_TYPES_AT_BASE_COST = 20
"""Beyond so many types, the time of an event grows in proportion to their number."""


@dataclass(frozen=True, eq=False)
class FleetTally:
    """Sums over replications. Its size does not grow with their number."""

    replications: int
    up: IntArray
    """`up[stop, n]` counts the replications that had n platforms up."""
    waiting: IntArray
    """By stop, like the next two."""
    busy_crews: IntArray
    surviving: IntArray
    backorders: IntArray
    """By type, on the chosen day, like the next two: the platforms that lack one."""
    times_short: IntArray
    grounded: FloatArray
    """The platforms that are down for want of it. Types that are equally the scarcest share the blame."""

    def __add__(self, other: "FleetTally") -> "FleetTally":
        return FleetTally(**{name: value + getattr(other, name) for name, value in vars(self).items()})


@dataclass(frozen=True, eq=False)
class FleetSimulation:
    """A block's random numbers depend only on the seed and its number, so blocks can be run in any order."""

    fleet: Fleet
    stops: FloatArray
    chosen_stop: int
    """The index of the stop at which each type's backorders are recorded."""
    replications: int
    seed: int

    @property
    def block_sizes(self) -> list[int]:
        """The replications in each block. A long run begins with a small one, so there is soon something to see."""
        fleet = self.fleet
        max_size = min(max_block_columns(fleet, int(fleet.spares.max())), _MAX_OBSERVATIONS // len(self.stops))
        work = fleet.events * self.replications * max(1, fleet.types / _TYPES_AT_BASE_COST)
        preview_is_sooner = min(max_size, self.replications // 2) > _PREVIEW_REPLICATIONS
        if work > _MIN_EVENTS_FOR_A_PREVIEW and preview_is_sooner:
            return [_PREVIEW_REPLICATIONS, *even_batches(self.replications - _PREVIEW_REPLICATIONS, max_size)]
        return even_batches(self.replications, max_size)

    def running_tallies(self, progress: Progress = UNWATCHED) -> Iterator[FleetTally]:
        """The tally so far, after each block."""
        total: FleetTally | None = None
        for batch in seeded_batches(self.block_sizes, self.seed, progress):
            block = self.run_block(batch.number, batch.size, batch.progress)
            total = block if total is None else total + block
            yield total

    def run_block(self, number: int, size: int, progress: Progress = UNWATCHED) -> FleetTally:
        """The tally of one block. Each replication is recorded as it reaches each stop, and the records are summed."""
        fleet, stops = self.fleet, len(self.stops)
        state = FleetReplications(fleet, fleet.spares[None, :], size, (self.seed, number))
        records = stops * size  # They are kept flat, stop by stop, since one index is quicker than two.
        up = np.empty(records, state.up.dtype)
        surviving = np.empty(records, state.surviving.dtype)
        waiting = np.empty(records, state.queue.length.dtype)
        busy_crews = np.empty(records, np.uint8)
        net_backorders = np.empty_like(state.net_backorders)
        recorded = 0
        for columns, reached in state.run(self.stops):
            progress.advance(recorded / records)
            if not len(columns):
                continue
            recorded += len(columns)
            cells = reached * size + columns
            up[cells] = state.up[columns]
            surviving[cells] = state.surviving[columns]
            waiting[cells] = state.queue.length[columns]
            busy_crews[cells] = (state.benches != NO_MODULE).sum(axis=0, dtype=np.uint8)[columns]
            at_chosen_stop = columns[reached == self.chosen_stop]
            if len(at_chosen_stop):
                net_backorders[:, at_chosen_stop] = state.net_backorders[:, at_chosen_stop]
        backorders = np.maximum(net_backorders, 0)
        return FleetTally(
            replications=size,
            up=np.array([np.bincount(row, minlength=fleet.platforms + 1) for row in up.reshape(stops, size)]),
            waiting=waiting.reshape(stops, size).sum(axis=1, dtype=np.int64),
            busy_crews=busy_crews.reshape(stops, size).sum(axis=1, dtype=np.int64),
            surviving=surviving.reshape(stops, size).sum(axis=1, dtype=np.int64),
            backorders=backorders.sum(axis=1, dtype=np.int64),
            times_short=np.count_nonzero(backorders, axis=1),
            grounded=_grounded_by_type(backorders, cannibalize=fleet.cannibalize).sum(axis=1),
        )


def _grounded_by_type(backorders: NarrowInts, *, cannibalize: bool) -> FloatArray:
    """The platforms down in each column, shared among the types that are to blame."""
    if not cannibalize:
        return backorders.astype(float)
    is_scarcest = backorders == platforms_grounded(backorders, cannibalize=True)
    grounded: FloatArray = np.where(is_scarcest, backorders, 0) / is_scarcest.sum(axis=0)
    return grounded
