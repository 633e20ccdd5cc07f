"""The tables and figures of the `replacement-interval` analysis."""

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.table import MONEY, Column, Style, Table
from engine.core.wording import counted
from engine.planning.common import MAX_POINTS, spread
from engine.planning.minimal_repair import AgeingSystem

_MULTIPLES = np.array([0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3])
_ABSURD = 10
"""A choice that costs this many times the least is not shown."""


def intervals_table(system: AgeingSystem, middle: float, least_rate: float, currency: str) -> Table:
    intervals = middle * _MULTIPLES
    intervals = intervals[system.cost_rate(intervals) <= _ABSURD * system.cost_rate(middle)]
    return Table(
        "intervals", "Other intervals", _columns(system, intervals, system.cost_rate(intervals), least_rate, currency)
    )


def plans_table(system: AgeingSystem, horizon: float, lives: int, currency: str) -> Table:
    counts, totals = _sensible_plans(system, horizon, lives, np.arange(max(lives - 4, 1), lives + 5))
    return Table(
        "intervals",
        "Other intervals",
        [
            Column("replacements", "Replacements", counts - 1),
            Column("total_cost", "Total cost", totals, currency, MONEY),
            *_columns(system, horizon / counts, totals / horizon, totals.min() / horizon, currency),
        ],
    )


def _sensible_plans(system: AgeingSystem, horizon: float, lives: int, counts: IntArray) -> tuple[IntArray, FloatArray]:
    """Those counts of lives that are not absurdly few, with their total costs."""
    totals = system.total_cost(horizon, counts)
    kept = (counts >= lives) | (totals <= _ABSURD * system.total_cost(horizon, lives))
    return counts[kept], totals[kept]


def _columns(
    system: AgeingSystem, intervals: FloatArray, rates: FloatArray, least: float, currency: str
) -> list[Column]:
    excess = rates / least - 1 if least > 1e-100 else np.full(len(rates), np.nan)
    return [
        Column("interval", "Interval", intervals, "hours"),
        Column("repairs", "Repairs in one life", system.repairs(intervals)),
        Column("cost_rate", "Cost an hour", rates, currency),
        Column("excess", "Above the least", excess, style=Style(decimals=1, percent=True)),
    ]


def rate_figure(system: AgeingSystem, middle: float, finding: str, currency: str, *, is_best: bool = False) -> Figure:
    ages, rate = np.linspace(0, 2.5 * middle, MAX_POINTS + 1)[1:], float(system.cost_rate(middle))

    def in_view(rates: FloatArray) -> FloatArray:
        return np.where(rates <= 3 * rate, rates, np.nan)

    marks: list[Mark] = [
        Line("Total", ages, in_view(system.cost_rate(ages))),
        Line("Replacements", ages, in_view(system.replacement_cost / ages), colour=1, detail=True),
        Line("Repairs", ages, in_view(system.repair_bill(ages) / ages), colour=2, detail=True),
    ]
    if is_best:
        marks.append(Points("Best interval", [middle], [rate], detail=True))
    x, y = Axis("Replacement interval", "hours", include=(0,)), Axis("Cost an hour", currency, include=(0,))
    return Figure("cost_rate", "Cost an hour", finding, x, y, marks)


def horizon_figure(system: AgeingSystem, horizon: float, lives: int, currency: str) -> Figure:
    counts, totals = _sensible_plans(system, horizon, lives, np.union1d(spread(1, 2 * lives + 4), [lives]))
    return Figure(
        "total_cost",
        "Total cost",
        f"Over {counted(horizon, 'hour')} the total cost is least with {counted(lives - 1, 'replacement')}.",
        Axis("Replacements within the horizon", whole=True),
        Axis("Total cost", currency, include=(0,)),
        [
            Line("Total cost", counts - 1, totals),
            Points("Best plan", [lives - 1], [totals.min()], colour=1, detail=True),
        ],
    )
