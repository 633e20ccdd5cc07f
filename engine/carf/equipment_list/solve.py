"""The arithmetic of the `equipment-list` analysis. Every array has an entry for each row, and NaN where it has none."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from engine.carf.equipment_list.inputs import EquipmentListInputs
from engine.carf.models.discrepancy import Discrepancy, classify_discrepancies
from engine.carf.models.drawdown import CARF_DAYS
from engine.carf.models.item_laws import ItemLaws, carf_over_periods
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.lifetimes.laws import LifeLaw


@dataclass(frozen=True, eq=False)
class EquipmentListResult(Result):
    """Every row's CARF and replacements. The checks and the losses at strength are worked out when asked for."""

    inputs: EquipmentListInputs
    laws: ItemLaws
    quantities: IntArray
    current_carfs: FloatArray
    """As published, or else from the WARF, for the period of the current CARFs."""
    has_warf: BoolArray
    """Where the current CARF comes from a WARF."""
    carfs: FloatArray
    """For the scenario's period: from the MTTL, or else from the current CARF or the WARF."""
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

    @output("Cost of staying at strength", "", "The total for the rows that have a unit cost.", measure="currency")
    def cost_at_strength(self) -> float | None:
        costs = self.at_strength * self.inputs.items.numbers("unit_cost")
        return None if self.total_cost is None else float(np.nansum(costs))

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
    def hardest_hit(self) -> int:
        """The row in use with the highest CARF."""
        return int(np.where(self.quantities > 0, self.carfs, 0.0).argmax())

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
    def is_rate(self) -> BoolArray:
        """Where the current CARF cannot be a chance of loss, and counts lost replacements: a WARF, or over 100%."""
        return np.asarray(self.has_warf | (self.current_carfs > 100))

    @OnDemand
    def estimates(self) -> FloatArray:
        """What the MTTL gives in the terms of the current CARF: a chance of loss, or the losses at strength."""
        return np.where(self.is_rate, self.inputs.current_days * self._rates_from_mttl, self._chances_from_mttl)

    @OnDemand
    def implied_mttls(self) -> FloatArray:
        """The MTTL that the current CARF implies: under the row's law for a chance, and in the long run for a rate."""
        from_chance = self.laws.implied_mttl(self.current_carfs, self.inputs.current_days, self.progress)
        from_rate = 100 / np.where(self._current_rates > 0, self._current_rates, np.nan)
        return np.where(self.is_rate, from_rate, from_chance)

    @OnDemand
    def discrepancies(self) -> IntArray:
        """The `Discrepancy` between the current CARF and its estimate. A WARF is compared as the rate that it is."""
        tolerance, rates = self.inputs.tolerance, self._rates_from_mttl
        as_carfs = classify_discrepancies(self.current_carfs, self.estimates, rates, tolerance)
        as_warfs = classify_discrepancies(self._current_rates, rates, rates, tolerance)
        return np.where(self.has_warf, as_warfs, as_carfs)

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
    def _current_rates(self) -> FloatArray:
        """As a percentage a day, where the current CARF is a rate."""
        return self.current_carfs / self.inputs.current_days

    @OnDemand
    def _chances_from_mttl(self) -> FloatArray:
        """In the period of the current CARFs."""
        if self.inputs.current_days == self.inputs.days:
            return np.where(self.laws.has_mttl, self.carfs, np.nan)
        return self.laws.carf_percent(self.inputs.current_days, self.progress)

    @OnDemand
    def _rates_from_mttl(self) -> FloatArray:
        """As a percentage a day, for each current CARF that is a rate, or is so low that it may be one by mistake."""
        is_low = self.inputs.tolerance * self.current_carfs < self._chances_from_mttl
        stated = np.select([self.is_rate, is_low], [self._current_rates, self.current_carfs], np.nan)
        return self.laws.nearest_daily_rate(stated, self.inputs.current_days, self.progress)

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
    published, warfs = items.numbers("current_carf"), items.numbers("warf")
    has_warf = np.isnan(published) & ~np.isnan(warfs)
    current = np.where(has_warf, inputs.current_days * warfs, published)
    from_current = carf_over_periods(current, inputs.days / inputs.current_days)
    without_mttl = np.where(has_warf, inputs.days * warfs, from_current)
    carfs = np.where(laws.has_mttl, laws.carf_percent(inputs.days, progress), without_mttl)
    quantities = items.numbers("quantity").astype(np.int64)
    replacements = quantities * carfs / 100
    return EquipmentListResult(inputs, laws, quantities, current, has_warf, carfs, replacements, progress=progress)
