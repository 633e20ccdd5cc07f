"""The exact solution of Taylor's equations (6.1) with constant rates, for many battles at once.

With u = (x, y) the equations are u' = M u + c, and M has the eigenvalues θ - σ and -(θ + σ). The solution is
written in Newton's divided differences of the exponential, which unlike Taylor's form (6.1.1) stays exact as
ab nears αβ, and when a rate is zero. Arrays have a row for each side and a column for each battle.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.lanchester.models.forces import AttritionCoefficients, X, Y

SIMULTANEOUS = 1e-12
"""Two falls whose times differ by no more than this share happen together."""

_PARITY_ROUNDING = 4e-15
"""A slow mode within this share of the terms that cancel in it is rounding, which must not grow into a victory."""
_MAX_EXPONENT = 300.0
"""A battle that diverges has been decided long before its growing term is this large."""
_MAX_SEARCHED_EXPONENT = 200
"""A fall is sought only while the slow mode grows by this exponent, which stays clear of the cap above."""
_MAX_SERIES_EXPONENT = 1e-3
"""Nearer to 0 the second divided difference cancels, and its Taylor series is the more accurate."""
_MAX_TIME = 1e200
_MIN_DIVISOR = 1e-150
"""These two keep products and quotients from overflowing."""

_LEVEL_ROUNDING = 1e-12
"""The error of a level, as a share of its start and its breakpoint."""
_MIN_CROSSING_DROP = 1e4
"""A level within rounding of its breakpoint has fallen only if its slope would take it so many roundings lower."""

_MAX_NEWTON_STEPS = 200
_NEWTON_TOLERANCE = 1e-9
"""Convergence is quadratic, so a step of this share of the time leaves only rounding."""
_BRACKET_TOLERANCE = 1e-13
"""The same for a bracket that is being halved."""
_MAX_STEP_RATIO = 0.7
"""Newton's method has stalled if a step is not shorter than this share of the last."""


@dataclass(frozen=True, eq=False)
class ClosedFormSolution:
    """u(t) = start + slope e[0, fast] + slow_mode e[0, fast, slow], in divided differences of λ ↦ exp(λ t)."""

    start: FloatArray
    slope: FloatArray
    """At the start."""
    slow_mode: FloatArray
    """(M - fast I) times the slope, which is how much of the slower mode it holds. It is 0 at parity."""
    slow: FloatArray
    """The eigenvalue θ - σ of each battle."""
    fast: FloatArray
    """The eigenvalue -(θ + σ)."""

    @classmethod
    def of(cls, start: FloatArray, coefficients: AttritionCoefficients) -> Self:
        """The solution from the levels `start`, with θ - σ and θ - |δ| formed as quotients, which do not cancel."""
        fire, loss_rate, reinforcement = coefficients
        ab = fire[X] * fire[Y]
        delta = (loss_rate[X] - loss_rate[Y]) / 2
        sigma = (loss_rate[X] + loss_rate[Y]) / 2
        theta = np.sqrt(ab + delta**2)
        slow = _quotient(ab - loss_rate[X] * loss_rate[Y], theta + sigma, otherwise=0.0)

        larger = theta + np.abs(delta)
        smaller = _quotient(ab, larger, otherwise=0.0)
        diagonal = np.where(delta > 0, [smaller, larger], [larger, smaller])  # θ - δ and θ + δ.
        losses = fire * start[::-1] + loss_rate * start
        slope = reinforcement - losses
        slow_mode = diagonal * slope - fire * slope[::-1]

        turnover = np.abs(reinforcement) + np.abs(losses)
        is_parity = np.abs(slow_mode) <= _PARITY_ROUNDING * (diagonal * turnover + fire * turnover[::-1])
        return cls(start, slope, np.where(is_parity, 0.0, slow_mode), slow, -(theta + sigma))

    def levels(self, time: FloatArray) -> FloatArray:
        """The force levels, `time` after the start."""
        return self._levels_and_slopes(time)[0]

    def first_fall(self, breakpoints: FloatArray, span: FloatArray, can_fall: BoolArray) -> FloatArray:
        """When each side first falls to its breakpoint, or infinity if it does not within `span`.

        A slope changes sign at most once, so a level falls over a single stretch of time. The lowest point is at
        that stretch's end, and no dip is too brief to be seen.
        """
        turn = np.minimum(self._turning_time(), span)
        early = np.where(self.slope > 0, turn, 0.0)
        late = np.where(self.slope < 0, turn, span)
        horizon = _quotient(np.full_like(self.slow, _MAX_SEARCHED_EXPONENT), np.maximum(self.slow, 0), otherwise=np.inf)
        late = np.minimum(late, early + horizon)

        level, slope = self._levels_and_slopes(late)
        gap = level - breakpoints
        rounding = _LEVEL_ROUNDING * (np.abs(self.start) + breakpoints)
        is_below = gap < -rounding
        # A force that only dwindles towards its breakpoint, as at parity, comes within rounding of it unbeaten.
        is_crossing = (gap <= rounding) & (slope * late < -_MIN_CROSSING_DROP * rounding)
        falls = can_fall & (is_below | is_crossing)

        times = np.full(falls.shape, np.inf)
        if falls.any():
            sides, battles = np.nonzero(falls)
            falling = self._selected(sides, battles)
            times[falls] = falling._crossing_time(breakpoints[falls], early[falls], late[falls])
        return times

    def _levels_and_slopes(self, time: FloatArray) -> tuple[FloatArray, FloatArray]:
        slow = np.minimum(self.slow * time, _MAX_EXPONENT)
        fast = self.fast * time
        first_difference = np.exp(slow) * _exprel(fast - slow)
        total, product = slow + fast, slow * fast
        series = 1 / 2 + total / 6 + (total**2 - product) / 24 + total * (total**2 - 2 * product) / 120
        is_far_from_zero = fast < -_MAX_SERIES_EXPONENT
        second_difference = np.divide(first_difference - _exprel(slow), fast, out=series, where=is_far_from_zero)
        levels = self.start + time * (self.slope * _exprel(fast) + self.slow_mode * (time * second_difference))
        slopes = self.slope * np.exp(fast) + self.slow_mode * (time * first_difference)
        return levels, slopes

    def _turning_time(self) -> FloatArray:
        """When each slope is zero, or infinity: the t at which exp((slow - fast) t) = 1 + `growth`."""
        turns = np.sign(self.slope) * np.sign(self.slow_mode) < 0
        with np.errstate(over="ignore"):
            first_order = np.divide(-self.slope, self.slow_mode, out=np.zeros(turns.shape), where=turns)
        first_order = np.minimum(first_order, _MAX_TIME)
        growth = (self.slow - self.fast) * first_order
        correction = _quotient(np.log1p(np.maximum(growth, 0)), growth, otherwise=1.0)
        return np.where(turns, first_order * correction, np.inf)

    def _selected(self, sides: IntArray, battles: IntArray) -> "ClosedFormSolution":
        """One side of each of some battles, in flat arrays."""
        cells = sides, battles
        return ClosedFormSolution(
            self.start[cells], self.slope[cells], self.slow_mode[cells], self.slow[battles], self.fast[battles]
        )

    def _crossing_time(self, breakpoints: FloatArray, early: FloatArray, late: FloatArray) -> FloatArray:
        """Newton's method on a falling level, which halves the bracket whenever a step strays or stalls."""
        time = early
        last_step = 2 * (late - early)
        has_converged = np.zeros(early.shape, dtype=bool)
        for _ in range(_MAX_NEWTON_STEPS):
            level, slope = self._levels_and_slopes(time)
            gap = level - breakpoints
            early = np.where(gap > 0, time, early)
            late = np.where(gap > 0, late, time)

            newton_step = _quotient(gap, -slope, otherwise=np.inf)
            is_small = np.abs(newton_step) <= _NEWTON_TOLERANCE * time
            is_in_bracket = (time + newton_step >= early) & (time + newton_step <= late)
            is_shrinking = np.abs(newton_step) < _MAX_STEP_RATIO * last_step
            step = np.where(is_small | (is_in_bracket & is_shrinking), newton_step, (early + late) / 2 - time)
            step = np.where(has_converged, 0.0, step)

            time = time + step
            last_step = np.abs(step)
            has_converged |= is_small | (late - early <= _BRACKET_TOLERANCE * late)
            if has_converged.all():
                break
        return time


def _quotient(top: FloatArray, bottom: FloatArray, otherwise: float) -> FloatArray:
    """`top / bottom` where the bottom is above 0."""
    return np.asarray(np.divide(top, bottom, out=np.full(top.shape, otherwise), where=bottom > _MIN_DIVISOR))


def _exprel(z: FloatArray) -> FloatArray:
    """(exp(z) - 1) / z, which is 1 at 0."""
    return np.asarray(np.divide(np.expm1(z), z, out=np.ones(z.shape), where=z != 0))
