"""Many replications of a fleet's life, advanced together: each is a column, and has one event in each step.

This is the exact Markov process. A column waits an exponential time at the sum of its rates, and then draws
which event it was. It also halts at each stop, to be observed or to enter a new phase. Waits have no memory,
so halting changes nothing.

Plans for spares are best compared when they meet the same failures at the same moments. For that the columns
can be kept in step: all wait at the rate of a whole fleet and a busy shop, and some events come to nothing.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.availability.fleet import Fleet
from engine.availability.queues import (
    NOTHING,
    Counts,
    LongestWaitingFirst,
    Marks,
    ScarcestFirst,
    largest,
    narrowest,
    ones,
    only_where,
)
from engine.core.arrays import BoolArray, FloatArray, IntArray

Rates = NDArray[np.float32]

_DRAWS_AT_ONCE = 60_000
_BITS_OF_ONE = np.float32(1).view(np.uint32)
_ALMOST_NO_RATE = np.float32(1e-30)
"""Added to every total, so that a column where nothing can happen still reaches its next stop."""


class Replications:
    """`plans[plan, type]` holds spares. Each plan has `count` columns, and all plans get the same random numbers."""

    def __init__(
        self, fleet: Fleet, plans: IntArray, count: int, seed: Sequence[int], *, in_step: bool = False
    ) -> None:
        self._fleet, self._uniform = fleet, _uniforms(seed, count, len(plans)).__next__
        columns = count * len(plans)
        dtype = narrowest(fleet.platforms + int(plans.max()))
        spares = np.repeat(plans.T.astype(dtype), count, axis=1)
        self._marks = Marks(fleet.types)

        self.short: Counts = -spares
        """For each type, the platforms that lack one. Below zero, the spares on the shelf."""
        self.surviving: Counts = np.full(columns, fleet.platforms, dtype)
        self.up: Counts = self.surviving.copy()
        self.queue = ScarcestFirst(fleet, spares) if fleet.policy == "lain" else LongestWaitingFirst(fleet, columns)
        self.benches: Counts = np.full((fleet.crews, columns), NOTHING, self._marks.dtype)
        self._away = None if fleet.distant_repair == "none" else np.zeros_like(spares)
        self._return_rate = np.zeros(columns, np.float32)

        self._repair_rates = np.append(fleet.repair_rates, 0).astype(np.float32)  # The last is that of NOTHING.
        self._shop_pace = np.float32(fleet.crews * fleet.repair_rates.max()) if in_step else None
        self._distant_shares = fleet.distant_shares.astype(np.float32)
        cumulative = np.cumsum(fleet.failure_rates)
        self._type_edges = (cumulative[:-1, None] / (cumulative[-1] or 1)).astype(np.float32)

    def run(self, stops: FloatArray) -> Iterator[tuple[IntArray, IntArray]]:
        """After each step, the columns that have just reached a stop, and which stop each has reached."""
        fleet, columns = self._fleet, len(self.up)
        gap_after = np.diff(stops, append=np.inf)
        rate_after = (fleet.factor_on(stops) * fleet.failure_rates.sum()).astype(np.float32)
        next_stop = np.ones(columns, np.int64)
        time_left, platform_rate = np.full(columns, gap_after[0]), np.full(columns, rate_after[0])
        yield np.arange(columns), next_stop - 1
        unfinished = columns
        while unfinished:
            halted = self._step(time_left, platform_rate).nonzero()[0]
            reached = next_stop[halted]
            if len(halted):
                next_stop[halted] = reached + 1
                time_left[halted], platform_rate[halted] = gap_after[reached], rate_after[reached]
                unfinished -= int(np.count_nonzero(reached == len(stops) - 1))
            yield halted, reached

    def _step(self, time_left: FloatArray, platform_rate: Rates) -> BoolArray:
        """Give each column its next event, unless its stop comes first. Returns where it did."""
        fleet = self._fleet
        edges = self._event_edges(platform_rate)
        if self._shop_pace is None:
            total = edges[-1] + _ALMOST_NO_RATE
            point = self._uniform() * total
        else:
            idle_platforms = (fleet.platforms - self.up) * platform_rate
            idle_shop = np.maximum(self._shop_pace - (edges[fleet.crews] - edges[0]), _ALMOST_NO_RATE)
            total = idle_platforms + edges[-1] + idle_shop
            point = self._uniform() * total - idle_platforms
        time_left += np.log(1 - self._uniform()) / total
        halted = time_left < 0
        passed = (point < edges) & (~halted & (point >= 0))
        happened = passed[1:] ^ passed[:-1]

        self._fail(passed[0])
        self._finish_repairs(happened[: fleet.crews])
        if self._away is not None:
            self._bring_back(self._away, happened[fleet.crews].nonzero()[0])
        if fleet.combat_loss_rate:
            self.surviving -= ones(happened[-1])  # Its modules go with it, so no shortage changes.
        self._start_repairs()
        self.up = self.surviving - grounded(self.short, cannibalize=fleet.cannibalize)
        return halted

    def _event_edges(self, platform_rate: Rates) -> Rates:
        """The running total of the rates of a failure, each crew's repair, a return and a combat loss."""
        repairs = self._repair_rates.take(self.benches, mode="wrap")
        rates = [self.up * platform_rate, *(repairs[crew] for crew in range(len(repairs)))]
        if self._away is not None:
            rates.append(self._return_rate)
        if self._fleet.combat_loss_rate:
            rates.append(self.up * np.float32(self._fleet.combat_loss_rate))
        edges = np.empty((len(rates), len(self.up)), np.float32)
        edges[0] = rates[0]
        for row in range(1, len(rates)):  # Much faster than cumsum down the rows.
            np.add(edges[row - 1], rates[row], out=edges[row])
        return edges

    def _fail(self, failing: BoolArray) -> None:
        draws = self._uniform()
        types = only_where(failing, ones(draws >= self._type_edges).sum(axis=0, dtype=self._marks.dtype))
        marks = self._marks(types)
        self.short += marks
        if self._fleet.distant_repair == "before":
            types = self._send_away(types)
            marks = self._marks(types)
        self.queue.join(types, marks)

    def _finish_repairs(self, finishing: BoolArray) -> None:
        types = largest(only_where(finishing, self.benches))
        self.benches = only_where(~finishing, self.benches)
        if self._fleet.distant_repair == "after":
            types = self._send_away(types)
        self.short -= self._marks(types)

    def _start_repairs(self) -> None:
        """One event frees one crew or brings one module, so at most one repair can start."""
        idle = self.benches == NOTHING
        any_idle = idle[0]
        for crew in range(1, len(idle)):  # Leave only the first idle crew of each column.
            idle[crew] &= ~any_idle
            any_idle = any_idle | idle[crew]
        types = self.queue.take(any_idle & (self.queue.length > 0), self._away)
        np.maximum(self.benches, only_where(idle, types), out=self.benches)

    def _send_away(self, types: Counts) -> Counts:
        """Send a share of these modules to distant repair, and return those that stay."""
        assert self._away is not None
        sent = (self._uniform() < self._distant_shares.take(types)) & (types != NOTHING)
        columns = sent.nonzero()[0]
        self._change_away(self._away, types[columns], columns, 1)
        return only_where(~sent, types)

    def _bring_back(self, away: Counts, columns: IntArray) -> None:
        edges = np.cumsum(away[:, columns] * self._fleet.return_rates[:, None], axis=0)
        types = (edges <= self._uniform()[columns] * edges[-1]).sum(axis=0)
        self.short[types, columns] -= 1
        self._change_away(away, types, columns, -1)

    def _change_away(self, away: Counts, types: Counts, columns: IntArray, change: int) -> None:
        away[types, columns] += change
        self._return_rate[columns] = (away[:, columns] * self._fleet.return_rates[:, None]).sum(axis=0)


def _uniforms(seed: Sequence[int], count: int, plans: int) -> Iterator[Rates]:
    """Rows of `count` draws, repeated for each plan.

    They are random bits made into floats from 1 to 2, less 1, which takes half the time of `Generator.random`.
    """
    source, rows = np.random.SFC64(seed), max(_DRAWS_AT_ONCE // (count * plans), 1)
    while True:
        bits = source.random_raw((rows, (count + 1) // 2)).view(np.uint32)
        bits >>= 9
        bits |= _BITS_OF_ONE
        draws = bits.view(np.float32)[:, :count] - np.float32(1)
        yield from np.tile(draws, plans) if plans > 1 else draws


def grounded(short: Counts, *, cannibalize: bool) -> Counts:
    """Cannibalization gathers the gaps on as few platforms as it can. Without it, each gap grounds one."""
    if cannibalize:
        worst: Counts = short.max(axis=0, initial=0)
        return worst
    gaps: Counts = (short * ones(short > 0)).sum(axis=0, dtype=short.dtype)
    return gaps


def widest_block(fleet: Fleet, most_spares: int) -> int:
    """The most columns to advance together: enough to hide Python's overhead, and few enough to stay in the cache."""
    columns = min(max(200_000 // (fleet.types + 2 * fleet.crews), 256), 16_384)
    if fleet.policy == "lain":
        return columns
    longest_queue = min(fleet.types * (fleet.platforms + most_spares), fleet.events / 2 + 64)
    return max(1, min(columns, int(2e7 / longest_queue)))
