"""The arithmetic of the `equipment-list` analysis. Every array has an entry for each row, and NaN where it has none."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.models.discrepancy import Discrepancy, classify_discrepancies
from engine.carf.models.drawdown import CARF_DAYS
from engine.carf.models.item_laws import ItemLaws, carf_over_periods
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.core.result import OnDemand, Result, output
from engine.lifetimes.laws import LifeLaw


@dataclass(frozen=True, eq=False)
class EquipmentListResult(Result):
    """Every row's CARF and replacements. The checks and the losses at strength are worked out when asked for."""

    inputs: EquipmentListInputs
    laws: ItemLaws
    quantities: IntArray
    current_carfs: FloatArray
    """As published, or else from the WARF, for the period of the current CARFs."""
    carfs: FloatArray
    """For the scenario's period: from the MTTL, or else from the current CARF."""
    replacements: FloatArray

    @output("Items in use", "items", "The quantities of all the rows together.")
    def total_quantity(self) -> int:
        return int(self.quantities.sum())

    @output("Replacements", "items", "The expected losses in the period, of all the items in use on day 0.")
    def total_replacements(self) -> float:
        return float(self.replacements.sum())

    @output("Replacements to stay at strength", "items", "The expected losses if replacements are exposed too.")
    def replacements_at_strength(self) -> float:
        return float(self.at_strength.sum())

    @output("Cost of the replacements", "", "The total for the rows that have a unit cost.", measure="currency")
    def total_cost(self) -> float | None:
        return float(np.nansum(self.costs)) if np.isfinite(self.costs).any() else None

    @output("Overall CARF", "% in the period", "All the replacements, as a percentage of all the items in use.")
    def carf_percent(self) -> float | None:
        return 100 * self.total_replacements / self.total_quantity if self.total_quantity else None

    @output("Current CARFs flagged", "", "The rows whose current CARF disagrees with the MTTL, or has another base.")
    def flagged(self) -> int:
        return int(self.is_flagged.sum())

    @OnDemand
    def checked(self) -> int:
        """How many current CARFs have an MTTL to be checked against, or are flagged without one."""
        return int(np.count_nonzero(np.isfinite(self.current_carfs) & (self.laws.has_mttl | self.is_flagged)))

    @OnDemand
    def costs(self) -> FloatArray:
        """The replacements at their unit costs."""
        return self.replacements * self.inputs.items.numbers("unit_cost")

    @OnDemand
    def at_strength(self) -> FloatArray:
        """The losses when every lost item is replaced at once."""
        return self.quantities * self._turnover

    @OnDemand
    def carfs_at_strength(self) -> FloatArray:
        """The 30-day CARFs with which a war reserve has those same losses."""
        return 100 * self._turnover * CARF_DAYS / self.inputs.days

    @OnDemand
    def estimates(self) -> FloatArray:
        """The CARF from the MTTL, for the period of the current one."""
        if self.inputs.current_days == self.inputs.days:
            return np.where(self.laws.has_mttl, self.carfs, np.nan)
        return self.laws.carf_percent(self.inputs.current_days)

    @OnDemand
    def implied_mttls(self) -> FloatArray:
        """The MTTL that the current CARF implies under the row's law."""
        return self.laws.implied_mttl(self.current_carfs, self.inputs.current_days)

    @OnDemand
    def discrepancies(self) -> IntArray:
        """The `Discrepancy` between the current CARF and its estimate."""
        days, tolerance = self.inputs.current_days, self.inputs.tolerance
        return classify_discrepancies(self.current_carfs, self.estimates, days, tolerance)

    @OnDemand
    def has_other_base(self) -> BoolArray:
        """Where the current CARF is said to be for another amount than the one in use."""
        base = self.inputs.items.numbers("current_base")
        return np.asarray(np.isfinite(base) & (base != self.quantities))

    @OnDemand
    def is_flagged(self) -> BoolArray:
        """Where there is a discrepancy, or another base."""
        return np.asarray((self.discrepancies != Discrepancy.NONE) | self.has_other_base)

    @OnDemand
    def _turnover(self) -> FloatArray:
        """The losses at strength for each item in use. A published CARF is lost again in each of its periods."""
        published = self.current_carfs / 100 * self.inputs.days / self.inputs.current_days
        return np.where(self.laws.has_mttl, self.laws.renewals(self.inputs.days, self.progress), published)


def solve(inputs: EquipmentListInputs, progress: Progress) -> EquipmentListResult:
    """Work out every row's CARF, a column at a time. An MTTL comes before a current CARF, and that before a WARF."""
    items = inputs.items
    follows = {law: items.equal_to("law", law) for law in get_args(LifeLaw)}
    laws = ItemLaws(follows, items.numbers("mttl"), items.numbers("shape"))
    published = items.numbers("current_carf")
    current = np.where(np.isnan(published), inputs.current_days * items.numbers("warf"), published)
    from_current = carf_over_periods(current, inputs.days / inputs.current_days)
    carfs = np.where(laws.has_mttl, laws.carf_percent(inputs.days), from_current)
    quantities = items.numbers("quantity").astype(np.int64)
    return EquipmentListResult(inputs, laws, quantities, current, carfs, quantities * carfs / 100, progress=progress)
