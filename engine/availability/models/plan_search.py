"""The search for the best spares within a budget: greedy growth, then local search, with every move simulated.

The number up is a minimum over the types, so one more spare of one type may gain nothing. Plans therefore grow
by bundles, and are then improved by exchanges, which move money between types.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil

import numpy as np

from engine.availability.models.allocation import (
    AllocationRule,
    SparesAllocator,
    levelling_rule,
    log_chance_needed,
    marginal_rule,
    with_added,
)
from engine.availability.models.plan_simulation import NetBackorders, PlanSimulator
from engine.core.arrays import IntArray
from engine.core.progress import UNWATCHED, Progress

MIN_REPLICATIONS = 20
"""Fewer say too little of a plan to rank it."""
_SCREENING_DIVISOR = 4
"""A first look at a plan takes this many times fewer replications than the final figures."""
_LARGE_FLEET = 2e5
"""In events times types. A larger fleet is slow to simulate, and its first looks shrink in proportion."""

_MAX_PLANS_ENUMERATED = 60
"""Up to so many plans, racing them all costs about as much as a local search."""
_MAX_TYPES_PROBED = 10
"""Keeps the plans in one simulation few, however many types there are."""
_MAX_PARTNERS = 3
"""An exchange pairs each of so many donors with each of so many recipients."""
_FIRST_EXCHANGE_DIVISOR = 5
"""The first exchanges move the budget over this: a sum whose effect shows through the noise."""
_EXCHANGE_SHRINKAGE = 2.5
"""When no exchange gains, the sum moved is divided by this."""
_QUARTERS_KEPT = 3
"""Besides exchanges in pairs, so many quarters of a plan are kept and the rest is bought afresh by each rule."""

_ROUNDS_TO_GROW, _ROUNDS_TO_EXCHANGE, _ROUNDS_TO_ENUMERATE = 1, 2, 3
"""The more final a choice is, the longer its race."""
_RACE_GROWTH = 3
_RACE_CULL = 4
"""Each round has `_RACE_GROWTH` times the replications for one in so many plans, and so costs about the same."""
_MIN_SURVIVORS = 3
"""So that one unlucky round does not put out the best of a few plans."""
_MEAN_AS_TIE_BREAK = 0.001
"""A chance of 0 or 1 tells plans apart no further, and this much of the mean then decides."""


@dataclass(frozen=True, eq=False)
class SimulatedPlan:
    """A plan, with the backorders that it leaves, which show what to buy next."""

    plan: IntArray
    backorders: NetBackorders


class PlanSearch:
    """Finds plans with the most platforms up or, if `by_chance`, with the best chance of the required number."""

    def __init__(
        self, simulator: PlanSimulator, allocator: SparesAllocator, replications: int, *, by_chance: bool
    ) -> None:
        self.simulator, self.allocator, self.replications = simulator, allocator, replications
        self._by_chance = by_chance
        self.slowness = max(simulator.fleet.events * simulator.fleet.types / _LARGE_FLEET, 1)
        """How many times slower to simulate this fleet is than a large one, or 1."""
        screening_replications = int(replications / (_SCREENING_DIVISOR * self.slowness))
        self._screening_replications = max(screening_replications, MIN_REPLICATIONS)
        self.baseline = self._race([allocator.empty_plan], rounds=1)
        """The fleet with no more spares."""

    def grow(self, smaller: SimulatedPlan, budget: float) -> SimulatedPlan:
        """A good plan for the budget, by one greedy step from a plan that costs less."""
        allocator = self.allocator
        room = allocator.affordable(smaller.plan, budget)
        if not room.any():
            return smaller
        bundles = [allocator.allocate(smaller.plan, budget, rule) for rule in self._rules(smaller.backorders)]
        single_types = [with_added(smaller.plan, index, room[index]) for index in self._promising_types(smaller)]
        rules_of_thumb = allocator.rules_of_thumb(budget, self.simulator.fleet.failure_rates)
        return self._race([*bundles, *single_types, *self.plans_by_rule(budget), *rules_of_thumb], _ROUNDS_TO_GROW)

    def plans_by_rule(self, budget: float) -> list[IntArray]:
        """The plan that each allocation rule makes from nothing, against the baseline's backorders."""
        allocator = self.allocator
        rules = self._rules(self.baseline.backorders)
        return [allocator.allocate(allocator.empty_plan, budget, rule) for rule in rules]

    def improve(
        self, current: SimulatedPlan, budget: float, max_exchanges: int, progress: Progress = UNWATCHED
    ) -> SimulatedPlan:
        """The best plan found for the budget, by local search from one that fits it, or by racing all if few fit."""
        every_plan = self.allocator.maximal_plans(budget, _MAX_PLANS_ENUMERATED)
        if every_plan is not None:
            return self._race(every_plan, _ROUNDS_TO_ENUMERATE)
        sum_moved = budget / _FIRST_EXCHANGE_DIVISOR
        for _ in progress.each(range(max_exchanges)):
            winner = self._race([current.plan, *self._neighbours(current, budget, sum_moved)], _ROUNDS_TO_EXCHANGE)
            if np.array_equal(winner.plan, current.plan):
                if sum_moved <= self.allocator.costs.min():
                    break
                sum_moved /= _EXCHANGE_SHRINKAGE
            current = winner
        return current

    def _neighbours(self, current: SimulatedPlan, budget: float, sum_moved: float) -> list[IntArray]:
        """Plans that move money from the types that would miss it least to those that would gain most by it."""
        allocator, plan = self.allocator, current.plan
        rules = self._rules(current.backorders)
        neighbours = [allocator.allocate(plan * _QUARTERS_KEPT // 4, budget, rule) for rule in rules]
        donors, recipients = self._exchange_partners(current, sum_moved)
        for donor in donors:
            for recipient in recipients:
                if recipient == donor:
                    continue
                given_up = ceil(max(sum_moved, allocator.costs[recipient]) / allocator.costs[donor])
                reduced = with_added(plan, donor, -min(given_up, plan[donor]))
                exchanged = with_added(reduced, recipient, allocator.affordable(reduced, budget)[recipient])
                neighbours.append(allocator.allocate(exchanged, budget, rules[0]))
        return neighbours

    def _exchange_partners(self, current: SimulatedPlan, sum_moved: float) -> tuple[list[int], list[int]]:
        """The best donors and recipients, by finite differences of the mean up against each type's money."""
        allocator, plan = self.allocator, current.plan
        steps = np.clip(sum_moved // allocator.costs, 1, allocator.max_plan + 1).astype(np.int64)
        most_spent_on = np.argsort(-plan * allocator.costs)[:_MAX_TYPES_PROBED]
        donors = [index for index in most_spent_on if plan[index]]
        recipients = self._promising_types(current)
        room = allocator.max_plan - plan
        probes = [with_added(plan, index, -min(steps[index], plan[index])) for index in donors]
        probes += [with_added(plan, index, min(steps[index], room[index])) for index in recipients]

        means = self.simulator.run(np.array([plan, *probes]), self._screening_replications).mean
        cost_changes = np.array([allocator.cost(probe - plan) for probe in probes], dtype=float)
        slopes = (means[1:] - means[0]) / cost_changes
        least_missed = np.argsort(slopes[: len(donors)])[:_MAX_PARTNERS]
        most_gained = np.argsort(-slopes[len(donors) :])[:_MAX_PARTNERS]
        return [donors[index] for index in least_missed], [recipients[index] for index in most_gained]

    def _rules(self, backorders: NetBackorders) -> list[AllocationRule]:
        """In light traffic all spares are worth the same. In heavy, one is worth the bench time that it puts off."""
        costs = self.allocator.costs
        bench_days = 1 / self.simulator.fleet.repair_rates
        return [
            marginal_rule(costs, backorders, worth=np.ones_like(bench_days)),
            marginal_rule(costs, backorders, worth=bench_days),
            levelling_rule(costs, backorders),
        ]

    def _promising_types(self, current: SimulatedPlan) -> list[int]:
        """The types whose next spare is likeliest to be needed, for its price."""
        allocator = self.allocator
        merit = log_chance_needed(current.backorders) - np.log(allocator.costs)
        ranked = [int(index) for index in np.argsort(-merit) if current.plan[index] < allocator.max_plan[index]]
        return ranked[:_MAX_TYPES_PROBED]

    def _race(self, entries: Iterable[IntArray], rounds: int) -> SimulatedPlan:
        """The best entry, by successive elimination: each round simulates fewer for longer. Ties go to the cheaper."""
        plans = np.unique(np.array(list(entries)), axis=0)
        by_chance = self._by_chance and rounds > 1  # A chance is too rough for a single look.
        totals = np.zeros(len(plans))
        for round_number in range(rounds):
            estimates = self.simulator.run(plans, self._screening_replications * _RACE_GROWTH**round_number)
            scores = estimates.chance + _MEAN_AS_TIE_BREAK * estimates.mean if by_chance else estimates.mean
            totals += estimates.replications * scores
            order = np.lexsort((plans @ self.allocator.costs, -totals))
            winner = SimulatedPlan(plans[order[0]], estimates.net_backorders[order[0]])
            if len(plans) == 1:
                break
            survivors = order[: max(len(plans) // _RACE_CULL, _MIN_SURVIVORS)]
            plans, totals = plans[survivors], totals[survivors]
        return winner
