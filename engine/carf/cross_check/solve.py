"""The arithmetic of the `cross-check` analysis. NaN stands for an amount whose quantity or unit cost is not given."""

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import median
from typing import Literal

import numpy as np

from engine.carf.cross_check.inputs import CheckedItem, CrossCheckInputs
from engine.carf.models.discrepancy import Discrepancy, joint_discrepancy
from engine.carf.models.estimates import (
    CarfEstimate,
    estimate_from_losses,
    estimate_from_mttl,
    estimate_from_replaced_losses,
    far_apart,
)
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output

EstimateSource = Literal["mttl", "judges", "battle", "observed"]


@dataclass(frozen=True)
class CarfConsequence:
    """What planning on one CARF would mean for an item, in all and beyond its current CARF."""

    replacements: float
    cost: float
    more_items: float
    more_cost: float


@dataclass(frozen=True, eq=False)
class ItemCheck:
    """One item's independent estimates, and how they stand to its current CARF and to each other."""

    row: CheckedItem
    estimates: dict[EstimateSource, CarfEstimate]
    tolerance: float

    @OnDemand
    def counted(self) -> dict[EstimateSource, CarfEstimate]:
        """The estimates that tell something. The others are shown, and play no part in any finding."""
        current, rivals = self.row.current_carf, self.estimates.values()
        return {source: each for source, each in self.estimates.items() if not each.tells_nothing(current, rivals)}

    @property
    def set_aside(self) -> list[EstimateSource]:
        """The estimates that do not count."""
        return [source for source in self.estimates if source not in self.counted]

    @OnDemand
    def disagreeing(self) -> list[EstimateSource]:
        """The estimates that disagree with the current CARF."""
        if (current := self.row.current_carf) is None:
            return []
        return [source for source, each in self.counted.items() if each.disagrees_with(current, self.tolerance)]

    @property
    def is_checked(self) -> bool:
        """Whether it has both a current CARF and an estimate that counts."""
        return bool(self.counted) and self.row.current_carf is not None

    @property
    def is_unsettled(self) -> bool:
        """Whether the median estimate is far from the current CARF, and only the intervals spare it a flag."""
        if (current := self.row.current_carf) is None or self.disagreeing:
            return False
        return far_apart(self.median, current, self.tolerance)

    @property
    def has_contradiction(self) -> bool:
        """Whether two of the estimates that count cannot both be right."""
        return any(one.contradicts(other, self.tolerance) for one, other in combinations(self.counted.values(), 2))

    @OnDemand
    def median(self) -> float:
        """The median of the estimates that count, or NaN if none does."""
        return median(estimate.carf for estimate in self.counted.values()) if self.counted else math.nan

    @property
    def consequences(self) -> list[CarfConsequence]:
        """Of planning on each estimate."""
        return [self._consequence_of(estimate.carf) for estimate in self.estimates.values()]

    @OnDemand
    def at_median(self) -> CarfConsequence:
        """The consequence of planning on the median estimate."""
        return self._consequence_of(self.median)

    @OnDemand
    def at_current(self) -> CarfConsequence:
        """The consequence of planning on the current CARF."""
        return self._consequence_of(self.row.current_carf)

    def _consequence_of(self, carf: float | None) -> CarfConsequence:
        replacements = self._replacements_at(carf)
        more_items = replacements - self._replacements_at(self.row.current_carf)
        unit_cost = np.nan if self.row.unit_cost is None else self.row.unit_cost
        return CarfConsequence(replacements, replacements * unit_cost, more_items, more_items * unit_cost)

    def _replacements_at(self, carf: float | None) -> float:
        return np.nan if carf is None or self.row.quantity is None else self.row.quantity * carf / 100


@dataclass(frozen=True, eq=False)
class PlanningGaps:
    """An amount for every item, at its current CARF and at its median estimate."""

    at_current: FloatArray
    at_median: FloatArray
    gap: FloatArray
    """The second less the first."""


@dataclass(frozen=True, eq=False)
class CrossCheckResult(Result):
    """The check of every item, in the order of the rows."""

    inputs: CrossCheckInputs
    checks: list[ItemCheck]

    @output("Current CARFs checked", "", "The items that have a current CARF and an estimate that tells something.")
    def checked(self) -> int:
        return sum(check.is_checked for check in self.progress.each(self.checks))

    @output("Current CARFs flagged", "", "The number of items whose current CARF disagrees with some estimate.")
    def flagged(self) -> int:
        return len(self.flagged_checks)

    @output("Shortfall", "items", "What the median estimates would add, over the flagged items that they would raise.")
    def shortfall(self) -> float:
        return sum((short.more_items for short in self._shortfalls), 0.0)

    @output("Cost of the shortfall", "", "The total for the items that have a unit cost.", measure="currency")
    def shortfall_cost(self) -> float | None:
        costs = [short.more_cost for short in self._shortfalls]
        return float(np.nansum(costs)) if np.isfinite(costs).any() else None

    @OnDemand
    def flagged_checks(self) -> list[ItemCheck]:
        """Those in which some estimate disagrees, with the one whose median would add most items first."""
        flagged = [check for check in self.progress.each(self.checks) if check.disagreeing]
        more_items = np.nan_to_num([check.at_median.more_items for check in self.progress.each(flagged)])
        return [flagged[index] for index in np.argsort(-more_items, kind="stable")]

    @OnDemand
    def contradicted_checks(self) -> list[ItemCheck]:
        """Those whose estimates contradict each other."""
        return [check for check in self.progress.each(self.checks) if check.has_contradiction]

    @OnDemand
    def consequences(self) -> list[CarfConsequence]:
        """Of planning on every estimate, item by item."""
        return [each for check in self.progress.each(self.checks) for each in check.consequences]

    @OnDemand
    def discrepancies(self) -> list[Discrepancy]:
        """How each item's current CARF stands to the estimates that disagree with it."""
        return [self._discrepancy_of(check) for check in self.progress.each(self.checks)]

    @OnDemand
    def replacement_gaps(self) -> PlanningGaps:
        """Every item's replacements."""
        at_current = np.array([check.at_current.replacements for check in self.progress.each(self.checks)])
        at_median = np.array([check.at_median.replacements for check in self.progress.each(self.checks)])
        return PlanningGaps(at_current, at_median, at_median - at_current)

    @OnDemand
    def cost_gaps(self) -> PlanningGaps:
        """Those replacements at their unit costs."""
        unit_cost = np.array([check.row.unit_cost for check in self.checks], dtype=float)
        items = self.replacement_gaps
        return PlanningGaps(unit_cost * items.at_current, unit_cost * items.at_median, unit_cost * items.gap)

    @OnDemand
    def _shortfalls(self) -> list[CarfConsequence]:
        return [check.at_median for check in self.flagged_checks if check.at_median.more_items > 0]

    def _discrepancy_of(self, check: ItemCheck) -> Discrepancy:
        if check.row.current_carf is None:
            return Discrepancy.NONE
        against = [check.estimates[source].carf for source in check.disagreeing]
        return joint_discrepancy(check.row.current_carf, against, self.inputs.days, self.inputs.tolerance)


def solve(inputs: CrossCheckInputs, progress: Progress) -> CrossCheckResult:
    """Put every estimate as a CARF for the period, and test the item's current CARF against it."""
    checks = [
        ItemCheck(row, _estimates_of(row, inputs.days, inputs.confidence), inputs.tolerance)
        for row in progress.each(inputs.items)
    ]
    if not any(check.estimates for check in checks):
        reason = "must hold an estimate: an MTTL, the judges' or a battle's CARF, or observed losses"
        raise FieldError(("items",), reason)
    return CrossCheckResult(inputs, checks, progress=progress)


def _estimates_of(row: CheckedItem, days: float, confidence: float) -> dict[EstimateSource, CarfEstimate]:
    estimates: dict[EstimateSource, CarfEstimate] = {}
    if row.mttl is not None:
        estimates["mttl"] = estimate_from_mttl(row.law, row.shape or 1.0, days, row.mttl, row.mttl_low, row.mttl_high)
    if row.judges_carf is not None:
        estimates["judges"] = CarfEstimate(row.judges_carf, row.judges_low, row.judges_high)
    if row.battle_carf is not None:
        estimates["battle"] = CarfEstimate(row.battle_carf)
    if row.observed_losses is not None and row.observed_in_use is not None:
        lost, in_use = row.observed_losses, row.observed_in_use
        estimate = estimate_from_replaced_losses if row.observed_replaced else estimate_from_losses
        estimates["observed"] = estimate(lost, in_use, row.observed_days or days, days, confidence)
    return estimates
