"""The report of the `repair-shop` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.figure import Axis, Figure, Line, Mark, Points
from engine.core.report import Display, FollowUp, Method, Report, in_quarterly, values_of
from engine.core.table import AS_GIVEN, CHANCE, Column, Table
from engine.core.wording import counted, number, percent, stated
from engine.planning.repair_shop.inputs import ShopInputs
from engine.planning.repair_shop.solve import ASSURED_SHARE, ShopResult
from engine.planning.wording import chance_mark, reference_rule

METHOD = Method(
    "The shop is a queue with one server and a finite source (M/G/1//N). The number of machines down at the end of "
    "each repair is a Markov chain, which is solved exactly. Level crossing turns that into shares of time, and "
    "Little's law gives the turn-round time.",
    [
        "One machine is repaired at a time, and the shop never rests while any is down.",
        "A running machine fails at a constant rate, independently of the others. One that is down cannot fail.",
        "Repair times follow a gamma law, and include any wait for parts that blocks the bay.",
        "These are long-run averages. A fleet that starts with all machines up does better at first.",
    ],
    [
        in_quarterly(
            "J. G. Shanthikumar and M. J. Chandra",
            "Application of Level Crossing Analysis to Discrete State Processes in Queueing Systems",
        )
    ],
)

_DISPLAYS = {
    **dict.fromkeys(("expected_up", "turn_round_time"), Display(prominent=True)),
    **dict.fromkeys(("availability", "utilization"), Display(CHANCE, prominent=True)),
}
_MACHINES_UP = Axis("Machines up, on average", include=(0,))

_SATURATED_UTILIZATION = 0.95
"""Above this, no fleet could have more than about 5% more machines up."""
_LOW_AVAILABILITY = 0.5
"""Below this, most of the fleet is down."""
_BAD_SPELL_SHARE = 0.75
"""The average hides the bad spells if they bring the machines up below this share of it, and by a machine or more."""
_MAX_CEILING_OVER_FLEET = 2
"""A ceiling further above the largest fleet is not drawn, since it would flatten the curve."""


def present(inputs: ShopInputs, result: ShopResult) -> Report:
    """How many machines are up, and how that would change with the fleet and with the repair time."""
    return Report(
        kind="repair-shop",
        headline=_headline(inputs, result),
        values=values_of(result, _DISPLAYS),
        tables=[_repair_table(inputs, result), _down_table(inputs, result)],
        figures=[_fleet_figure(inputs, result), _repair_figure(inputs, result), _down_figure(inputs, result)],
        warnings=list(_warnings(result)),
        method=METHOD,
        follow_ups=list(_follow_ups(inputs)),
    )


def _headline(inputs: ShopInputs, result: ShopResult) -> str:
    average = f"{number(result.expected_up)} of {counted(inputs.machines, 'machine')} up on average"
    turn_round = f"returns a failed one in {number(result.turn_round_time)} days"
    if result.utilization > _SATURATED_UTILIZATION:
        return f"The shop is saturated: it keeps {average}, and {turn_round}. More machines would only queue."
    if result.availability < _LOW_AVAILABILITY:
        return f"Most of the fleet is down: the shop keeps only {average}, and {turn_round}."
    if result.assured_up <= min(_BAD_SPELL_SHARE * result.expected_up, result.expected_up - 1):
        few = f"{result.assured_up:,} or fewer" if result.assured_up else "none"
        return (
            f"For {percent(result.share_at_or_below_assured, 2)} of the time the shop has {few} up, though it keeps "
            f"{average} and {turn_round}."
        )
    return f"The shop keeps {average}, and {turn_round}."


def _repair_table(inputs: ShopInputs, result: ShopResult) -> Table:
    times, up = result.other_repair_times.x, result.other_repair_times.y
    return Table(
        "repair_times",
        "Other repair times",
        [
            Column("repair_mean", "Mean repair time", times, "days", AS_GIVEN),
            Column("expected_up", "Machines up", up),
            Column("availability", "Availability", up / inputs.machines, style=CHANCE),
        ],
    )


def _down_table(inputs: ShopInputs, result: ShopResult) -> Table:
    down = np.arange(inputs.machines + 1)
    return Table(
        "down",
        "Machines down",
        [
            Column("down", "Down", down),
            Column("up", "Up", inputs.machines - down),
            Column("probability", "Share of the time", result.state.down.chances, style=CHANCE),
            Column("cumulative", "With at least this many up", result.at_most_down, style=CHANCE),
        ],
    )


def _fleet_figure(inputs: ShopInputs, result: ShopResult) -> Figure:
    curve, ceiling = result.fleet_curve, result.saturation_up
    marks: list[Mark] = [
        Line("Machines up", curve.x, curve.y),
        Points("This fleet", [inputs.machines], [result.expected_up], colour=1, detail=True),
    ]
    if ceiling < _MAX_CEILING_OVER_FLEET * curve.x[-1]:
        marks.append(reference_rule("Most that the shop can keep up", y=ceiling))
    return Figure(
        "fleet",
        "Fleet size",
        f"However large the fleet, this shop keeps no more than {number(ceiling)} machines up on average.",
        Axis("Machines in the fleet", whole=True, include=(0,)),
        _MACHINES_UP,
        marks,
    )


def _repair_figure(inputs: ShopInputs, result: ShopResult) -> Figure:
    return Figure(
        "repair_time",
        "Repair time",
        f"Halving the repair time would keep {number(result.up_if_repairs_halved)} machines up, "
        f"against {number(result.expected_up)} now.",
        Axis("Mean repair time", "days", include=(0,)),
        _MACHINES_UP,
        [
            Line("Machines up", result.repair_time_curve.x, result.repair_time_curve.y),
            Points("This shop", [inputs.repair_mean], [result.expected_up], colour=1, detail=True),
        ],
    )


def _down_figure(inputs: ShopInputs, result: ShopResult) -> Figure:
    return Figure(
        "down",
        "Machines down",
        f"For at least {stated(ASSURED_SHARE)} of the time, {result.assured_up:,} or more of {inputs.machines:,} "
        "are up.",
        Axis("Machines down", whole=True),
        Axis("Share of the time", "%", include=(0,)),
        [chance_mark("Share of the time", result.down_curve.x, result.down_curve.y)],
    )


def _warnings(result: ShopResult) -> Iterator[str]:
    if result.utilization > _SATURATED_UTILIZATION:
        yield (
            f"The shop is busy {percent(result.utilization)} of the time, so more machines would only lengthen the "
            "queue. It needs faster repairs or fewer failures."
        )


def _follow_ups(inputs: ShopInputs) -> Iterator[FollowUp]:
    if inputs.repair_cv:
        fixed = {**inputs.model_dump(), "repair_cv": 0}
        yield FollowUp("Compare with a fixed repair time", "repair-shop", "Fixed repair time", fixed)
