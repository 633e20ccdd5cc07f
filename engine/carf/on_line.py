"""The `carf-on-line` analysis: one item is exposed, and a replacement takes its place when it is lost."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Self, get_args

import numpy as np
from pydantic import model_validator

from engine.carf import presets
from engine.carf.common import (
    ABOUT_CLOCK,
    BASE_IN_USE,
    CLOCK_NAMES,
    DAY_AXIS,
    LINDSAY,
    MAX_ITEMS,
    SONG,
    Clock,
    ConfidenceField,
    DaysField,
    ItemField,
    carf_axis,
    carf_in_words,
    carf_unit,
    carf_value,
)
from engine.carf.course import rate_figure
from engine.carf.one_at_a_time import LossCount, loss_count, too_many_renewals
from engine.carf.stock import stock_figure, stock_table, stock_value
from engine.core.analysis import Analysis
from engine.core.figure import Axis, Figure, Line, Points, Rule
from engine.core.inputs import About, Inputs
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report
from engine.core.table import CHANCE, Column, Table, Value
from engine.core.wording import given, number, percent
from engine.lifetimes.phases import PhasesField, at_extreme, check_schedule
from engine.lifetimes.renewal import TooManyRenewalsError

METHOD = Method(
    "N is the number of losses if replacements never ran out, and n the quantity. The exact CARF is "
    "100 E[min(N, n)] / n. The papers' short form, 100 E[N] / n, assumes unlimited spares and can pass 100%. "
    "When the risk follows the battle, N is Poisson with the cumulative hazard as its mean. When each "
    "replacement starts anew, N is a renewal count, found by adding lives on a fine lattice.",
    [
        "One item is exposed at a time, and those that wait are safe.",
        "A lost item is replaced at once.",
        "The quantity includes the item on line, and “running out” means that every one is lost.",
        BASE_IN_USE,
    ],
    [LINDSAY, SONG],
)


class OnLineInputs(Inputs):
    item: ItemField = "items"
    quantity: Annotated[
        int, About("Quantity", help="The item on line and all that wait.", at_least=1, at_most=MAX_ITEMS)
    ]
    days: DaysField = 30
    confidence: ConfidenceField = 0.9
    replacement_clock: Annotated[Clock, ABOUT_CLOCK] = "battle"
    phases: PhasesField

    @model_validator(mode="after")
    def _phases_are_in_order(self) -> Self:
        check_schedule(self.phases, self.days, ("phases",))
        return self


def compute(inputs: OnLineInputs, progress: Progress) -> Report:
    days, item, stock = inputs.days, inputs.item, inputs.quantity
    counts: dict[Clock, LossCount] = {}
    for clock in get_args(Clock):
        progress.check()
        with suppress(TooManyRenewalsError):
            counts[clock] = loss_count(inputs.phases, days, clock)
    if inputs.replacement_clock not in counts:
        raise too_many_renewals()
    count = counts[inputs.replacement_clock]
    carfs = {clock: _carfs(each, inputs) for clock, each in counts.items()}
    carf, unlimited = carfs[inputs.replacement_clock]
    losses = count.distribution(stock)
    run_out = float(losses.chances[-1]) if losses.counts[-1] == stock else 0.0
    low, high = _carf_range(inputs)

    age_axis = DAY_AXIS if inputs.replacement_clock == "battle" else Axis("Days on line", include=(0,))
    return Report(
        kind="carf-on-line",
        headline=f"Expect to replace {number(stock * carf / 100, 2)} of {stock:,} {item} "
        f"(CARF {carf_in_words(carf, days)}). The chance of running out is {percent(run_out)}.",
        values=[
            carf_value("carf_percent", "CARF", carf, days, prominent=True),
            carf_value("unlimited_spares_percent", "With unlimited spares", unlimited, days, prominent=True),
            Value("run_out_probability", "Chance of running out", run_out, style=CHANCE, prominent=True),
            Value("expected_losses", "Expected losses", stock * carf / 100, item),
            stock_value(losses, inputs.confidence, item),
            carf_value("carf_low_percent", "CARF at the high MTTLs", low, days, prominent=low is not None),
            carf_value("carf_high_percent", "CARF at the low MTTLs", high, days, prominent=high is not None),
        ],
        tables=[_clocks_table(carfs, days), stock_table(losses, inputs.confidence, item)],
        figures=[
            _losses_figure(inputs, count),
            _spares_figure(inputs, count, carf, unlimited),
            stock_figure(losses, inputs.confidence, item),
            rate_figure([("", inputs.phases)], days, age_axis),
        ],
        warnings=list(_warnings(inputs, carfs)),
        method=METHOD,
        follow_ups=[_with_clock(inputs, clock) for clock in _clocks_that_disagree(inputs, carfs)],
    )


def _carfs(count: LossCount, inputs: OnLineInputs) -> tuple[float, float]:
    """The exact CARF, and the one that assumes unlimited spares."""
    end, stock = np.array([inputs.days]), inputs.quantity
    return 100 * float(count.expected(end, stock)[0]) / stock, 100 * float(count.expected(end)[0]) / stock


def _carf_range(inputs: OnLineInputs) -> tuple[float, float] | tuple[None, None]:
    if not any(phase.has_range for phase in inputs.phases):
        return None, None
    try:
        low, high = (
            _carfs(loss_count(phases, inputs.days, inputs.replacement_clock), inputs)[0]
            for phases in (at_extreme(inputs.phases, "mttl_high"), at_extreme(inputs.phases, "mttl_low"))
        )
    except TooManyRenewalsError:
        raise too_many_renewals() from None
    return low, high


def _losses_figure(inputs: OnLineInputs, count: LossCount) -> Figure:
    days = np.linspace(0, inputs.days, 121)
    limited, unlimited = count.expected(days, inputs.quantity), count.expected(days)
    marks = [
        Line("Expected losses", days, limited),
        Line(
            "With unlimited spares",
            days,
            np.where(unlimited < 5 * inputs.quantity, unlimited, np.nan),
            colour=1,
            detail=True,
        ),
        Rule("Quantity held", y=inputs.quantity, colour=None, pattern=2, detail=True),
    ]
    return Figure(
        "losses",
        "Losses over time",
        f"By day {given(inputs.days)}, expect {number(limited[-1])} lost of the {inputs.quantity:,} held.",
        DAY_AXIS,
        Axis("Losses so far", inputs.item, include=(0,)),
        marks if unlimited[-1] > inputs.quantity / 5 else marks[:2],
    )


def _spares_figure(inputs: OnLineInputs, count: LossCount, carf: float, unlimited: float) -> Figure:
    mean = unlimited * inputs.quantity / 100
    most = max(2 * inputs.quantity, 2 * min(mean, MAX_ITEMS), 5)
    stocks = np.unique(np.round(np.linspace(1, most, 200)))
    short_form = 100 * min(mean, 1e300) / stocks
    return Figure(
        "spares",
        "Exact or unlimited",
        f"With {inputs.quantity:,} held, assuming unlimited spares gives {carf_in_words(unlimited, inputs.days)} "
        f"against the exact {percent(carf / 100)}.",
        Axis("Quantity held", inputs.item, whole=True),
        carf_axis(inputs.days),
        [
            Line("Exact", stocks, 100 * count.expected_by_stock(stocks) / stocks),
            Line("Unlimited spares", stocks, np.where(short_form <= 250, short_form, np.nan), colour=1),
            Points("This scenario", [inputs.quantity], [carf], colour=None, detail=True),
        ],
    )


def _clocks_table(carfs: dict[Clock, tuple[float, float]], days: float) -> Table:
    exact, unlimited = zip(*carfs.values(), strict=True)
    return Table(
        "clocks",
        "Both clocks",
        [
            Column("replacement_clock", "A replacement's risk", [CLOCK_NAMES[clock] for clock in carfs]),
            Column("carf_percent", "Exact CARF", exact, carf_unit(days)),
            Column("unlimited_spares_percent", "With unlimited spares", unlimited, carf_unit(days)),
        ],
    )


def _clocks_that_disagree(inputs: OnLineInputs, carfs: dict[Clock, tuple[float, float]]) -> list[Clock]:
    own = carfs[inputs.replacement_clock][0]
    return [clock for clock, (carf, _) in carfs.items() if abs(carf - own) > 0.05 * own]


def _warnings(inputs: OnLineInputs, carfs: dict[Clock, tuple[float, float]]) -> Iterator[str]:
    for clock in _clocks_that_disagree(inputs, carfs):
        yield (
            f"The clock matters here. If a replacement's risk {CLOCK_NAMES[clock].lower()}, the CARF is "
            f"{carf_in_words(carfs[clock][0], inputs.days)}."
        )
    if any(phase.from_day >= inputs.days for phase in inputs.phases):
        yield f"A phase that begins on or after day {given(inputs.days)} plays no part."


def _with_clock(inputs: OnLineInputs, clock: Clock) -> FollowUp:
    raw = {**inputs.model_dump(exclude_unset=True, exclude_none=True), "replacement_clock": clock}
    return FollowUp("Compare with the other clock", "carf-on-line", f"Risk {CLOCK_NAMES[clock].lower()}", raw)


ANALYSIS = Analysis.in_one_step(OnLineInputs, compute, presets.ON_LINE, main_table="phases")
