"""The arithmetic of the `replacement-interval` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.planning.models.curves import positive_grid, whole_grid
from engine.planning.models.minimal_repair import AgeingSystem
from engine.planning.replacement_interval.inputs import ReplacementInputs

NEARLY_BEST = 0.05
"""The share above the least cost that counts as no worse. The cost is flat near its least, so this is a wide range."""
MAX_LIVES = 1_000_000
"""A horizon with more is as good as the long run."""

_INTERVAL_MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3])
"""The other intervals to compare, as multiples of the central one."""
_CURVE_SPAN = 2.5
"""In central intervals. The cost rises more slowly on the long side, which therefore gets more room."""
_SCALES_IF_NEVER_REPLACED = 4
"""With no best interval, comparisons centre on so many Weibull scales, by when a few failures are expected."""
_NEARBY_PLANS = 4
"""The plans to compare on each side of the best."""
_MAX_COST_RATIO = 10
"""A choice that costs more than this many times the central one is absurd, and is left out."""
_NEGLIGIBLE_COST_RATE = 1e-100
"""No excess is stated over a least cost that is as good as 0."""


@dataclass(frozen=True, eq=False)
class IntervalComparison:
    """Some replacement intervals side by side."""

    intervals: FloatArray
    repairs: FloatArray
    cost_rates: FloatArray
    excess: FloatArray
    """The share by which each costs more than the least, or NaN if the least is 0."""


@dataclass(frozen=True, eq=False)
class CostRateCurves:
    """The cost an hour by the replacement interval, and its two parts."""

    intervals: FloatArray
    total: FloatArray
    replacements: FloatArray
    repairs: FloatArray


@dataclass(frozen=True, eq=False)
class PlanCosts:
    """The total cost of a horizon, with each of some numbers of replacements."""

    replacements: IntArray
    totals: FloatArray


@dataclass(frozen=True, eq=False)
class LongRunPolicy:
    """The best policy for a system that is needed for ever."""

    system: AgeingSystem
    interval: float | None
    """None if it is best never replaced."""

    @OnDemand
    def cost_rate(self) -> float:
        """The least cost an hour, or the level that it tends to."""
        return self.system.cost_rate_if_never_replaced() if self.interval is None else self.central_cost_rate

    @OnDemand
    def repairs(self) -> float | None:
        """The mean number of repairs in one life."""
        return None if self.interval is None else float(self.system.repairs(self.interval))

    @OnDemand
    def nearly_best_range(self) -> tuple[float, float] | None:
        """The shortest and the longest interval within `NEARLY_BEST` of the least cost."""
        return None if self.interval is None else self.system.nearly_best_range(self.interval, NEARLY_BEST)

    @OnDemand
    def central_interval(self) -> float:
        """The interval about which others are compared: the best, if there is one."""
        return _SCALES_IF_NEVER_REPLACED * self.system.scale if self.interval is None else self.interval

    @OnDemand
    def central_cost_rate(self) -> float:
        """The cost an hour at the central interval."""
        return float(self.system.cost_rate(self.central_interval))

    @OnDemand
    def comparison(self) -> IntervalComparison:
        """Round multiples of the central interval."""
        intervals = self.central_interval * _INTERVAL_MULTIPLES
        sensible = intervals[self.system.cost_rate(intervals) <= _MAX_COST_RATIO * self.central_cost_rate]
        return _compared(self.system, sensible, self.system.cost_rate(sensible), self.cost_rate)

    @OnDemand
    def curves(self) -> CostRateCurves:
        """The cost an hour on both sides of the central interval."""
        system, intervals = self.system, positive_grid(_CURVE_SPAN * self.central_interval)
        return CostRateCurves(
            intervals,
            total=system.cost_rate(intervals),
            replacements=system.replacement_cost / intervals,
            repairs=system.repair_bill(intervals) / intervals,
        )


@dataclass(frozen=True, eq=False)
class HorizonPolicy:
    """The best way to cut a horizon into equal lives."""

    system: AgeingSystem
    horizon: float
    lives: int

    @OnDemand
    def replacements(self) -> int:
        """The replacements between those lives."""
        return self.lives - 1

    @OnDemand
    def interval(self) -> float | None:
        """The length of a life, or None if the system is not replaced."""
        return self.horizon / self.lives if self.replacements else None

    @OnDemand
    def total_cost(self) -> float:
        """The cost of all the replacements and repairs."""
        return float(self.system.total_cost(self.horizon, self.lives))

    @OnDemand
    def cost_rate(self) -> float:
        """The mean cost an hour over the horizon."""
        return self.total_cost / self.horizon

    @OnDemand
    def repairs(self) -> float:
        """The mean number of repairs in one life."""
        return float(self.system.repairs(self.horizon / self.lives))

    @OnDemand
    def unequal_lives_may_pay(self) -> bool:
        """Whether the horizon outlasts the best long-run interval, and Boland's case for equal lives fails."""
        best = self.system.best_interval() or self.horizon
        return self.horizon > best and not self.system.bill_is_convex

    @OnDemand
    def nearby_plans(self) -> PlanCosts:
        """The best plan, and those with a few replacements more or fewer."""
        return self._sensible_plans(np.arange(max(self.lives - _NEARBY_PLANS, 1), self.lives + _NEARBY_PLANS + 1))

    @OnDemand
    def comparison(self) -> IntervalComparison:
        """The intervals of the nearby plans."""
        plans = self.nearby_plans
        cost_rates = plans.totals / self.horizon
        return _compared(self.system, self.horizon / (plans.replacements + 1), cost_rates, cost_rates.min())

    @OnDemand
    def plan_curve(self) -> PlanCosts:
        """Plans with up to about twice as many replacements, with the best among them."""
        return self._sensible_plans(np.union1d(whole_grid(1, 2 * self.lives + _NEARBY_PLANS), [self.lives]))

    def _sensible_plans(self, lives: IntArray) -> PlanCosts:
        """The plans with these numbers of lives, but for those with absurdly few."""
        totals = self.system.total_cost(self.horizon, lives)
        is_sensible = (lives >= self.lives) | (totals <= _MAX_COST_RATIO * self.total_cost)
        return PlanCosts(lives[is_sensible] - 1, totals[is_sensible])


@dataclass(frozen=True, eq=False)
class ReplacementResult(Result):
    """The best policy, for the long run or for a horizon."""

    policy: LongRunPolicy | HorizonPolicy

    @output("Replacement interval", "hours", "The age at which to replace the system, if replacing it pays.")
    def interval(self) -> float | None:
        return self.policy.interval

    @output("Cost an hour", "", "The mean cost of replacements and repairs at that interval.", measure="currency")
    def cost_rate(self) -> float:
        return self.policy.cost_rate

    @output("Repairs in one life", "", "The mean number of repairs before a replacement, or the end of the horizon.")
    def repairs(self) -> float | None:
        return self.policy.repairs

    @output("Shortest within 5% of the least cost", "hours", "The shortest long-run interval that is nearly as cheap.")
    def shortest_interval(self) -> float | None:
        return self._nearly_best_range[0] if self._nearly_best_range else None

    @output("Longest within 5% of the least cost", "hours", "The longest long-run interval that is nearly as cheap.")
    def longest_interval(self) -> float | None:
        return self._nearly_best_range[1] if self._nearly_best_range else None

    @output("Replacements", "", "The number of replacements within the horizon, if there is one.")
    def replacements(self) -> int | None:
        return self.policy.replacements if isinstance(self.policy, HorizonPolicy) else None

    @output("Total cost", "", "The cost of replacements and repairs over the horizon, if any.", measure="currency")
    def total_cost(self) -> float | None:
        return self.policy.total_cost if isinstance(self.policy, HorizonPolicy) else None

    @property
    def _nearly_best_range(self) -> tuple[float, float] | None:
        return self.policy.nearly_best_range if isinstance(self.policy, LongRunPolicy) else None


def solve(inputs: ReplacementInputs, progress: Progress) -> ReplacementResult:
    """The interval with the least cost an hour, or with a horizon, the number of equal lives with the least cost."""
    system = AgeingSystem(**inputs.model_dump(exclude={"horizon"}))
    if inputs.horizon is None:
        return ReplacementResult(LongRunPolicy(system, system.best_interval()))
    lives = system.best_lives(inputs.horizon)
    if lives > MAX_LIVES:
        raise FieldError(("horizon",), f"spans over {MAX_LIVES:,} replacements: leave it blank for the long run")
    return ReplacementResult(HorizonPolicy(system, inputs.horizon, lives))


def _compared(system: AgeingSystem, intervals: FloatArray, cost_rates: FloatArray, least: float) -> IntervalComparison:
    excess = cost_rates / least - 1 if least > _NEGLIGIBLE_COST_RATE else np.full(len(cost_rates), np.nan)
    return IntervalComparison(intervals, system.repairs(intervals), cost_rates, excess)
