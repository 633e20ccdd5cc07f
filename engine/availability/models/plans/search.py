"""The search for the best spares within a budget, for a shop with a given number of crews.

The pipeline model prices every type at once. Greedy growth and local search then improve on its plans, with every move
simulated. The number up is a minimum over the types, so one more spare of one type may gain nothing. Plans therefore
grow by bundles, and are improved by exchanges, which move money between types.
"""

from collections.abc import Iterable
from math import ceil

import numpy as np

from engine.availability.models.plans.allocation import SparesAllocator, with_added
from engine.availability.models.plans.pipeline_fit import PipelineFit
from engine.availability.models.plans.race import MIN_REPLICATIONS, PlanRace, SimulatedPlan
from engine.availability.models.plans.rules import (
    AllocationRule,
    levelling_rule,
    log_chance_needed,
    marginal_rule,
)
from engine.availability.models.plans.simulation import NetBackorders
from engine.core.arrays import IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import UNWATCHED, Progress

_MAX_TYPES_MOVED_SINGLY = 60
"""Among more, what one type gains is lost in the noise, so only the rules move money."""
_MAX_MOVES_BY_RULE = 2
_SKETCH_EVENTS, _SKETCH_REPLICATIONS = 1e5, (2 * MIN_REPLICATIONS, 200)
"""The first look gives each plan about so many events, in a number of replications within these limits."""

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


class PlanSearch:
    """Finds the plans that do best in its race."""

    def __init__(self, race: PlanRace, allocator: SparesAllocator) -> None:
        self.race, self.allocator = race, allocator
        self._fleet = race.simulator.fleet
        self._pipeline = PipelineFit(race, allocator)
        self._moves_singly = self._fleet.types <= _MAX_TYPES_MOVED_SINGLY

    @OnDemand
    def baseline(self) -> SimulatedPlan:
        """The fleet with no more spares. Where several days are judged, a first run finds the one to price."""
        if len(self.race.simulator.days) > 1:
            self.race.winner([self.allocator.empty_plan], rounds=1)
        return self.race.winner([self.allocator.empty_plan], rounds=1)

    @OnDemand
    def fullest_plan(self) -> IntArray:
        """The most that money could buy: every spare that may be of use or, if they weigh too much, the best load."""
        allocator = self.allocator
        if not allocator.is_too_heavy(allocator.max_plan):
            return allocator.max_plan
        budget = allocator.cost(allocator.max_plan)
        return self.improve(self.grow(self.tune(budget), budget), budget, max_exchanges=_MAX_MOVES_BY_RULE).plan

    def sketch(self, budgets: Iterable[float]) -> list[SimulatedPlan]:
        """A rough plan for each budget, from one short simulation, so that there is soon something to see."""
        heats = [self._pipeline.plans(budget) for budget in budgets]
        replications = np.clip(_SKETCH_EVENTS / (1 + self._fleet.events + self._fleet.types), *_SKETCH_REPLICATIONS)
        return self.race.winners(heats, int(replications), paired=False)

    def first_guesses(self, budget: float) -> list[IntArray]:
        """Plans that take no simulation to make. There are as many for any budget."""
        return [*self._pipeline.plans(budget), *self._rules_of_thumb(budget)]

    def tune(self, budget: float) -> SimulatedPlan:
        """Suit the pipeline model to this fleet and about this budget. Returns its best plan."""
        best = self._pipeline.survey(budget, self.baseline.grounded)
        return best if self._moves_singly else self._pipeline.refine(budget)

    def frontier(self, budgets: list[float], progress: Progress) -> list[SimulatedPlan]:
        """Good plans for no money and for each of some rising budgets. Among few types each is grown from the last."""
        frontier = [self.baseline]
        if not self._moves_singly:
            heats = [self._pipeline.plans(budget) for budget in budgets]
            return frontier + self.race.winners(heats, self.race.screening_replications)
        for budget in progress.each(budgets):
            frontier.append(self.grow(frontier[-1], budget))
        return frontier

    def grow(self, smaller: SimulatedPlan, budget: float) -> SimulatedPlan:
        """A good plan for the budget, by one greedy step from a plan that costs less, or else by a rule."""
        allocator = self.allocator
        entries = [allocator.allocate(smaller.plan, budget, rule) for rule in self._rules(smaller.backorders)]
        if self._moves_singly:
            room = allocator.affordable(smaller.plan, budget)
            entries += [with_added(smaller.plan, index, room[index]) for index in self._promising_types(smaller)]
            entries += self._rules_of_thumb(budget)
        return self.race.winner([*entries, *self.plans_by_rule(budget)], _ROUNDS_TO_GROW)

    def plans_by_rule(self, budget: float) -> list[IntArray]:
        """Plans made from nothing: by the pipeline model and, among few types, against the baseline's backorders."""
        allocator = self.allocator
        rules = self._rules(self.baseline.backorders) if self._moves_singly else []
        by_backorders = [allocator.allocate(allocator.empty_plan, budget, rule) for rule in rules]
        return [*self._pipeline.plans(budget), *by_backorders]

    def improve(
        self, current: SimulatedPlan, budget: float, max_exchanges: int, progress: Progress = UNWATCHED
    ) -> SimulatedPlan:
        """The best plan found for the budget, by local search from one that fits it, or by racing all if few fit."""
        every_plan = self.allocator.maximal_plans(budget, _MAX_PLANS_ENUMERATED)
        if every_plan is not None:
            return self.race.winner(every_plan, _ROUNDS_TO_ENUMERATE)
        sum_moved = budget / _FIRST_EXCHANGE_DIVISOR
        rivals = [self._pipeline.plans(budget)[0], *self._rules_of_thumb(budget)]
        for _ in progress.each(range(max_exchanges if self._moves_singly else min(max_exchanges, _MAX_MOVES_BY_RULE))):
            entries = [current.plan, *self._neighbours(current, budget, sum_moved), *rivals]
            winner, rivals = self.race.winner(entries, _ROUNDS_TO_EXCHANGE), []
            if np.array_equal(winner.plan, current.plan):
                if sum_moved <= self.allocator.costs.min() or not self._moves_singly:
                    break
                sum_moved /= _EXCHANGE_SHRINKAGE
            current = winner
        return current

    def _rules_of_thumb(self, budget: float) -> list[IntArray]:
        return list(self.allocator.rules_of_thumb(budget, self._fleet.platform_rates))

    def _neighbours(self, current: SimulatedPlan, budget: float, sum_moved: float) -> list[IntArray]:
        """Plans that move money from the types that would miss it least to those that would gain most by it."""
        allocator, plan = self.allocator, current.plan
        rules = self._rules(current.backorders)
        neighbours = [allocator.allocate(plan * _QUARTERS_KEPT // 4, budget, rule) for rule in rules]
        if not self._moves_singly:
            return neighbours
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

        means = self.race.simulate([plan, *probes], self.race.screening_replications).mean
        cost_changes = np.array([allocator.cost(probe - plan) for probe in probes], dtype=float)
        slopes = (means[1:] - means[0]) / cost_changes
        least_missed = np.argsort(slopes[: len(donors)])[:_MAX_PARTNERS]
        most_gained = np.argsort(-slopes[len(donors) :])[:_MAX_PARTNERS]
        return [donors[index] for index in least_missed], [recipients[index] for index in most_gained]

    def _rules(self, backorders: NetBackorders) -> list[AllocationRule]:
        """In light traffic all spares are worth the same. In heavy, one is worth the bench time that it puts off."""
        bench_days = 1 / self._fleet.repair_rates
        return [
            marginal_rule(backorders, worth=np.ones_like(bench_days)),
            marginal_rule(backorders, worth=bench_days),
            levelling_rule(backorders, self._fleet.quantities),
        ]

    def _promising_types(self, current: SimulatedPlan) -> list[int]:
        """The types whose next spare is likeliest to be needed, for its price."""
        allocator = self.allocator
        merit = log_chance_needed(current.backorders) - np.log(allocator.costs)
        ranked = [int(index) for index in np.argsort(-merit) if current.plan[index] < allocator.max_plan[index]]
        return ranked[:_MAX_TYPES_PROBED]
