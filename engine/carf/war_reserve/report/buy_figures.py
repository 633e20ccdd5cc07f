"""The figures of what money would do for the war reserve."""

from collections.abc import Iterator

import numpy as np

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report.names import MAX_ROWS_DRAWN, shown_of
from engine.carf.war_reserve.solve import ReserveResult
from engine.core.figure import Axis, Bars, Figure, Line, Mark, Points
from engine.core.wording import brief, counted, percent


def figures(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Iterator[Figure]:
    """The figures of what to buy and of the budget, each only if it has something to show."""
    if result.total_buy:
        yield _buy_figure(inputs, result, labels)
    if result.shortfall_cost or result.buy_cost:
        yield _budget_figure(inputs, result)


def _budget_figure(inputs: ReserveInputs, result: ReserveResult) -> Figure:
    reserve, money, before = result.reserve, inputs.measures.money, percent(result.shortage_without_buy, 2)
    costs, shortages = reserve.shortage_curve
    marks: list[Mark] = [Line("Best buy for the money", costs, 100 * shortages)]
    whole = reserve.shortfall_bought
    if whole.cost:
        marks.append(Points("The whole shortfall", [whole.cost], [100 * whole.shortage], colour=2, detail=True))
    if result.buy_cost is None:
        finding = f"Buying the whole shortfall, for {money(whole.cost)}, takes"
        after = whole.shortage
    else:
        finding, after = f"The best buy, at {money(result.buy_cost)}, takes", result.weighted_shortage
        marks.append(Points("This buy", [result.buy_cost], [100 * after], colour=1))
    return Figure(
        "budget",
        "Budget",
        f"{finding} the weighted shortage from {before} of the allowance to {percent(after, 2)}.",
        Axis("Budget", inputs.measures.currency, include=(0,)),
        Axis("Weighted shortage", "% of allowance", include=(0,)),
        marks,
    )


def _buy_figure(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Figure:
    reserve = result.reserve
    chosen = reserve.dearest_buys
    shown = chosen[:MAX_ROWS_DRAWN]
    return Figure(
        "buy",
        "Best buy",
        f"Buy {counted(result.total_buy or 0, 'item')} of {counted(len(chosen), 'type')}. The most money goes on "
        f"{brief(labels[shown[0]])}.{shown_of(len(shown), len(chosen), 'dearest')}",
        Axis("Cost", inputs.measures.currency, include=(0,)),
        Axis("", categories=[f"{reserve.bought[item]:,} × {labels[item]}" for item in shown]),
        [Bars("", np.arange(len(shown)), reserve.by_item(reserve.bought, "unit_cost")[shown], 0.6)],
    )
