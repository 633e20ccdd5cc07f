"""The arithmetic of the `cross-check` analysis. NaN stands for an amount whose quantity or unit cost is not given."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.carf.cross_check.inputs import CheckedItem, CrossCheckInputs
from engine.carf.models.discrepancy import Discrepancy, joint_discrepancy
from engine.carf.models.estimates import CarfEstimate, estimate_from_losses, estimate_from_mttl
from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.progress import Progress
from engine.core.result import OnDemand, Result, output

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
    """One item's independent estimates, and which of them disagree with its current CARF."""

    row: CheckedItem
    estimates: dict[EstimateSource, CarfEstimate]
    disagreeing: list[EstimateSource]

    @property
    def is_checked(self) -> bool:
        """Whether it has both a current CARF and an estimate."""
        return bool(self.estimates) and self.row.current_carf is not None

    @OnDemand
    def median(self) -> float:
        """The median of its estimates, or NaN if it has none."""
        carfs = [estimate.carf for estimate in self.estimates.values()]
        return float(np.median(carfs)) if carfs else np.nan

    @OnDemand
    def consequences(self) -> dict[EstimateSource, CarfConsequence]:
        """Of planning on each estimate."""
        return {source: self._consequence_of(estimate.carf) for source, estimate in self.estimates.items()}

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

    @output("Current CARFs checked", "", "The number of items that have both a current CARF and an estimate.")
    def checked(self) -> int:
        return sum(check.is_checked for check in self.checks)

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
        """Those in which some estimate disagrees."""
        return [check for check in self.checks if check.disagreeing]

    @OnDemand
    def discrepancies(self) -> list[Discrepancy]:
        """How each item's current CARF stands to the estimates that disagree with it."""
        return [self._discrepancy_of(check) for check in self.progress.each(self.checks)]

    @OnDemand
    def replacement_gaps(self) -> PlanningGaps:
        """Every item's replacements."""
        at_current = np.array([check.at_current.replacements for check in self.checks])
        at_median = np.array([check.at_median.replacements for check in self.checks])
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
    checks = []
    for row in inputs.items:
        progress.check()
        checks.append(_check(row, inputs))
    if not any(check.estimates for check in checks):
        reason = "must hold an estimate: an MTTL, the judges' or a battle's CARF, or observed losses"
        raise FieldError(("items",), reason)
    return CrossCheckResult(inputs, checks, progress=progress)


def _check(row: CheckedItem, inputs: CrossCheckInputs) -> ItemCheck:
    estimates = _estimates_of(row, inputs.days, inputs.confidence)
    current = row.current_carf
    if current is None:
        return ItemCheck(row, estimates, [])
    disagreeing = [source for source in estimates if estimates[source].disagrees_with(current, inputs.tolerance)]
    return ItemCheck(row, estimates, disagreeing)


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
        estimates["observed"] = estimate_from_losses(lost, in_use, row.observed_days or days, days, confidence)
    return estimates
