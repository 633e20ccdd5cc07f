"""A battle with aimed fire and level rates, from one event to the next, for many battles at once.

Three events end such a stretch, and each is a fall of some level to a floor. A side falls to its breakpoint, and is
beaten. A side that is landing falls to zero, and is then held there. Or the enemy of a side that is held falls to the
level at which it no longer kills the arrivals as fast as they land.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.lanchester.models.closed_form import ClosedFormSolution
from engine.lanchester.models.forces import AttritionCoefficients

_HYSTERESIS = 1e-9
"""Arrivals must outpace the fire by this share to rise, and a hold ends at twice it, so rounding cannot undo either."""


@dataclass(frozen=True, eq=False)
class LinearBattle:
    """The closed form, and the floors that end it. Arrays have a row for each side and a column for each battle."""

    solution: ClosedFormSolution
    floors: FloatArray
    can_fall: BoolArray
    """Where the level can reach its floor."""
    is_defeat: BoolArray
    """Where the floor is a breakpoint."""

    @classmethod
    def of(
        cls,
        levels: FloatArray,
        coefficients: AttritionCoefficients,
        breakpoints: FloatArray,
        landing: BoolArray,
        can_fall: BoolArray,
    ) -> Self:
        """The battle from `levels` on. A side that is held at zero fires nothing, and loses just what lands."""
        is_empty = landing & (levels <= 0)
        floors = np.where(landing, 0.0, breakpoints)
        if not is_empty.any():
            return cls(ClosedFormSolution.of(levels, coefficients), floors, can_fall, ~landing)

        fire, loss_rate, reinforcement = coefficients
        is_held = is_empty & (reinforcement * (1 - _HYSTERESIS) <= fire * levels[::-1])
        can_rise = is_held & (reinforcement > 0)
        matched_enemy = np.divide(reinforcement, fire, out=np.zeros(levels.shape), where=can_rise)
        releasing_levels = (1 - 2 * _HYSTERESIS) * matched_enemy[::-1]
        releases = releasing_levels > floors
        held = AttritionCoefficients(np.where(is_held, 0.0, fire), loss_rate, np.where(is_held, 0.0, reinforcement))
        return cls(
            ClosedFormSolution.of(levels, held),
            floors=np.maximum(floors, releasing_levels),
            can_fall=(can_fall | releases) & ~is_held,
            is_defeat=~landing & ~releases,
        )

    def event_times(self, span: FloatArray) -> FloatArray:
        """When each side first falls to its floor, or infinity if it does not within `span`."""
        return self.solution.first_fall(self.floors, span, self.can_fall & (span > 0))
