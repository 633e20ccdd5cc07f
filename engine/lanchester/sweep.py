"""How each of many battles ends, for the outcome map and for searches.

Where the rates are level and the fire is aimed, a piece is one exact step. Elsewhere each step is the exact solution
of the equations linearised at its start, with the rates of its middle. That is stable however long the step, and
comparing one step with two halves sets each battle's own step length.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.lanchester.exact import Solution
from engine.lanchester.forces import NOBODY, Battle, X, Y, pair

_STEPS_BEFORE_EASING = 150
"""The tolerance widens tenfold after each run of this many steps in one piece."""
_MAX_STEPS = 450
"""In one piece. A battle that needs more is abandoned, so that it cannot hold up the rest."""


@dataclass(frozen=True, eq=False)
class Endings:
    end: FloatArray
    final: FloatArray
    fallen: BoolArray
    landing: BoolArray
    abandoned: BoolArray
    """The battles whose endings are not known."""

    @property
    def winner(self) -> IntArray:
        return np.where(self.fallen[X] == self.fallen[Y], NOBODY, np.where(self.fallen[Y], X, Y))


def sweep(battle: Battle, count: int, check: Callable[[], None] = lambda: None, tolerance: float = 1e-5) -> Endings:
    """`battle` holds an array of `count` values for each lever that differs between the battles."""
    state = _Sweep(battle, count)
    for start, stop in pairwise(battle.edges()):
        state.cross(start, stop, check, tolerance)
    return Endings(state.day, state.levels, state.fallen, state.landing, state.abandoned)


class _Sweep:
    def __init__(self, battle: Battle, count: int) -> None:
        x, y = battle.forces
        self.battle, self.count = battle, count
        self.day = np.zeros(count)
        self.levels = pair(x.strength, y.strength, count)
        self.floors = pair(x.breakpoint, y.breakpoint, count)
        self.landing = self.levels <= self.floors
        self.fallen = np.zeros((2, count), dtype=bool)
        self.abandoned = np.zeros(count, dtype=bool)
        self._deadlines = pair(x.landing_ends, y.landing_ends, count)
        self._under_area_fire = np.array([[y.area_fire], [x.area_fire]])
        self._peak = np.maximum(self.levels, 1e-9)
        self._rows: list[IntArray] = []

    def cross(self, start: FloatArray, stop: FloatArray, check: Callable[[], None], tolerance: float) -> None:
        """Take every battle that is still going through one piece."""
        self.fallen |= self.landing & (self._deadlines <= start) & (stop > start) & ~self.fallen.any(axis=0)
        self._rows = [rate.row_at((start + stop) / 2) for rate in self.battle.rates]
        curved, length = self.battle.is_curved((start + stop) / 2), np.full(self.count, stop - start)
        for steps in range(_MAX_STEPS):
            check()
            going = (self.day < stop) & ~self.fallen.any(axis=0) & ~self.abandoned
            if not going.any():
                return
            if self.landing.any():
                rising = self._solution(self.levels, self.day)[0].slope > 0
                self.landing &= (self.levels < self.floors) | ((self.levels == self.floors) & ~rising) | ~going
                length = np.where(self.landing.any(axis=0), np.minimum(length, (stop - start) / 64), length)
            span = np.where(going, np.minimum(np.maximum(length, 1e-9 * self.day), stop - self.day), 0.0)
            if curved:
                length = self._try_step(span, stop, tolerance * 10 ** (steps // _STEPS_BEFORE_EASING))
            else:
                self._advance(*self._solution(self.levels, self.day), span, stop)
                length = np.full(self.count, stop - start)
        self.abandoned |= going

    def _try_step(self, span: FloatArray, stop: FloatArray, tolerance: float) -> FloatArray:
        """Take the step in the battles where it is accurate enough, and return the length to try next."""
        half = span / 2
        trial, can_fall = self._solution(self.levels, self.day + half)
        whole, fall = (
            self._reach(trial, can_fall, span),
            trial.first_fall(self.floors, span, can_fall & (span > 0)).min(axis=0),
        )
        # A step that ran far past the end of the battle would take its rates from the wrong time.
        overshoots = (fall < 0.8 * span) & (fall > 1e-6 * self.day)
        first = self._solution(self.levels, self.day + half / 2)
        second = self._solution(self._reach(*first, half), self.day + 3 * half / 2)
        halved = self._reach(*second, half)
        size = np.clip(np.abs(halved), self._peak / 10, 10 * self._peak + 1)
        error = (np.abs(halved - whole) / size).max(axis=0) / (3 * tolerance)
        taken = (error <= 1) & (span > 0) & ~overshoots
        for solution, can_fall in (first, second):
            self._advance(solution, can_fall, np.where(taken, half, 0.0), stop)
            taken &= ~self.fallen.any(axis=0)
        lowest = np.where(self.landing, 0.0, self.floors)
        self.levels = np.where(taken, np.maximum(halved + (halved - whole) / 3, lowest), self.levels)
        length = span * np.clip(0.85 / np.cbrt(error + 1e-9), 0.05, 5)
        return np.asarray(np.where(overshoots, np.minimum(length, 1.05 * fall), length))

    def _reach(self, solution: Solution, can_fall: BoolArray, span: FloatArray) -> FloatArray:
        """The levels after a trial step, kept within what the next step can take."""
        lowest = np.where(can_fall, -1e40, 0.0)
        return np.asarray(np.clip(solution.at(span)[0], lowest, 1e40))

    def _advance(self, solution: Solution, can_fall: BoolArray, span: FloatArray, stop: FloatArray) -> None:
        moving = span > 0
        falls = solution.first_fall(self.floors, span, can_fall & moving)
        time = np.minimum(falls.min(axis=0), span)
        self.fallen |= falls <= time * (1 + 1e-12)
        levels = np.where(self.fallen, self.floors, np.maximum(solution.at(time)[0], 0.0))
        self.levels = np.where(moving, levels, self.levels)
        self.day = np.where(moving & (self.day + time >= stop * (1 - 1e-14)), stop, self.day + time)
        self._peak = np.maximum(self._peak, self.levels)

    def _solution(self, levels: FloatArray, day: FloatArray) -> tuple[Solution, BoolArray]:
        """The linear battle that matches this one at `levels` on `day`, and which sides can fall in it."""
        b, beta, r, a, alpha, s = (rate.at(day, row) for rate, row in zip(self.battle.rates, self._rows, strict=True))
        fire, wastage, inflow = (pair(x, y, self.count) for x, y in ((a, b), (beta, alpha), (r, s)))
        fire, wastage, can_fall = np.maximum(fire, 0.0), np.maximum(wastage, 0.0), ~self.landing
        if not self.battle.is_aimed:
            can_fall &= ~self._under_area_fire | (self.floors > 0) | (inflow < 0)  # Area fire leaves some alive.
            present = np.maximum(levels, 0.0)
            thinning = np.where(self._under_area_fire, fire * present[::-1], 0.0)
            fire = np.where(self._under_area_fire, fire * present, fire)
            wastage, inflow = wastage + thinning, inflow + thinning * present
        if self.landing.any():
            free = ~self.landing | (levels > 0) | (inflow > fire * levels[::-1])
            fire, inflow = fire * free, inflow * free
        return Solution.of(levels, fire, wastage, inflow), can_fall
