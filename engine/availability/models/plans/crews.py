"""Crews weighed against spares. Each number of extra crews is screened by rule, and the best get a whole search."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import ceil, sqrt

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.plans.goals import (
    NEGLIGIBLE_GAIN,
    ChosenPlan,
    best_for_budget,
    cheapest_for_target,
    rough_cost,
)
from engine.availability.models.plans.search import PlanSearch
from engine.core.progress import Progress

_COUNTS_AT_ONCE = 6
_FINALISTS = 2
"""So many numbers of crews get a whole search, and so does the present shop."""
_MIN_GAIN_OF_A_CREW = 0.01
"""In platforms up. Without it, noise would hire crews that only stand idle."""
_SPARE_CAPACITY = 4
"""In square roots of the peak load. With so many crews beyond that load, a module hardly ever waits."""
_SHARE_OF_SCREENING = 0.2
"""Of the time, for the progress bar."""


def max_useful_crews(fleet: Fleet) -> int:
    """The most worth having, by square-root staffing for the largest fleet in its fiercest surge."""
    work = fleet.max_platforms * fleet.surge.values.max() * fleet.platform_rates * fleet.bench_days
    return ceil(float(work.sum()) + _SPARE_CAPACITY * sqrt(work @ fleet.variance_ratios))


@dataclass(frozen=True, eq=False)
class CrewSearch:
    """Chooses the extra crews together with the spares."""

    search_with: Callable[[int], PlanSearch]
    """The search for a shop with so many extra crews."""
    crew_cost: float
    max_extra: int

    def best_for_budget(self, budget: float, progress: Progress) -> ChosenPlan:
        """The crews and spares with the most platforms up. Of finalists that do as well, the cheapest wins."""
        search = self.search_with(0)
        simulator, replications = search.race.simulator, search.race.replications

        def money_for_spares(crews: int) -> float:
            return max(budget - crews * self.crew_cost, 0)

        def scores(counts: list[int]) -> Iterable[float]:
            plans = np.array([search.first_guesses(money_for_spares(crews)) for crews in counts])
            crews = np.repeat(counts, plans.shape[1])
            estimates = simulator.run(np.concatenate(plans), search.race.screening_replications, crews)
            return list((estimates.mean - _MIN_GAIN_OF_A_CREW * crews).reshape(len(counts), -1).max(axis=1))

        def choose(crews: int, part: Progress) -> ChosenPlan:
            return best_for_budget(self.search_with(crews), money_for_spares(crews), part)

        affordable = int(budget / self.crew_cost * (1 + 1e-12))
        finalists = self._finalists(choose, scores, min(self.max_extra, affordable), progress)
        if len(finalists) == 1:
            return finalists[0]
        crews = np.array([each.extra_crews for each in finalists])
        means = simulator.run(np.array([each.plan for each in finalists]), 2 * replications, crews).mean
        merits = means - _MIN_GAIN_OF_A_CREW * crews
        as_good = [finalists[index] for index in np.flatnonzero(merits >= merits.max() - NEGLIGIBLE_GAIN)]
        return _beside_spares_alone(min(as_good, key=self._cost), finalists[0])

    def cheapest_for_target(self, confidence: float, progress: Progress) -> ChosenPlan:
        """The crews and spares that meet the target at least cost or, if none do, those that come nearest."""
        least_cost = np.inf

        def scores(counts: list[int]) -> Iterable[float]:
            nonlocal least_cost
            for crews in counts:
                cost = crews * self.crew_cost
                if cost < least_cost:
                    cost += rough_cost(self.search_with(crews), confidence)
                    least_cost = min(least_cost, cost)
                # While none is in reach, more crews come nearer.
                yield -cost if cost < np.inf else -np.finfo(float).max / (1 + crews)

        def choose(crews: int, part: Progress) -> ChosenPlan:
            return cheapest_for_target(self.search_with(crews), confidence, part)

        finalists = self._finalists(choose, scores, self.max_extra, progress)
        best = min((each for each in finalists if each.in_reach), key=self._cost, default=finalists[-1])
        return _beside_spares_alone(best, finalists[0])

    def _finalists(
        self,
        choose: Callable[[int, Progress], ChosenPlan],
        scores: Callable[[list[int]], Iterable[float]],
        max_extra: int,
        progress: Progress,
    ) -> list[ChosenPlan]:
        """The best plan for the present shop and for the most promising larger ones, by rising crews."""
        counts = sorted({0, *_ranked_counts(scores, max_extra)[:_FINALISTS]}) if max_extra > 0 else [0]
        edges = np.linspace(_SHARE_OF_SCREENING, 1, len(counts) + 1)
        return [choose(crews, progress.part(edges[at], edges[at + 1])) for at, crews in enumerate(counts)]

    def _cost(self, chosen: ChosenPlan) -> float:
        return self.search_with(0).allocator.cost(chosen.plan) + chosen.extra_crews * self.crew_cost


def _ranked_counts(scores: Callable[[list[int]], Iterable[float]], max_count: int) -> list[int]:
    """The counts that were tried, best first. A geometric grid closes in on the best until its neighbours are tried."""
    score_of: dict[int, float] = {}
    low, high = 0, max_count
    while True:
        grid = np.geomspace(low + 1, high + 1, _COUNTS_AT_ONCE).round().astype(int) - 1
        if not (untried := sorted(set(grid.tolist()) - score_of.keys())):
            return sorted(score_of, key=lambda count: -score_of[count])
        score_of.update(zip(untried, scores(untried), strict=True))
        best = max(score_of, key=score_of.__getitem__)
        low = max((count for count in score_of if count < best), default=best)
        high = min((count for count in score_of if count > best), default=best)


def _beside_spares_alone(best: ChosenPlan, spares_alone: ChosenPlan) -> ChosenPlan:
    if best is spares_alone:
        return best
    return replace(best, frontier=spares_alone.frontier + best.frontier, spares_alone=spares_alone)
