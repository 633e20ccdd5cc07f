"""The report of the `carf-on-line` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.carf.fields import CLOCK_NAMES
from engine.carf.models.one_on_line import ReplacementClock
from engine.carf.on_line.inputs import OnLineInputs
from engine.carf.on_line.solve import OnLineResult
from engine.carf.wording import (
    BASE_IN_USE,
    DAY_AXIS,
    LINDSAY,
    SONG,
    carf_axis,
    carf_in_words,
    carf_unit,
    carf_with_range,
    rate_figure,
    stock_display,
    stock_figure,
    stock_in_words,
    stock_table,
)
from engine.core.figure import Axis, Figure, Line, Mark, Points, Rule
from engine.core.report import Display, FollowUp, Method, Report, values_of
from engine.core.table import CHANCE, COUNT, Column, Table
from engine.core.wording import given, number, percent, stated
from engine.lifetimes.renewal import MAX_RENEWALS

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

_MAX_CLOCK_DIFFERENCE = 0.05
"""If the other clock moves the CARF by more than this share of itself, the choice is pointed out."""
_MAX_SCALE_RATIO = 5
"""The quantity and the unlimited losses are drawn together only within this ratio, lest one flatten the other."""
_MAX_CARF_DRAWN = 250
"""The CARF with unlimited spares is cut off here, lest it flatten the exact one, which stays below 100%."""


def present(inputs: OnLineInputs, result: OnLineResult) -> Report:
    """The exact CARF beside the one with unlimited spares, and beside those of the other clock."""
    age_axis = DAY_AXIS if inputs.replacement_clock == "battle" else Axis("Days on line", include=(0,))
    return Report(
        kind="carf-on-line",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs, result)),
        tables=[_clocks_table(inputs, result), stock_table(result.losses, inputs.item)],
        figures=[
            _losses_figure(inputs, result),
            _spares_figure(inputs, result),
            stock_figure(result.losses, inputs.item, _stock_finding(inputs, result)),
            rate_figure([""], [result.rate_curve], age_axis),
        ],
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
        follow_ups=[_with_clock(inputs, clock) for clock in _clocks_that_disagree(result)],
    )


def _headline(inputs: OnLineInputs, result: OnLineResult) -> str:
    carf = carf_with_range(result.carf_percent, result.carf_low_percent, result.carf_high_percent, inputs.days)
    running_out = f"The chance of running out is {percent(result.run_out_probability)}"
    if _holds_enough(inputs, result):
        losses = f"{number(result.expected_losses, 2)} of {inputs.quantity:,} {inputs.item}"
        return f"Expect to replace {losses} (CARF {carf}). {running_out}."
    return (
        f"{running_out}: keeping one on line loses {number(result.unlimited_losses, 2)} {inputs.item} on average, "
        f"against {inputs.quantity:,} held (CARF {carf})."
    )


def _holds_enough(inputs: OnLineInputs, result: OnLineResult) -> bool:
    """Whether `losses_at_confidence` is a stock that lasts, and not merely all that there is to lose."""
    return result.losses_at_confidence < inputs.quantity


def _stock_finding(inputs: OnLineInputs, result: OnLineResult) -> str:
    if _holds_enough(inputs, result):
        return stock_in_words(result.losses, inputs.confidence)
    return (
        f"The {inputs.quantity:,} held are too few for {stated(inputs.confidence)} confidence: the chance of losing "
        f"them all is {percent(result.run_out_probability)}."
    )


def _displays(inputs: OnLineInputs, result: OnLineResult) -> dict[str, Display]:
    unit = carf_unit(inputs.days)
    return {
        **dict.fromkeys(("carf_percent", "carf_low_percent", "carf_high_percent"), Display(unit=unit, prominent=True)),
        "unlimited_spares_percent": Display(label="With unlimited spares", unit=unit, prominent=True, technical=True),
        "run_out_probability": Display(CHANCE, prominent=True),
        "expected_losses": Display(COUNT, unit=inputs.item),
        "losses_at_confidence": stock_display(inputs.confidence, inputs.item, prominent=_holds_enough(inputs, result)),
    }


def _losses_figure(inputs: OnLineInputs, result: OnLineResult) -> Figure:
    losses = result.losses_by_day
    unlimited = losses.unlimited_spares
    on_scale = np.where(unlimited < _MAX_SCALE_RATIO * inputs.quantity, unlimited, np.nan)
    marks: list[Mark] = [
        Line("Expected losses", losses.points, losses.exact),
        Line("With unlimited spares", losses.points, on_scale, colour=1, detail=True),
    ]
    if unlimited[-1] > inputs.quantity / _MAX_SCALE_RATIO:
        marks.append(Rule("Quantity held", y=inputs.quantity, colour=None, pattern=2, detail=True))
    return Figure(
        "losses",
        "Losses over time",
        f"By day {given(inputs.days)}, expect {number(losses.exact[-1])} lost of the {inputs.quantity:,} held.",
        DAY_AXIS,
        Axis("Losses so far", inputs.item, include=(0,)),
        marks,
    )


def _spares_figure(inputs: OnLineInputs, result: OnLineResult) -> Figure:
    carfs = result.carf_by_quantity
    on_scale = np.where(carfs.unlimited_spares <= _MAX_CARF_DRAWN, carfs.unlimited_spares, np.nan)
    return Figure(
        "spares",
        "Exact or unlimited",
        f"With {inputs.quantity:,} held, assuming unlimited spares gives "
        f"{carf_in_words(result.unlimited_spares_percent, inputs.days)} "
        f"against the exact {percent(result.carf_percent / 100)}.",
        Axis("Quantity held", inputs.item, whole=True),
        carf_axis(inputs.days),
        [
            Line("Exact", carfs.points, carfs.exact),
            Line("Unlimited spares", carfs.points, on_scale, colour=1),
            Points("This scenario", [inputs.quantity], [result.carf_percent], colour=None, detail=True),
        ],
    )


def _clocks_table(inputs: OnLineInputs, result: OnLineResult) -> Table:
    by_clock, unit = result.carfs_by_clock, carf_unit(inputs.days)
    unlimited = [carfs.unlimited_spares for carfs in by_clock.values()]
    return Table(
        "clocks",
        "Both clocks",
        [
            Column("replacement_clock", "A replacement's risk", [CLOCK_NAMES[clock] for clock in by_clock]),
            Column("carf_percent", "Exact CARF", [carfs.exact for carfs in by_clock.values()], unit),
            Column("unlimited_spares_percent", "With unlimited spares", unlimited, unit),
        ],
    )


def _clocks_that_disagree(result: OnLineResult) -> list[ReplacementClock]:
    allowed = _MAX_CLOCK_DIFFERENCE * result.carf_percent
    return [clock for clock, carfs in result.carfs_by_clock.items() if abs(carfs.exact - result.carf_percent) > allowed]


def _warnings(inputs: OnLineInputs, result: OnLineResult) -> Iterator[str]:
    for clock in _clocks_that_disagree(result):
        yield (
            f"The clock matters here. If a replacement's risk {CLOCK_NAMES[clock].lower()}, the CARF is "
            f"{carf_in_words(result.carfs_by_clock[clock].exact, inputs.days)}."
        )
    if result.has_range and result.carf_high_percent is None:
        yield (
            f"The CARF's range has no high end: at the low MTTLs the period holds more than {MAX_RENEWALS:,} lives, "
            "which are too many to count."
        )
    if any(phase.from_day >= inputs.days for phase in inputs.phases):
        yield f"A phase that begins on or after day {given(inputs.days)} plays no part."


def _with_clock(inputs: OnLineInputs, clock: ReplacementClock) -> FollowUp:
    raw = {**inputs.model_dump(exclude_unset=True, exclude_none=True), "replacement_clock": clock}
    return FollowUp("Compare with the other clock", "carf-on-line", f"Risk {CLOCK_NAMES[clock].lower()}", raw)
