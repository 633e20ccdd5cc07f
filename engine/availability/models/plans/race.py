"""The choice among plans, by successive elimination."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from engine.availability.models.plans.simulation import NetBackorders, PlanEstimates, PlanSimulator
from engine.availability.models.simulation.vectorized.branchless import FEW_TYPES
from engine.core.arrays import FloatArray, IntArray

MIN_REPLICATIONS = 20
"""Fewer say too little of a plan to rank it."""
_SCREENING_DIVISOR = 4
"""A first look at a plan takes this many times fewer replications than the final figures."""
_LARGE_FLEET = 2e5
"""In events times types, of which only a few count. The first looks at a larger fleet shrink in proportion."""
_GROWTH = 3
_CULL = 4
"""Each round has `_GROWTH` times the replications for one in so many plans, and so costs about the same."""
_MIN_SURVIVORS = 3
"""So that one unlucky round does not put out the best of a few plans."""
_MEAN_AS_TIE_BREAK = 0.001
"""A chance of 0 or 1 tells plans apart no further, and this much of the mean then decides."""


@dataclass(frozen=True, eq=False)
class SimulatedPlan:
    """A plan, with what the search has seen of it. Its backorders show what to buy next."""

    plan: IntArray
    extra_crews: int
    replications: int
    mean: float
    standard_error: float
    chance: float
    grounded: float
    """The mean number down for want of modules, on the day that was priced."""
    worst_day: int
    """Its index among the days that are judged."""
    backorders: NetBackorders

    @classmethod
    def among(cls, estimates: PlanEstimates, index: int) -> "SimulatedPlan":
        return cls(
            plan=estimates.plans[index],
            extra_crews=int(estimates.extra_crews[index]),
            replications=estimates.replications,
            mean=float(estimates.mean[index]),
            standard_error=float(estimates.standard_error[index]),
            chance=float(estimates.chance[index]),
            grounded=float(estimates.sums.grounded[index] / estimates.replications),
            worst_day=int(estimates.worst_days[index]),
            backorders=estimates.net_backorders(index),
        )


@dataclass(eq=False)
class PlanRace:
    """Races plans for a shop with some extra crews, by the mean number up or, if `by_chance`, the chance of enough."""

    simulator: PlanSimulator
    costs: FloatArray
    replications: int
    """Those asked for. The races take fewer."""
    by_chance: bool
    on_winners: Callable[[list[SimulatedPlan]], None]
    extra_crews: int = 0
    _priced_day: int = -1
    """The last winner's worst day, on which the next race records the backorders."""

    @property
    def slowness(self) -> float:
        """How many times slower to simulate this fleet is than a large one, or 1."""
        fleet = self.simulator.fleet
        return max(fleet.events * min(fleet.types, FEW_TYPES) / _LARGE_FLEET, 1)

    @property
    def screening_replications(self) -> int:
        """Those of a first look at a plan."""
        return max(int(self.replications / (_SCREENING_DIVISOR * self.slowness)), MIN_REPLICATIONS)

    def simulate(self, plans: Iterable[IntArray], replications: int, *, paired: bool = True) -> PlanEstimates:
        table = np.array(list(plans))
        return self.simulator.run(table, replications, self.extra_crews, self._priced_day, paired=paired)

    def winner(self, entries: Iterable[IntArray], rounds: int) -> SimulatedPlan:
        """The best entry."""
        return self.ranked(list(entries), rounds)[0]

    def ranked(self, entries: list[IntArray], rounds: int) -> list[SimulatedPlan]:
        """The plans of the last round, best first. Each round simulates fewer for longer. Ties go to the cheaper."""
        plans = np.array(list({plan.tobytes(): plan for plan in entries}.values()))
        by_chance = self.by_chance and rounds > 1  # A chance is too rough for a single look.
        totals = np.zeros(len(plans))
        for round_number in range(rounds):
            estimates = self.simulate(plans, self.screening_replications * _GROWTH**round_number)
            scores = estimates.chance + _MEAN_AS_TIE_BREAK * estimates.mean if by_chance else estimates.mean
            totals += estimates.replications * scores
            order = np.lexsort((plans @ self.costs, -totals))
            winner = SimulatedPlan.among(estimates, order[0])
            self._priced_day = winner.worst_day
            self.on_winners([winner])
            if len(plans) == 1:
                break
            survivors = order[: max(len(plans) // _CULL, _MIN_SURVIVORS)]
            plans, totals = plans[survivors], totals[survivors]
        return [winner, *(SimulatedPlan.among(estimates, index) for index in order[1:])]

    def winners(self, heats: list[list[IntArray]], replications: int, *, paired: bool = True) -> list[SimulatedPlan]:
        """The plan with the most platforms up in each of several heats, which are simulated together."""
        plans = {plan.tobytes(): plan for heat in heats for plan in heat}
        estimates = self.simulate(plans.values(), replications, paired=paired)
        index_of = {key: index for index, key in enumerate(plans)}
        means = estimates.mean
        best = [max((index_of[plan.tobytes()] for plan in heat), key=means.__getitem__) for heat in heats]
        winners = [SimulatedPlan.among(estimates, index) for index in best]
        self.on_winners(winners)
        return winners
