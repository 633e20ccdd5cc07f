"""A fleet and its repair shop, as the models see them."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.core.arrays import FloatArray, IntArray

RepairPolicy = Literal["lain", "fcfs"]
"""Least available item next, or first come, first served."""
DistantRepair = Literal["none", "before", "after"]
"""Whether a share of the failures is sent away, and if so before or after a repair time in the local shop."""


@dataclass(frozen=True, eq=False)
class Fleet:
    """Rates are per day. Every array but those of the phases has an entry for each type of module."""

    platforms: int
    days: float
    failure_rates: FloatArray
    repair_rates: FloatArray
    spares: IntArray
    crews: int
    policy: RepairPolicy
    cannibalize: bool
    distant_repair: DistantRepair
    distant_shares: FloatArray
    return_rates: FloatArray
    """Of one module that is away at distant repair."""
    combat_starts: FloatArray
    """The first day of each phase of combat. Rising, from day 0."""
    combat_loss_rates: FloatArray
    phase_starts: FloatArray
    """Rising, from day 0."""
    phase_factors: FloatArray

    @property
    def types(self) -> int:
        """The number of types of module."""
        return len(self.failure_rates)

    def factor_on(self, days: FloatArray) -> FloatArray:
        """What the failure rates are multiplied by, from each of these days on."""
        return self.phase_factors[np.searchsorted(self.phase_starts, days, side="right") - 1]

    def loss_rate_on(self, days: FloatArray) -> FloatArray:
        """The rate at which combat takes a platform that is up, from each of these days on."""
        return self.combat_loss_rates[np.searchsorted(self.combat_starts, days, side="right") - 1]

    @property
    def combat_hazard(self) -> float:
        """The integral of the combat loss rate over the period. It is 0 if there is no combat."""
        return float(np.diff(self.combat_starts, append=self.days) @ self.combat_loss_rates)

    def stops(self, days: FloatArray) -> FloatArray:
        """`days`, with every other day on which a model must pause: the first, the last and each phase's start."""
        return np.unique(np.concatenate([days, self.phase_starts, self.combat_starts, [self.days]]))

    @property
    def weighted_days(self) -> float:
        """The days of the period, each weighted by its phase's factor."""
        return float(np.diff(self.phase_starts, append=self.days) @ self.phase_factors)

    @property
    def demands(self) -> FloatArray:
        """The failures of each type that the period would bring if every platform stayed up."""
        return self.platforms * self.weighted_days * self.failure_rates

    @property
    def events(self) -> float:
        """A bound on the expected events of one replication: failures, repairs and returns."""
        events_per_failure = 2 if self.distant_repair == "none" else 3
        return float(self.demands.sum()) * events_per_failure

    @property
    def local_shares(self) -> FloatArray:
        """The share of each type's failures that the shop has to work on."""
        return 1 - self.distant_shares if self.distant_repair == "before" else np.ones(self.types)

    @property
    def mended_shares(self) -> FloatArray:
        """The share of each type's local repairs that end with a good module."""
        return 1 - self.distant_shares if self.distant_repair == "after" else np.ones(self.types)

    @property
    def traffic_by_type(self) -> FloatArray:
        """The work that a whole fleet sends to the shop over the period, as a share of what the crews can do."""
        return self.demands * self.local_shares / self.repair_rates / (self.crews * self.days)

    @property
    def traffic(self) -> float:
        """The traffic intensity. Above 1 it is heavy: the shop cannot keep a whole fleet up."""
        return float(self.traffic_by_type.sum())
