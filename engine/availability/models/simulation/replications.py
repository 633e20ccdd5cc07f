"""Many replications of a fleet's life, advanced together: each is a column, and has one event in each step.

This is the exact Markov process. An event is a failure, the end of a repair, a return from distant repair or a loss in
combat. A column also halts at each stop, to be observed, to enter a new phase or to take in platforms.

Failures that come in bunches are a stuttering Poisson process. After each failure another of the same type follows at
once with chance p = (v - 1) / (v + 1), while any platform is up, and bunches begin at 1 - p times the failure rate.
That keeps the mean, and makes the variance of a count v times the mean.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.simulation.event_clock import EventClock, NextEvents
from engine.availability.models.simulation.priorities import RepairPriority
from engine.availability.models.simulation.vectorized.backorders import backorders_for
from engine.availability.models.simulation.vectorized.branchless import (
    NO_MODULE,
    NarrowInts,
    as_ints,
    narrowest_dtype,
    only_where,
)
from engine.availability.models.simulation.vectorized.draws import Float32Array, TypeSampler, uniform_rows
from engine.availability.models.simulation.vectorized.queues import queue_for
from engine.availability.models.simulation.vectorized.stations import Piles, shop_for
from engine.core.arrays import BoolArray, FloatArray, IntArray

_FAILURES, _REPAIRS, _RETURNS, _LOSSES = 0, 1, 2, -1
"""The sorts of event, as the clock gets them. A fleet may lack either of the last two."""


class FleetReplications:
    """The state of `count` replications of each plan, which has a row of `stocks` by type and an entry of `crews`.

    All plans get the same random numbers. If they are `paired`, they also meet the same events at the same moments.
    """

    def __init__(
        self, fleet: Fleet, stocks: IntArray, crews: IntArray, count: int, seed: Sequence[int], *, paired: bool = False
    ) -> None:
        columns = count * len(stocks)
        dtype = narrowest_dtype(fleet.max_platforms * int(fleet.quantities.max()) + int(stocks.max()))
        spares = np.repeat(stocks.astype(dtype), count, axis=0).T
        self._fleet, self._priority = fleet, RepairPriority(fleet)
        self._uniform = uniform_rows(seed, count, len(stocks)).__next__

        self.surviving: NarrowInts = np.full(columns, fleet.fielded.values[0], dtype)
        self.up: NarrowInts = self.surviving.copy()
        self.lost = np.zeros(columns, np.int32)
        """In combat, whether or not they have been replaced."""
        self.backorders = backorders_for(fleet, spares)
        self.queue = queue_for(fleet, spares, self._priority)
        self.shop = shop_for(fleet.repair_rates, int(crews.max()), columns, self._uniform)
        self._crews = np.repeat(crews.astype(narrowest_dtype(int(crews.max()))), count)
        self._depot = Piles(fleet.return_rates, columns, self._uniform) if fleet.has_distant_repair else None
        self._sent_before, self._sent_after = _chances_if_any(fleet.sent_before), _chances_if_any(fleet.sent_after)

        chance_of_another = (fleet.variance_ratios - 1) / (fleet.variance_ratios + 1)
        self._bunch_rates = fleet.platform_rates * (1 - chance_of_another)
        self._draw_types = TypeSampler(self._bunch_rates)
        self._chance_of_another = _chances_if_any(chance_of_another)
        self._bunch: NarrowInts = np.full(columns, NO_MODULE, narrowest_dtype(fleet.types))
        """The type of which another is about to fail."""
        self._bunch_is_real = np.zeros(columns, bool)
        """A bunch that is null, or has grounded the whole fleet, still takes its steps, so that plans stay aligned."""

        # Of the phase that each column is in.
        self._replacements = np.full(columns, fleet.replacements.values[0], np.int32)
        self._platform_rate = np.zeros((1, columns), np.float32)
        self._loss_rate = np.zeros((1, columns), np.float32) if fleet.combat_hazard else None
        self._horizon = np.zeros(columns)

        self._clock = EventClock(list(map(len, self._rates())), columns, len(stocks) if paired else 1, self._uniform)

    def run(self, stops: FloatArray) -> Iterator[tuple[IntArray, IntArray]]:
        """After each step, the columns that have just reached a stop, and the index of the stop that each reached."""
        fleet, columns = self._fleet, len(self.up)
        halts = np.union1d(stops, self._priority.horizons.starts)
        stop_of_halt = np.where(np.isin(halts, stops), np.searchsorted(stops, halts), -1)
        days_after = np.diff(halts, append=np.inf)
        platform_rates = (fleet.surge.on(halts) * self._bunch_rates.sum()).astype(np.float32)
        loss_rates, horizons = fleet.combat.on(halts), self._priority.horizons.on(halts)
        fielded, replacements = fleet.fielded.on(halts), fleet.replacements.on(halts)
        rates_change = any(map(np.ptp, (platform_rates, loss_rates)))
        outlook_changes = any(map(np.ptp, (fielded, replacements, horizons)))

        next_halt = np.zeros(columns, np.int64)
        halted, halts_to_come = np.arange(columns), columns * len(halts)
        self._change_rates(halted, platform_rates[:1], loss_rates[:1])
        while True:
            reached = next_halt[halted]
            next_halt[halted] = reached + 1
            self._clock.time_left[halted] = days_after[reached]
            if rates_change:
                self._change_rates(halted, platform_rates[reached], loss_rates[reached])
            if outlook_changes:
                self._change_outlook(halted, fielded[reached], replacements[reached], horizons[reached])
            halts_to_come -= len(halted)
            if len(halts) > len(stops):
                reached = stop_of_halt[reached]
                halted, reached = halted[reached >= 0], reached[reached >= 0]
            yield halted, reached
            if not halts_to_come:
                return
            while not len(halted := self._step().nonzero()[0]):
                yield halted, halted

    def _rates(self) -> list[Float32Array]:
        """Of each sort of event: some rows, with an entry for each column."""
        rates = [self.up * self._platform_rate, self.shop.rates]
        if self._depot:
            rates.append(self._depot.rates)
        if self._loss_rate is not None:
            rates.append(self.up * self._loss_rate)
        return rates

    def _step(self) -> BoolArray:
        """Give each column its next event, unless its stop comes first. Returns where the stop came first."""
        between_bunches = None if self._chance_of_another is None else self._bunch == NO_MODULE
        events = self._clock.tick(self._rates(), between_bunches)

        failed = joining = self._failures(events)
        restored = self.shop.release(events.happened[_REPAIRS])
        if self._depot:
            returned = self._depot.release(events.happened[_RETURNS])
            joining, sent_before = self._send_some(failed, self._sent_before)
            mended, sent_after = self._send_some(restored, self._sent_after)
            sent, restored = np.maximum(sent_before, sent_after), np.maximum(mended, returned)
            self._depot.admit(sent)
            self.queue.note_distant(sent, returned)
        if self._loss_rate is not None:
            self._lose(events.happened[_LOSSES][0])

        self.queue.join(joining)
        # One event frees one crew or brings one module, so at most one repair can start.
        self.shop.admit(self.queue.take((self.shop.held < self._crews) & (self.queue.length > 0)))
        self.up = self.surviving - self.backorders.change(failed, restored)
        return events.halted

    def _failures(self, events: NextEvents) -> NarrowInts:
        """The module that fails in each column: the next of a bunch, or else one of a type drawn afresh."""
        drawn, has_failure = self._draw_types(self._uniform()), events.happened[_FAILURES][0]
        if self._chance_of_another is None:
            return only_where(has_failure, drawn)
        types = np.maximum(self._bunch, only_where(events.is_of_first_sort, drawn))
        is_real = has_failure | (self._bunch_is_real & (self.up > 0))
        goes_on = self._uniform() < self._chance_of_another.take(types)
        self._bunch, self._bunch_is_real = only_where(goes_on, types), is_real & goes_on
        return only_where(is_real, types)

    def _send_some(self, types: NarrowInts, chances: Float32Array | None) -> tuple[NarrowInts, NarrowInts]:
        """The modules that stay, and those that go to distant repair."""
        if chances is None:
            return types, np.full_like(types, NO_MODULE)
        is_sent = self._uniform() < chances.take(types)
        return only_where(~is_sent, types), only_where(is_sent, types)

    def _lose(self, is_lost: BoolArray) -> None:
        """A platform goes with all its modules, so no backorder changes. One from the reserve takes its place."""
        self.lost += is_lost
        leaves_a_gap = is_lost & (self.lost > self._replacements)
        self.surviving -= as_ints(leaves_a_gap)
        if self._priority.follows_strength:
            columns = leaves_a_gap.nonzero()[0]
            self.queue.note_outlook(columns, self.surviving[columns], self._horizon[columns])

    def _change_rates(self, columns: IntArray, platform_rates: Float32Array, loss_rates: FloatArray) -> None:
        self._platform_rate[0][columns] = platform_rates
        if self._loss_rate is not None:
            self._loss_rate[0][columns] = loss_rates

    def _change_outlook(
        self, columns: IntArray, fielded: FloatArray, replacements: FloatArray, horizons: FloatArray
    ) -> None:
        """Platforms may have arrived, with all their modules, and the policy may look fewer days ahead."""
        self._replacements[columns], self._horizon[columns] = replacements, horizons
        grounded = self.surviving[columns] - self.up[columns]
        self.surviving[columns] = fielded - np.maximum(self.lost[columns] - replacements, 0)
        self.up[columns] = self.surviving[columns] - grounded
        self.queue.note_outlook(columns, self.surviving[columns], horizons)


def _chances_if_any(chances: FloatArray) -> Float32Array | None:
    """By type, with a last entry of 0 for `NO_MODULE`. None if they are all 0."""
    return np.append(chances, 0).astype(np.float32) if chances.any() else None
