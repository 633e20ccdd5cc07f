"""Marginal analysis of purchases: the plans that give the least shortage for what they cost.

Each further unit of an item cuts the shortage by less than the one before. So for any Lagrange multiplier, buying every
unit whose gain for its price is above it gives an efficient plan, and those plans make a convex curve.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from engine.carf.models.drawdown import least_stocks
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.stats.bisection import least_that_holds
from engine.stats.checked_blocks import blockwise
from engine.stats.demand import DemandLaw

_NEGLIGIBLE_CHANCE = 1e-12
"""A unit that is less likely than this to be needed is not bought, whatever the budget."""


@dataclass(frozen=True, eq=False)
class Purchase:
    bought: IntArray
    shortages: FloatArray
    """Each item's part of the weighted shortage."""
    cost: float

    @property
    def shortage(self) -> float:
        return float(self.shortages.sum())


@dataclass(frozen=True, eq=False)
class PurchaseProblem:
    """The weighted shortage is the sum, over items and period ends, of weight × E[max(N − supply − bought, 0)]."""

    mean: FloatArray
    """The expected drawdown, with a row for each item and a column for each period's end."""
    supply: FloatArray
    weight: FloatArray
    price: FloatArray
    """Zero for an item that cannot be bought, as well as for one that is free."""
    can_buy: BoolArray
    law: DemandLaw
    progress: Progress
    _found_between: dict[tuple[bytes, bytes], Purchase | None] = field(default_factory=dict, init=False)
    """The best buy and the curve of shortage begin by splitting the same chords, which are the costliest."""

    def shortage(self, items: IntArray, bought: IntArray) -> FloatArray:
        return self._weighted_sum(self.law.expected_shortage, items, bought)

    def gain(self, items: IntArray, bought: IntArray) -> FloatArray:
        """How much one more of each item would cut the weighted shortage."""
        return self._weighted_sum(self.law.chance_above, items, bought)

    def purchase(self, bought: IntArray, like: Purchase | None = None) -> Purchase:
        """A plan with its cost and shortage. Only the items in which it differs from `like` are worked out."""
        shortages = like.shortages.copy() if like else np.zeros(len(bought))
        changed = np.flatnonzero(bought != like.bought) if like else np.arange(len(bought))
        shortages[changed] = self.shortage(changed, bought[changed])
        return Purchase(bought, shortages, float(bought @ self.price))

    def most_of_any_use(self) -> IntArray:
        """For each item, the number beyond which no more could be needed."""
        beyond = least_stocks(self.law, self.mean, _NEGLIGIBLE_CHANCE, self.progress) - self.supply
        return np.where(self.can_buy & (self.weight > 0), beyond.max(axis=1).clip(min=0), 0).astype(np.int64)

    def extremes(self, max_buy: IntArray) -> tuple[Purchase, Purchase]:
        """The plan that takes only what is free, and the one that takes `max_buy` of everything."""
        cheapest = self.purchase(np.where(self.price > 0, 0, max_buy))
        return cheapest, self.purchase(max_buy, cheapest)

    def between(self, cheaper: Purchase, dearer: Purchase) -> Purchase | None:
        """The efficient plan that lies furthest below the chord between two others, or None if the chord is exact."""
        chord = cheaper.bought.tobytes(), dearer.bought.tobytes()
        if chord not in self._found_between:
            self._found_between[chord] = self._search_between(cheaper, dearer)
        return self._found_between[chord]

    def _weighted_sum(
        self, function: Callable[[FloatArray, FloatArray], FloatArray], items: IntArray, bought: IntArray
    ) -> FloatArray:
        """For each item, of a function of the mean drawdown and the stock at every period's end."""

        def of_items(block: slice) -> FloatArray:
            rows = items[block]
            by_period = function(self.mean[rows], self.supply[rows] + bought[block, None])
            return np.asarray(self.weight[rows] * by_period.sum(axis=1))

        return blockwise(of_items, (len(items), self.mean.shape[1]), self.progress)

    def _search_between(self, cheaper: Purchase, dearer: Purchase) -> Purchase | None:
        multiplier = chord_slope(cheaper, dearer)

        def is_enough(items: IntArray, bought: IntArray) -> BoolArray:
            return self.gain(items, bought) <= multiplier * self.price[items]

        bought = least_that_holds(is_enough, cheaper.bought, dearer.bought)
        is_new = cheaper.cost < bought @ self.price < dearer.cost
        return self.purchase(bought, cheaper) if is_new else None


def chord_slope(cheaper: Purchase, dearer: Purchase) -> float:
    """The cut in shortage for each unit of money between two plans: the Lagrange multiplier at which they tie."""
    return float((cheaper.shortages - dearer.shortages).sum()) / (dearer.cost - cheaper.cost)


def efficient_curve(problem: PurchaseProblem, max_buy: IntArray, points: int) -> list[Purchase]:
    """Up to `points` efficient plans in order of cost, found by splitting the coarsest chord again and again."""
    plans = list(problem.extremes(max_buy))
    exact: set[Purchase] = set()
    while len(plans) < points:
        chords = [(one, other) for one, other in pairwise(plans) if one not in exact and one.cost < other.cost]
        if not chords:
            break
        cheaper, dearer = max(chords, key=_area_spanned)
        if middle := problem.between(cheaper, dearer):
            plans.insert(plans.index(dearer), middle)
        else:
            exact.add(cheaper)
    return plans


def _area_spanned(chord: tuple[Purchase, Purchase]) -> float:
    cheaper, dearer = chord
    return (dearer.cost - cheaper.cost) * (cheaper.shortage - dearer.shortage)
