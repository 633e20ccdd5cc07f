"""Plans for spares, simulated with common random numbers. A plan holds the number to add of each type."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.replications import FleetReplications, max_block_columns
from engine.availability.models.sampling_error import mean_standard_error
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.stats.batches import full_batches

_MAX_SHOP_STEPS_PER_EVENT = 2
"""A very fast shop would spend too many steps on null repairs, and is then simulated without uniformization."""
_FREE_SHOP_STEPS = 200
"""So many cost little, however few the real events are."""
_PLAN_STREAM = 1
"""The last word of every seed here, which keeps these streams apart from those of the fleet's own simulation."""


@dataclass(frozen=True, eq=False)
class NetBackorders:
    """By type, on the last day: the platforms that lack one, or below zero the spares on the shelf."""

    mean: FloatArray
    sd: FloatArray


@dataclass(frozen=True, eq=False)
class PlanEstimates:
    """Of the platforms up on the last day, with an entry for each plan."""

    plans: IntArray
    replications: int
    mean: FloatArray
    standard_error: FloatArray
    covariance: FloatArray
    """Between the plans, in one replication."""
    chance: FloatArray
    """That at least the required number are up."""
    net_backorders: list[NetBackorders]

    def gain(self, one: int, other: int) -> float:
        """How many more platforms one plan keeps up than the other."""
        return float(self.mean[one] - self.mean[other])

    def gain_error(self, one: int, other: int) -> float:
        """The standard error of that paired difference, which common random numbers make small."""
        if np.array_equal(self.plans[one], self.plans[other]):
            return 0.0
        variance = self.covariance[one, one] + self.covariance[other, other] - 2 * self.covariance[one, other]
        return float(mean_standard_error(variance, self.replications))


@dataclass(eq=False)
class PlanSimulator:
    """Each call of `run` has random numbers of its own, so no plan is judged by those that chose it."""

    fleet: Fleet
    required_up: int
    seed: int
    progress: Progress = UNWATCHED
    """It is only checked: how far the work has got is for the caller to say."""
    runs_made: int = 0

    def run(self, plans: IntArray, replications: int) -> PlanEstimates:
        """The sample moments of the last day for each row of `plans[plan, type]`, summed block by block."""
        self.runs_made += 1
        stocks = plans + self.fleet.spares
        max_columns = max_block_columns(self.fleet, int(stocks.max()))
        uniformize = len(plans) > 1 and self._is_worth_uniformizing
        up_sums = np.zeros(len(plans))
        up_products = np.zeros((len(plans), len(plans)))
        times_enough = np.zeros(len(plans))
        backorder_sums = np.zeros(plans.shape)
        backorder_squares = np.zeros(plans.shape)
        for number, size in enumerate(full_batches(replications, max_columns)):
            seed = (self.seed, self.runs_made, number * max_columns, _PLAN_STREAM)
            plans_at_once = max_columns // size
            up = np.empty((len(plans), size))
            for group in np.array_split(np.arange(len(plans)), ceil(len(plans) / plans_at_once)):
                up[group], net_backorders = self._last_day(stocks[group], size, seed, uniformize=uniformize)
                backorder_sums[group] += net_backorders.sum(axis=2).T
                backorder_squares[group] += (net_backorders**2).sum(axis=2).T
            up_sums += up.sum(axis=1)
            up_products += np.einsum("ir,jr->ij", up, up)
            times_enough += (up >= self.required_up).sum(axis=1)

        mean = up_sums / replications
        covariance = (up_products - replications * np.outer(mean, mean)) / (replications - 1)
        backorder_means = backorder_sums / replications
        backorder_sds = np.sqrt(np.maximum(backorder_squares / replications - backorder_means**2, 0))
        return PlanEstimates(
            plans=plans,
            replications=replications,
            mean=mean,
            standard_error=mean_standard_error(np.diag(covariance), replications),
            covariance=covariance,
            chance=times_enough / replications,
            net_backorders=list(map(NetBackorders, backorder_means, backorder_sds)),
        )

    @property
    def _is_worth_uniformizing(self) -> bool:
        fleet = self.fleet
        shop_steps = fleet.crews * fleet.repair_rates.max() * fleet.days
        return bool(shop_steps < _MAX_SHOP_STEPS_PER_EVENT * fleet.events + _FREE_SHOP_STEPS)

    def _last_day(
        self, stocks: IntArray, count: int, seed: tuple[int, ...], *, uniformize: bool
    ) -> tuple[FloatArray, FloatArray]:
        """The platforms up, by plan and replication, and the net backorders, by type, plan and replication."""
        fleet = self.fleet
        state = FleetReplications(fleet, stocks, count, seed, uniformize=uniformize)
        stops = fleet.stops(np.zeros(1))
        up = np.empty(state.up.shape)
        net_backorders = np.empty(state.net_backorders.shape)
        for columns, reached in state.run(stops):
            self.progress.check()
            if len(columns):
                ended = columns[reached == len(stops) - 1]
                up[ended] = state.up[ended]
                net_backorders[:, ended] = state.net_backorders[:, ended]
        return up.reshape(len(stocks), count), net_backorders.reshape(-1, len(stocks), count)
