"""The risk that one member of a force runs: the cumulative hazard of its side's losses."""

import numpy as np

from engine.core.arrays import FloatArray
from engine.lanchester.models.trajectory import BattleTrajectory

_STEPS = 64
"""Between one day and the next. They matter only where some arrive or leave."""
_CERTAIN_LOSS = 20.0
"""A hazard that two in a billion survive. It stands for the infinite one of a side that is wiped out."""
_WIPEOUT_ROUNDING = 1e-6
"""A side whose losses come within this share of its strength was destroyed, and not withdrawn."""
_MIN_LEVEL_CHANGE = 1e-7
"""Between levels that differ by a smaller share, the logarithmic mean cancels, and the arithmetic one serves."""


def cumulative_hazards(trajectory: BattleTrajectory, side: int, days: FloatArray) -> FloatArray:
    """The integral of a side's losses over its strength, between each day and the next. The last day is the end.

    Each small step's strength is its logarithmic mean, which is exact where nobody arrives or leaves.
    """
    steps = np.linspace(days[:-1], days[1:], _STEPS + 1, axis=1)
    steps[-1:, -1] = trajectory.end  # The last day may have been rounded to just before a wipeout.
    both_sides = trajectory.levels(steps.ravel())
    levels = both_sides[side].reshape(steps.shape)
    casualties = trajectory.casualties(steps.ravel(), both_sides)[side].reshape(steps.shape)
    before, after = levels[:, :-1], levels[:, 1:]
    losses = np.diff(casualties)
    is_wiped_out = (after == 0) & (losses >= before * (1 - _WIPEOUT_ROUNDING))
    is_changing = (before * after > 0) & ~np.isclose(before, after, rtol=_MIN_LEVEL_CHANGE, atol=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        logarithmic_mean = (before - after) / np.log(before / after)
        hazards = losses / np.where(is_changing | is_wiped_out, logarithmic_mean, (before + after) / 2)
    return np.asarray(np.where(losses > 0, np.fmin(hazards, _CERTAIN_LOSS), 0).sum(axis=1))
