"""The figures of the `spares-kit` analysis."""

from collections.abc import Mapping

import numpy as np

from engine.core.arrays import IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Mark, Points, Rule
from engine.core.measures import Measures
from engine.core.wording import brief, counted, listed, number, percent, stated
from engine.planning.common import MAX_NAMES, cut_short, paired_bars, spread
from engine.planning.kit_inputs import Resource
from engine.planning.kits import Kits


def trade_off_figure(
    kits: Kits, spares: IntArray, target: float | None, measures: Measures, *, limited: bool
) -> Figure:
    costs = kits.each("cost")
    ladder = kits.ladder(costs)
    spent, reliability = ladder.totals(costs), np.exp(-ladder.risk)
    own_cost, own = kits.total("cost", spares), kits.reliability(spares)
    first = min(np.searchsorted(reliability, min(own, 0.01)), np.searchsorted(spent, own_cost))
    last = max(np.searchsorted(reliability, 0.999), np.searchsorted(spent, own_cost) + 2)
    shown = spread(max(int(first) - 1, 0), min(int(last), len(spent) - 1))
    unlimited = ", with no limits" if limited else ""
    marks: list[Mark] = [
        Line("Best value for money" + unlimited, spent[shown], 100 * reliability[shown]),
        Points("This kit", [own_cost], [100 * own], colour=1),
    ]
    if target is not None:
        marks.append(Rule(f"Target of {stated(target)}", y=100 * target, colour=None, pattern=1, detail=True))
    finding = f"This kit gives {percent(own)} for a cost of {_sum(own_cost, measures)}"
    if higher := next((level for level in (0.5, 0.9, 0.99, 0.999) if level > own + (1 - own) / 4), None):
        its_cost = _sum(spent[np.searchsorted(reliability, higher)], measures)
        finding += f"; {stated(higher)} can be had for {its_cost}{unlimited}"
    return Figure(
        "trade_off",
        "Cost and reliability",
        f"{finding}.",
        Axis("Cost of the spares", measures.currency),
        Axis("Reliability", "%", include=(0,)),
        marks,
    )


def spares_figure(kits: Kits, spares: IntArray) -> Figure:
    shown, failures = np.argsort(-spares, kind="stable")[:MAX_NAMES], kits.expected_failures()
    return Figure(
        "spares",
        "The kit",
        f"The kit holds {counted(int(spares.sum()), 'spare')} against {number(failures.sum())} failures expected"
        f"{cut_short(len(spares))}.",
        Axis("Number in the mission", whole=True, include=(0,)),
        Axis("Part", categories=[kits.parts[place].name for place in shown]),
        paired_bars("Spares carried", spares[shown], "Failures expected", failures[shown]),
    )


def risk_figure(kits: Kits, spares: IntArray) -> Figure:
    chances = -np.expm1(-kits.part_risks(spares))
    shown = np.argsort(-chances, kind="stable")[:MAX_NAMES]
    return Figure(
        "risks",
        "Remaining risk",
        f"{brief(kits.parts[shown[0]].name)} is the likeliest to run out, "
        f"at {percent(chances[shown[0]])}{cut_short(len(spares))}.",
        Axis("Chance of running out", "%", include=(0,)),
        Axis("Part", categories=[kits.parts[place].name for place in shown]),
        [Bars("", np.arange(len(shown)), 100 * chances[shown])],
    )


def limits_figure(kits: Kits, spares: IntArray, limits: Mapping[Resource, float]) -> Figure:
    used = {name: kits.total(name, spares) / limit if limit else 1.0 for name, limit in limits.items()}
    return Figure(
        "limits",
        "Limits used",
        f"The kit takes {listed(f'{percent(min(share, 1))} of the {name} limit' for name, share in used.items())}.",
        Axis("Share of the limit", "%", include=(0, 100)),
        Axis("Limit", categories=[name.capitalize() for name in used]),
        [Bars("", np.arange(len(used)), [100 * share for share in used.values()], 0.6)],
    )


def _sum(cost: float, measures: Measures) -> str:
    return measures.price(cost) if cost < 100 else measures.money(cost)
