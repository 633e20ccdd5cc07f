"""Many replications of a fleet's life, advanced together: each is a column, and has one event in each step.

This is the exact Markov process, by Gillespie's direct method. A column waits an exponential time at the sum of its
rates, and then draws which event it was. It also halts at each stop, to be observed or to enter a new phase. Waits have
no memory, so halting changes nothing.

Plans for spares are best compared when they meet the same failures at the same moments. For that the failures and
repairs can be uniformized: all columns wait at the rate of a whole fleet and a busy shop, and some events are null.

A step is tuned to match plain C. It works on whole rows of narrow integers, and masks where a loop would branch.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.availability.models.branchless import (
    NO_MODULE,
    NarrowInts,
    OneHotEncoder,
    as_ints,
    column_max,
    narrowest_dtype,
    only_where,
)
from engine.availability.models.fleet import Fleet
from engine.availability.models.queues import INITIAL_RING_SIZE, FcfsQueue, LainQueue
from engine.core.arrays import BoolArray, FloatArray, IntArray

Float32Array = NDArray[np.float32]

_MIN_TOTAL_RATE = np.float32(1e-30)
"""Added to every total, so that a column where nothing can happen still reaches its next stop."""

_DRAWS_AT_ONCE = 60_000
"""Enough to hide the cost of a call to the generator, and few enough to stay in the cache."""
_BITS_OF_ONE = np.float32(1).view(np.uint32)
_SIGN_AND_EXPONENT_BITS = 9

_MAX_CELLS_IN_CACHE = 200_000
"""Rows of state times columns. A step passes over them several times."""
_MIN_COLUMNS = 256
"""With fewer, Python's overhead outweighs the arithmetic."""
_MAX_COLUMNS = 16_384
"""More gain no speed, and only delay the results so far."""
_MAX_QUEUE_CELLS = 2e7
"""Bounds the memory of a block's FCFS queues."""


class FleetReplications:
    """The state of `count` replications for each row of `stocks[plan, type]`. All plans get the same random numbers."""

    def __init__(
        self, fleet: Fleet, stocks: IntArray, count: int, seed: Sequence[int], *, uniformize: bool = False
    ) -> None:
        self._fleet = fleet
        self._uniform = _uniform_rows(seed, count, len(stocks)).__next__
        self._one_hot = OneHotEncoder(fleet.types)
        columns = count * len(stocks)
        dtype = narrowest_dtype(fleet.platforms + int(stocks.max()))
        spares = np.repeat(stocks.T.astype(dtype), count, axis=1)

        self.net_backorders: NarrowInts = -spares
        """For each type, the platforms that lack one. Below zero, the spares on the shelf."""
        self.surviving: NarrowInts = np.full(columns, fleet.platforms, dtype)
        self.up: NarrowInts = self.surviving.copy()
        self.queue = LainQueue(fleet, spares) if fleet.policy == "lain" else FcfsQueue(fleet, columns)
        self.benches: NarrowInts = np.full((fleet.crews, columns), NO_MODULE, self._one_hot.dtype)
        """For each crew, the type that it is repairing."""
        self._away = None if fleet.distant_repair == "none" else np.zeros_like(spares)
        self._return_rate = np.zeros(columns, np.float32)
        self._loss_rate = np.full(columns, fleet.combat_loss_rates[0], np.float32) if fleet.combat_hazard else None

        self._repair_rates = np.append(fleet.repair_rates, 0).astype(np.float32)  # The last is that of NO_MODULE.
        self._uniformized_shop_rate = np.float32(fleet.crews * fleet.repair_rates.max()) if uniformize else None
        self._distant_shares = fleet.distant_shares.astype(np.float32)
        cumulative = np.cumsum(fleet.failure_rates)
        self._failure_cdf = (cumulative[:-1, None] / (cumulative[-1] or 1)).astype(np.float32)

    def run(self, stops: FloatArray) -> Iterator[tuple[IntArray, IntArray]]:
        """After each step, the columns that have just reached a stop, and the index of the stop that each reached."""
        fleet, columns = self._fleet, len(self.up)
        days_after_stop = np.diff(stops, append=np.inf)
        rate_after_stop = (fleet.factor_on(stops) * fleet.failure_rates.sum()).astype(np.float32)
        loss_rate_after_stop = fleet.loss_rate_on(stops)
        next_stop = np.ones(columns, np.int64)
        time_left = np.full(columns, days_after_stop[0])
        platform_rate = np.full(columns, rate_after_stop[0])
        yield np.arange(columns), next_stop - 1
        unfinished = columns
        while unfinished:
            halted = self._step(time_left, platform_rate).nonzero()[0]
            reached = next_stop[halted]
            if len(halted):
                next_stop[halted] = reached + 1
                time_left[halted] = days_after_stop[reached]
                platform_rate[halted] = rate_after_stop[reached]
                if self._loss_rate is not None:
                    self._loss_rate[halted] = loss_rate_after_stop[reached]
                unfinished -= int(np.count_nonzero(reached == len(stops) - 1))
            yield halted, reached

    def _step(self, time_left: FloatArray, platform_rate: Float32Array) -> BoolArray:
        """Give each column its next event, unless its stop comes first. Returns where the stop came first.

        `platform_rate` is the failure rate of one platform that is up. The wait is taken off `time_left` in place.
        """
        fleet = self._fleet
        cumulative = self._cumulative_rates(platform_rate)
        if self._uniformized_shop_rate is None:
            total = cumulative[-1] + _MIN_TOTAL_RATE
            draw = self._uniform() * total
        else:  # Null failures lie below zero and null repairs beyond the last event, so that real ones stay aligned.
            null_failures = (fleet.platforms - self.up) * platform_rate
            shop_rate = cumulative[fleet.crews] - cumulative[0]
            null_repairs = np.maximum(self._uniformized_shop_rate - shop_rate, _MIN_TOTAL_RATE)
            total = null_failures + cumulative[-1] + null_repairs
            draw = self._uniform() * total - null_failures
        time_left += np.log(1 - self._uniform()) / total
        halted = time_left < 0
        # A column's event is the first row whose cumulative rate is above its draw.
        is_above = (draw < cumulative) & (~halted & (draw >= 0))
        happened = is_above[1:] ^ is_above[:-1]  # A row for each crew, then for a return, then for a combat loss.

        self._fail(is_above[0])
        self._finish_repairs(happened[: fleet.crews])
        if self._away is not None:
            self._bring_back(self._away, happened[fleet.crews].nonzero()[0])
        if self._loss_rate is not None:
            self.surviving -= as_ints(happened[-1])  # Its modules go with it, so no backorder changes.
        self._start_repairs()
        self.up = self.surviving - platforms_grounded(self.net_backorders, cannibalize=fleet.cannibalize)
        return halted

    def _cumulative_rates(self, platform_rate: Float32Array) -> Float32Array:
        """The running total of the rates of a failure, each crew's repair, a return and a combat loss."""
        repairs = self._repair_rates.take(self.benches, mode="wrap")
        rates = [self.up * platform_rate]
        for crew in range(len(repairs)):  # Indexing is quicker than iterating over an array.
            rates.append(repairs[crew])
        if self._away is not None:
            rates.append(self._return_rate)
        if self._loss_rate is not None:
            rates.append(self.up * self._loss_rate)
        cumulative = np.empty((len(rates), len(self.up)), np.float32)
        cumulative[0] = rates[0]
        for row in range(1, len(rates)):  # Much faster than cumsum down the rows.
            np.add(cumulative[row - 1], rates[row], out=cumulative[row])
        return cumulative

    def _fail(self, failing: BoolArray) -> None:
        """Draw the type that fails by inverting the distribution of types, and queue the module or send it away."""
        drawn = as_ints(self._uniform() >= self._failure_cdf).sum(axis=0, dtype=self._one_hot.dtype)
        types = only_where(failing, drawn)
        one_hot = self._one_hot(types)
        self.net_backorders += one_hot
        if self._fleet.distant_repair == "before":
            types = self._send_away(types)
            one_hot = self._one_hot(types)
        self.queue.join(types, one_hot)

    def _finish_repairs(self, finishing: BoolArray) -> None:
        """Clear the benches of `finishing[crew, column]`, of which a column has at most one."""
        types = column_max(only_where(finishing, self.benches))
        self.benches = only_where(~finishing, self.benches)
        if self._fleet.distant_repair == "after":
            types = self._send_away(types)
        self.net_backorders -= self._one_hot(types)

    def _start_repairs(self) -> None:
        """One event frees one crew or brings one module, so at most one repair can start."""
        idle = self.benches == NO_MODULE
        any_idle = idle[0]
        for crew in range(1, len(idle)):  # Leave only the first idle crew of each column.
            idle[crew] &= ~any_idle
            any_idle = any_idle | idle[crew]
        types = self.queue.take(any_idle & (self.queue.length > 0), self._away)
        np.maximum(self.benches, only_where(idle, types), out=self.benches)

    def _send_away(self, types: NarrowInts) -> NarrowInts:
        """Send a share of these modules to distant repair, and return those that stay."""
        assert self._away is not None
        sent = (self._uniform() < self._distant_shares.take(types)) & (types != NO_MODULE)
        columns = sent.nonzero()[0]
        self._change_away(self._away, types[columns], columns, 1)
        return only_where(~sent, types)

    def _bring_back(self, away: NarrowInts, columns: IntArray) -> None:
        """In each of these columns one module returns, of a type drawn in proportion to its rate of return."""
        cumulative = np.cumsum(away[:, columns] * self._fleet.return_rates[:, None], axis=0)
        types = (cumulative <= self._uniform()[columns] * cumulative[-1]).sum(axis=0)
        self.net_backorders[types, columns] -= 1
        self._change_away(away, types, columns, -1)

    def _change_away(self, away: NarrowInts, types: NarrowInts, columns: IntArray, change: int) -> None:
        away[types, columns] += change
        self._return_rate[columns] = (away[:, columns] * self._fleet.return_rates[:, None]).sum(axis=0)


def _uniform_rows(seed: Sequence[int], count: int, plans: int) -> Iterator[Float32Array]:
    """Rows of `count` draws from [0, 1), repeated for each plan.

    They are random bits made into floats from 1 to 2, less 1, which takes half the time of `Generator.random`.
    """
    source = np.random.SFC64(seed)
    rows = max(_DRAWS_AT_ONCE // (count * plans), 1)
    words = (count + 1) // 2  # Each 64-bit word makes two draws.
    while True:
        bits = source.random_raw((rows, words)).view(np.uint32)
        bits >>= _SIGN_AND_EXPONENT_BITS
        bits |= _BITS_OF_ONE
        draws = bits.view(np.float32)[:, :count] - np.float32(1)
        yield from np.tile(draws, plans) if plans > 1 else draws


def platforms_grounded(net_backorders: NarrowInts, *, cannibalize: bool) -> NarrowInts:
    """The platforms down in each column: the most backorders of any type with cannibalization, and else their sum."""
    if cannibalize:
        worst: NarrowInts = net_backorders.max(axis=0, initial=0)
        return worst
    total: NarrowInts = (net_backorders * as_ints(net_backorders > 0)).sum(axis=0, dtype=net_backorders.dtype)
    return total


def max_block_columns(fleet: Fleet, max_stock: int) -> int:
    """The most columns to advance together: enough to hide Python's overhead, and few enough to stay in the cache."""
    state_rows = fleet.types + 2 * fleet.crews
    columns = min(max(_MAX_CELLS_IN_CACHE // state_rows, _MIN_COLUMNS), _MAX_COLUMNS)
    if fleet.policy == "lain":
        return columns
    all_modules = fleet.types * (fleet.platforms + max_stock)
    max_queue = min(all_modules, fleet.events / 2 + INITIAL_RING_SIZE)
    return max(1, min(columns, int(_MAX_QUEUE_CELLS / max_queue)))
