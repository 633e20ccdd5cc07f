"""The exact solution of Taylor's equations (6.1) with constant rates, for many battles at once.

With u = (x, y) the equations are u' = M u + c, and M has the eigenvalues θ - σ and -(θ + σ). The solution is
written in Newton's divided differences of the exponential, which unlike Taylor's form (6.1.1) stays exact as
ab nears αβ, and when a rate is zero. Arrays have a row for each side and a column for each battle.
"""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray

_ROUNDING = 4e-15
_LARGEST_EXPONENT = 300.0
"""A battle that diverges has been decided long before its growing term is this large."""
_MAX_ITERATIONS = 200


@dataclass(frozen=True, eq=False)
class Solution:
    start: FloatArray
    slope: FloatArray
    bend: FloatArray
    """How much of the slower mode the slope holds. It is 0 at parity."""
    slow: FloatArray
    fast: FloatArray

    @classmethod
    def of(cls, start: FloatArray, fire: FloatArray, wastage: FloatArray, inflow: FloatArray) -> "Solution":
        """`fire` is what each side is under, (a, b). `wastage` is (β, α) and `inflow` is (r, s)."""
        product, delta, sigma = fire[0] * fire[1], (wastage[0] - wastage[1]) / 2, (wastage[0] + wastage[1]) / 2
        theta = np.sqrt(product + delta**2)
        slow = _ratio(product - wastage[0] * wastage[1], theta + sigma, 0.0)
        larger = theta + np.abs(delta)
        smaller = _ratio(product, larger, 0.0)
        diagonal = np.where(delta > 0, [smaller, larger], [larger, smaller])  # θ - δ and θ + δ.
        losses = fire * start[::-1] + wastage * start
        slope, size = inflow - losses, np.abs(inflow) + np.abs(losses)
        bend = diagonal * slope - fire * slope[::-1]
        is_noise = np.abs(bend) <= _ROUNDING * (diagonal * size + fire * size[::-1])
        return cls(start, slope, np.where(is_noise, 0.0, bend), slow, -(theta + sigma))

    def at(self, time: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The force levels and their slopes, `time` after the start."""
        slow, fast = np.minimum(self.slow * time, _LARGEST_EXPONENT), self.fast * time
        first = np.exp(slow) * _exprel(fast - slow)
        total, product = slow + fast, slow * fast
        series = 1 / 2 + total / 6 + (total**2 - product) / 24 + total * (total**2 - 2 * product) / 120
        second = np.divide(first - _exprel(slow), fast, out=series, where=fast < -1e-3)
        level = self.start + time * (self.slope * _exprel(fast) + self.bend * (time * second))
        return level, self.slope * np.exp(fast) + self.bend * (time * first)

    def first_fall(self, floor: FloatArray, span: FloatArray, can_fall: BoolArray) -> FloatArray:
        """When each side first falls to `floor`, or infinity if it does not within `span`.

        A slope changes sign at most once, so a level falls over a single stretch of time. The lowest point is at
        that stretch's end, and no dip is too brief to be seen.
        """
        turn = self._turning_time()
        early = np.where(self.slope > 0, np.minimum(turn, span), 0.0)
        late = np.where(self.slope < 0, np.minimum(turn, span), span)
        late = np.minimum(late, early + _ratio(np.full_like(self.slow, 200), np.maximum(self.slow, 0), np.inf))
        level, slope = self.at(late)
        gap, noise = level - floor, 1e-12 * (np.abs(self.start) + floor)
        # A force that only dwindles towards its floor, as at parity, comes within rounding of it and has not fallen.
        falls = can_fall & ((gap < -noise) | ((gap <= noise) & (slope * late < -1e4 * noise)))
        times = np.full(falls.shape, np.inf)
        if falls.any():
            sides, battles = np.nonzero(falls)
            times[falls] = self._only(sides, battles)._root(floor[falls], early[falls], late[falls])
        return times

    def _turning_time(self) -> FloatArray:
        turns = np.sign(self.slope) * np.sign(self.bend) < 0
        with np.errstate(over="ignore"):
            straight = np.minimum(np.divide(-self.slope, self.bend, out=np.zeros(turns.shape), where=turns), 1e200)
        growth = (self.slow - self.fast) * straight
        return np.where(turns, straight * _ratio(np.log1p(np.maximum(growth, 0)), growth, 1.0), np.inf)

    def _only(self, sides: IntArray, battles: IntArray) -> "Solution":
        """One side of each of some battles, in flat arrays."""
        start, slope, bend = (each[sides, battles] for each in (self.start, self.slope, self.bend))
        return Solution(start, slope, bend, self.slow[battles], self.fast[battles])

    def _root(self, floor: FloatArray, early: FloatArray, late: FloatArray) -> FloatArray:
        """Newton's method on a falling level, which halves the bracket whenever a step strays or stalls."""
        time, last_step, settled = early, 2 * (late - early), np.zeros(early.shape, dtype=bool)
        for _ in range(_MAX_ITERATIONS):
            level, slope = self.at(time)
            gap = level - floor
            early, late = np.where(gap > 0, time, early), np.where(gap > 0, late, time)
            step = _ratio(gap, -slope, np.inf)
            small = np.abs(step) <= 1e-9 * time
            sound = small | ((time + step >= early) & (time + step <= late) & (np.abs(step) < 0.7 * last_step))
            step = np.where(settled, 0.0, np.where(sound, step, (early + late) / 2 - time))
            time, last_step = time + step, np.abs(step)
            settled |= small | (late - early <= 1e-13 * late)
            if settled.all():
                break
        return time


def _ratio(top: FloatArray, bottom: FloatArray, otherwise: float) -> FloatArray:
    """`top / bottom` where the bottom is above 0."""
    return np.asarray(np.divide(top, bottom, out=np.full(top.shape, otherwise), where=bottom > 1e-150))


def _exprel(z: FloatArray) -> FloatArray:
    return np.asarray(np.divide(np.expm1(z), z, out=np.ones(z.shape), where=z != 0))
