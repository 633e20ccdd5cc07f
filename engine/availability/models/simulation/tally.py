"""A fleet's simulation in blocks of replications, and the tally of what they saw."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from math import ceil
from typing import NamedTuple, Self

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.simulation.blocks import max_block_columns
from engine.availability.models.simulation.replications import FleetReplications
from engine.availability.models.simulation.vectorized.branchless import NarrowInts
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.core.spare_cores import SpareCores
from engine.stats.batches import even_batches

_PREVIEW_REPLICATIONS = 250
"""Few enough to be quick, and enough for a smooth curve."""
_MIN_EVENTS_FOR_A_PREVIEW = 3e7
"""A run with fewer is over too soon to need one."""
_STEPS_BETWEEN_REPORTS = 8


@dataclass(frozen=True, eq=False)
class FleetTally:
    """Sums over replications. Its size does not grow with their number."""

    replications: int
    up: IntArray
    """`up[stop, n]` counts the replications that had n platforms up."""
    waiting: IntArray
    """By stop, like the next three."""
    busy_crews: IntArray
    lost: IntArray
    unreplaced: IntArray
    backorders: FloatArray
    """By type, on the chosen day, like the next three: the modules that the platforms lack."""
    times_short: IntArray
    grounded: FloatArray
    """The platforms that are down for want of it. Types that are equally the scarcest share the blame."""
    times_blamed: IntArray
    """The replications in which it had any share of that blame."""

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
        max_size = max_block_columns(fleet, int(fleet.spares.max()), len(self.stops))
        work = fleet.events * self.replications
        preview_is_sooner = min(max_size, self.replications // 2) > _PREVIEW_REPLICATIONS
        preview = [_PREVIEW_REPLICATIONS] if work > _MIN_EVENTS_FOR_A_PREVIEW and preview_is_sooner else []
        rest = self.replications - sum(preview)
        if (blocks := ceil(rest / max_size)) > 1:
            max_size = ceil(rest / (blocks + blocks % 2))  # An even number keeps two cores busy to the end.
        return [*preview, *even_batches(rest, max_size)]

    def running_tallies(self, progress: Progress = UNWATCHED) -> Iterator[FleetTally]:
        """The tally so far, after each block. The blocks of a long run are shared among the cores."""
        jobs = [partial(self.run_block, number, size) for number, size in enumerate(self.block_sizes)]
        with SpareCores(__name__) as cores:
            yield from accumulate(cores.answers(jobs, progress))

    def run_block(self, number: int, size: int, progress: Progress = UNWATCHED) -> FleetTally:
        """The tally of one block. Each replication is recorded as it reaches each stop, and the records are summed."""
        fleet, stops = self.fleet, len(self.stops)
        state = FleetReplications(fleet, fleet.spares[None, :], np.array([fleet.crews]), size, (self.seed, number))
        records = stops * size  # They are kept flat, stop by stop, since one index is quicker than two.
        up = np.empty(records, state.up.dtype)
        lost, has_combat = np.zeros(records, state.lost.dtype), bool(fleet.combat_hazard)
        waiting = np.empty(records, state.queue.length.dtype)
        busy_crews = np.empty(records, state.shop.held.dtype)
        net_backorders = np.empty((size, fleet.types), state.up.dtype)
        recorded = 0
        for step, (columns, reached) in enumerate(state.run(self.stops)):
            if step % _STEPS_BETWEEN_REPORTS == 0:
                progress.advance(recorded / records)
            if not len(columns):
                continue
            recorded += len(columns)
            cells = reached * size + columns
            up[cells] = state.up[columns]
            waiting[cells] = state.queue.length[columns]
            busy_crews[cells] = state.shop.held[columns]
            if has_combat:
                lost[cells] = state.lost[columns]
            at_chosen_stop = columns[reached == self.chosen_stop]
            if len(at_chosen_stop):
                net_backorders[at_chosen_stop] = state.backorders.of(at_chosen_stop)
        shortages = Shortages.in_replications(fleet, net_backorders)
        replacements = fleet.replacements.on(self.stops).astype(lost.dtype)[:, None]
        return FleetTally(
            replications=size,
            up=_histograms(up.reshape(stops, size), fleet.max_platforms, progress),
            waiting=waiting.reshape(stops, size).sum(axis=1, dtype=np.int64),
            busy_crews=busy_crews.reshape(stops, size).sum(axis=1, dtype=np.int64),
            lost=lost.reshape(stops, size).sum(axis=1, dtype=np.int64),
            unreplaced=np.maximum(lost.reshape(stops, size) - replacements, 0).sum(axis=1, dtype=np.int64),
            **shortages._asdict(),
        )


def _histograms(rows: NarrowInts, max_value: int, progress: Progress) -> IntArray:
    """How often each value from zero up stands in each row."""
    counts = np.empty((len(rows), max_value + 1), np.int64)
    for index, row in enumerate(rows):
        progress.check()
        counts[index] = np.bincount(row, minlength=max_value + 1)
    return counts


class Shortages(NamedTuple):
    """The sums by type that a tally holds."""

    backorders: FloatArray
    times_short: IntArray
    grounded: FloatArray
    times_blamed: IntArray

    @classmethod
    def in_replications(cls, fleet: Fleet, net_backorders: NarrowInts) -> Self:
        """From a row for each replication."""
        gaps = np.maximum(net_backorders, 0)
        backorders = blame = gaps.sum(axis=0, dtype=float)
        times_short = times_blamed = np.count_nonzero(gaps, axis=0)
        if fleet.cannibalize:
            platforms = -(-gaps // fleet.quantities.astype(gaps.dtype)) if (fleet.quantities > 1).any() else gaps
            grounded = platforms.max(axis=1)
            is_scarcest = platforms == np.maximum(grounded, 1)[:, None]
            replications, types = np.divmod(np.flatnonzero(is_scarcest), fleet.types)
            shares = grounded[replications] / np.bincount(replications)[replications]
            blame = np.bincount(types, shares, fleet.types).astype(float)
            times_blamed = np.bincount(types, minlength=fleet.types)
        return cls(backorders, times_short, blame, times_blamed)
