"""Lower bounds for the knapsack search, by Lagrangian relaxation: each limit gives way to a multiplier.

With any multipliers, the objective of a choice within the limits is at least its weighted total less the weighted
limits. The least weighted total is easy to find, because each item then chooses alone. Every set of multipliers
therefore gives a true bound: good ones make the search fast, and poor ones cannot make it wrong.

Totals are scaled so that each limit is 1. The objective's own multiplier is always 1.
"""

from collections.abc import Sequence

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.planning.models.curves import whole_grid

_MAX_VARIABLES = 6000
"""Of the linear program, which cannot be interrupted."""
_MIN_OPTIONS = 3
"""Of one item in the linear program: its best, and a step to each side."""
_OBJECTIVE_SCALE = 1000
"""It lifts small gains above the tolerances of the linear program."""
_TRIALS_PER_LIMIT = 80
"""More sets of multipliers prune more, but each is applied to every hopeful partial choice."""
_MIN_DEVIATION, _MAX_DEVIATION = 0.01, 2
"""Of the log of a trial multiplier about the best: from a percent to several times."""


def best_multipliers(items: Sequence[FloatArray], objective: int, progress: Progress = UNWATCHED) -> FloatArray:
    """The multipliers with about the highest bound, which are the dual values of the linear relaxation.

    Where there are too many options, rough multipliers from a few say which ones deserve a closer look.
    """
    max_options = max(_MAX_VARIABLES // len(items), _MIN_OPTIONS)
    unconstrained = np.zeros(items[0].shape[1])
    unconstrained[objective] = 1
    thinned = [_thinned(options, max_options) for options in items]
    progress.check()
    rough = _dual_values(thinned, objective, fallback=unconstrained)
    if all(len(options) <= max_options for options in items):
        return rough
    progress.check()
    promising = [_cheapest(options, rough, max_options) for options in items]
    progress.check()
    return _dual_values(promising, objective, fallback=rough)


def multipliers_around(best: FloatArray, objective: int) -> FloatArray:
    """Columns of multipliers: the best, and then seeded random ones ever further from it.

    A partial choice that strays from the relaxation's optimum is bounded better by one of the others.
    """
    trials = _TRIALS_PER_LIMIT * (len(best) - 1)
    deviations = np.geomspace(_MIN_DEVIATION, _MAX_DEVIATION, trials)
    noise = deviations * np.random.default_rng(0).standard_normal((2, len(best), trials))
    if_binding = best[:, None] * np.exp(noise[0])
    if_slack = np.delete(best, objective).mean() * np.maximum(noise[1], 0)
    multipliers = np.column_stack([best, np.where(best[:, None] > 0, if_binding, if_slack)])
    multipliers[objective] = 1
    return multipliers


def weighted_limits(multipliers: FloatArray) -> FloatArray:
    """The sum of the limits times their multipliers, for one set of multipliers or for each column of them."""
    return np.asarray(multipliers.sum(axis=0) - 1)


def _thinned(options: FloatArray, count: int) -> FloatArray:
    return options if len(options) <= count else options[whole_grid(0, len(options) - 1, count)]


def _cheapest(options: FloatArray, multipliers: FloatArray, count: int) -> FloatArray:
    """The options with the least weighted totals, in their own order."""
    cheapest = np.argsort(options @ multipliers)[:count]
    return options[np.sort(cheapest)]


def _dual_values(items: Sequence[FloatArray], objective: int, fallback: FloatArray) -> FloatArray:
    """Those of the linear program in which the step from each option to the next may be taken in part."""
    from scipy.optimize import linprog

    steps = np.concatenate([np.diff(options, axis=0) for options in items])
    if not len(steps):
        return fallback
    is_limited = np.arange(steps.shape[1]) != objective
    room = 1 - np.sum([options[0] for options in items], axis=0)
    costs = _OBJECTIVE_SCALE * steps[:, objective]
    program = linprog(costs, steps[:, is_limited].T, room[is_limited], bounds=(0, 1), options={"presolve": False})
    if not program.success:
        return fallback
    duals = np.maximum(-program.ineqlin.marginals / _OBJECTIVE_SCALE, 0)
    return np.insert(duals, objective, 1.0)
