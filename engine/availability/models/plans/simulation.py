"""Plans for spares, simulated with common random numbers."""

from dataclasses import dataclass, field
from functools import partial
from math import ceil
from typing import NamedTuple

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.sampling_error import mean_standard_error
from engine.availability.models.simulation.blocks import max_block_columns
from engine.availability.models.simulation.replications import FleetReplications
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.core.spare_cores import SpareCores
from engine.stats.batches import even_batches

_MIN_COLUMNS_TO_SHARE = 3000
"""A run with more is split in at least two, for two cores. Smaller halves would be mostly overhead."""
_PLAN_STREAM = 1
"""The last word of every seed here, which keeps these streams apart from those of the fleet's own simulation."""


@dataclass(frozen=True, eq=False)
class NetBackorders:
    """By type, on one day: the modules that the platforms lack, or below zero the spares on the shelf."""

    mean: FloatArray
    sd: FloatArray


class PlanSums(NamedTuple):
    """Over some replications. Each has a row for each plan."""

    up: FloatArray
    """By day, like the next."""
    times_enough: FloatArray
    grounded: FloatArray
    """On the day that is priced, like the next two, which are by type."""
    backorders: FloatArray
    backorder_squares: FloatArray


@dataclass(frozen=True, eq=False)
class PlanEstimates:
    """Of the platforms up, with an entry for each plan. Each plan is taken on the worst of the days that are judged."""

    plans: IntArray
    extra_crews: IntArray
    replications: int
    sums: PlanSums
    products: FloatArray
    """The sums of the products of the numbers up, by day, plan and plan."""

    @property
    def worst_days(self) -> IntArray:
        """The index of the day with the fewest up."""
        days: IntArray = self.sums.up.argmin(axis=1)
        return days

    @property
    def mean(self) -> FloatArray:
        mean: FloatArray = self.sums.up.min(axis=1) / self.replications
        return mean

    @property
    def standard_error(self) -> FloatArray:
        variances = [self._covariance(plan, plan) for plan in range(len(self.plans))]
        return mean_standard_error(np.array(variances), self.replications)

    @property
    def chance(self) -> FloatArray:
        """That at least the required number are up, on the day when that is least likely."""
        chance: FloatArray = self.sums.times_enough.min(axis=1) / self.replications
        return chance

    def of_rows(self, rows: IntArray) -> "PlanEstimates":
        """The estimates of these plans, in this order."""
        sums = PlanSums(*(each[rows] for each in self.sums))
        products = self.products[:, rows[:, None], rows]
        return PlanEstimates(self.plans[rows], self.extra_crews[rows], self.replications, sums, products)

    def net_backorders(self, plan: int) -> NetBackorders:
        """On the day that was priced."""
        mean = self.sums.backorders[plan] / self.replications
        variance = self.sums.backorder_squares[plan] / self.replications - mean**2
        return NetBackorders(mean, np.sqrt(np.maximum(variance, 0)))

    def gain(self, one: int, other: int) -> float:
        """How many more platforms one plan keeps up than the other."""
        return 0.0 if self.are_the_same(one, other) else float(self.mean[one] - self.mean[other])

    def gain_error(self, one: int, other: int) -> float:
        """The standard error of that paired difference, which common random numbers make small."""
        if self.are_the_same(one, other):
            return 0.0
        variance = self._covariance(one, one) + self._covariance(other, other) - 2 * self._covariance(one, other)
        return float(mean_standard_error(np.array(variance), self.replications))

    def are_the_same(self, one: int, other: int) -> bool:
        return self.extra_crews[one] == self.extra_crews[other] and np.array_equal(self.plans[one], self.plans[other])

    def _covariance(self, one: int, other: int) -> float:
        """In one replication. Plans with different worst days are taken as independent, which overstates an error."""
        day = self.worst_days[one]
        if day != self.worst_days[other]:
            return 0.0
        product_of_sums = self.sums.up[one, day] * self.sums.up[other, day]
        return float(self.products[day, one, other] - product_of_sums / self.replications) / (self.replications - 1)


@dataclass(frozen=True, eq=False)
class _Trial:
    """What all the blocks of one run share. It is handed to other processes."""

    fleet: Fleet
    days: FloatArray
    priced_day: int
    required_up: int
    paired: bool

    def run_block(
        self, stocks: IntArray, crews: IntArray, count: int, seed: tuple[int, ...], progress: Progress
    ) -> tuple[IntArray, PlanSums]:
        """The platforms up by plan, day and replication, and their sums."""
        fleet, plans = self.fleet, len(stocks)
        state = FleetReplications(fleet, stocks, crews, count, seed, paired=self.paired)
        stops = fleet.stops(self.days)
        judged_stops = np.searchsorted(stops, self.days)
        up = np.empty((len(stops), plans * count), state.up.dtype)
        net_backorders = np.empty((plans * count, fleet.types), state.up.dtype)
        grounded = np.empty(plans * count)
        for columns, reached in state.run(stops):
            progress.check()
            if len(columns):
                up[reached, columns] = state.up[columns]
                if len(priced := columns[reached == judged_stops[self.priced_day]]):
                    net_backorders[priced] = state.backorders.of(priced)
                    grounded[priced] = state.surviving[priced] - state.up[priced]
        by_plan = up[judged_stops].reshape(-1, plans, count).swapaxes(0, 1)
        backorders = net_backorders.reshape(plans, count, -1)
        return by_plan, PlanSums(
            up=by_plan.sum(axis=2, dtype=float),
            times_enough=(by_plan >= np.int64(self.required_up)).sum(axis=2, dtype=float),
            grounded=grounded.reshape(plans, count).sum(axis=1),
            backorders=backorders.sum(axis=1, dtype=float),
            backorder_squares=np.einsum("prt,prt->pt", backorders, backorders, dtype=float),
        )


@dataclass(eq=False)
class PlanSimulator:
    """Each call of `run` has random numbers of its own, so no plan is judged by those that chose it."""

    fleet: Fleet
    days: FloatArray
    """Those on which a plan is judged."""
    required_up: int
    seed: int
    progress: Progress = UNWATCHED
    """It is only checked: how far the work has got is for the caller to say."""
    cores: SpareCores = field(default_factory=lambda: SpareCores(__name__))
    runs_made: int = 0

    def run(
        self,
        plans: IntArray,
        replications: int,
        extra_crews: IntArray | int = 0,
        priced_day: int = -1,
        *,
        paired: bool = True,
    ) -> PlanEstimates:
        """The estimates for each row of `plans[plan, type]`. Unless they must be `paired`, they come sooner."""
        self.runs_made += 1
        extra_crews = np.broadcast_to(extra_crews, len(plans))
        first_rows: dict[tuple[int, bytes], int] = {}
        rows = [first_rows.setdefault((extra_crews[row], plan.tobytes()), row) for row, plan in enumerate(plans)]
        distinct, copies = np.unique(rows, return_inverse=True)
        estimates = self._run(plans[distinct], extra_crews[distinct], replications, priced_day, paired=paired)
        return estimates.of_rows(copies)

    def _run(
        self, plans: IntArray, extra_crews: IntArray, replications: int, priced_day: int, *, paired: bool
    ) -> PlanEstimates:
        stocks, crews = plans + self.fleet.spares, extra_crews + self.fleet.crews
        trial = _Trial(self.fleet, self.days, priced_day, self.required_up, paired)

        sizes, groups = self._blocks(len(plans), replications, int(stocks.max()))
        seeds = [(self.seed, self.runs_made, number, _PLAN_STREAM) for number in range(len(sizes))]
        jobs = [
            partial(trial.run_block, stocks[group], crews[group], size, seed)
            for size, seed in zip(sizes, seeds, strict=True)
            for group in groups
        ]
        answers = self.cores.answers(jobs, self.progress.muted())
        total, products = None, np.zeros((len(self.days), len(plans), len(plans)))
        for _ in sizes:
            ups, sums = zip(*(next(answers) for _ in groups), strict=True)
            by_day = np.concatenate(ups).swapaxes(0, 1).astype(float)
            products += np.einsum("dir,djr->dij", by_day, by_day)
            batch = PlanSums(*map(np.concatenate, zip(*sums, strict=True)))
            total = batch if total is None else PlanSums(*map(np.add, total, batch))
        assert total is not None
        return PlanEstimates(plans, extra_crews, replications, total, products)

    def _blocks(self, plans: int, replications: int, max_stock: int) -> tuple[list[int], list[IntArray]]:
        """The replications in each batch, and the plans in each group. A block is one group in one batch."""
        columns = plans * replications
        blocks = ceil(columns / max_block_columns(self.fleet, max_stock, stops=len(self.days)))
        if columns >= _MIN_COLUMNS_TO_SHARE:
            blocks += blocks % 2
        batches = min(blocks, replications)
        groups = np.array_split(np.arange(plans), ceil(blocks / batches))
        return even_batches(replications, ceil(replications / batches)), groups
