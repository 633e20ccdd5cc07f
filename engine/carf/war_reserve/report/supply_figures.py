"""The figures of what the force needs, what it has, and what happens when that runs out."""

from collections.abc import Iterator

import numpy as np

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.report.names import MAX_ROWS_DRAWN, period_labels, shown_of
from engine.carf.war_reserve.solve import ReserveResult
from engine.carf.war_reserve.solve.reserve import NeedAndSupply, Reserve
from engine.carf.wording import DAY_AXIS
from engine.core.figure import Axis, Band, Bars, Figure, HeatMap, Line, Mark, Rule
from engine.core.measures import Measure
from engine.core.rounding import round_above
from engine.core.wording import brief, counted, in_unit, number, percent, stated

_WEAKEST_DRAWN = 3
_LIFT_MEASURES: tuple[Measure, ...] = ("weight", "area", "volume")


def figures(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Iterator[Figure]:
    """The figures of need against supply. That of the shortfall is left out if nothing is short."""
    reserve = result.reserve
    yield _force_figure(inputs, result)
    yield _item_figure(inputs, reserve, labels)
    yield _days_of_supply_figure(inputs, result, labels)
    if result.types_short:
        yield _shortfall_figure(reserve, labels)
    yield _strength_figure(inputs, reserve, labels)
    yield _lift_figure(inputs, reserve)


def _need_marks(inputs: ReserveInputs, curves: NeedAndSupply, supply: Line) -> list[Mark]:
    return [
        Line(f"Needed so far, at {stated(inputs.confidence)}", curves.days, curves.need),
        supply,
        Band("", curves.days, curves.met, curves.need, colour=1, detail=True),
    ]


def _force_figure(inputs: ReserveInputs, result: ReserveResult) -> Figure:
    """In money where every item in use has a price, since a radio and a tank do not add up."""
    reserve, cost = result.reserve, inputs.items.numbers("unit_cost")
    in_money = not reserve.lacking("unit_cost", reserve.force.allowance).any() and bool(result.requirement_cost)
    curves = reserve.need_and_supply(np.arange(len(cost)), np.nan_to_num(cost) if in_money else np.ones(len(cost)))
    finding = "The stock on hand and the deliveries meet every item's need."
    if result.types_short:
        finding = (
            f"The gap between need and supply opens on day {result.covered_days + 1:,}, and affects "
            f"{result.types_short:,} of {counted(len(cost), 'type')} of item."
        )
    return Figure(
        "need",
        "Force",
        finding,
        DAY_AXIS,
        Axis("Value of the stock", inputs.measures.currency, include=(0,)) if in_money else Axis("Items", include=(0,)),
        _need_marks(inputs, curves, Line("Met from stock and deliveries", curves.days, curves.met, colour=2)),
    )


def _item_figure(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Figure:
    item = next(iter(inputs.directory("items").find(inputs.chosen_item or "")), int(reserve.worst_first[0]))
    curves = reserve.need_and_supply(np.array([item]), np.ones(1))
    covered = int(reserve.cover_on_hand.covered_days[item])
    lasting = f"cover it to day {covered:,}" if covered else "do not cover day 1"
    return Figure(
        "item",
        "One item",
        f"{brief(labels[item])} needs an opening stock of {reserve.requirement[item]:,}. The "
        f"{reserve.on_hand[item]:,} on hand {lasting}.",
        DAY_AXIS,
        Axis(brief(labels[item]), include=(0,), whole=True),
        [
            *_need_marks(inputs, curves, Line("On hand and delivered", curves.days, curves.supply, colour=2)),
            Line("Expected", curves.days, curves.expected, colour=None, pattern=1, detail=True),
        ],
    )


def _days_of_supply_figure(inputs: ReserveInputs, result: ReserveResult, labels: list[str]) -> Figure:
    reserve = result.reserve
    shown = reserve.worst_first[:MAX_ROWS_DRAWN]
    rows, on_hand = np.arange(len(shown)), reserve.cover_on_hand.covered_days[shown]
    bars = [Bars("With the stock on hand", rows, on_hand, 0.6)]
    if (with_buy := reserve.covered_days_after_buy) is not None:
        bars = [
            Bars("With the stock on hand", rows - 0.19, on_hand, 0.38),
            Bars("With the best buy", rows + 0.19, with_buy[shown], 0.38, colour=1),
        ]
    return Figure(
        "days_of_supply",
        "Days of supply",
        f"The stock on hand falls short of {counted(inputs.days, 'day')} for {result.types_short:,} of "
        f"{counted(len(labels), 'type')}.{shown_of(len(shown), len(labels))}",
        Axis(f"Days of supply, at {stated(inputs.confidence)}", whole=True, include=(0, inputs.days)),
        Axis("", categories=[labels[item] for item in shown]),
        [*bars, Rule("End of the war", x=inputs.days, colour=None, pattern=1, detail=True)],
    )


def _shortfall_figure(reserve: Reserve, labels: list[str]) -> Figure:
    short = reserve.worst_first[reserve.shortfall[reserve.worst_first] > 0]
    shown = short[np.argsort(-reserve.shortfall_share[short, -1], kind="stable")][:MAX_ROWS_DRAWN]
    shares = 100 * reserve.shortfall_share[shown]
    top = round_above(float(shares.max()))
    return Figure(
        "shortfall",
        "Shortfall",
        f"The shortfall is deepest for {brief(labels[shown[0]])}: {reserve.shortfall[shown[0]]:,}, or "
        f"{number(shares[0, -1], 2)}% of its allowance. A blank is covered.{shown_of(len(shown), len(short))}",
        Axis("Shortfall by the end of these days", categories=period_labels(reserve)),
        Axis("", categories=[labels[item] for item in shown]),
        [
            HeatMap(
                "Shortfall, % of the allowance",
                np.arange(shares.shape[1]),
                np.arange(len(shown)),
                np.where(shares > 0, shares, np.nan),
                (0, top),
                [
                    (0, "Just short"),
                    (top / 2, f"Short by {stated(top / 200)} of the allowance"),
                    (top, f"By {stated(top / 100)}"),
                ],
                one_sided=True,
            )
        ],
    )


def _strength_figure(inputs: ReserveInputs, reserve: Reserve, labels: list[str]) -> Figure:
    days, lowest = np.arange(inputs.days + 1), reserve.lowest_strength
    weakest = [item for item in np.argsort(lowest, kind="stable")[:_WEAKEST_DRAWN] if lowest[item] < 1]
    finding = "At the expected rates, the stock on hand keeps every unit at full strength."
    if weakest:
        day = int(reserve.strength[weakest[0]].argmin())
        finding = (
            f"With only the stock on hand and the deliveries, {brief(labels[weakest[0]])} falls to "
            f"{percent(lowest[weakest[0]], 2)} of its allowance by day {day:,}."
        )
    lines = [
        Line(labels[item], days, 100 * reserve.strength[item], colour=index, detail=True)
        for index, item in enumerate(weakest, start=1)
    ]
    if len(reserve.worst_first) > 1 or not lines:
        lines.insert(0, Line("Mean of all types", days, 100 * reserve.mean_strength))
    return Figure("strength", "Strength", finding, DAY_AXIS, Axis("In use", "% of allowance", include=(0, 100)), lines)


def _lift_figure(inputs: ReserveInputs, reserve: Reserve) -> Figure:
    """By weight, or else by the first size that is known, or else by count."""
    measure = next((each for each in _LIFT_MEASURES if reserve.total(reserve.on_hand, each) is not None), None)
    each = np.nan_to_num(inputs.items.numbers(measure)) if measure else np.ones(len(inputs.items))
    lift, lacking = reserve.lift_by_period(each)
    unit, periods = inputs.measures.of(measure) if measure else "items", period_labels(reserve)
    positions, peak = np.arange(len(periods)), int(lift.argmax())
    most = in_unit(number(lift[peak]), unit) if unit else f"a {measure} of {number(lift[peak])}"
    at_least = "at least " if measure and reserve.lacking(measure, reserve.losses[:, -1]).any() else ""
    return Figure(
        "lift",
        "Lift",
        f"Replacing the losses takes most lift in days {periods[peak]}: {at_least}{most}.",
        Axis("Days", categories=periods),
        Axis(measure.capitalize(), unit, include=(0,)) if measure else Axis("Items", include=(0,)),
        [
            Bars("Replacements for the expected losses", positions - 0.2, lift, 0.4),
            Bars("Shortfall that falls due", positions + 0.2, lacking, 0.4, colour=1),
        ],
    )
