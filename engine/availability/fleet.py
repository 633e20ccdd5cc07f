"""A fleet and its repair shop, as the models see them. Every array has an entry for each type of module."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.core.arrays import FloatArray, IntArray

Policy = Literal["lain", "fcfs"]
DistantRepair = Literal["none", "before", "after"]


@dataclass(frozen=True, eq=False)
class Fleet:
    """Rates are per day."""

    platforms: int
    days: float
    failure_rates: FloatArray
    repair_rates: FloatArray
    spares: IntArray
    crews: int
    policy: Policy
    cannibalize: bool
    distant_repair: DistantRepair
    distant_shares: FloatArray
    return_rates: FloatArray
    """Of one module that is away at distant repair."""
    combat_loss_rate: float
    phase_starts: FloatArray
    """Rising, from day 0."""
    phase_factors: FloatArray

    @property
    def types(self) -> int:
        return len(self.failure_rates)

    def factor_on(self, days: FloatArray) -> FloatArray:
        """What the failure rates are multiplied by, from each of these days on."""
        return self.phase_factors[np.searchsorted(self.phase_starts, days, side="right") - 1]

    def stops(self, days: FloatArray) -> FloatArray:
        """`days`, with every other day on which a model must pause: the first, the last and each phase's start."""
        return np.unique(np.concatenate([days, self.phase_starts, [self.days]]))

    @property
    def exposure(self) -> float:
        """The days of the period, each weighted by its phase's factor."""
        return float(np.diff(self.phase_starts, append=self.days) @ self.phase_factors)

    @property
    def demands(self) -> FloatArray:
        """The failures of each type that the period would bring if every platform stayed up."""
        return self.platforms * self.exposure * self.failure_rates

    @property
    def events(self) -> float:
        """A bound on the expected events of one replication: failures, repairs and returns."""
        return float(self.demands.sum()) * (2 if self.distant_repair == "none" else 3)

    @property
    def local_shares(self) -> FloatArray:
        """The share of each type's failures that the shop has to work on."""
        return 1 - self.distant_shares * (self.distant_repair == "before")

    @property
    def traffic_by_type(self) -> FloatArray:
        """The work that a whole fleet sends to the shop over the period, as a share of what the crews can do."""
        return self.demands * self.local_shares / self.repair_rates / (self.crews * self.days)

    @property
    def traffic(self) -> float:
        """Above 1 the traffic is heavy: the shop cannot keep a whole fleet up."""
        return float(self.traffic_by_type.sum())
