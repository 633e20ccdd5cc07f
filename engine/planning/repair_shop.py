"""The `repair-shop` analysis: how many machines one repair bay keeps running."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, Line, Points, Rule
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report, in_quarterly
from engine.core.table import AS_GIVEN, CHANCE, Column, Table, Value
from engine.core.wording import counted, number, percent
from engine.planning import presets
from engine.planning.common import chance_mark, spread
from engine.planning.finite_queue import Shop, long_run, mean_up
from engine.stats.counts import CountDistribution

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

MAX_MACHINES = 2000

_REPAIR_FACTORS = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 2)
_CURVE_POINTS = 80


class ShopInputs(Inputs):
    machines: Annotated[int, About("Machines", help="All that this shop serves.", at_least=1, at_most=MAX_MACHINES)]
    failure_rate: Annotated[
        float,
        About(
            "Failure rate",
            "a day",
            "Of one running machine: 1 ÷ its mean days between failures.",
            at_least=1e-6,
            at_most=1e4,
        ),
    ]
    repair_mean: Annotated[
        float, About("Mean repair time", "days", "Not counting the queue.", at_least=1e-3, at_most=1e4)
    ]
    repair_cv: Annotated[
        float,
        About(
            "Spread of repair times",
            help="Their standard deviation ÷ their mean: 0 is a fixed time, and 1 is exponential.",
            at_least=0,
            at_most=10,
            explain=True,
        ),
    ] = 1


def compute(inputs: ShopInputs, progress: Progress) -> Report:
    count = inputs.machines
    shop = Shop(count, inputs.failure_rate * inputs.repair_mean, inputs.repair_cv)
    state = long_run(shop, progress)
    expected_down = float(state.down.chances @ state.down.counts)
    turn_round = max(expected_down / state.utilization, 1) * inputs.repair_mean

    return Report(
        kind="repair-shop",
        headline=f"The shop keeps {number(state.expected_up)} of {counted(count, 'machine')} up on average, and "
        f"returns a failed one in {number(turn_round)} days.",
        values=[
            Value("expected_up", "Machines up", state.expected_up, prominent=True),
            Value("availability", "Availability", state.expected_up / count, style=CHANCE, prominent=True),
            Value("utilization", "Shop busy", state.utilization, style=CHANCE, prominent=True),
            Value("turn_round_time", "Turn-round time", turn_round, "days", prominent=True),
            Value("waiting_time", "Wait before repair", turn_round - inputs.repair_mean, "days"),
            Value("expected_down", "Machines down", expected_down),
        ],
        tables=[_repair_table(shop, inputs.repair_mean), _down_table(state.down, count)],
        figures=[
            _fleet_figure(shop, state.expected_up),
            _repair_figure(shop, state.expected_up, inputs.repair_mean),
            _down_figure(state.down, count),
        ],
        warnings=list(_warnings(state.utilization)),
        method=METHOD,
        follow_ups=list(_follow_ups(inputs)),
    )


def _up_with_repairs(shop: Shop, factors: Iterable[float]) -> FloatArray:
    return np.array([mean_up(replace(shop, load=shop.load * factor)) for factor in factors])


def _repair_table(shop: Shop, repair_mean: float) -> Table:
    up = _up_with_repairs(shop, _REPAIR_FACTORS)
    return Table(
        "repair_times",
        "Other repair times",
        [
            Column("repair_mean", "Mean repair time", np.multiply(_REPAIR_FACTORS, repair_mean), "days", AS_GIVEN),
            Column("expected_up", "Machines up", up),
            Column("availability", "Availability", up / shop.machines, style=CHANCE),
        ],
    )


def _down_table(down: CountDistribution, machines: int) -> Table:
    return Table(
        "down",
        "Machines down",
        [
            Column("down", "Down", down.counts),
            Column("up", "Up", machines - down.counts),
            Column("probability", "Share of the time", down.chances, style=CHANCE),
            Column("cumulative", "With at least this many up", down.cumulative, style=CHANCE),
        ],
    )


def _fleet_figure(shop: Shop, own: float) -> Figure:
    ceiling, fleets = 1 / shop.load, np.union1d(spread(1, max(2 * shop.machines, 5), _CURVE_POINTS), [shop.machines])
    marks = [
        Line("Machines up", fleets, [mean_up(replace(shop, machines=int(fleet))) for fleet in fleets]),
        Points("This fleet", [shop.machines], [own], colour=1, detail=True),
        Rule("Most that the shop can keep up", y=ceiling, colour=None, pattern=1, detail=True),
    ]
    return Figure(
        "fleet",
        "Fleet size",
        f"However large the fleet, this shop keeps no more than {number(ceiling)} machines up on average.",
        Axis("Machines in the fleet", whole=True, include=(0,)),
        Axis("Machines up, on average", include=(0,)),
        marks if ceiling < 2 * fleets[-1] else marks[:2],
    )


def _repair_figure(shop: Shop, own: float, repair_mean: float) -> Figure:
    factors = np.linspace(0, 2, _CURVE_POINTS + 1)[1:]
    return Figure(
        "repair_time",
        "Repair time",
        f"Halving the repair time would keep {number(_up_with_repairs(shop, [0.5])[0])} machines up, "
        f"against {number(own)} now.",
        Axis("Mean repair time", "days", include=(0,)),
        Axis("Machines up, on average", include=(0,)),
        [
            Line("Machines up", factors * repair_mean, _up_with_repairs(shop, factors)),
            Points("This shop", [repair_mean], [own], colour=1, detail=True),
        ],
    )


def _down_figure(down: CountDistribution, machines: int) -> Figure:
    return Figure(
        "down",
        "Machines down",
        f"For at least 90% of the time, {machines - down.quantile(0.9):,} or more of {machines:,} are up.",
        Axis("Machines down", whole=True),
        Axis("Share of the time", "%", include=(0,)),
        [chance_mark("Share of the time", down, down.quantile(1e-4), down.quantile(1 - 1e-4))],
    )


def _warnings(utilization: float) -> Iterator[str]:
    if utilization > 0.95:
        yield (
            f"The shop is busy {percent(utilization)} of the time, so more machines would only lengthen the queue. "
            "It needs faster repairs or fewer failures."
        )


def _follow_ups(inputs: ShopInputs) -> Iterator[FollowUp]:
    if inputs.repair_cv:
        fixed = {**inputs.model_dump(), "repair_cv": 0}
        yield FollowUp("Compare with a fixed repair time", "repair-shop", "Fixed repair time", fixed)


ANALYSIS = Analysis.in_one_step(ShopInputs, compute, presets.REPAIR_SHOP)
