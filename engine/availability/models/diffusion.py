"""The diffusion approximation (Silveira 1990, chapters II to IV): a mean path, and normal noise about it.

The covariance has a layer for the modules at the shop and, under distant repair, one for those away. Each
layer has a slot for each type and one more, which in the first layer holds the platforms lost in combat.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil
from typing import Literal, NamedTuple

import numpy as np
from scipy import special

from engine.availability.models.fleet import Fleet
from engine.availability.models.lyapunov import StructuredJacobian, step_covariance
from engine.availability.models.repair_discipline import RepairDiscipline
from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress

MAX_DIFFUSION_TYPES = 500
"""The covariance grows with their square. And among more types, each fails too seldom to be taken as a fluid."""

_MIN_STEPS = 180
"""In the whole period, so that a fleet which seldom fails still has a smooth path."""
_MAX_FAILING_IN_A_STEP = 0.15
"""The share of the platforms up that may go down in one step, since failures are taken explicitly."""
_MAX_MIDPOINT_CHANGE = 0.5
"""The share by which extrapolation may change the number up in half a step, so that a kink does not overshoot."""
_NEGLIGIBLE = 1e-9
"""Of a day, a step or a module. It absorbs rounding, and keeps divisors above zero."""
_MIN_BUSY_CREWS = 1e-100
"""Keeps a divisor above zero when no type has a backlog."""

_SHOP, _AWAY = 0, 1
"""The layers."""
_TYPE_SLOTS, _LOST_SLOT = slice(-1), -1
_JACOBIAN_RANK = 3
"""The types are coupled by the number up, by the shop's time and by combat losses."""


@dataclass(frozen=True, eq=False)
class DiffusionPath:
    """Each array has an entry for each stop. `mean` and `sd` are of the platforms up."""

    mean: FloatArray
    sd: FloatArray
    waiting: FloatArray
    load: FloatArray
    fielded: FloatArray
    surviving: FloatArray
    backorders: FloatArray
    """`backorders[stop, type]`: the modules that the platforms lack."""


class _PathPoint(NamedTuple):
    mean: float
    sd: float
    waiting: float
    load: float
    surviving: float
    backorders: FloatArray


def diffusion_obstacle(fleet: Fleet) -> Literal["types", "look_ahead", "reserve"] | None:
    """What the diffusion cannot follow in this fleet, if anything."""
    if fleet.types > MAX_DIFFUSION_TYPES:
        return "types"
    if fleet.policy == "look_ahead":
        return "look_ahead"
    return "reserve" if fleet.has_reserve else None


def diffusion_path(
    fleet: Fleet, stops: FloatArray, priority_exponent: float, progress: Progress = UNWATCHED
) -> DiffusionPath:
    """The moments at each stop, by integrating their differential equations in equal steps from stop to stop."""
    state = _DiffusionState(fleet, RepairDiscipline(fleet, priority_exponent))
    platform_rates = fleet.platform_rates
    grounding_rate = fleet.failure_rates.max() if fleet.cannibalize else platform_rates.sum()
    points = [state.observe()]
    factors, loss_rates = fleet.surge.on(stops[:-1]), fleet.combat.on(stops[:-1])
    arrivals = fleet.fielded.steps_at(stops)[1:]
    for (start, end), factor, loss_rate, arriving in zip(pairwise(stops), factors, loss_rates, arrivals, strict=True):
        state.loss_rate = loss_rate
        down_rate = factor * grounding_rate + loss_rate
        steps_a_day = max(_MIN_STEPS / fleet.days, down_rate / _MAX_FAILING_IN_A_STEP)
        steps = max(1, ceil((end - start) * steps_a_day - _NEGLIGIBLE))
        step = max((end - start) / steps, _NEGLIGIBLE)
        for _ in range(steps):
            progress.check()
            state.advance(step, factor * platform_rates)
        state.take_in(int(arriving))
        points.append(state.observe())
    return DiffusionPath(
        mean=np.array([point.mean for point in points]),
        sd=np.array([point.sd for point in points]),
        waiting=np.array([point.waiting for point in points]),
        load=np.array([point.load for point in points]),
        fielded=fleet.fielded.on(stops),
        surviving=np.array([point.surviving for point in points]),
        backorders=np.array([point.backorders for point in points]),
    )


class _DiffusionState:
    """The mean and the covariance of the modules out of service and the platforms lost, at one moment."""

    def __init__(self, fleet: Fleet, discipline: RepairDiscipline) -> None:
        self._fleet, self._discipline = fleet, discipline
        self._sent_before, self._sent_after = fleet.sent_before, fleet.sent_after
        self._layers = 2 if fleet.has_distant_repair else 1
        self._slots = fleet.types + 1
        self.loss_rate = 0.0
        """To combat, in the phase at hand."""

        self._at_shop = np.zeros(fleet.types)
        self._away = np.zeros(fleet.types)
        self._throughput = np.zeros(fleet.types)
        """The repairs a day of each type, in the last step."""
        self._fielded = self._surviving = self._up = float(fleet.fielded.values[0])
        self._up_slope = 0.0
        size = self._layers * self._slots
        self._covariance = np.zeros((size, size))

    @property
    def _net_backorders(self) -> FloatArray:
        return self._at_shop + self._away - self._fleet.spares

    def observe(self) -> _PathPoint:
        """The fleet now, with the sd of the number up by the delta method."""
        fleet, gradient = self._fleet, self._gradient_of_up()
        variance = max(float(gradient @ self._covariance @ gradient), 0.0)
        sd = min(variance**0.5, self._fielded / 2)  # No count between 0 and A can have an sd above A / 2.
        busy_crews = min(float(np.sum(self._throughput / fleet.repair_rates)), fleet.crews)
        waiting = max(float(self._at_shop.sum()) - busy_crews, 0.0)
        backorders = np.maximum(self._net_backorders, 0)
        return _PathPoint(self._up, sd, waiting, busy_crews / fleet.crews, self._surviving, backorders)

    def take_in(self, platforms: int) -> None:
        """Platforms arrive with all their modules."""
        self._fielded += platforms
        self._surviving += platforms
        self._up += platforms

    def advance(self, step: float, failure_rates: FloatArray) -> None:
        """Take one step. Failures and losses are those of the number up at its midpoint, by extrapolation."""
        extrapolated = self._up + self._up_slope * step / 2
        lowest = (1 - _MAX_MIDPOINT_CHANGE) * self._up
        highest = (1 + _MAX_MIDPOINT_CHANGE) * self._up
        up_midway = min(max(extrapolated, lowest), highest, self._surviving)
        self._advance_mean(step, step * up_midway, failure_rates)
        jacobian = self._jacobian(step, failure_rates)
        noise = self._noise(up_midway * failure_rates)
        self._covariance = step_covariance(self._covariance, jacobian, noise, step)

    def _advance_mean(self, step: float, platform_days: float, failure_rates: FloatArray) -> None:
        fleet = self._fleet
        failures = platform_days * failure_rates
        self._surviving -= platform_days * self.loss_rate
        queued = self._at_shop + failures * (1 - self._sent_before)
        still_away = special.exprel(-step * fleet.return_rates)  # Of those that leave during the step.
        self._away = self._away * np.exp(-step * fleet.return_rates) + failures * self._sent_before * still_away
        good = self._surviving * fleet.quantities + fleet.spares - queued - self._away
        repairs = self._discipline.repairs(step, queued, good, guess=step * self._throughput)
        self._at_shop = queued - repairs
        self._throughput = repairs / step
        self._away += repairs * self._sent_after * still_away

        backorders = np.maximum(self._net_backorders, 0)
        grounded = float((backorders / fleet.quantities).max() if fleet.cannibalize else backorders.sum())
        up = max(self._surviving - grounded, 0.0)
        self._up_slope = (up - self._up) / step
        self._up = up

    def _gradient_of_up(self) -> FloatArray:
        """The derivative of the platforms up with respect to the state."""
        net_backorders = self._net_backorders
        gradient = np.zeros((self._layers, self._slots))
        if not self._fleet.cannibalize:
            gradient[:, _TYPE_SLOTS] = np.where(net_backorders > 0, -1, 0)
        elif net_backorders.max() > 0:
            scarcest = (net_backorders / self._fleet.quantities).argmax()
            gradient[:, scarcest] = -1 / self._fleet.quantities[scarcest]
        gradient[_SHOP, _LOST_SLOT] = -1
        return gradient.ravel()

    def _by_layer(self, at_shop: FloatArray, away: FloatArray) -> FloatArray:
        """A row for each layer that this fleet has."""
        return np.array([at_shop, away][: self._layers])

    def _throughput_slopes(self, max_rate: float) -> tuple[FloatArray, FloatArray]:
        """How a type's throughput rises with one more module at the shop, and with one fewer good for another cause."""
        has_backlog = self._at_shop > 0
        if self._fleet.policy == "fcfs":
            by_queue = np.minimum(self._throughput / (self._at_shop + _NEGLIGIBLE), max_rate)
            return np.where(has_backlog, by_queue, max_rate), np.zeros(self._fleet.types)
        good = np.maximum(self._surviving * self._fleet.quantities - self._net_backorders, _NEGLIGIBLE)
        by_scarcity = np.minimum(self._discipline.priority_exponent * self._throughput / good, max_rate)
        return np.where(has_backlog, by_scarcity, max_rate), np.where(has_backlog, by_scarcity, 0.0)

    def _jacobian(self, step: float, failure_rates: FloatArray) -> StructuredJacobian:
        """The derivative of the drift with respect to the state."""
        fleet = self._fleet
        max_rate = 2 / step  # Anything that would settle sooner is slowed to take one step, so that it cannot ring.
        by_queue, by_scarcity = self._throughput_slopes(max_rate)
        slopes = self._by_layer(by_queue, by_scarcity)
        change_per_repair = self._by_layer(-np.ones(fleet.types), self._sent_after)

        blocks = np.zeros((self._slots, self._layers, self._layers))
        blocks[_TYPE_SLOTS] = change_per_repair.T[:, :, None] * slopes.T[:, None, :]
        if self._layers > 1:
            blocks[_TYPE_SLOTS, _AWAY, _AWAY] -= np.minimum(fleet.return_rates, max_rate)

        # Each coupling is an outer product: how the state moves some quantity, and how that moves the drift.
        effects, causes = np.zeros((2, _JACOBIAN_RANK, self._layers, self._slots))
        # More platforms up bring more failures and more losses.
        effects[0, :, _TYPE_SLOTS] = failure_rates * self._by_layer(1 - self._sent_before, self._sent_before)
        effects[0, _SHOP, _LOST_SLOT] = self.loss_rate
        causes[0] = self._gradient_of_up().reshape(self._layers, self._slots)
        # The time that one type gains is taken from those with a backlog.
        backlog_throughput = np.where(self._at_shop > 0, self._throughput, 0.0)
        backlog_crews = max(float(np.sum(backlog_throughput / fleet.repair_rates)), _MIN_BUSY_CREWS)
        effects[1, :, _TYPE_SLOTS] = -change_per_repair * backlog_throughput / backlog_crews
        causes[1, :, _TYPE_SLOTS] = slopes / fleet.repair_rates
        causes[1, _SHOP, _LOST_SLOT] = np.sum(by_scarcity * fleet.quantities / fleet.repair_rates)
        # A lost platform makes every type scarcer.
        effects[2, :, _TYPE_SLOTS] = change_per_repair * by_scarcity * fleet.quantities
        causes[2, _SHOP, _LOST_SLOT] = 1
        return StructuredJacobian(blocks, effects.reshape(_JACOBIAN_RANK, -1).T, causes.reshape(_JACOBIAN_RANK, -1))

    def _noise(self, failures_a_day: FloatArray) -> FloatArray:
        """The blocks of the diffusion matrix D: the variance that a day's failures, repairs, returns and losses add."""
        fleet, throughput = self._fleet, self._throughput
        time_shares = throughput / (fleet.crews * fleet.repair_rates)
        mean_bench_days = np.sum(time_shares / fleet.repair_rates)
        repair_variance = throughput * (1 + 2 * time_shares * (fleet.repair_rates * mean_bench_days - 1))
        noise = np.zeros((self._slots, self._layers, self._layers))
        before = self._sent_before
        bunching = failures_a_day * (fleet.variance_ratios - 1)  # A bunch is split at random between the layers.
        noise[_TYPE_SLOTS, _SHOP, _SHOP] = (failures_a_day + bunching * (1 - before)) * (1 - before) + repair_variance
        noise[_LOST_SLOT, _SHOP, _SHOP] = self.loss_rate * self._up
        if self._layers > 1:
            after = self._sent_after
            thinning_variance = after * (1 - after) * throughput
            at_failure_variance = (failures_a_day + bunching * before) * before
            departure_variance = at_failure_variance + after**2 * repair_variance + thinning_variance
            noise[_TYPE_SLOTS, _AWAY, _AWAY] = departure_variance + self._away * fleet.return_rates
            covariance = bunching * before * (1 - before) - after * repair_variance
            noise[_TYPE_SLOTS, _SHOP, _AWAY] = noise[_TYPE_SLOTS, _AWAY, _SHOP] = covariance
        return noise
