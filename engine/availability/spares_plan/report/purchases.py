"""What a plan buys, as a figure and as tables. A finished search and an unfinished one share them."""

import numpy as np

from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.wording.leading_modules import MAX_LEADERS, LeadingModules
from engine.core.arrays import IntArray
from engine.core.figure import Axis, Figure
from engine.core.table import AS_GIVEN, PRICE, WHOLE, Column, Table
from engine.core.wording import brief, counted


def purchases_figure(inputs: SparesPlanInputs, plan: IntArray) -> Figure:
    """The spares to add of each type or, among many types, where the money goes."""
    names, types_bought = inputs.module_names, int(np.count_nonzero(plan))
    by_cost = types_bought > MAX_LEADERS
    sizes = plan * inputs.modules.numbers("cost") if by_cost else plan
    leading = LeadingModules(names, sizes, skip_zeros=True)
    finding = "The plan adds no spares."
    if types_bought:
        most = inputs.measures.price(sizes.max()) if by_cost else f"{plan.max():,}"
        finding = (
            f"The plan adds {counted(plan.sum(), 'spare')} of {counted(types_bought, 'type')}, "
            f"led by {brief(names[leading.leaders[0]])} with {most}."
        )
    modules, bars, of_the_rest = leading.bars(inputs.measures.price)
    size = Axis("Spares to add", whole=True, include=(0, 1))
    if by_cost:
        size = Axis("Cost", inputs.measures.currency, include=(0,))
    return Figure("purchases", "What to buy", finding + of_the_rest, size, modules, [bars])


def purchase_tables(inputs: SparesPlanInputs, plan: IntArray, title: str, rivals: list[Column]) -> list[Table]:
    """The plan by module. For a long list, its largest purchases come first."""
    column, measures = inputs.modules.numbers, inputs.measures
    held, costs, weights = column("spares").astype(np.int64), plan * column("cost"), plan * column("unit_weight")
    is_weighed = not np.isnan(weights).any()
    whole = [
        Column("module", "Module", inputs.module_names),
        Column("spares", "Spares to add", plan),
        Column("held", "Already held", held),
        Column("unit_cost", "Unit cost", column("cost"), measures.currency, PRICE),
        Column("cost", "Cost", costs, measures.currency, PRICE),
        *[Column("weight", "Weight", weights, measures.weight, AS_GIVEN)] * is_weighed,
        *rivals,
    ]
    if len(plan) <= MAX_LEADERS or not plan.any():
        return [Table("plan", title, whole)]
    leading = LeadingModules(inputs.module_names, costs, skip_zeros=True)
    largest = [
        Column("module", "Module", leading.names()),
        Column("spares", "Spares to add", leading.totals(plan), style=WHOLE),
        Column("cost", "Cost", leading.totals(costs), measures.currency, PRICE),
        *[Column("weight", "Weight", leading.totals(weights), measures.weight, AS_GIVEN)] * is_weighed,
    ]
    return [Table("largest_purchases", "The largest purchases", largest), Table("plan", title, whole)]
