"""The declared outputs of the `war-reserve` analysis."""

from dataclasses import dataclass

import numpy as np

from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.arrays import FloatArray, IntArray
from engine.core.result import Result, output


@dataclass(frozen=True, eq=False)
class ReserveResult(Result):
    reserve: Reserve

    @output("Requirement", "items", "The opening stock that covers every item on every day.")
    def total_requirement(self) -> int:
        return int(self.reserve.requirement.sum())

    @output("Cost of the requirement", "", "Of the items that have a unit cost.", measure="currency")
    def requirement_cost(self) -> float | None:
        return self._total(self.reserve.requirement, "unit_cost")

    @output("Shortfall", "items", "The requirement less the stock on hand, item by item.")
    def total_shortfall(self) -> int:
        return int(self.reserve.shortfall.sum())

    @output("Cost of the shortfall", "", "Of the items that have a unit cost.", measure="currency")
    def shortfall_cost(self) -> float | None:
        return self._total(self.reserve.shortfall, "unit_cost")

    @output("Weight of the shortfall", "", "Of the items that have a weight.", measure="weight")
    def shortfall_weight(self) -> float | None:
        return self._total(self.reserve.shortfall, "weight")

    @output("Area of the shortfall", "", "Of the items that have an area.", measure="area")
    def shortfall_area(self) -> float | None:
        return self._total(self.reserve.shortfall, "area")

    @output("Volume of the shortfall", "", "Of the items that have a volume.", measure="volume")
    def shortfall_volume(self) -> float | None:
        return self._total(self.reserve.shortfall, "volume")

    @output("Types short", "", "The number of types of item that have a shortfall.")
    def types_short(self) -> int:
        return int(np.count_nonzero(self.reserve.shortfall))

    @output("First to run out", "", "The item with the fewest days of supply, if any has a shortfall.")
    def first_to_run_out(self) -> str | None:
        return self.reserve.inputs.items.texts("item")[self.reserve.worst_first[0]] if self.types_short else None

    @output("Days of supply", "days", "The last day up to which the stock on hand covers every item.")
    def covered_days(self) -> int:
        return int(self.reserve.cover_on_hand.covered_days.min())

    @output("In use", "items", "The allowances of all the units.")
    def total_quantity(self) -> float:
        return float(self.reserve.force.allowance.sum())

    @output("On hand", "items", "The reserve stock on day 0.")
    def total_on_hand(self) -> int:
        return int(self.reserve.on_hand.sum())

    @output("Expected losses", "items", "With every unit kept at strength, and without the damage that is repaired.")
    def expected_losses(self) -> float:
        return float(self.reserve.losses[:, -1].sum())

    @output("Cost of the expected losses", "", "Of the items that have a unit cost.", measure="currency")
    def losses_cost(self) -> float | None:
        return self._total(self.reserve.losses[:, -1], "unit_cost")

    @output("Worst day", "", "The day on which most types are expected to be short, with the stock on hand.")
    def worst_day(self) -> int:
        return 1 + int(self.reserve.cover_on_hand.items_short[1:].argmax())

    @output("Types short on the worst day", "", "Expected, with the stock on hand.")
    def short_on_worst_day(self) -> float:
        return float(self.reserve.cover_on_hand.items_short.max())

    @output("Types short on the worst day, if the requirement is stocked", "", "Expected, since no stock is certain.")
    def short_at_requirement(self) -> float:
        return float(self.reserve.cover_at_requirement.items_short.max())

    @output("Weighted shortage", "", "The mean shortage as a share of the allowance, by priority, after any buy.")
    def weighted_shortage(self) -> float:
        return self.reserve.buy.purchase.shortage if self.reserve.buy else self.shortage_without_buy

    @output(
        "Weighted shortage with no buy", "", "The weighted shortage with only the stock on hand and the deliveries."
    )
    def shortage_without_buy(self) -> float:
        return self.reserve.no_purchase.shortage

    @output("Items to buy", "items", "In the best buy for the budget.")
    def total_buy(self) -> int | None:
        return int(self.reserve.bought.sum()) if self.reserve.buy else None

    @output("Cost of the buy", "", "It is never above the budget.", measure="currency")
    def buy_cost(self) -> float | None:
        buy, budget = self.reserve.buy, self.reserve.inputs.budget
        return None if buy is None or budget is None else min(buy.purchase.cost, budget)

    @output("Most that another buy could gain", "", "As a share of the weighted shortage. 0 if none is better.")
    def buy_gap(self) -> float | None:
        return self.reserve.buy.gap if self.reserve.buy else None

    @output("Types short after the buy", "", "The number of types of item that still have a shortfall.")
    def types_short_after_buy(self) -> int | None:
        left = self.reserve.shortfall_after_buy
        return None if left is None else int(np.count_nonzero(left))

    @output("Days of supply after the buy", "days", "The last day up to which every item is then covered.")
    def covered_days_after_buy(self) -> int | None:
        days = self.reserve.covered_days_after_buy
        return None if days is None else int(days.min())

    def _total(self, counts: FloatArray | IntArray, field: str) -> float | None:
        total = self.reserve.total(counts, field)
        return None if total is None else float(total)
