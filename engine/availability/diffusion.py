"""The diffusion approximation (Silveira 1990, chapters II to IV): a mean path, and normal noise about it.

The covariance has a layer for the modules at the shop and, under distant repair, one for those away. Each
layer has a place for each type and one more, which in the first layer holds the platforms lost in combat.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np
from scipy import special

from engine.availability.covariance import Jacobian, stepped
from engine.availability.fleet import Fleet
from engine.availability.service import Service
from engine.core.arrays import FloatArray

_MIN_STEPS = 180
_MAX_FAILING_IN_A_STEP = 0.15
_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Diffusion:
    """Each array has an entry for each stop."""

    mean: FloatArray
    sd: FloatArray
    waiting: FloatArray
    load: FloatArray
    surviving: FloatArray
    gaps: FloatArray
    """`gaps[stop, type]`: the platforms that lack one."""


def diffuse(
    fleet: Fleet, stops: FloatArray, exponent: float, weights: FloatArray, check: Callable[[], None]
) -> Diffusion:
    state = _State(fleet, Service(fleet, exponent, np.log(weights)))
    pace = fleet.failure_rates.max() if fleet.cannibalize else fleet.failure_rates.sum()
    rows = [state.observed()]
    for (start, end), factor in zip(pairwise(stops), fleet.factor_on(stops), strict=False):
        steps_a_day = max(_MIN_STEPS / fleet.days, (factor * pace + fleet.combat_loss_rate) / _MAX_FAILING_IN_A_STEP)
        steps = max(1, ceil((end - start) * steps_a_day - _TINY))
        for _ in range(steps):
            check()
            state.move(max((end - start) / steps, _TINY), factor * fleet.failure_rates)
        rows.append(state.observed())
    return Diffusion(*map(np.array, zip(*rows, strict=True)))


class _State:
    def __init__(self, fleet: Fleet, service: Service) -> None:
        self._fleet, self._service = fleet, service
        self._at_shop, self._away = np.zeros(fleet.types), np.zeros(fleet.types)
        self._service_rates = np.zeros(fleet.types)
        self._surviving = self._up = float(fleet.platforms)
        self._trend = 0.0
        self._sent_before = 1 - fleet.local_shares
        self._sent_after = fleet.distant_shares - self._sent_before
        self._shape = (1 if fleet.distant_repair == "none" else 2, fleet.types + 1)
        self._covariance = np.zeros((self._shape[0] * self._shape[1],) * 2)

    @property
    def _short(self) -> FloatArray:
        return self._at_shop + self._away - self._fleet.spares

    def observed(self) -> tuple[float, float, float, float, float, FloatArray]:
        """The fields of `Diffusion`. No count between 0 and A can have an sd above A / 2."""
        fleet, gradient = self._fleet, self._gradient()
        sd = min(max(float(gradient @ self._covariance @ gradient), 0.0) ** 0.5, fleet.platforms / 2)
        busy = min(float(np.sum(self._service_rates / fleet.repair_rates)), fleet.crews)
        waiting = max(float(self._at_shop.sum()) - busy, 0.0)
        return self._up, sd, waiting, busy / fleet.crews, self._surviving, np.maximum(self._short, 0)

    def move(self, step: float, failure_rates: FloatArray) -> None:
        fleet = self._fleet
        midway = min(max(self._up + self._trend * step / 2, self._up / 2), 1.5 * self._up, self._surviving)
        failures = step * midway * failure_rates
        self._surviving -= step * midway * fleet.combat_loss_rate
        queued = self._at_shop + failures * (1 - self._sent_before)
        still_away = special.exprel(-step * fleet.return_rates)  # Of those that leave during the step.
        self._away = self._away * np.exp(-step * fleet.return_rates) + failures * self._sent_before * still_away
        good = self._surviving + fleet.spares - queued - self._away
        repairs = self._service.repairs(step, queued, good, step * self._service_rates)
        self._at_shop, self._service_rates = queued - repairs, repairs / step
        self._away += repairs * self._sent_after * still_away

        gaps = np.maximum(self._short, 0)
        up = max(self._surviving - float(gaps.max() if fleet.cannibalize else gaps.sum()), 0.0)
        self._up, self._trend = up, (up - self._up) / step
        jacobian, noise = self._jacobian(step, failure_rates), self._noise(midway * failure_rates)
        self._covariance = stepped(self._covariance, jacobian, noise, step)

    def _gradient(self) -> FloatArray:
        """Of the platforms up."""
        gradient, short = np.zeros(self._shape), self._short
        if not self._fleet.cannibalize:
            gradient[:, :-1] -= short > 0
        elif short.max() > 0:
            gradient[:, short.argmax()] = -1
        gradient[0, -1] = -1
        return gradient.ravel()

    def _jacobian(self, step: float, failure_rates: FloatArray) -> Jacobian:
        """Anything that would settle within a step is slowed to take just that step, so that it cannot ring."""
        fleet, rates, fastest = self._fleet, self._service_rates, 2 / step
        layers, places = self._shape
        backlogged = self._at_shop > 0
        if fleet.policy == "lain":
            good = np.maximum(self._surviving - self._short, _TINY)
            by_scarcity = np.minimum(self._service.exponent * rates / good, fastest) * backlogged
            by_queue = np.where(backlogged, by_scarcity, fastest)
        else:
            by_scarcity = np.zeros(fleet.types)
            by_queue = np.where(backlogged, np.minimum(rates / (self._at_shop + _TINY), fastest), fastest)
        slopes = np.array([by_queue, by_scarcity][:layers])  # Of a type's repairs, against its count in a layer.
        repair_moves = np.array([-np.ones(fleet.types), self._sent_after][:layers])

        blocks = np.zeros((places, layers, layers))
        blocks[:-1] = repair_moves.T[:, :, None] * slopes.T[:, None, :]
        blocks[:-1, 1:, 1:] -= np.minimum(fleet.return_rates, fastest)[:, None, None]

        effects, causes = np.zeros((2, 3, layers, places))
        # More platforms up bring more failures and more losses.
        effects[0, :, :-1] = failure_rates * np.array([1 - self._sent_before, self._sent_before][:layers])
        effects[0, 0, -1] = fleet.combat_loss_rate
        causes[0] = self._gradient().reshape(self._shape)
        # The time that one type gains is taken from those with a backlog.
        yielding = rates * backlogged
        effects[1, :, :-1] = -repair_moves * yielding / max(float(np.sum(yielding / fleet.repair_rates)), 1e-100)
        causes[1, :, :-1] = slopes / fleet.repair_rates
        causes[1, 0, -1] = np.sum(by_scarcity / fleet.repair_rates)
        # A lost platform makes every type scarcer.
        effects[2, :, :-1] = repair_moves * by_scarcity
        causes[2, 0, -1] = 1
        return Jacobian(blocks, effects.reshape(3, -1).T, causes.reshape(3, -1))

    def _noise(self, failures: FloatArray) -> FloatArray:
        fleet, rates = self._fleet, self._service_rates
        layers, places = self._shape
        shares = rates / (fleet.crews * fleet.repair_rates)
        of_repairs = rates * (1 + 2 * shares * (fleet.repair_rates * np.sum(shares / fleet.repair_rates) - 1))
        noise = np.zeros((places, layers, layers))
        noise[:-1, 0, 0] = failures * (1 - self._sent_before) + of_repairs
        noise[-1, 0, 0] = fleet.combat_loss_rate * self._up
        if layers == 2:
            after = self._sent_after
            leaving = failures * self._sent_before + after**2 * of_repairs + after * (1 - after) * rates
            noise[:-1, 1, 1] = leaving + self._away * fleet.return_rates
            noise[:-1, 0, 1] = noise[:-1, 1, 0] = -after * of_repairs
        return noise
