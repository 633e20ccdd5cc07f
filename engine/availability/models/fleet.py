"""A fleet and its repair shop, as the models see them."""

from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from engine.core.arrays import FloatArray, IntArray

RepairPolicy = Literal["lain", "fcfs", "weighted", "look_ahead"]
"""Least available item next; first come, first served; and two variants of the first. See `priorities`."""


@dataclass(frozen=True, eq=False)
class StepFunction:
    """A quantity that keeps one value from the start of a phase until the next."""

    starts: FloatArray
    """Rising, from day 0."""
    values: FloatArray

    @classmethod
    def of(cls, value_from_day: dict[float, float]) -> Self:
        """From the value that begins on each day, of which one is day 0."""
        days = sorted(value_from_day)
        return cls(np.array(days, dtype=float), np.array([value_from_day[day] for day in days], dtype=float))

    def on(self, days: FloatArray) -> FloatArray:
        """The value from each of these days on."""
        return self.values[np.searchsorted(self.starts, days, side="right") - 1]

    def steps_at(self, stops: FloatArray) -> IntArray:
        """How much a whole number has risen at each stop since the one before. It has not at the first."""
        counts = self.on(stops).astype(np.int64)
        return np.diff(counts, prepend=counts[0])

    def until(self, day: float) -> Self:
        """Without the phases that begin after this day."""
        return replace(self, starts=self.starts[self.starts <= day], values=self.values[self.starts <= day])


@dataclass(frozen=True, eq=False, kw_only=True)
class Fleet:
    """Rates are per day. Every array has an entry for each type of module."""

    days: float
    fielded: StepFunction
    """The platforms of day 0 and all that have reinforced them since, whether or not they are lost."""
    replacements: StepFunction
    """All the platforms that have reached the reserve. Each waits there to take the place of one that is lost."""
    surge: StepFunction
    """What the failure rates are multiplied by."""
    combat: StepFunction
    """The rate at which combat takes a platform that is up."""
    failure_rates: FloatArray
    """Of one module."""
    quantities: IntArray
    """The modules on one platform."""
    variance_ratios: FloatArray
    """The variance of a count of failures over its mean: 1 if they come singly, and more if in bunches."""
    repair_rates: FloatArray
    spares: IntArray
    weights: FloatArray
    """Priorities for repair."""
    sent_before: FloatArray
    """The share of failures that go straight to distant repair."""
    sent_after: FloatArray
    """The share of local repairs that end in distant repair."""
    return_rates: FloatArray
    """Of one module that is away at distant repair."""
    crews: int
    policy: RepairPolicy
    cannibalize: bool

    @property
    def types(self) -> int:
        """The number of types of module."""
        return len(self.failure_rates)

    @property
    def max_platforms(self) -> int:
        """All that are ever fielded."""
        return int(self.fielded.values[-1])

    @property
    def platform_rates(self) -> FloatArray:
        """The failures of each type that one platform has in a day, while it is up."""
        return self.failure_rates * self.quantities

    @property
    def distant_shares(self) -> FloatArray:
        """The share of each type's failures that end up at distant repair, by either way."""
        return self.sent_before + (1 - self.sent_before) * self.sent_after

    @property
    def has_distant_repair(self) -> bool:
        return bool(self.distant_shares.any())

    @property
    def bench_days(self) -> FloatArray:
        """The mean time of a crew that one failure of each type takes up."""
        return (1 - self.sent_before) / self.repair_rates

    @property
    def combat_hazard(self) -> float:
        """The integral of the combat loss rate over the period. It is 0 if there is no combat."""
        return float(np.diff(self.combat.starts, append=self.days) @ self.combat.values)

    @property
    def has_reserve(self) -> bool:
        """Whether any loss in combat can be replaced."""
        return bool(self.combat_hazard and self.replacements.values[-1])

    def stops(self, days: FloatArray) -> FloatArray:
        """`days`, with every other day on which a model must pause: the first, the last and each phase's start."""
        starts = [phases.starts for phases in self._timeline.values()]
        return np.unique(np.concatenate([days, *starts, [self.days]]))

    def until(self, day: float) -> Self:
        """The same fleet, with a period that ends on this day."""
        shortened: dict[str, Any] = {name: phases.until(day) for name, phases in self._timeline.items()}
        return replace(self, days=day, **shortened)

    @property
    def demands(self) -> FloatArray:
        """The failures of each type that the period would bring if every platform stayed up and none was lost."""
        stops = self.stops(np.zeros(1))
        return self._failures(stops, self.fielded.on(stops[:-1]))

    @property
    def events(self) -> float:
        """A bound on the expected events of one replication: failures, repairs and returns."""
        events_per_failure = 3 if self.has_distant_repair else 2
        return float(self.demands.sum()) * events_per_failure

    @property
    def traffic_by_type(self) -> FloatArray:
        """The work that a whole fleet sends to the shop over the period, as a share of what the crews can do."""
        stops = self.stops(np.zeros(1))
        return self._failures(stops, self._whole_fleet(stops)) * self.bench_days / (self.crews * self.days)

    @property
    def traffic(self) -> float:
        """The traffic intensity. Above 1 it is heavy: the shop cannot keep a whole fleet up."""
        return float(self.traffic_by_type.sum())

    @property
    def _timeline(self) -> dict[str, StepFunction]:
        return {name: value for name, value in vars(self).items() if isinstance(value, StepFunction)}

    def _failures(self, stops: FloatArray, platforms: FloatArray) -> FloatArray:
        """Of each type in the period, with so many platforms up from each stop to the next."""
        return float(np.diff(stops) @ (platforms * self.surge.on(stops[:-1]))) * self.platform_rates

    def _whole_fleet(self, stops: FloatArray) -> FloatArray:
        """From each stop to the next: about the most platforms that there have been. Filling a gap adds none."""
        shares_lost = -np.expm1(-np.diff(stops) * self.combat.on(stops[:-1]))
        fielded, replacements = self.fielded.on(stops), self.replacements.on(stops)
        lost, strengths = 0.0, []
        for stop, share in enumerate(shares_lost):
            strengths.append(fielded[stop] - max(lost - replacements[stop], 0))
            lost += strengths[-1] * share
        return np.maximum.accumulate(strengths)
