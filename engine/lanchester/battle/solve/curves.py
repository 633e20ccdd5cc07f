"""A trajectory sampled for figures and tables, and the dividing line of its phase plane."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.rounding import round_above
from engine.lanchester.models.forces import X, Y
from engine.lanchester.models.trajectory import BattleTrajectory
from engine.lanchester.models.victory_conditions import TaylorPrediction, classical_dividing_line

_CURVE_POINTS = 161
"""Enough for a smooth curve, and few enough to redraw as a slider moves."""
_MAX_TABLE_STEPS = 60
"""Of round days. A battle of up to two months then has a row for every day."""
_MIN_TABULATED_DAYS = 1e-200
"""A shorter battle is listed by its two ends alone, since a step would underflow."""
_END_ROUNDING = 1e-9
"""A listed day within this share of the end would only repeat the last row."""

_PHASE_PLANE_REACH = 1.25
"""The plane reaches this many times each side's peak."""
_MIN_PEAK = 1e-9
"""That of a side which never has anybody."""
_DIVIDING_LINE_POINTS = 400
_MAX_DIVIDING_LINE_WIDTHS = 2
"""The line is cut off beyond this many widths of the plane, or it would crowd the trajectory into a corner."""


class LevelSeries(NamedTuple):
    """Both force levels on some days, with a row for each side."""

    days: FloatArray
    levels: FloatArray


class DividingLine(NamedTuple):
    """The starting strengths that part the wins of X from those of Y."""

    x: FloatArray
    y: FloatArray
    is_classical: bool
    """It is exact, from the state equation. Otherwise it is Taylor's rule."""


@dataclass(frozen=True, eq=False)
class TrajectoryCurves:
    """Each part is worked out once, however many unfinished copies of a result hold this and are presented."""

    trajectory: BattleTrajectory

    @OnDemand
    def curve(self) -> LevelSeries:
        """The levels from day 0 to the end, to draw."""
        days = _curve_days(self.trajectory, 0.0)
        return LevelSeries(days, self.trajectory.levels(days))

    @OnDemand
    def table(self) -> LevelSeries:
        """The levels on round days, to list."""
        days = _table_days(self.trajectory)
        return LevelSeries(days, self.trajectory.levels(days))

    @OnDemand
    def table_casualties(self) -> FloatArray:
        """Each side's losses so far, on the days of `table`."""
        return self.trajectory.casualties(self.table.days, self.table.levels)

    @OnDemand
    def final_casualties(self) -> FloatArray:
        """Each side's losses in the whole battle."""
        return self.trajectory.final_casualties()


class FormalCurves(NamedTuple):
    """The formal solution, whose levels may be below zero."""

    curve: LevelSeries
    """From the end of the battle on."""
    table: LevelSeries
    """From day 0."""


def formal_curves(formal: BattleTrajectory, end_of_battle: float) -> FormalCurves:
    """The formal solution sampled to draw and to list."""
    curve_days, table_days = _curve_days(formal, end_of_battle), _table_days(formal)
    return FormalCurves(
        LevelSeries(curve_days, formal.formal_levels(curve_days)),
        LevelSeries(table_days, formal.formal_levels(table_days)),
    )


def dividing_line(curves: TrajectoryCurves, prediction: TaylorPrediction | None) -> DividingLine | None:
    """The stretch near the trajectory of the classical line, or else of Taylor's. None if no formula gives one."""
    battle, levels = curves.trajectory.battle, curves.curve.levels
    width = _PHASE_PLANE_REACH * max(levels[X].max(), _MIN_PEAK)
    height = _PHASE_PLANE_REACH * max(levels[Y].max(), _MIN_PEAK)
    lowest = min(float(battle.forces[Y].breakpoint), height)
    y = np.linspace(lowest, height, _DIVIDING_LINE_POINTS)
    x = classical_dividing_line(battle, y)
    is_classical = x is not None
    if x is None:
        if prediction is None:
            return None
        x = prediction.dividing_line(y)
    is_near = (x >= 0) & (x <= _MAX_DIVIDING_LINE_WIDTHS * width)
    return DividingLine(x[is_near], y[is_near], is_classical)


def _curve_days(trajectory: BattleTrajectory, start: float) -> FloatArray:
    """Even days from `start` to the end, and each day between on which a rate changes and the curve has a corner."""
    edges = trajectory.battle.piece_edges()
    corners = edges[(edges > start) & (edges < trajectory.end)]
    return np.union1d(np.linspace(start, trajectory.end, _CURVE_POINTS), corners)


def _table_days(trajectory: BattleTrajectory) -> FloatArray:
    """Round days from 0, the days on which a rate changes, and the end."""
    end = trajectory.end
    if end < _MIN_TABULATED_DAYS:
        return np.unique([0.0, end])
    step = round_above(end / _MAX_TABLE_STEPS)
    round_days = [float(f"{step * count:.12g}") for count in range(_MAX_TABLE_STEPS + 1)]
    days = np.union1d(round_days, trajectory.battle.piece_edges())
    return np.append(days[days < end * (1 - _END_ROUNDING)], end)
