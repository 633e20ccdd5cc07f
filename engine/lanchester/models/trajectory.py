"""The trajectory of one battle, integrated piece by piece so that no change of rate is stepped over."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.closed_form import SIMULTANEOUS
from engine.lanchester.models.forces import DAY_ROUNDING, NOBODY, SIDES, Battle, enemy_of
from engine.lanchester.models.linear_battle import LinearBattle
from engine.lanchester.models.numerical_integration import BattleTooExtremeError, TrajectoryPiece, integrate_numerically

_CASUALTY_ROUNDING = 1e-11
"""A shortfall within this share of all who were committed is rounding, and not a loss."""
_MAX_EVENTS = 100
"""Between two changes of rate. A landing is wiped out and rises again only a few times, unless rounding drives it."""
_BOTH_SIDES = np.ones((2, 1), dtype=bool)


class EmptySpell(NamedTuple):
    """A piece that a landing side begins with nobody ashore. If it is withdrawing then, nobody is there to leave."""

    side: int
    start: float
    end: float


@dataclass(frozen=True, eq=False)
class BattleTrajectory:
    """Both force levels from day 0 to `end`, and how the battle ended."""

    battle: Battle
    end: float
    final: FloatArray
    fallen: Sequence[int]
    """The sides that reached their breakpoints: none, one, or both at once."""
    landing: BoolArray
    """Which sides started at zero and had not finished landing above their breakpoints."""
    pieces: Sequence[TrajectoryPiece]
    empty_spells: Sequence[EmptySpell] = ()

    @property
    def is_decided(self) -> np.bool_:
        """Whether a side was beaten, or both were."""
        return np.bool_(len(self.fallen))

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
        committed = self.battle.strengths() + self._net_arrivals(days)
        missing = committed - levels
        lost = np.where(missing > _CASUALTY_ROUNDING * np.abs(committed), missing, 0.0)
        return np.maximum.accumulate(lost, axis=1)

    def final_casualties(self) -> FloatArray:
        """Each side's `casualties` at the end."""
        survivors = np.maximum(self.final, 0.0)
        return self.casualties(np.array([self.end]), survivors[:, None])[:, 0]

    def withdrawn(self, side: int) -> float:
        """How many left the field unharmed in the whole battle."""
        arrived = self.battle.forces[side].reinforcement.positive_part().total(self.end)
        return float(arrived - self._net_arrivals(np.array([self.end]))[side, 0])

    def lacks_foothold(self, side: int) -> bool:
        """Whether a side is still landing at the end, and at or under the breakpoint of those who have landed."""
        return bool(self.landing[side] and self.final[side] <= self.battle.forces[side].breakpoint_on(self.end))

    def first_wipeout(self, side: int) -> float | None:
        """The first day from which a side that has begun to land has nobody ashore, while more are still due."""
        force = self.battle.forces[side]
        for spell in self.empty_spells:
            if spell.side == side and spell.start < force.landing.waves_due_until:
                middle = (spell.start + spell.end) / 2
                has_begun = force.reinforcement.positive_part().total(middle) > 0
                if has_begun and self.levels(np.array([middle]))[side, 0] == 0:
                    return spell.start
        return None

    def _net_arrivals(self, days: FloatArray) -> FloatArray:
        """By side, the arrivals so far, less the withdrawals for which there was somebody to leave."""
        flows = [force.reinforcement for force in self.battle.forces]
        scheduled = np.array([flow.total(days) for flow in flows])
        unmet = np.zeros(scheduled.shape)
        for side, start, end in self.empty_spells:
            if flows[side].at((start + end) / 2) < 0:
                before, after = flows[side].total(np.array([start, end]))
                unmet[side] += before - np.select([days <= start, days >= end], [before, after], scheduled[side])
        return scheduled + unmet


def integrate(battle: Battle, progress: Progress = UNWATCHED) -> BattleTrajectory:
    """The battle until a side is beaten, or time runs out.

    Each piece is solved in closed form if it has one, and otherwise numerically. Raises BattleTooExtremeError.
    """
    course = _BattleCourse(battle, progress)
    for start, stop in pairwise(battle.piece_edges().tolist()):
        course.review_landings()
        if course.fallen:
            break
        course.cross_piece(start, stop)
    course.review_landings()
    return BattleTrajectory(
        battle, course.day, course.levels, course.fallen, course.landing, course.pieces, course.empty_spells
    )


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


class _BattleCourse:
    """Where one battle has got to, and the pieces that took it there."""

    def __init__(self, battle: Battle, progress: Progress) -> None:
        self._battle = battle
        self._progress = progress
        self._breakpoints = battle.breakpoints()[:, 0]
        self._waves_due_until = battle.waves_due_until()[:, 0]
        self._deadlines = battle.landing_deadlines()[:, 0]
        self.day = 0.0
        self.levels = battle.strengths()[:, 0]
        self.landing = self.levels <= self._breakpoints
        self.fallen: list[int] = []
        self.pieces: list[TrajectoryPiece] = []
        self.empty_spells: list[EmptySpell] = []

    def review_landings(self) -> None:
        """A side with no wave due has landed if it is above its breakpoint, and else is beaten if none will come."""
        if self.landing.any():
            self.landing &= (self.day < self._waves_due_until) | (self.levels <= self._breakpoints)
            overdue = np.flatnonzero(self.landing & (self._deadlines <= self.day)).tolist()
            self.fallen = sorted({*self.fallen, *overdue})

    def cross_piece(self, start: float, stop: float) -> None:
        """Fight on to `stop`, or until a side is beaten. Each event of a landing starts a new piece."""
        middle = (start + stop) / 2
        for _ in range(_MAX_EVENTS):
            self._progress.check()
            empty_sides = [side for side in SIDES if self.landing[side] and self.levels[side] <= 0]
            piece = self._exact_piece(middle, stop) or integrate_numerically(
                self._battle, (self.day, stop), self.levels, self._breakpoints, self.landing, self._progress
            )
            self.pieces.append(piece)
            self.empty_spells += [EmptySpell(side, piece.start, piece.end) for side in empty_sides]
            self.levels = np.maximum(piece.final_levels(), 0.0)
            self.fallen = list(piece.fallen)
            has_arrived = not piece.reached or piece.end >= stop * (1 - DAY_ROUNDING)
            self.day = stop if has_arrived else piece.end
            if has_arrived or self.fallen:
                return
        raise BattleTooExtremeError

    def _exact_piece(self, middle: float, stop: float) -> TrajectoryPiece | None:
        """The closed form as far as the next event. None if there is none, or a foothold must be watched for."""
        if not self._battle.has_closed_form(middle):
            return None
        coefficients = self._battle.coefficients(middle, self._battle.rows_at(middle))
        seeks_foothold = self.landing & (self._waves_due_until <= self.day)
        if seeks_foothold.any():
            is_rising = coefficients.reinforcement[:, 0] > coefficients.enemy_fire[:, 0] * self.levels[::-1]
            lands_at_once = seeks_foothold & (self._breakpoints == 0) & is_rising
            self.landing &= ~lands_at_once
            if (seeks_foothold & ~lands_at_once).any():
                return None

        linear = LinearBattle.of(
            self.levels[:, None], coefficients, self._breakpoints[:, None], self.landing[:, None], _BOTH_SIDES
        )
        times = linear.event_times(np.array([stop - self.day]))[:, 0]
        span = min(float(times.min()), stop - self.day)
        reached = {side: float(linear.floors[side, 0]) for side in SIDES if times[side] <= span * (1 + SIMULTANEOUS)}
        fallen = [side for side in reached if linear.is_defeat[side, 0]]
        return TrajectoryPiece(self.day, span, linear.solution.levels, reached, fallen)
