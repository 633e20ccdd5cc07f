"""Who wins, and by how much, over a grid of any two parameters."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.core.rounding import round_above
from engine.lanchester.models.forces import Battle, Parameter, X, Y
from engine.lanchester.models.sweep import sweep
from engine.lanchester.models.trajectory import BattleTrajectory

_CELLS = 100
_CELLS_WITHOUT_CLOSED_FORM = 50
"""Along each axis. A battle that must be followed in steps costs many times as much."""
_TOLERANCE = 1e-4
"""A cell shows only a colour, so its battle can be followed less closely than a goal seek's."""
_MIN_DAYS, _MIN_EXTENT, _MIN_COMMITTED = 1e-6, 1e-30, 1e-300
"""These stand in for zero as a battle's length, an axis's extent and a side's size, so that all can be divided by."""
_MIN_MARGIN = 1e-12
"""A landing can win with nobody ashore, if its enemy leaves, and that cell must still count as a win."""


@dataclass(frozen=True, eq=False)
class MapDimension:
    """One axis of a map: a parameter of one side, and its value at the centre of each cell."""

    side: int
    parameter: Parameter
    values: FloatArray

    @property
    def limits(self) -> tuple[float, float]:
        """The outer edges of the cells, cleared of rounding. They start at 0, or lie evenly about it."""
        half_cell = (self.values[1] - self.values[0]) / 2
        top = float(f"{self.values[-1] + half_cell:.12g}")
        return (-top, top) if self.values[0] < 0 else (0, top)


def dimension_around(trajectory: BattleTrajectory, side: int, parameter: Parameter, reach: float) -> MapDimension:
    """An axis from 0 to a round number at least `reach` times the parameter's value, and as far below 0 if that is.

    The round number keeps the axis still while a slider moves the value.
    """
    battle = trajectory.battle
    present = float(battle.forces[side].value_of(parameter))
    size = abs(present) or _telling_value(trajectory, side, parameter, reach)
    top = round_above(reach * max(size, _MIN_EXTENT))
    bottom = -top if present < 0 else 0
    has_closed_form = battle.is_aimed and all(rate.is_stepwise for rate in battle.rates)
    cells = _CELLS if has_closed_form else _CELLS_WITHOUT_CLOSED_FORM
    edges_and_centres = np.linspace(bottom, top, 2 * cells + 1)
    return MapDimension(side, parameter, edges_and_centres[1::2])


def victory_margins(
    battle: Battle, across: MapDimension, up: MapDimension, progress: Progress = UNWATCHED
) -> FloatArray:
    """By row and column, the share of all that the winner committed that is left, from one sweep of the grid.

    It is negative where Y wins, 0 where nobody does, and NaN where the battle is too extreme to follow.
    """
    across_grid, up_grid = np.meshgrid(across.values, up.values)
    battle = battle.with_value(across.side, across.parameter, across_grid.ravel())
    battle = battle.with_value(up.side, up.parameter, up_grid.ravel())
    endings = sweep(battle, across_grid.size, progress, _TOLERANCE)
    margins = np.zeros(across_grid.size)
    for side, sign in ((X, 1), (Y, -1)):
        force, survivors = battle.forces[side], endings.final[side]
        committed = force.strength + np.maximum(force.reinforcement.total(endings.end), 0)
        share_left = survivors / np.maximum(np.maximum(committed, survivors), _MIN_COMMITTED)
        margins += np.where(endings.winner == side, sign * np.maximum(share_left, _MIN_MARGIN), 0.0)
    return np.where(endings.abandoned, np.nan, margins).reshape(across_grid.shape)


def _telling_value(trajectory: BattleTrajectory, side: int, parameter: Parameter, reach: float) -> float:
    """For a parameter that is now 0, a value that would make a difference within this battle."""
    days = max(trajectory.end or trajectory.battle.duration, _MIN_DAYS)
    strength = float(trajectory.battle.forces[side].strength) or max(float(trajectory.final.max()), 1.0)
    match parameter:
        case "strength":
            return strength
        case "breakpoint":
            return strength / reach
        case "reinforcement":
            return strength / days
    return 1 / days
