"""The course of one battle, followed piece by piece so that no change of rate is stepped over."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.lanchester.exact import Solution
from engine.lanchester.forces import NOBODY, SIDES, Battle, pair
from engine.lanchester.integration import Curve, Piece, integrate


@dataclass(frozen=True, eq=False)
class Course:
    battle: Battle
    end: float
    final: FloatArray
    fallen: Sequence[int]
    """The sides that reached their breakpoints: none, one, or both at once."""
    landing: BoolArray
    """Which sides started at zero, and never rose above their breakpoints."""
    pieces: Sequence[tuple[float, Curve]]

    @property
    def winner(self) -> int:
        return 1 - self.fallen[0] if len(self.fallen) == 1 else NOBODY

    def formal_levels(self, days: FloatArray) -> FloatArray:
        """A row for each side, on days up to the end."""
        levels = np.tile(self.final[:, None], len(days))
        places = np.searchsorted([start for start, _ in self.pieces], days, side="right") - 1
        for place, (start, curve) in enumerate(self.pieces):
            if (within := (places == place) & (days < self.end)).any():
                levels[:, within] = curve(days[within] - start)
        return levels

    def levels(self, days: FloatArray) -> FloatArray:
        return np.maximum(self.formal_levels(days), 0.0)

    def drawn_days(self, start: float = 0.0) -> FloatArray:
        """Enough days for a smooth curve, with a corner wherever a rate changes."""
        edges = self.battle.edges()
        return np.union1d(np.linspace(start, self.end, 161), edges[(edges > start) & (edges < self.end)])

    @cached_property
    def trace(self) -> tuple[FloatArray, FloatArray]:
        """The drawn days, and the levels on them."""
        days = self.drawn_days()
        return days, self.levels(days)

    @cached_property
    def final_casualties(self) -> FloatArray:
        return self.casualties(np.array([self.end]), np.maximum(self.final, 0.0)[:, None])[:, 0]

    def casualties(self, days: FloatArray, levels: FloatArray) -> FloatArray:
        """Losses so far from every cause, given the levels on days that are in order. Withdrawals are not losses."""
        committed = np.array([force.strength + force.reinforcement.total(days) for force in self.battle.forces])
        lost = committed - levels
        return np.maximum.accumulate(np.where(lost > 1e-11 * np.abs(committed), lost, 0.0), axis=1)


def fight(battle: Battle, check: Callable[[], None] = lambda: None) -> Course:
    """The battle until a side first falls to its breakpoint, or time runs out."""
    levels = np.array([force.strength for force in battle.forces], dtype=float)
    floors = np.array([force.breakpoint for force in battle.forces], dtype=float)
    landing, deadlines = levels <= floors, np.array([force.landing_ends for force in battle.forces])
    pieces: list[tuple[float, Curve]] = []
    for days in pairwise(battle.edges().tolist()):
        check()
        if (never_landed := landing & (deadlines <= days[0])).any():
            return Course(battle, days[0], levels, np.flatnonzero(never_landed).tolist(), landing, pieces)
        piece = _next_piece(battle, days, levels, floors, landing, check)
        pieces.append((days[0], piece.curve))
        levels = np.maximum(piece.curve(np.array([piece.span]))[:, 0], 0.0)
        if piece.fallen:
            levels[list(piece.fallen)] = floors[list(piece.fallen)]
            return Course(battle, days[0] + piece.span, levels, piece.fallen, landing, pieces)
    return Course(battle, battle.duration, levels, (), landing, pieces)


def carry_on(course: Course, bound: float, check: Callable[[], None] = lambda: None) -> Course:
    """The formal solution, which ignores the end of the battle, until a level is further than `bound` from zero."""
    battle, levels, end, pieces = course.battle, course.final, course.end, list(course.pieces)
    floors, landing = np.full(2, -np.inf), np.zeros(2, dtype=bool)
    for days in pairwise([end, *(day for day in battle.edges().tolist() if day > end)]):
        if np.abs(levels).max() > bound:
            break
        piece = integrate(battle, days, levels, floors, landing, check, bound)
        pieces.append((days[0], piece.curve))
        levels, end = piece.curve(np.array([piece.span]))[:, 0], days[0] + piece.span
    return Course(battle, end, levels, (), landing, pieces)


def _next_piece(
    battle: Battle,
    days: tuple[float, float],
    levels: FloatArray,
    floors: FloatArray,
    landing: BoolArray,
    check: Callable[[], None],
) -> Piece:
    middle, span = sum(days) / 2, days[1] - days[0]
    if not battle.is_curved(middle):
        b, beta, r, a, alpha, s = (rate.at(middle) for rate in battle.rates)
        solution = Solution.of(levels[:, None], pair(a, b), pair(beta, alpha), pair(r, s))
        landing &= (floors > 0) | (solution.slope[:, 0] <= 0)
        if not landing.any():
            falls = solution.first_fall(floors[:, None], np.array([span]), ~landing[:, None])[:, 0]
            span = min(float(falls.min()), span)
            fallen = [side for side in SIDES if falls[side] <= span * (1 + 1e-12)]
            return Piece(lambda times: solution.at(times)[0], span, fallen)
    return integrate(battle, days, levels, floors, landing, check)
