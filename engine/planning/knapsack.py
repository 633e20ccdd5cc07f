"""Choose one option for each item, for the least total of one quantity within limits on the totals of the others.

This is the separable integer program of Cooper and Farhangian (1982). Like them, we build choices item by item and
drop the partial ones that cannot win. A pass keeps only so many of the most promising. If none that it left out
could have beaten the best choice found, that choice is proved; if not, a wider pass follows. The effort is capped, so
a very large problem may end with a bound on how far its choice is from the best.

SciPy's `milp` is not used: it cannot be cancelled, and it sometimes writes to standard output.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress
from engine.planning.prices import best_prices, priced_limits, prices_around

ROUNDING = 1e-12
"""Totals that differ by less than this share are equal."""

WIDTHS = (64, 512, 4096, 20_000, 100_000)
"""The partial choices that each pass keeps."""
MAX_EFFORT = 8_000_000
"""The partial choices that one pass may try, which take about ten seconds."""
_SLIGHT_EFFORT = 50_000
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Knapsack:
    options: Sequence[FloatArray]
    """For each item, a row of quantities for each option. None is negative."""
    limits: FloatArray
    """On the total of each quantity. That of the goal is ignored."""
    goal: int
    """The quantity to make least."""
    enough: float = 0.0
    """The search stops at a goal as low as this."""

    def totals(self, choice: IntArray) -> FloatArray:
        return np.asarray(np.sum([each[k] for each, k in zip(self.options, choice, strict=True)], axis=0))


@dataclass(frozen=True, eq=False)
class Solution:
    choice: IntArray
    gap: float
    """No choice lowers the goal by more than this share of it. It is 0 once the choice is proved the best."""


def solve(problem: Knapsack, start: IntArray, progress: Progress, offer: Callable[[Solution], None]) -> Solution:
    """The best choice, given one that is within the limits. The best so far is offered before each long pass."""
    best = Solution(start, 1.0)
    alive = [np.arange(len(each)) for each in problem.options]
    for place, width in enumerate(WIDTHS):
        search = _Pass(problem, best.choice, alive, progress)
        for done in search.run(width):
            progress.advance((place + done) / len(WIDTHS))
        best, alive = Solution(search.result.choice, min(search.result.gap, best.gap)), search.alive
        if not best.gap or search.is_cramped or problem.totals(best.choice)[problem.goal] <= problem.enough:
            break
        if search.effort > _SLIGHT_EFFORT:
            offer(best)
    return best


class _Pass:
    """One sweep over the items. Quantities are scaled so that each limit, and the goal to be beaten, is 1."""

    def __init__(self, problem: Knapsack, to_beat: IntArray, alive: list[IntArray], progress: Progress) -> None:
        self._goal, self._progress = problem.goal, progress
        scale = problem.limits * (1 + ROUNDING)
        scale[problem.goal] = problem.totals(to_beat)[problem.goal]
        self._options = [each / np.maximum(scale, 1e-100) for each in problem.options]
        self.alive = alive
        """Each item's options that may yet be part of a better choice."""
        self.result = Solution(to_beat, 0.0)
        self.effort = 0
        self.is_cramped = False
        """The cap on effort narrowed this pass, so a wider one would do no better."""

    def run(self, width: int) -> Iterator[float]:
        """Yields the share of the work done, and leaves the outcome in `result`."""
        prices = self._narrow()
        if prices is None:
            return
        order = self._order(prices[:, 0])
        options = [self._living(item) for item in order]
        least_to_come = _sums_to_come([each.min(axis=0) for each in options])
        bounds_to_come = _sums_to_come([(each @ prices).min(axis=0) for each in options]) - priced_limits(prices)
        options_to_come = _sums_to_come([np.array([len(each)], dtype=float) for each in options])

        totals, least_left_out = np.zeros((1, len(prices))), np.inf
        trail: list[IntArray] = []
        for stage, each in enumerate(options):
            yield stage / len(options)
            self.effort += len(totals) * len(each)
            links, totals, bounds = self._extend(totals, each, prices, least_to_come[stage], bounds_to_come[stage])
            kept = _undominated(totals)
            room = int(np.clip((MAX_EFFORT - self.effort) / max(options_to_come[stage, 0], 1), 1, width))
            if len(kept) > room:
                ranked = kept[np.argpartition(bounds[kept], room)]
                kept, least_left_out = ranked[:room], min(least_left_out, bounds[ranked[room]])
                self.is_cramped |= room < width
            totals = totals[kept]
            trail.append(links[kept].astype(np.int32))
            if not len(totals):
                break

        choice, reached = self.result.choice, 1.0
        if len(totals):
            winner = int(totals[:, self._goal].argmin())
            choice, reached = self._trace(order, trail, winner), totals[winner, self._goal]
        unproved = least_left_out < reached - ROUNDING
        self.result = Solution(choice, float(1 - max(least_left_out, 0) / reached) if unproved and reached else 0.0)

    def _living(self, item: int) -> FloatArray:
        return self._options[item][self.alive[item]]

    def _narrow(self) -> FloatArray | None:
        """Strike out the options that cannot win. Returns prices for the search, or None if nothing can win."""
        self.alive = [ks[(each[ks] <= 1).all(axis=1)] for ks, each in zip(self.alive, self._options, strict=True)]
        if not all(map(len, self.alive)):
            return None
        self._progress.check()
        living = [self._living(item) for item in range(len(self.alive))]
        prices = best_prices(living, self._goal)
        priced = [each @ prices for each in living]
        room = 1 - ROUNDING + priced_limits(prices) - sum(each.min() for each in priced)
        if room <= 0:
            return None
        self.alive = [ks[each - each.min() < room] for ks, each in zip(self.alive, priced, strict=True)]
        return prices_around(prices, self._goal)

    def _order(self, prices: FloatArray) -> list[int]:
        """Settled items first, then from coarse to fine, so that the bounds on what is left are tight."""

        def coarseness(item: int) -> float:
            steps = np.abs(np.diff(self._living(item), axis=0)) @ prices
            return float(steps.mean()) if len(steps) else np.inf

        return sorted(range(len(self.alive)), key=coarseness, reverse=True)

    def _extend(
        self, totals: FloatArray, options: FloatArray, prices: FloatArray, least: FloatArray, to_come: FloatArray
    ) -> tuple[IntArray, FloatArray, FloatArray]:
        """Each partial choice with each option, where that may win: its link back, its totals and its bound."""
        found = []
        rows = max(_BLOCK // len(options), 1)
        for first in range(0, len(totals), rows):
            self._progress.check()
            joined = (totals[first : first + rows, None] + options).reshape(-1, totals.shape[1])
            hopeful = np.flatnonzero((joined @ prices[:, 0] + to_come[0] < 1) & (joined + least <= 1).all(axis=1))
            bounds = (joined[hopeful] @ prices + to_come).max(axis=1)
            wins = bounds < 1 - ROUNDING
            found.append((first * len(options) + hopeful[wins], joined[hopeful[wins]], bounds[wins]))
        links, joined, bounds = map(np.concatenate, zip(*found, strict=True))
        return links, joined, bounds

    def _trace(self, order: list[int], trail: list[IntArray], place: int) -> IntArray:
        choice = np.zeros(len(order), dtype=np.int64)
        for item, links in zip(reversed(order), reversed(trail), strict=True):
            place, option = divmod(int(links[place]), len(self.alive[item]))
            choice[item] = self.alive[item][option]
        return choice


def _sums_to_come(rows: list[FloatArray]) -> FloatArray:
    """For each row, the sum of those after it."""
    return np.cumsum([np.zeros_like(rows[0]), *rows[:0:-1]], axis=0)[::-1]


def _undominated(totals: FloatArray) -> IntArray:
    """Drop a row if another is as low in every total. With more than two totals, only those equal beyond the first."""
    if len(totals) < 2:
        return np.arange(len(totals))
    rest = np.round(totals[:, 1:] * (100 / ROUNDING))
    order = np.lexsort((totals[:, 0], *rest.T))
    if rest.shape[1] == 1:
        first = totals[order, 0]
        return order.compress(np.append(True, first[1:] < np.minimum.accumulate(first)[:-1]))
    return order.compress(np.append(True, np.diff(rest[order], axis=0).any(axis=1)))
