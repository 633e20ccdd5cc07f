"""A force whose items are all exposed, as a finite mixture of groups that each meet their own phases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from engine.core.arrays import FloatArray
from engine.lifetimes.phases import Schedule, loss_probability


@dataclass(frozen=True, eq=False)
class GroupMixture:
    """Each group's share of the force, and its schedule."""

    shares: FloatArray
    schedules: Sequence[Schedule]

    @classmethod
    def of(cls, shares: Sequence[float], schedules: Sequence[Schedule]) -> Self:
        """The mixture, with its shares scaled to sum to 1."""
        return cls(np.array(shares) / math.fsum(shares), schedules)

    def loss_chances(self, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
        """The chance that an item is lost by `day`, with a row for each group."""
        return np.array([loss_probability(schedule, day, mttl_factor) for schedule in self.schedules])

    def carf_percent(self, day: ArrayLike, mttl_factor: ArrayLike = 1.0) -> FloatArray:
        """The expected percentage of the force that is lost by `day` (Song 1985, eq. 5.3)."""
        share_lost = self.shares @ self.loss_chances(day, mttl_factor)
        return np.asarray(np.minimum(100 * share_lost, 100.0))
