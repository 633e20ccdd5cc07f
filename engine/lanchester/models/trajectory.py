"""The trajectory of one battle, integrated piece by piece so that no change of rate is stepped over."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.closed_form import SIMULTANEOUS, ClosedFormSolution
from engine.lanchester.models.forces import NOBODY, SIDES, Battle, enemy_of
from engine.lanchester.models.numerical_integration import TrajectoryPiece, integrate_numerically

_CASUALTY_ROUNDING = 1e-11
"""A shortfall within this share of all who were committed is rounding, and not a loss."""


@dataclass(frozen=True, eq=False)
class BattleTrajectory:
    """Both force levels from day 0 to `end`, and how the battle ended."""

    battle: Battle
    end: float
    final: FloatArray
    fallen: Sequence[int]
    """The sides that reached their breakpoints: none, one, or both at once."""
    landing: BoolArray
    """Which sides started at zero, and never rose above their breakpoints."""
    pieces: Sequence[TrajectoryPiece]

    @property
    def winner(self) -> int:
        """The side whose enemy alone has fallen, or NOBODY."""
        return enemy_of(self.fallen[0]) if len(self.fallen) == 1 else NOBODY

    def formal_levels(self, days: FloatArray) -> FloatArray:
        """The solution of the equations on `days`, with a row for each side. From the end on, it stays as it ended."""
        levels = np.tile(self.final[:, None], len(days))
        piece_of_day = np.searchsorted([piece.start for piece in self.pieces], days, side="right") - 1
        for index, piece in enumerate(self.pieces):
            within = (piece_of_day == index) & (days < self.end)
            if within.any():
                levels[:, within] = piece.levels(days[within] - piece.start)
        return levels

    def levels(self, days: FloatArray) -> FloatArray:
        """The `formal_levels`, but never below zero."""
        return np.maximum(self.formal_levels(days), 0.0)

    def casualties(self, days: FloatArray, levels: FloatArray) -> FloatArray:
        """Losses so far from every cause, given the levels on days that are in order. Withdrawals are not losses."""
        committed = np.array([force.strength + force.reinforcement.total(days) for force in self.battle.forces])
        missing = committed - levels
        lost = np.where(missing > _CASUALTY_ROUNDING * np.abs(committed), missing, 0.0)
        return np.maximum.accumulate(lost, axis=1)

    def final_casualties(self) -> FloatArray:
        """Each side's `casualties` at the end."""
        survivors = np.maximum(self.final, 0.0)
        return self.casualties(np.array([self.end]), survivors[:, None])[:, 0]


def integrate(battle: Battle, progress: Progress = UNWATCHED) -> BattleTrajectory:
    """The battle until a side first falls to its breakpoint, or time runs out.

    Each piece is solved in closed form if it has one, and otherwise numerically. Raises BattleTooExtremeError.
    """
    levels = battle.strengths()[:, 0]
    breakpoints = battle.breakpoints()[:, 0]
    deadlines = battle.landing_deadlines()[:, 0]
    landing = levels <= breakpoints
    pieces: list[TrajectoryPiece] = []
    for start, stop in pairwise(battle.piece_edges().tolist()):
        progress.check()
        never_landed = np.flatnonzero(landing & (deadlines <= start)).tolist()
        if never_landed:
            return BattleTrajectory(battle, start, levels, never_landed, landing, pieces)
        piece = _next_piece(battle, (start, stop), levels, breakpoints, landing, progress)
        pieces.append(piece)
        levels = np.maximum(piece.final_levels(), 0.0)
        if piece.fallen:
            for side in piece.fallen:
                levels[side] = breakpoints[side]
            return BattleTrajectory(battle, piece.end, levels, piece.fallen, landing, pieces)
    return BattleTrajectory(battle, battle.duration, levels, (), landing, pieces)


def formal_solution(trajectory: BattleTrajectory, max_level: float, progress: Progress = UNWATCHED) -> BattleTrajectory:
    """The trajectory carried on numerically past the end of the battle, as if there were no breakpoints.

    It stops when time runs out, or a level is further than `max_level` from zero. Raises BattleTooExtremeError.
    """
    battle = trajectory.battle
    end, levels = trajectory.end, trajectory.final
    pieces = list(trajectory.pieces)
    no_breakpoints = np.full(2, -np.inf)
    not_landing = np.zeros(2, dtype=bool)
    later_edges = [day for day in battle.piece_edges().tolist() if day > end]
    for days in pairwise([end, *later_edges]):
        if np.abs(levels).max() > max_level:
            break
        piece = integrate_numerically(battle, days, levels, no_breakpoints, not_landing, progress, max_level)
        pieces.append(piece)
        end, levels = piece.end, piece.final_levels()
    return BattleTrajectory(battle, end, levels, (), not_landing, pieces)


def _next_piece(
    battle: Battle,
    days: tuple[float, float],
    levels: FloatArray,
    breakpoints: FloatArray,
    landing: BoolArray,
    progress: Progress,
) -> TrajectoryPiece:
    """The piece between two `days`. A side's `landing` flag is cleared, in place, when it gains its foothold."""
    start, stop = days
    middle = (start + stop) / 2
    if battle.has_closed_form(middle):
        solution = ClosedFormSolution.of(levels[:, None], battle.coefficients(middle, battle.rows_at(middle)))
        lands_at_once = (breakpoints == 0) & (solution.slope[:, 0] > 0)
        landing &= ~lands_at_once
        if not landing.any():
            fall_times = solution.first_fall(breakpoints[:, None], np.array([stop - start]), ~landing[:, None])[:, 0]
            span = min(float(fall_times.min()), stop - start)
            fallen = [side for side in SIDES if fall_times[side] <= span * (1 + SIMULTANEOUS)]
            return TrajectoryPiece(start, span, solution.levels, fallen)
    return integrate_numerically(battle, days, levels, breakpoints, landing, progress)
