"""The two forces of Taylor's (1982) equations: dx/dt = -a y - β x + r and dy/dt = -b x - α y + s.

One `Battle` can stand for many, if some of its amounts are arrays. Arrays that cover both sides have a row for each
side and a column for each battle.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.lanchester.models.rates import Amount, PiecewiseRate

X, Y, NOBODY = 0, 1, -1
SIDES = (X, Y)

MAX_UNITS = 1e9
"""The largest strength, and the most that can arrive or leave in a day."""
MAX_ATTRITION_RATE = 1e6
RATE_LIMITS = {
    "kill_rate": (0, MAX_ATTRITION_RATE),
    "loss_rate": (0, MAX_ATTRITION_RATE),
    "reinforcement": (-MAX_UNITS, MAX_UNITS),
}
"""Inputs are held within these, and so is what a goal seek proposes."""

Parameter = Literal["strength", "kill_rate", "loss_rate", "reinforcement", "breakpoint", "delay"]
"""What a goal seek or an outcome map can vary in a force. The delay is that of its reinforcements."""


@dataclass(frozen=True, eq=False)
class BattleForce:
    """One side. For X the three rates are Taylor's b, β and r, and for Y they are a, α and s."""

    strength: Amount
    kill_rate: PiecewiseRate
    loss_rate: PiecewiseRate
    reinforcement: PiecewiseRate
    area_fire: bool = False
    """Its kills are in proportion to the enemy's strength as well as to its own."""
    break_level: Amount = 0.0
    break_share: float = 0.0

    @property
    def breakpoint(self) -> Amount:
        """The level at which it is beaten: the higher of the fixed one and the share of its strength."""
        return np.maximum(self.break_level, self.break_share * self.strength)

    @property
    def landing_deadline(self) -> FloatArray:
        """The day until which it may be at or under its breakpoint unbeaten, because it has yet to arrive."""
        lands = (np.asarray(self.strength) == 0) & (np.asarray(self.reinforcement.scale) > 0)
        arrivals = self.reinforcement.positive_span() if lands.any() else None
        last_arrival = arrivals[1] + self.reinforcement.delay if arrivals else 0.0
        return np.where(lands, last_arrival, 0.0)

    def value_of(self, parameter: Parameter) -> Amount:
        """The present value of a parameter. That of a rate with a schedule is a multiple of the schedule."""
        match parameter:
            case "strength":
                return self.strength
            case "breakpoint":
                return self.breakpoint
            case "delay":
                return self.reinforcement.delay
        rate: PiecewiseRate = getattr(self, parameter)
        return rate.scale

    def with_value(self, parameter: Parameter, value: Amount) -> "BattleForce":
        """A copy with one parameter changed."""
        match parameter:
            case "strength":
                return replace(self, strength=value)
            case "breakpoint":
                return replace(self, break_level=value, break_share=0.0)
            case "delay":
                return replace(self, reinforcement=replace(self.reinforcement, delay=value))
        rate = replace(getattr(self, parameter), scale=value)
        return replace(self, **{parameter: rate})


class AttritionCoefficients(NamedTuple):
    """The rates that act on each side at one moment, by side and battle."""

    enemy_fire: FloatArray
    """Taylor's a and b."""
    loss_rate: FloatArray
    """β and α."""
    reinforcement: FloatArray
    """r and s."""


@dataclass(frozen=True, eq=False)
class Battle:
    """Two forces that fight until one falls to its breakpoint, or for `duration` days."""

    forces: tuple[BattleForce, BattleForce]
    duration: float

    @property
    def rates(self) -> tuple[PiecewiseRate, ...]:
        """In Taylor's letters: b, β, r, a, α, s."""
        x, y = self.forces
        return x.kill_rate, x.loss_rate, x.reinforcement, y.kill_rate, y.loss_rate, y.reinforcement

    @property
    def is_aimed(self) -> bool:
        """Whether both sides aim their fire, which makes the equations linear."""
        return not any(force.area_fire for force in self.forces)

    @property
    def is_constant(self) -> bool:
        """Whether no rate ever changes."""
        return all(rate.is_constant for rate in self.rates)

    @property
    def under_area_fire(self) -> BoolArray:
        """For each side, whether its enemy uses area fire, as one column that serves all the battles."""
        x, y = self.forces
        return np.array([[y.area_fire], [x.area_fire]])

    def strengths(self, count: int = 1) -> FloatArray:
        """The levels on day 0, by side, in each of `count` battles."""
        return by_side(self.forces[X].strength, self.forces[Y].strength, count)

    def breakpoints(self, count: int = 1) -> FloatArray:
        """The breakpoints, by side, in each of `count` battles."""
        return by_side(self.forces[X].breakpoint, self.forces[Y].breakpoint, count)

    def landing_deadlines(self, count: int = 1) -> FloatArray:
        """The landing deadlines, by side, in each of `count` battles."""
        return by_side(self.forces[X].landing_deadline, self.forces[Y].landing_deadline, count)

    def opening_rates(self) -> list[float]:
        """The `rates` of a single battle on day 0."""
        return [float(rate.at(0.0)) for rate in self.rates]

    def rows_at(self, day: Amount) -> list[IntArray]:
        """The row of each of the `rates` that is in force on `day`."""
        return [rate.row_at(day) for rate in self.rates]

    def coefficients(self, day: Amount, rows: Sequence[IntArray], count: int = 1) -> AttritionCoefficients:
        """The rates of `count` battles on `day`, each taken from its row in `rows`."""
        b, beta, r, a, alpha, s = [rate.at(day, row) for rate, row in zip(self.rates, rows, strict=True)]
        return AttritionCoefficients(by_side(a, b, count), by_side(beta, alpha, count), by_side(r, s, count))

    def with_value(self, side: int, parameter: Parameter, value: Amount) -> "Battle":
        """A copy with one parameter of one side changed."""
        forces = list(self.forces)
        forces[side] = forces[side].with_value(parameter, value)
        return replace(self, forces=(forces[X], forces[Y]))

    def piece_edges(self) -> FloatArray:
        """Day 0, each day on which a rate changes its row, and the last day, in order along the first axis."""
        changes = [start + rate.delay for rate in self.rates for start in rate.starts[1:]]
        edges = np.clip(np.broadcast_arrays(0.0, self.duration, *changes), 0, self.duration)
        is_one_timetable = edges.ndim == 1
        return np.unique(edges) if is_one_timetable else np.sort(edges, axis=0)

    def has_closed_form(self, day: Amount) -> bool:
        """Whether the fire is aimed and every rate is level in the piece round `day`, in all of the battles."""
        varying = [rate for rate in self.rates if not rate.is_stepwise]
        return self.is_aimed and not any(rate.growth[rate.row_at(day)].any() for rate in varying)


def enemy_of(side: int) -> int:
    """The other side."""
    return 1 - side


def by_side(x: Amount, y: Amount, count: int = 1) -> FloatArray:
    """A row for each side and a column for each of `count` battles."""
    both = np.empty((2, count))
    both[X], both[Y] = x, y
    return both


def winners(fallen: BoolArray) -> IntArray:
    """For each battle, the side whose enemy alone has fallen, or NOBODY."""
    return np.where(fallen[X] == fallen[Y], NOBODY, np.where(fallen[Y], X, Y))
