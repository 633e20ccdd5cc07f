"""The two forces, as the models see them. Where there is a pair of anything, X comes first."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from engine.core.arrays import FloatArray
from engine.lanchester.rates import Amount, Rate

X, Y, NOBODY = 0, 1, -1
SIDES = (X, Y)
KEYS = {X: "x", Y: "y", NOBODY: "none"}

Lever = Literal["strength", "kill_rate", "loss_rate", "reinforcement", "breakpoint", "delay"]


@dataclass(frozen=True, eq=False)
class Force:
    strength: Amount
    kill_rate: Rate
    loss_rate: Rate
    reinforcement: Rate
    area_fire: bool = False
    break_level: Amount = 0.0
    break_share: float = 0.0

    @property
    def breakpoint(self) -> Amount:
        return np.maximum(self.break_level, self.break_share * self.strength)

    @property
    def rates(self) -> tuple[Rate, Rate, Rate]:
        return self.kill_rate, self.loss_rate, self.reinforcement

    @property
    def landing_ends(self) -> FloatArray:
        """The day until which it may be at or under its breakpoint unbeaten, because it has yet to arrive."""
        span = self.reinforcement.positive_span()
        lands = (np.asarray(self.strength) == 0) & (np.asarray(self.reinforcement.scale) > 0)
        return np.where(lands, span[1] + self.reinforcement.delay if span else 0.0, 0.0)

    def setting(self, lever: Lever) -> Amount:
        """Where a lever stands. That of a rate with a schedule is a multiple of the schedule."""
        if lever in ("strength", "breakpoint"):
            return self.strength if lever == "strength" else self.breakpoint
        rate: Rate = self.reinforcement if lever == "delay" else getattr(self, lever)
        return rate.delay if lever == "delay" else rate.scale

    def moved(self, lever: Lever, to: Amount) -> "Force":
        match lever:
            case "strength":
                return replace(self, strength=to)
            case "breakpoint":
                return replace(self, break_level=to, break_share=0.0)
            case "delay":
                return replace(self, reinforcement=replace(self.reinforcement, delay=to))
        return replace(self, **{lever: replace(getattr(self, lever), scale=to)})


@dataclass(frozen=True, eq=False)
class Battle:
    forces: tuple[Force, Force]
    duration: float

    @property
    def rates(self) -> tuple[Rate, ...]:
        """In Taylor's letters: b, β, r, a, α, s."""
        return *self.forces[X].rates, *self.forces[Y].rates

    @property
    def is_aimed(self) -> bool:
        return not any(force.area_fire for force in self.forces)

    @property
    def is_constant(self) -> bool:
        return all(rate.is_constant for rate in self.rates)

    def constants(self) -> list[float]:
        """The `rates` of a single battle on its first day."""
        return [float(rate.at(0.0)) for rate in self.rates]

    def moved(self, side: int, lever: Lever, to: Amount) -> "Battle":
        x, y = (force.moved(lever, to) if place == side else force for place, force in enumerate(self.forces))
        return replace(self, forces=(x, y))

    def edges(self) -> FloatArray:
        """Day 0, each day on which a rate changes its row, and the last day, in order along the first axis."""
        days = [0.0, self.duration, *(start + rate.delay for rate in self.rates for start in rate.starts[1:])]
        edges = np.clip(np.broadcast_arrays(*days), 0, self.duration)
        return np.unique(edges) if edges.ndim == 1 else np.sort(edges, axis=0)

    def is_curved(self, day: Amount) -> bool:
        """Whether the piece round `day` has no closed form, in any of the battles."""
        return not self.is_aimed or any(r.growth.any() and r.growth[r.row_at(day)].any() for r in self.rates)


def pair(x: Amount, y: Amount, count: int = 1) -> FloatArray:
    """A row for each side and a column for each of `count` battles."""
    both = np.empty((2, count))
    both[X], both[Y] = x, y
    return both
