"""A force whose items are all exposed, as a finite mixture of groups that each meet their own phases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.lifetimes.phases import Schedule, loss_probability, loss_probability_by_mttl
from engine.stats.checked_blocks import checked_blocks


@dataclass(frozen=True, eq=False)
class GroupMixture:
    """Each group's share of the force, and its schedule."""

    shares: FloatArray
    schedules: Sequence[Schedule]

    @classmethod
    def of(cls, shares: Sequence[float], schedules: Sequence[Schedule]) -> Self:
        """The mixture, with its shares scaled to sum to 1."""
        return cls(np.array(shares) / math.fsum(shares), schedules)

    def loss_chances(self, days: FloatArray, progress: Progress = UNWATCHED) -> FloatArray:
        """The chance that an item is lost by each of `days`, with a row for each group."""
        return np.array([loss_probability(schedule, days) for schedule in progress.each(self.schedules)])

    def carf_percent(self, days: FloatArray, progress: Progress = UNWATCHED) -> FloatArray:
        """The expected percentage of the force that is lost by each of `days` (Song 1985, eq. 5.3)."""
        return self.mixed(self.loss_chances(days, progress))

    def carf_in(self, days: float, progress: Progress = UNWATCHED) -> float:
        """The CARF for one period."""
        return float(self.carf_percent(np.array([days]), progress)[0])

    def carf_by_mttl(self, days: float, factors: FloatArray, progress: Progress = UNWATCHED) -> FloatArray:
        """The CARF for one period, with all the MTTLs multiplied by each of `factors` in turn."""
        chances = np.empty((len(self.schedules), len(factors)))
        for group, schedule in enumerate(self.schedules):
            for block in checked_blocks(len(factors), progress, cells_in_a_row=2 * len(schedule)):
                chances[group, block] = loss_probability_by_mttl(schedule, days, factors[block])
        return self.mixed(chances)

    def mixed(self, chances: FloatArray) -> FloatArray:
        """The CARF from the groups' chances of loss, which have a row for each group."""
        return np.asarray(np.minimum(100 * (self.shares @ chances), 100.0))
