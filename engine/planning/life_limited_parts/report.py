"""The report of the `life-limited-parts` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.figure import Axis, Figure, Line, Points
from engine.core.report import Decision, Display, Method, Report, in_quarterly, values_of
from engine.core.table import AS_GIVEN, CHANCE, Column, Style, Table
from engine.core.wording import brief, counted, number, percent
from engine.planning.life_limited_parts.inputs import LifeLimitedInputs
from engine.planning.life_limited_parts.solve import LifeLimitedResult
from engine.planning.wording import MAX_NAMES, reference_rule, shown_of

METHOD = Method(
    "Replacing a part early throws away life, but may spare a removal forced by its limit. At a shop visit, go "
    "through the parts from the least remaining life: replace each that is within its cut-off, and stop at the first "
    "that is not. The cost an hour is the sum over the parts of expected cost ÷ expected life. Cut-offs are chosen "
    "from the last part back to the first. For two parts these are the paper's equations 3 to 9, and for more they "
    "follow the same reasoning. For several parts the rule is a heuristic, as the paper says.",
    [
        "The engine comes to the shop at random, at a constant rate, for reasons other than these parts.",
        "A life-limited part never fails, and must come out at its limit.",
        "With several parts, every visit exposes them all.",
        "Only the parts now fitted are planned for: how their replacements will line up is ignored.",
        "Costs an hour are over a part's whole life, as if it had yet to reach its cut-off.",
    ],
    [in_quarterly("S. Epstein and Y. Wilamowsky", "A Replacement Schedule for Multicomponent Life-Limited Parts")],
)

_RATE = Style(digits=4, in_briefing=Style(digits=3))
"""The cost is nearly flat about its least, so rules differ only in the fourth digit."""
_DISPLAYS = {
    "cutoff": Display(prominent=True),
    "cost_rate": Display(_RATE, prominent=True),
    "cost_rate_at_limits": Display(_RATE, label="If run to the limits", prominent=True),
    "saving": Display(CHANCE, prominent=True),
}


def present(inputs: LifeLimitedInputs, result: LifeLimitedResult) -> Report:
    """The rule to follow at a shop visit, and what it saves."""
    currency = inputs.measures.currency
    return Report(
        kind="life-limited-parts",
        headline=_headline(result),
        values=values_of(result, _DISPLAYS, inputs.measures),
        tables=[_rules_table(result), _costs_table(result, currency)],
        figures=[_cost_figure(result, currency), _windows_figure(result)],
        warnings=list(_warnings(result)),
        method=METHOD,
        decision=_decision(inputs, result),
    )


def _decision(inputs: LifeLimitedInputs, result: LifeLimitedResult) -> Decision | None:
    if not result.disks[0].remaining:  # A part must come out now, and the headline says so.
        return None
    if result.saving > 0:
        action = "At a shop visit, replace parts early by their cut-offs"
        return Decision(action, f"{inputs.measures.rate(result.cost_rate)} an hour")
    return Decision("Run every part to its limit", f"{inputs.measures.rate(result.cost_rate_at_limits)} an hour")


def _headline(result: LifeLimitedResult) -> str:
    first, cutoff = brief(result.names[0]), number(result.cutoff)
    if not result.disks[0].remaining:
        return f"{first} has reached its life limit, and must come out now."
    if result.saving < 0:
        return f"Run every part to its limit: the rule found for replacing early costs {percent(-result.saving)} more."
    if not result.cutoff:
        return f"Run {first} to its limit: replacing it early saves nothing."
    if not result.due_in[0]:
        return _already_due(result)
    if result.closed_cutoff is not None:
        return (
            f"At a shop visit, replace {first} with under {cutoff} hours left if it is exposed, and with "
            f"under {number(result.closed_cutoff)} if it is not."
        )
    next_step = ", and only then check the next part against its own cut-off" if len(result.names) > 1 else ""
    return f"At a shop visit, replace {first} if it has under {cutoff} hours left{next_step}."


def _already_due(result: LifeLimitedResult) -> str:
    remaining, closed = result.disks[0].remaining, result.closed_cutoff
    visit = "shop visit that exposes it" if closed is not None and remaining > closed else "shop visit"
    return (
        f"{brief(result.names[0])} is already due, with {counted(remaining, 'hour')} left and a chance of "
        f"{percent(result.forced_from_today[0])} that it forces a removal. Replace it at the next {visit}."
    )


def _rules_table(result: LifeLimitedResult) -> Table:
    return Table(
        "rules",
        "Rules, in order",
        [
            Column("part", "Part", result.names),
            Column("remaining", "Remaining", [disk.remaining for disk in result.disks], "hours", AS_GIVEN),
            Column("cutoff", "Cut-off", result.cutoffs, "hours"),
            Column("due_in", "Due in", result.due_in, "hours"),
            Column("action", "If exposed today", ["Keep" if hours else "Replace" for hours in result.due_in]),
            Column("forced_from_today", "Forces a removal, from today", result.forced_from_today, style=CHANCE),
        ],
    )


def _costs_table(result: LifeLimitedResult, currency: str) -> Table:
    forecast = result.under_the_rule
    return Table(
        "costs",
        "Costs over a whole life",
        [
            Column("part", "Part", result.names),
            Column("forced_probability", "Forces a removal", forecast.forced_probability.ravel(), style=CHANCE),
            Column("expected_life", "Expected life", forecast.expected_life.ravel(), "hours"),
            Column("expected_cost", "Expected cost", forecast.expected_cost.ravel(), currency),
            Column("cost_rate", "Cost an hour", result.part_cost_rates, currency, _RATE),
        ],
    )


def _cost_figure(result: LifeLimitedResult, currency: str) -> Figure:
    saving = percent(result.saving) if result.saving > 0 else "nothing"
    return Figure(
        "cost_rate",
        "Cost and cut-off",
        f"The rule saves {saving} against running every part to its limit.",
        Axis(f"Cut-off of {brief(result.names[0])}", "hours", include=(0,)),
        Axis("Cost an hour", currency),
        [
            Line("Cost an hour", result.cost_curve.x, result.cost_curve.y),
            Points("Best cut-off", [result.cutoff], [result.cost_rate], colour=1, detail=True),
            reference_rule("Every part run to its limit", y=result.cost_rate_at_limits),
        ],
    )


def _windows_figure(result: LifeLimitedResult) -> Figure:
    names, due_in = result.names[:MAX_NAMES], result.due_in[:MAX_NAMES]
    limits = [disk.remaining for disk in result.disks[:MAX_NAMES]]
    positions = np.arange(len(names))
    breaks_in_the_line = np.full(len(names), np.nan)
    windows = np.column_stack([due_in, limits, breaks_in_the_line])
    when = f"in {number(due_in[0])} hours" if due_in[0] else "now"
    return Figure(
        "windows",
        "Replacement windows",
        f"{brief(names[0])} is due {when}, and reaches its limit in {counted(limits[0], 'hour')}"
        f"{shown_of(len(result.names))}.",
        Axis("Engine hours from now", include=(0,)),
        Axis("Part", categories=names),
        [
            Line("Replace it if it is exposed", windows.ravel(), positions.repeat(windows.shape[1])),
            Points("Life limit", limits, positions, colour=1),
        ],
    )


def _warnings(result: LifeLimitedResult) -> Iterator[str]:
    if len(result.names) > 1:
        yield "For several parts this rule is a heuristic. Work it out again whenever a part is replaced."
    if result.saving < 0:
        yield "Here the heuristic costs more than running every part to its limit."
