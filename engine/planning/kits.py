"""The best kit of spares for either goal, and the kits that marginal analysis passes through."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.planning.kit_inputs import Part, Resource
from engine.planning.knapsack import ROUNDING, Knapsack, Solution, solve
from engine.planning.part_lives import risks

Offer = Callable[[Solution], None]


def unheard(_: Solution) -> None:
    """The offer for a search whose kits are not yet answers to the analyst's question."""


@dataclass(frozen=True, eq=False)
class Ladder:
    """Spares added one at a time, always the one that takes away the most risk for its price."""

    added: IntArray
    """The part of each spare."""
    risk: FloatArray
    """Of the kit with none of them, with the first, with the first two..."""

    def totals(self, each: FloatArray) -> FloatArray:
        return np.append(0.0, np.cumsum(each[self.added]))


class Kits:
    """All the kits that can be made up for some parts and a mission."""

    def __init__(self, parts: Sequence[Part], mission_time: float, progress: Progress) -> None:
        self.parts, self._progress = parts, progress
        self.risks = [risks(part, mission_time, progress) for part in parts]

    def each(self, resource: Resource) -> FloatArray:
        """What one spare of each part takes."""
        return np.array([getattr(part, resource) or 0.0 for part in self.parts])

    def total(self, resource: Resource, spares: IntArray) -> float:
        return math.fsum(self.each(resource) * spares)

    def part_risks(self, spares: IntArray) -> FloatArray:
        return np.array([each[min(count, len(each) - 1)] for each, count in zip(self.risks, spares, strict=True)])

    def reliability(self, spares: IntArray) -> float:
        return math.exp(-self.part_risks(spares).sum())

    def expected_failures(self) -> FloatArray:
        """Of each part, given endless spares. The chances of running out with 0, 1, 2... add up to this."""
        return np.array([-np.expm1(-each).sum() for each in self.risks])

    def reaches(self, spares: IntArray, target: float) -> bool:
        return bool(self.part_risks(spares).sum() <= -math.log(target) * (1 + 2 * ROUNDING))

    def ladder(self, prices: FloatArray) -> Ladder:
        gains = [-np.diff(each) for each in self.risks]
        owners = np.repeat(np.arange(len(gains)), [len(each) for each in gains])
        ranks = np.concatenate([np.minimum.accumulate(each) for each in gains]) / np.maximum(prices[owners], 1e-100)
        order = np.argsort(-ranks, kind="stable")
        to_come = np.append(np.cumsum(np.concatenate(gains)[order][::-1])[::-1], 0.0)
        return Ladder(owners[order], to_come + sum(each[-1] for each in self.risks))

    def most_reliable(self, limits: Mapping[Resource, float], offer: Offer, enough: float = 1.0) -> Solution:
        """The search stops early at a reliability that is `enough`."""
        ladder = self.ladder(np.sum([self.each(name) / max(limit, 1e-100) for name, limit in limits.items()], axis=0))
        fits = np.all([ladder.totals(self.each(name)) <= limit for name, limit in limits.items()], axis=0)
        problem = replace(self._least_risk(limits), enough=-math.log(enough))
        return solve(problem, self._rung(ladder, int(fits.sum()) - 1), self._progress, offer)

    def cheapest(self, target: float, limits: Mapping[Resource, float], offer: Offer) -> Solution:
        """Of the cheapest kits that reach the target, the most reliable. If none does, the one that comes nearest."""
        ladder = self.ladder(self.each("cost"))
        start = self._rung(ladder, int(np.argmax(ladder.risk <= -math.log(target))))
        found = self._cheapest_from(start, target, {}, unheard if limits else offer)
        if all(self.total(name, found.choice) <= limit * (1 + ROUNDING) for name, limit in limits.items()):
            return found
        found = self.most_reliable(limits, offer, enough=target)
        return self._cheapest_from(found.choice, target, limits, offer) if self.reaches(found.choice, target) else found

    def _cheapest_from(
        self, start: IntArray, target: float, limits: Mapping[Resource, float], offer: Offer
    ) -> Solution:
        bulk: dict[Resource, float] = {name: limit for name, limit in limits.items() if name != "cost"}
        options = self._options(["cost", *bulk])
        least_cost = Knapsack(options, np.array([-math.log(target), math.inf, *bulk.values()]), goal=1)
        cheapest = solve(least_cost, start, self._progress, offer)
        if cheapest.gap:
            return cheapest
        at_that_cost = self._least_risk({"cost": self.total("cost", cheapest.choice), **bulk})
        return Solution(solve(at_that_cost, cheapest.choice, self._progress, unheard).choice, 0.0)

    def _least_risk(self, limits: Mapping[Resource, float]) -> Knapsack:
        return Knapsack(self._options(list(limits)), np.array([math.inf, *limits.values()]), goal=0)

    def _options(self, resources: Sequence[Resource]) -> list[FloatArray]:
        """For each part, a row for each number of spares: the risk, and then what they take of each resource."""
        takes = np.column_stack([self.each(name) for name in resources])
        return [
            np.column_stack([risk, np.outer(np.arange(len(risk)), taken)])
            for risk, taken in zip(self.risks, takes, strict=True)
        ]

    def _rung(self, ladder: Ladder, count: int) -> IntArray:
        return np.bincount(ladder.added[:count], minlength=len(self.parts))
