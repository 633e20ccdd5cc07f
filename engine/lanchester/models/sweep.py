"""A parameter sweep: how each of many battles ends, for the outcome map and the goal seek.

Where the rates are level and the fire is aimed, a piece is one exact step. Elsewhere each step is the exact solution
of the equations linearised at its start, with the rates of its middle: an exponential integrator, which is stable
however long the step. Step doubling sets each battle's own step length, and Richardson extrapolation refines the step.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.closed_form import SIMULTANEOUS
from engine.lanchester.models.forces import DAY_ROUNDING, AttritionCoefficients, Battle, winners
from engine.lanchester.models.linear_battle import LinearBattle

_DEFAULT_TOLERANCE = 1e-5
"""The error of one step as a share of the level, which is fine enough for a goal seek's four digits."""
_STEPS_BEFORE_EASING = 150
"""The tolerance widens tenfold after each run of this many steps in one piece."""
_MAX_STEPS = 450
"""In one piece. A battle that needs more is abandoned, so that it cannot hold up the rest."""
_MIN_LANDING_STEPS = 64
"""In one piece, where no formula gives the moment when a landing rises from zero or gains its foothold."""
_MIN_STEP_SHARE = 1e-9
"""Of the day reached. A shorter step would be lost in the rounding of the day."""

_RICHARDSON_DIVISOR = 3
"""2² - 1. The method is of second order, so the error of two half steps is a third of their gap from a whole one."""
_STEP_SAFETY = 0.85
"""The next step is this share of the length that would just meet the tolerance, so that few are refused."""
_MIN_STEP_FACTOR, _MAX_STEP_FACTOR = 0.05, 5
"""From one step to the next, since the estimate of the error holds only near the length that was tried."""
_MIN_ERROR = 1e-9
"""Keeps an exact step from dividing by zero."""
_PEAK_RANGE = 10
"""An error is measured against the level, held within this factor of the side's peak so far."""
_MIN_PEAK = 1e-9
"""Keeps the error of a vanishingly small side finite."""
_PEAK_BEFORE_LANDING = 1e-3
"""Stands in for that of a side which starts at zero, or no step would be short enough for its first arrivals."""
_MAX_TRIAL_LEVEL = 1e40
"""A trial step that diverges is cut to this, so that the step which starts from it does not overflow."""

_MIN_SHARE_BEFORE_FALL = 0.8
"""A step that ran far past a fall would take its rates from the wrong time, so this share must come before it..."""
_IMMINENT_FALL = 1e-6
"""...unless the fall is within this share of the day reached."""
_RETRY_REACH = 1.05
"""Such a step is tried again with this many times the time to the fall."""


@dataclass(frozen=True, eq=False)
class BattleEndings:
    """The last axis of each array runs over the battles. `final`, `fallen` and `landing` have a row for each side."""

    end: FloatArray
    final: FloatArray
    fallen: BoolArray
    landing: BoolArray
    abandoned: BoolArray
    """The battles whose endings are not known."""

    @property
    def winner(self) -> IntArray:
        """The winning side of each battle, or NOBODY."""
        return winners(self.fallen)

    @property
    def is_decided(self) -> BoolArray:
        """Whether a side was beaten in each battle, or both were."""
        return np.asarray(self.fallen.any(axis=0))


def sweep(
    battle: Battle, count: int, progress: Progress = UNWATCHED, tolerance: float = _DEFAULT_TOLERANCE
) -> BattleEndings:
    """The endings of `count` battles, stepped together. `battle` holds an array for each parameter that differs."""
    state = _BattleSweep(battle, count)
    for start, stop in pairwise(battle.piece_edges()):
        state.review_landings()
        state.cross_piece(start, stop, tolerance, progress)
    state.review_landings()
    return BattleEndings(state.day, state.levels, state.fallen, state.landing, state.abandoned)


def _trial_levels(linear: LinearBattle, span: FloatArray) -> FloatArray:
    """The levels after a trial step, kept within what the next step can take."""
    lowest = np.where(linear.can_fall, -_MAX_TRIAL_LEVEL, 0.0)
    return np.asarray(np.clip(linear.solution.levels(span), lowest, _MAX_TRIAL_LEVEL))


class _BattleSweep:
    """Where each battle has got to. Each has its own day, since each takes steps of its own length."""

    def __init__(self, battle: Battle, count: int) -> None:
        self.day = np.zeros(count)
        self.levels = battle.strengths(count)
        self.fallen = np.zeros((2, count), dtype=bool)
        self.abandoned = np.zeros(count, dtype=bool)
        self._battle = battle
        self._count = count
        self._breakpoints = battle.breakpoints(count)
        self._waves_due_until = battle.waves_due_until(count)
        self._deadlines = battle.landing_deadlines(count)
        self._under_area_fire = battle.under_area_fire
        self._peak = np.where(self.levels > 0, np.maximum(self.levels, _MIN_PEAK), _PEAK_BEFORE_LANDING)
        self._rows: list[IntArray] = []
        self.landing = self.levels <= self._breakpoints

    @property
    def _is_undecided(self) -> BoolArray:
        return np.asarray(~self.fallen.any(axis=0))

    def review_landings(self) -> None:
        """A side with no wave due has landed if it is above its breakpoint, and else is beaten if none will come."""
        self.landing &= (self.day < self._waves_due_until) | (self.levels <= self._breakpoints)
        self.fallen |= self.landing & (self._deadlines <= self.day)

    def cross_piece(self, start: FloatArray, stop: FloatArray, tolerance: float, progress: Progress) -> None:
        """Take every battle that is still going from `start` to `stop`, between which no rate changes its row."""
        middle = (start + stop) / 2
        self._rows = self._battle.rows_at(middle)
        has_closed_form = self._battle.has_closed_form(middle)
        whole_piece = np.full(self._count, stop - start)
        length = whole_piece
        may_rise_unseen = self._battle.is_arriving(middle, self._count) & (not has_closed_form)
        for steps in range(_MAX_STEPS):
            progress.check()
            is_going = (self.day < stop) & self._is_undecided & ~self.abandoned
            if not is_going.any():
                return
            if self.landing.any():
                needs_watching = self._seek_footholds(is_going) | (self.landing & (self.levels <= 0) & may_rise_unseen)
                landing_length = np.minimum(length, whole_piece / _MIN_LANDING_STEPS)
                length = np.where(needs_watching.any(axis=0), landing_length, length)
            span = np.minimum(np.maximum(length, _MIN_STEP_SHARE * self.day), stop - self.day)
            span = np.where(is_going, span, 0.0)
            if has_closed_form:
                self._advance(self._linearised(self.levels, self.day), span, stop)
                length = whole_piece
            else:
                length = self._try_step(span, stop, tolerance * 10 ** (steps // _STEPS_BEFORE_EASING))
        self.abandoned |= is_going

    def _seek_footholds(self, is_going: BoolArray) -> BoolArray:
        """End each landing with no wave due that is above its breakpoint, or on it and rising. Return the others."""
        is_seeking = self.landing & (self._waves_due_until <= self.day) & is_going
        if is_seeking.any():
            is_rising = self._linearised(self.levels, self.day).solution.slope > 0
            has_landed = (self.levels > self._breakpoints) | ((self.levels == self._breakpoints) & is_rising)
            self.landing &= ~(has_landed & is_seeking)
        return is_seeking & self.landing

    def _try_step(self, span: FloatArray, stop: FloatArray, tolerance: float) -> FloatArray:
        """Take the step in the battles where it is accurate enough, and return the length to try next."""
        half = span / 2
        whole_step = self._linearised(self.levels, self.day + half)
        after_whole = _trial_levels(whole_step, span)
        fall_time = whole_step.event_times(span).min(axis=0)
        overshoots = (fall_time < _MIN_SHARE_BEFORE_FALL * span) & (fall_time > _IMMINENT_FALL * self.day)

        first_half = self._linearised(self.levels, self.day + half / 2)
        second_half = self._linearised(_trial_levels(first_half, half), self.day + 3 * half / 2)
        after_halves = _trial_levels(second_half, half)
        gap = after_halves - after_whole
        scale = np.clip(np.abs(after_halves), self._peak / _PEAK_RANGE, _PEAK_RANGE * self._peak + 1)
        error = (np.abs(gap) / scale).max(axis=0) / (_RICHARDSON_DIVISOR * tolerance)

        is_taken = (error <= 1) & (span > 0) & ~overshoots
        for half_step in (first_half, second_half):
            is_taken &= ~self._advance(half_step, np.where(is_taken, half, 0.0), stop)
        lowest = np.where(self.landing, 0.0, self._breakpoints)
        extrapolated = np.maximum(after_halves + gap / _RICHARDSON_DIVISOR, lowest)
        self.levels = np.where(is_taken, extrapolated, self.levels)

        length = span * np.clip(_STEP_SAFETY / np.cbrt(error + _MIN_ERROR), _MIN_STEP_FACTOR, _MAX_STEP_FACTOR)
        return np.asarray(np.where(overshoots, np.minimum(length, _RETRY_REACH * fall_time), length))

    def _advance(self, linear: LinearBattle, span: FloatArray, stop: FloatArray) -> BoolArray:
        """Move each battle on by its `span`, or to its next event if that comes sooner. Return where one did."""
        is_moving = span > 0
        event_times = linear.event_times(span)
        time = np.minimum(event_times.min(axis=0), span)
        is_on_floor = event_times <= time * (1 + SIMULTANEOUS)
        self.fallen |= is_on_floor & linear.is_defeat
        levels = np.where(is_on_floor, linear.floors, np.maximum(linear.solution.levels(time), 0.0))
        self.levels = np.where(is_moving, levels, self.levels)
        self._peak = np.maximum(self._peak, self.levels)
        day = self.day + time
        has_arrived = is_moving & (day >= stop * (1 - DAY_ROUNDING))
        self.day = np.where(has_arrived, stop, day)
        return np.asarray(is_on_floor.any(axis=0))

    def _linearised(self, levels: FloatArray, day: FloatArray) -> LinearBattle:
        """The linear battle that matches this one at `levels` on `day`."""
        fire, loss_rate, reinforcement = self._battle.coefficients(day, self._rows, self._count)
        fire = np.maximum(fire, 0.0)
        loss_rate = np.maximum(loss_rate, 0.0)
        can_fall = np.ones(levels.shape, dtype=bool)
        if not self._battle.is_aimed:
            # Area fire always leaves some alive, so it takes a breakpoint or a withdrawal to make a side fall.
            can_fall &= ~self._under_area_fire | ((self._breakpoints > 0) & ~self.landing) | (reinforcement < 0)
            # Near (x₀, y₀), a x y is (a x₀) y + (a y₀) x - a x₀ y₀: aimed fire, other losses and a reinforcement.
            present = np.maximum(levels, 0.0)
            area_loss_rate = np.where(self._under_area_fire, fire * present[::-1], 0.0)
            fire = np.where(self._under_area_fire, fire * present, fire)
            loss_rate = loss_rate + area_loss_rate
            reinforcement = reinforcement + area_loss_rate * present
        coefficients = AttritionCoefficients(fire, loss_rate, reinforcement)
        return LinearBattle.of(levels, coefficients, self._breakpoints, self.landing, can_fall)
