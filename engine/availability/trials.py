"""Plans for spares, judged by simulating each with the same random numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.availability.fleet import Fleet
from engine.availability.replications import Replications, widest_block
from engine.core.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False)
class Shortages:
    """By type, on the last day: the platforms that lack one, or below zero the spares on the shelf."""

    mean: FloatArray
    sd: FloatArray


@dataclass(frozen=True, eq=False)
class Results:
    """Of the platforms up on the last day, with an entry for each plan."""

    replications: int
    mean: FloatArray
    covariance: FloatArray
    chance: FloatArray
    shortages: list[Shortages]

    @property
    def error(self) -> FloatArray:
        return np.sqrt(np.maximum(np.diag(self.covariance), 0) / self.replications)

    @property
    def chance_error(self) -> FloatArray:
        return np.sqrt(self.chance * (1 - self.chance) / self.replications)

    def error_of_gain(self, one: int, other: int) -> float:
        """Common random numbers make this less than the error of either mean would suggest."""
        variance = self.covariance[one, one] + self.covariance[other, other] - 2 * self.covariance[one, other]
        return float(np.sqrt(max(variance, 0) / self.replications))


@dataclass(eq=False)
class Trials:
    """Each call of `run` has random numbers of its own, so no plan is judged by those that chose it."""

    fleet: Fleet
    required_up: int
    seed: int
    check: Callable[[], None]
    _runs: int = 0

    def run(self, plans: IntArray, replications: int) -> Results:
        """`plans[plan, type]` holds the spares to add."""
        self._runs += 1
        stocks = plans + self.fleet.spares
        widest = widest_block(self.fleet, int(stocks.max()))
        ups, enough, products = np.zeros(len(plans)), np.zeros(len(plans)), np.zeros((len(plans),) * 2)
        shorts, squares = np.zeros(plans.shape), np.zeros(plans.shape)
        for done in range(0, replications, widest):
            count = min(widest, replications - done)
            up = np.empty((len(plans), count))
            for batch in np.array_split(np.arange(len(plans)), -(-len(plans) // (widest // count))):
                up[batch], short = self._last_day(stocks[batch], count, done)
                shorts[batch] += short.sum(axis=2).T
                squares[batch] += (short**2).sum(axis=2).T
            ups += up.sum(axis=1)
            enough += (up >= self.required_up).sum(axis=1)
            products += np.einsum("ir,jr->ij", up, up)
        mean, shorts = ups / replications, shorts / replications
        sds = np.sqrt(np.maximum(squares / replications - shorts**2, 0))
        covariance = (products - replications * np.outer(mean, mean)) / (replications - 1)
        return Results(replications, mean, covariance, enough / replications, list(map(Shortages, shorts, sds)))

    def _last_day(self, stocks: IntArray, count: int, block: int) -> tuple[FloatArray, FloatArray]:
        """The platforms up, by plan and replication, and the shortages, by type, plan and replication."""
        fleet, seed = self.fleet, (self.seed, self._runs, block, 1)
        shop_steps = fleet.crews * fleet.repair_rates.max() * fleet.days  # A very fast shop makes too many idle steps.
        state = Replications(fleet, stocks, count, seed, in_step=shop_steps < 2 * fleet.events + 200)
        stops = fleet.stops(np.zeros(1))
        up, short = np.empty(state.up.shape), np.empty(state.short.shape)
        for columns, reached in state.run(stops):
            self.check()
            if len(columns):
                ended = columns[reached == len(stops) - 1]
                up[ended], short[:, ended] = state.up[ended], state.short[:, ended]
        return up.reshape(len(stocks), count), short.reshape(-1, len(stocks), count)
