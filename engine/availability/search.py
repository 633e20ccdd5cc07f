"""The search for the best spares.

The number up is a minimum over the types, so one more spare of one type may gain nothing. Plans therefore grow
by bundles, and are then improved by moving money between types. The simulation judges every move.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy import special

from engine.availability.market import Market, Rule, added
from engine.availability.trials import Results, Shortages, Trials
from engine.core.arrays import FloatArray, IntArray

_MAX_TRIED_IN_FULL = 60
_MAX_TYPES_PROBED = 10
_PARTNERS = 3
_LARGE_FLEET = 2e5
"""In events times types."""

Advance = Callable[[float], None]
"""Is told the share of some work that is done."""


@dataclass(frozen=True, eq=False)
class Candidate:
    plan: IntArray
    mean: float
    shortages: Shortages


class Search:
    def __init__(self, trials: Trials, market: Market, replications: int, *, by_chance: bool) -> None:
        self.trials, self.market, self.replications = trials, market, replications
        self._by_chance = by_chance
        bulk = max(trials.fleet.events * trials.fleet.types / _LARGE_FLEET, 1)
        self._glance = max(int(replications / (4 * bulk)), 20)
        """The replications of a first look at a plan. A large fleet is slow to simulate, and gets fewer."""
        self.start = self._race([market.nothing], rounds=1)

    def grown(self, smaller: Candidate, budget: float) -> Candidate:
        """A good plan for the budget, found quickly from one that costs less."""
        room = self.market.affordable(smaller.plan, budget)
        if not room.any():
            return smaller
        bundles = [self.market.spend(smaller.plan, budget, rule) for rule in self._rules(smaller.shortages)]
        singles = [added(smaller.plan, place, room[place]) for place in self._promising(smaller)]
        return self._race([*bundles, *singles, *self.by_rules(budget)], rounds=1)

    def by_rules(self, budget: float) -> list[IntArray]:
        """Plans made from nothing by each rule, the rules of thumb included."""
        market = self.market
        rules = [
            *self._rules(self.start.shortages),
            market.evenly(),
            market.in_proportion(self.trials.fleet.failure_rates),
        ]
        return [market.spend(market.nothing, budget, rule) for rule in rules]

    def best(self, guess: Candidate, budget: float, exchanges: int, advance: Advance = lambda _: None) -> Candidate:
        """The best plan for the budget, from a guess that fits it. Where there are few plans, all are tried."""
        if (plans := self.market.full_plans(budget, _MAX_TRIED_IN_FULL)) is not None:
            return self._race(plans, rounds=3)
        sum_moved = budget / 5
        for done in range(exchanges):
            advance(done / exchanges)
            better = self._race([guess.plan, *self._exchanges(guess, budget, sum_moved)], rounds=2)
            if np.array_equal(better.plan, guess.plan):
                if sum_moved <= self.market.costs.min():
                    break
                sum_moved /= 2.5
            guess = better
        return guess

    def _exchanges(self, current: Candidate, budget: float, sum_moved: float) -> list[IntArray]:
        """Plans that move money from the types that would miss it least to those that would gain most by it."""
        market, plan = self.market, current.plan
        counts = np.clip(sum_moved // market.costs, 1, market.most + 1).astype(np.int64)
        givers = [place for place in np.argsort(-plan * market.costs)[:_MAX_TYPES_PROBED] if plan[place]]
        takers = self._promising(current)
        probes = [added(plan, place, -min(counts[place], plan[place])) for place in givers]
        probes += [added(plan, place, min(counts[place], market.most[place] - plan[place])) for place in takers]
        means = self.trials.run(np.array([plan, *probes]), self._glance).mean
        rates = (means[1:] - means[0]) / np.array([market.cost(probe - plan) for probe in probes], dtype=float)
        givers = [givers[place] for place in np.argsort(rates[: len(givers)])[:_PARTNERS]]
        takers = [takers[place] for place in np.argsort(-rates[len(probes) - len(takers) :])[:_PARTNERS]]

        rules = self._rules(current.shortages)
        plans = [market.spend(plan * 3 // 4, budget, rule) for rule in rules]
        for giver in givers:
            for taker in (taker for taker in takers if taker != giver):
                given_up = ceil(max(sum_moved, market.costs[taker]) / market.costs[giver])
                less = added(plan, giver, -min(given_up, plan[giver]))
                plans.append(market.spend(added(less, taker, market.affordable(less, budget)[taker]), budget, rules[0]))
        return plans

    def _rules(self, shortages: Shortages) -> list[Rule]:
        """In heavy traffic a spare is worth the time on the bench that it puts off. In light, all are alike."""
        market, bench_days = self.market, 1 / self.trials.fleet.repair_rates
        return [
            market.against_gaps(shortages, np.ones_like(bench_days)),
            market.against_gaps(shortages, bench_days),
            market.against_scarcest(shortages),
        ]

    def _promising(self, current: Candidate) -> list[int]:
        """The types whose next spare is likeliest to be needed, for its price."""
        shortages, market = current.shortages, self.market
        merit = special.log_ndtr((shortages.mean - 0.5) / (shortages.sd + 0.3)) - np.log(market.costs)
        ranked = [int(place) for place in np.argsort(-merit) if current.plan[place] < market.most[place]]
        return ranked[:_MAX_TYPES_PROBED]

    def _race(self, entries: Iterable[IntArray], rounds: int) -> Candidate:
        """Look at every plan briefly, then three times as long at the best quarter, and so on."""
        plans = np.unique(np.array(list(entries)), axis=0)
        totals = np.zeros(len(plans))
        for lap in range(rounds):
            results = self.trials.run(plans, self._glance * 3**lap)
            totals += results.replications * self._scores(results, by_chance=self._by_chance and rounds > 1)
            order = np.lexsort((plans @ self.market.costs, -totals))
            winner = Candidate(plans[order[0]], float(results.mean[order[0]]), results.shortages[order[0]])
            if len(plans) == 1:
                break
            kept = order[: max(len(plans) // 4, 3)]
            plans, totals = plans[kept], totals[kept]
        return winner

    @staticmethod
    def _scores(results: Results, *, by_chance: bool) -> FloatArray:
        """A chance is too rough for a single look, and at 0 or 1 it tells nothing: the mean then decides."""
        return results.chance + 0.001 * results.mean if by_chance else results.mean
