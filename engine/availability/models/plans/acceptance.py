"""Whether a plan meets the target, by a sequential test that spends replications where money is at stake.

A fixed margin of safety is cheap where the chance climbs steadily with the cost. On a plateau it can cost many times
the plan. So a plan that is too close to call is simulated for longer, and the more so the more it might save.
"""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.plans.race import SimulatedPlan
from engine.availability.models.plans.search import PlanSearch
from engine.core.arrays import FloatArray, IntArray
from engine.stats.binomial import clopper_pearson_interval

_FIRST_LOOK, _SHORT_TEST, _LONG_TEST = 2, 4, 128
"""In multiples of the replications asked for: what every plan gets, and the most at a low stake and at a high one."""
_MIN_LONG_TEST = 16
"""The long test shrinks to this for a fleet that is slow to simulate."""
_MAX_TO_CONFIRM = 32
"""More fresh replications would not change the chance as it is worded."""
_HIGH_STAKE = 1 / 3
"""The share of a plan's cost that is too much to pay for a margin of safety."""
_STAKE_EXPONENT = 3
"""Below a high stake the test shortens steeply, because the last steps of every search are too close to call."""
_LEVEL = 0.95
"""Of the interval that must lie wholly on one side of the confidence."""
_HOPELESS_LEVEL = 0.9999


@dataclass
class _PlanRecord:
    """What all the replications of one plan have shown."""

    plan: IntArray
    cost: float
    successes: FloatArray
    """On each day that is judged."""
    replications: int = 0
    is_enough: bool | None = None
    """None while it is too close to call."""
    is_clear: bool = False
    """The verdict is beyond the error of the simulation."""


class PlanAcceptance:
    """Tests plans against the confidence. It keeps every replication, so a plan that comes again costs nothing more."""

    def __init__(self, search: PlanSearch, confidence: float) -> None:
        self._race, self._allocator, self.confidence = search.race, search.allocator, confidence
        self._long_test = round(self._race.replications * max(_LONG_TEST / self._race.slowness, _MIN_LONG_TEST))
        self._records: dict[bytes, _PlanRecord] = {}

    def take_first_look(self, plans: list[IntArray]) -> None:
        """Simulate the plans that are new. Together they are quicker, and show what is at stake between them."""
        new = {plan.tobytes(): plan for plan in plans if plan.tobytes() not in self._records}
        none = np.zeros(len(self._race.simulator.days))
        self._records |= {key: _PlanRecord(plan, self._allocator.cost(plan), none) for key, plan in new.items()}
        if new:
            self._simulate(list(new.values()), _FIRST_LOOK * self._race.replications)

    def accepts(self, plan: IntArray) -> bool:
        """Double the plan's replications until it is clearly enough or clearly short, or is not worth more of them.

        A plan that stays too close to call is refused, unless it has had the long test. Its estimate then decides.
        """
        self.take_first_look([plan])
        record = self._records[plan.tobytes()]
        allowed = self._replications_allowed(record)
        while record.is_enough is None and record.replications < allowed:
            self._simulate([plan], min(record.replications, allowed - record.replications))
        return bool(record.is_enough)

    def is_hopeless(self, seen: SimulatedPlan) -> bool:
        """Whether a short look has already shown a plan to be far short, so that it needs no test."""
        _, high = clopper_pearson_interval(round(seen.chance * seen.replications), seen.replications, _HOPELESS_LEVEL)
        if is_hopeless := high < self.confidence:
            cost = self._allocator.cost(seen.plan)
            record = _PlanRecord(seen.plan, cost, np.zeros(1), is_enough=False, is_clear=True)
            self._records.setdefault(seen.plan.tobytes(), record)
        return is_hopeless

    def with_cheap_margin(self, accepted: IntArray) -> IntArray:
        """The accepted plan, unless it was too close to call and one that is clearly enough costs little more."""
        cost = self._allocator.cost(accepted)
        near = [each for each in self._records.values() if (1 - _HIGH_STAKE) * each.cost <= cost <= each.cost]
        for record in sorted(near, key=lambda each: each.cost):
            if self.accepts(record.plan) and record.is_clear:
                return record.plan
        return accepted

    def replications_to_confirm(self, plan: IntArray) -> int:
        """How many fresh replications will seldom contradict the verdict on a plan: twice those that it took."""
        return min(2 * self._records[plan.tobytes()].replications, _MAX_TO_CONFIRM * self._race.replications)

    def _replications_allowed(self, record: _PlanRecord) -> int:
        """The stake is the share of the cost that lies between the nearest plans known to be short and enough."""
        records = self._records.values()
        short = max((each.cost for each in records if each.is_enough is False and each.cost < record.cost), default=0)
        enough = min((each.cost for each in records if each.is_enough and each.cost > record.cost), default=np.inf)
        stake = 1 - short / enough
        worthwhile = round(self._long_test * min(stake / _HIGH_STAKE, 1) ** _STAKE_EXPONENT)
        return max(worthwhile, _SHORT_TEST * self._race.replications)

    def _simulate(self, plans: list[IntArray], replications: int) -> None:
        estimates = self._race.simulate(plans, replications, paired=False)
        self._race.on_winners([SimulatedPlan.among(estimates, index) for index in range(len(plans))])
        for plan, successes in zip(plans, estimates.sums.times_enough, strict=True):
            record = self._records[plan.tobytes()]
            record.successes = record.successes + successes
            record.replications += replications
            on_worst_day = int(record.successes.min())
            low, high = clopper_pearson_interval(on_worst_day, record.replications, _LEVEL)
            record.is_clear = not low < self.confidence <= high
            if record.is_clear or record.replications >= self._long_test:
                record.is_enough = on_worst_day / record.replications >= self.confidence
