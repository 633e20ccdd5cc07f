"""The arithmetic of the `repair-shop` analysis."""

from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.models.curves import SampledCurve, chance_curve, positive_grid, whole_grid
from engine.planning.models.finite_source_queue import FiniteSourceQueue, QueueSteadyState, mean_up, steady_state
from engine.planning.repair_shop.inputs import ShopInputs

ASSURED_SHARE = 0.9
"""Of the time. A number of machines that is up this often is one to plan on."""

_REPAIR_FACTORS = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2])
"""The other repair times to compare, as multiples of the one given."""
_CURVE_POINTS = 80
"""Fewer than usual, since each is a queue to solve."""
_CURVE_SPAN = 2
"""A curve runs to this multiple of what was given, which then stands in its middle."""
_MIN_FLEET_SPAN = 5
"""Machines. A curve over fewer would show no bend."""
_UNSEEN_TAIL = 1e-4
"""The share of the time that the curve of machines down leaves out at each end."""


@dataclass(frozen=True, eq=False)
class ShopResult(Result):
    """The steady state of the shop."""

    repair_mean: float
    queue: FiniteSourceQueue
    state: QueueSteadyState

    @output("Machines up", "", "The mean number of machines that are running, in the long run.")
    def expected_up(self) -> float:
        return self.state.expected_up

    @output("Availability", "", "The share of the fleet that is running, on average.")
    def availability(self) -> float:
        return self.expected_up / self.queue.machines

    @output("Shop busy", "", "The share of the time for which a repair is under way.")
    def utilization(self) -> float:
        return self.state.utilization

    @output("Turn-round time", "days", "The mean time from a failure to the end of its repair, by Little's law.")
    def turn_round_time(self) -> float:
        in_repair_times = self.expected_down / self.utilization
        return max(in_repair_times, 1) * self.repair_mean

    @output("Wait before repair", "days", "The mean time that a failed machine spends in the queue.")
    def waiting_time(self) -> float:
        return self.turn_round_time - self.repair_mean

    @output("Machines down", "", "The mean number of machines that are in repair or waiting for it.")
    def expected_down(self) -> float:
        return float(self.state.down.chances @ self.state.down.counts)

    @OnDemand
    def at_most_down(self) -> FloatArray:
        """The share of the time with no more than 0, 1, 2... machines down."""
        return self.state.down.cumulative

    @OnDemand
    def assured_up(self) -> int:
        """The most machines that are up for at least `ASSURED_SHARE` of the time."""
        return self.queue.machines - self.state.down.quantile(ASSURED_SHARE)

    @OnDemand
    def share_at_or_below_assured(self) -> float:
        """The share of the time with no more than that many up."""
        return float(self.state.down.chances[self.queue.machines - self.assured_up :].sum())

    @OnDemand
    def saturation_up(self) -> float:
        """The mean number up if the shop never rests, which no fleet can exceed."""
        return 1 / self.queue.load

    @OnDemand
    def up_if_repairs_halved(self) -> float:
        """The mean number up if repairs took half as long."""
        return self._up_if_repairs_take(0.5)

    @OnDemand
    def other_repair_times(self) -> SampledCurve:
        """The mean number up at a few round multiples of the repair time."""
        return self._up_by_repair_time(_REPAIR_FACTORS)

    @OnDemand
    def repair_time_curve(self) -> SampledCurve:
        """The mean number up by the mean repair time."""
        return self._up_by_repair_time(positive_grid(_CURVE_SPAN, _CURVE_POINTS))

    @OnDemand
    def fleet_curve(self) -> SampledCurve:
        """The mean number up by the size of the fleet, with this fleet among the points."""
        largest = max(_CURVE_SPAN * self.queue.machines, _MIN_FLEET_SPAN)
        fleets = np.union1d(whole_grid(1, largest, _CURVE_POINTS), [self.queue.machines])
        return SampledCurve(fleets, np.array([mean_up(replace(self.queue, machines=int(fleet))) for fleet in fleets]))

    @OnDemand
    def down_curve(self) -> SampledCurve:
        """The share of the time with each likely number of machines down."""
        down = self.state.down
        return chance_curve(down, down.quantile(_UNSEEN_TAIL), down.quantile(1 - _UNSEEN_TAIL))

    def _up_by_repair_time(self, factors: FloatArray) -> SampledCurve:
        up = np.array([self._up_if_repairs_take(factor) for factor in factors])
        return SampledCurve(factors * self.repair_mean, up)

    def _up_if_repairs_take(self, factor: float) -> float:
        return mean_up(replace(self.queue, load=self.queue.load * factor))


def solve(inputs: ShopInputs, progress: Progress) -> ShopResult:
    """The steady state of the M/G/1//N queue, exactly."""
    queue = FiniteSourceQueue(inputs.machines, inputs.failure_rate * inputs.repair_mean, inputs.repair_cv)
    return ShopResult(inputs.repair_mean, queue, steady_state(queue, progress))
