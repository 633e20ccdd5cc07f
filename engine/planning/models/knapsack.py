"""The multiple-choice knapsack: one option for each item, for the least total of one quantity within limits on others.

This is the separable integer program of Cooper and Farhangian (1982). Like them, we build choices item by item and
drop the partial ones that cannot win. A pass is a beam search, which keeps only so many of the most promising. If none
that it left out could have beaten the incumbent, which is the best choice found, that choice is proved; if not, a wider
pass follows. The effort is capped, so a very large problem may end with a bound on how far its choice is from the best.

SciPy's `milp` is not used: it cannot be cancelled, and it sometimes writes to standard output.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.planning.models.lagrangian_bounds import best_multipliers, multipliers_around, weighted_limits

ROUNDING = 1e-12
"""Totals that differ by less than this share are equal."""
MIN_SCALE = 1e-100
"""Stands for a limit of 0 in a division."""

BEAM_WIDTHS = (64, 512, 4096, 20_000, 100_000)
"""The partial choices that each pass keeps. Narrow passes are cheap, and their incumbents prune the wide ones."""
MAX_EFFORT = 8_000_000
"""The partial choices that one pass may try, which take about ten seconds."""
_MAX_UNSEEN_EFFORT = 50_000
"""After a pass that tried no more than this, the next ends too soon for the incumbent to be worth showing."""
_CHOICES_PER_BLOCK = 4096
"""Bounds the memory in use, and the wait for Cancel."""
_DOMINANCE_STEPS = 100 / ROUNDING
"""Totals are compared on a grid this fine, so that the order of addition does not tell equal ones apart."""


@dataclass(frozen=True, eq=False)
class KnapsackProblem:
    """Items with options, and limits on what the chosen options add up to."""

    options: Sequence[FloatArray]
    """For each item, a row of quantities for each option. None is negative."""
    limits: FloatArray
    """On the total of each quantity. That of the objective is ignored."""
    objective: int
    """The quantity to make least."""
    good_enough: float = 0.0
    """The search stops at an objective as low as this."""

    def objective_of(self, choice: IntArray) -> float:
        """The total of the objective over the chosen options."""
        chosen = [options[index] for options, index in zip(self.options, choice, strict=True)]
        return float(np.sum(chosen, axis=0)[self.objective])


@dataclass(frozen=True, eq=False)
class KnapsackSolution:
    """The index of one option for each item, and how near the optimum that is."""

    choice: IntArray
    gap: float
    """No choice lowers the objective by more than this share of it. It is 0 once the choice is proved the best."""


OnIncumbent = Callable[[KnapsackSolution], None]


def branch_and_bound(
    problem: KnapsackProblem, start: IntArray, progress: Progress = UNWATCHED, on_incumbent: OnIncumbent | None = None
) -> KnapsackSolution:
    """The best choice, by ever wider passes from one within the limits. `on_incumbent` is called before long ones."""
    incumbent = KnapsackSolution(start, gap=1.0)
    viable = [np.arange(len(options)) for options in problem.options]
    for number, width in enumerate(BEAM_WIDTHS):
        share = progress.part(number / len(BEAM_WIDTHS), (number + 1) / len(BEAM_WIDTHS))
        share.check()
        beam = _BeamPass(problem, incumbent.choice, viable, width, share)
        found = beam.search()
        incumbent = KnapsackSolution(found.choice, min(found.gap, incumbent.gap))
        viable = beam.viable
        if not incumbent.gap or beam.hit_effort_cap or problem.objective_of(incumbent.choice) <= problem.good_enough:
            break
        if on_incumbent and beam.effort > _MAX_UNSEEN_EFFORT:
            on_incumbent(incumbent)
    return incumbent


class _BeamPass:
    """One sweep over the items. Quantities are scaled so that each limit, and the incumbent's objective, is 1."""

    def __init__(
        self, problem: KnapsackProblem, incumbent: IntArray, viable: list[IntArray], width: int, progress: Progress
    ) -> None:
        scale = problem.limits * (1 + ROUNDING)
        scale[problem.objective] = problem.objective_of(incumbent)
        self._options = [options / np.maximum(scale, MIN_SCALE) for options in problem.options]
        self._objective = problem.objective
        self._incumbent = incumbent
        self._width = width
        self._progress = progress
        self._least_bound_left_out = np.inf
        self.viable = viable
        """The indices of each item's options that may yet be part of a better choice."""
        self.effort = 0
        """The partial choices tried."""
        self.hit_effort_cap = False
        """The cap narrowed this pass, so a wider one would do no better."""

    def search(self) -> KnapsackSolution:
        """A better choice if the beam holds one, or else the incumbent, with the gap that the beam leaves open."""
        multipliers = self._eliminate_options()
        if multipliers is None:
            return KnapsackSolution(self._incumbent, gap=0.0)
        self._progress.check()
        order = self._branching_order(multipliers[:, 0])
        totals, trail = self._sweep([self._viable_options(item) for item in order], multipliers)
        if not len(totals):
            return KnapsackSolution(self._incumbent, self._gap(1.0))
        winner = int(totals[:, self._objective].argmin())
        return KnapsackSolution(self._trace_back(order, trail, winner), self._gap(totals[winner, self._objective]))

    def _viable_options(self, item: int) -> FloatArray:
        return self._options[item][self.viable[item]]

    def _within_limits(self, item: int) -> IntArray:
        self._progress.check()
        return self.viable[item].compress((self._viable_options(item) <= 1).all(axis=1))

    def _eliminate_options(self) -> FloatArray | None:
        """Strike out options by the limits and by reduced cost. Returns the multipliers, or None if nothing can win."""
        items = range(len(self.viable))
        self.viable = [self._within_limits(item) for item in items]
        if not all(len(indices) for indices in self.viable):
            return None
        self._progress.check()
        viable_options = [self._viable_options(item) for item in items]
        multipliers = best_multipliers(viable_options, self._objective, self._progress)
        self._progress.check()
        weighted = [options @ multipliers for options in viable_options]
        slack = 1 - ROUNDING + weighted_limits(multipliers) - sum(costs.min() for costs in weighted)
        if slack <= 0:
            return None
        reduced_costs = [costs - costs.min() for costs in weighted]
        self.viable = [self.viable[item][reduced_costs[item] < slack] for item in items]
        return multipliers_around(multipliers, self._objective)

    def _branching_order(self, multipliers: FloatArray) -> list[int]:
        """Settled items first, then from coarse to fine, so that the bounds on what is left are tight."""

        def coarseness(item: int) -> float:
            steps = np.abs(np.diff(self._viable_options(item), axis=0)) @ multipliers
            return float(steps.mean()) if len(steps) else np.inf

        return sorted(range(len(self.viable)), key=coarseness, reverse=True)

    def _sweep(self, items: list[FloatArray], multipliers: FloatArray) -> tuple[FloatArray, list[IntArray]]:
        """The totals of the whole choices that beat the incumbent, and for each item the links back to the last."""
        self._progress.check()
        least_to_come = _sums_to_come([options.min(axis=0) for options in items])
        weighted_to_come = _sums_to_come([(options @ multipliers).min(axis=0) for options in items])
        bounds_to_come = weighted_to_come - weighted_limits(multipliers)
        options_to_come = sum(len(options) for options in items)

        totals = np.zeros((1, len(multipliers)))
        trail: list[IntArray] = []
        for depth, options in enumerate(self._progress.each(items)):
            self.effort += len(totals) * len(options)
            options_to_come -= len(options)
            links, totals, bounds = self._branch(
                totals, options, multipliers, least_to_come[depth], bounds_to_come[depth]
            )
            kept = self._within_beam(_undominated(totals), bounds, options_to_come)
            totals = totals[kept]
            trail.append(links[kept].astype(np.int32))
            if not len(totals):
                break
        return totals, trail

    def _branch(
        self,
        totals: FloatArray,
        options: FloatArray,
        multipliers: FloatArray,
        least_to_come: FloatArray,
        bounds_to_come: FloatArray,
    ) -> tuple[IntArray, FloatArray, FloatArray]:
        """Each partial choice with each option, where that may win: its link back, its totals and its lower bound.

        The best multipliers alone rule out most, and only the rest are bounded with them all.
        """
        links, extended, bounds = [], [], []
        rows = max(_CHOICES_PER_BLOCK // len(options), 1)
        for first in range(0, len(totals), rows):
            self._progress.check()
            joined = (totals[first : first + rows, None] + options).reshape(-1, totals.shape[1])
            passes_first_bound = joined @ multipliers[:, 0] + bounds_to_come[0] < 1
            can_fit = (joined + least_to_come <= 1).all(axis=1)
            hopeful = np.flatnonzero(passes_first_bound & can_fit)
            tightest = (joined[hopeful] @ multipliers + bounds_to_come).max(axis=1)
            may_win = tightest < 1 - ROUNDING
            links.append(first * len(options) + hopeful[may_win])
            extended.append(joined[hopeful[may_win]])
            bounds.append(tightest[may_win])
        return np.concatenate(links), np.concatenate(extended), np.concatenate(bounds)

    def _within_beam(self, rows: IntArray, bounds: FloatArray, options_to_come: int) -> IntArray:
        """The rows with the lowest bounds, as many as the width and the remaining effort allow."""
        affordable = (MAX_EFFORT - self.effort) / max(options_to_come, 1)
        room = int(np.clip(affordable, 1, self._width))
        if len(rows) <= room:
            return rows
        ranked = rows[np.argpartition(bounds[rows], room)]
        self._least_bound_left_out = min(self._least_bound_left_out, bounds[ranked[room]])
        if room < self._width:
            self.hit_effort_cap = True
        return ranked[:room]

    def _gap(self, objective: float) -> float:
        """The share of `objective` by which a choice that was left out of the beam could be better."""
        if not objective or self._least_bound_left_out >= objective - ROUNDING:
            return 0.0
        return float(1 - max(self._least_bound_left_out, 0) / objective)

    def _trace_back(self, order: list[int], trail: list[IntArray], row: int) -> IntArray:
        """The choice that ends in this row of the last totals."""
        choice = np.zeros(len(order), dtype=np.int64)
        for item, links in zip(reversed(order), reversed(trail), strict=True):
            row, option = divmod(int(links[row]), len(self.viable[item]))
            choice[item] = self.viable[item][option]
        return choice


def _sums_to_come(rows: list[FloatArray]) -> FloatArray:
    """For each row, the sum of those after it."""
    from_the_end = [np.zeros_like(rows[0]), *reversed(rows[1:])]
    return np.cumsum(from_the_end, axis=0)[::-1]


def _undominated(totals: FloatArray) -> IntArray:
    """The rows that no other is as low as in every total. With over two totals, only ties beyond the first count."""
    if len(totals) < 2:
        return np.arange(len(totals))
    others = np.round(totals[:, 1:] * _DOMINANCE_STEPS)
    order = np.lexsort((totals[:, 0], *others.T))
    if others.shape[1] == 1:
        first = totals[order, 0]
        is_kept = first[1:] < np.minimum.accumulate(first)[:-1]
    else:
        is_kept = np.diff(others[order], axis=0).any(axis=1)
    return order.compress(np.append(True, is_kept))
