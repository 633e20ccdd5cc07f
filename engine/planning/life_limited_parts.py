"""The `life-limited-parts` analysis: which parts to replace early while an engine is in the shop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Figure, Line, Points, Rule
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import CHANCE, Column, Style, Table, Value
from engine.core.wording import brief, counted, number, percent
from engine.planning import presets
from engine.planning.common import MAX_NAMES, MAX_POINTS, cut_short
from engine.planning.cutoffs import Disk, Engine, Outlook, best_cutoffs, lone_cutoffs, lone_outlook, outlook
from engine.planning.life_limited_inputs import LifeLimitedInputs, LimitedPart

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

_RATE = Style(digits=4)


@dataclass(frozen=True)
class _Policy:
    parts: list[LimitedPart]
    """In order of remaining life."""
    cutoffs: list[float]
    closed_cutoff: float | None
    outlook: Outlook
    rate_at_limits: float
    rate_by_first_cutoff: Callable[[FloatArray], FloatArray]

    @property
    def rate(self) -> float:
        return float(self.outlook.cost_rate.item())

    @property
    def saving(self) -> float:
        return round(1 - self.rate / self.rate_at_limits, 12)


def compute(inputs: LifeLimitedInputs, progress: Progress) -> Report:
    policy = _policy(inputs, progress)
    first, cutoff = brief(policy.parts[0].name), policy.cutoffs[0]
    headline = f"At a shop visit, replace {first} if it has under {number(cutoff)} hours left"
    if policy.closed_cutoff is not None:
        headline = (
            f"At a shop visit, replace {first} with under {number(cutoff)} hours left if it is exposed, and with "
            f"under {number(policy.closed_cutoff)} if it is not"
        )
    elif len(policy.parts) > 1:
        headline += ", and only then check the next part against its own cut-off"
    currency = inputs.measures.currency
    return Report(
        kind="life-limited-parts",
        headline=f"{headline}." if cutoff else f"Run {first} to its limit: replacing it early saves nothing.",
        values=[
            Value("cutoff", "First cut-off", cutoff, "hours", prominent=True),
            Value("cost_rate", "Cost an hour", policy.rate, currency, _RATE, prominent=True),
            Value(
                "cost_rate_at_limits", "If run to the limits", policy.rate_at_limits, currency, _RATE, prominent=True
            ),
            Value("saving", "Saving", policy.saving, style=CHANCE, prominent=True),
            Value("closed_cutoff", "Cut-off if not exposed", policy.closed_cutoff, "hours"),
        ],
        tables=[_rules_table(policy), _costs_table(policy, currency)],
        figures=[_cost_figure(policy, inputs.mean_time_between_removals, currency), _windows_figure(policy)],
        warnings=list(_warnings(policy)),
        method=METHOD,
    )


def _policy(inputs: LifeLimitedInputs, progress: Progress) -> _Policy:
    engine = Engine(**inputs.model_dump(exclude={"parts"}))
    parts = sorted(inputs.parts, key=lambda part: part.remaining)
    disks = [Disk(part.cost, part.life_limit, part.remaining) for part in parts]
    at_limits = outlook(engine, disks, [0.0] * len(disks)).cost_rate.item()
    if engine.access_probability < 1:
        closed, exposed = lone_cutoffs(engine, disks[0])
        return _Policy(
            parts,
            [exposed],
            closed,
            lone_outlook(engine, disks[0], closed, exposed),
            at_limits,
            lambda tried: lone_outlook(engine, disks[0], np.minimum(closed, tried), tried).cost_rate,
        )
    cutoffs = best_cutoffs(engine, disks, progress)
    return _Policy(
        parts,
        cutoffs,
        None,
        outlook(engine, disks, cutoffs),
        at_limits,
        lambda tried: outlook(engine, disks, [tried, *cutoffs[1:]]).cost_rate,
    )


def _hours_until_due(policy: _Policy) -> FloatArray:
    """A part is not due before those ahead of it are."""
    remaining = np.array([part.remaining for part in policy.parts])
    return np.maximum.accumulate(np.maximum(remaining - policy.cutoffs, 0))


def _rules_table(policy: _Policy) -> Table:
    due = _hours_until_due(policy)
    return Table(
        "rules",
        "Rules, in order",
        [
            Column("part", "Part", [part.name for part in policy.parts]),
            Column("remaining", "Remaining", [part.remaining for part in policy.parts], "hours", Style(exact=True)),
            Column("cutoff", "Cut-off", policy.cutoffs, "hours"),
            Column("due_in", "Due in", due, "hours"),
            Column("action", "If exposed today", ["Keep" if hours else "Replace" for hours in due]),
        ],
    )


def _costs_table(policy: _Policy, currency: str) -> Table:
    found = policy.outlook
    return Table(
        "costs",
        "Costs by part",
        [
            Column("part", "Part", [part.name for part in policy.parts]),
            Column("forced_probability", "Forces a removal", found.forced[:, 0], style=CHANCE),
            Column("expected_life", "Expected life", found.life[:, 0], "hours"),
            Column("expected_cost", "Expected cost", found.cost[:, 0], currency),
            Column("cost_rate", "Cost an hour", (found.cost / found.life)[:, 0], currency, _RATE),
        ],
    )


def _cost_figure(policy: _Policy, mean_time: float, currency: str) -> Figure:
    first, cutoff = policy.parts[0], policy.cutoffs[0]
    tried = np.linspace(0, min(2.5 * cutoff or mean_time, first.life_limit), MAX_POINTS)
    return Figure(
        "cost_rate",
        "Cost and cut-off",
        f"The rule saves {percent(policy.saving)} against running every part to its limit."
        if policy.saving > 0
        else "The rule saves nothing against running every part to its limit.",
        Axis(f"Cut-off of {brief(first.name)}", "hours", include=(0,)),
        Axis("Cost an hour", currency),
        [
            Line("Cost an hour", tried, policy.rate_by_first_cutoff(tried)),
            Points("Best cut-off", [cutoff], [policy.rate], colour=1, detail=True),
            Rule("Every part run to its limit", y=policy.rate_at_limits, colour=None, pattern=1, detail=True),
        ],
    )


def _windows_figure(policy: _Policy) -> Figure:
    due, parts = _hours_until_due(policy)[:MAX_NAMES], policy.parts[:MAX_NAMES]
    places, limits = np.arange(len(parts)), [part.remaining for part in parts]
    windows = np.column_stack([due, limits, np.full(len(parts), np.nan)])
    return Figure(
        "windows",
        "Replacement windows",
        f"{brief(parts[0].name)} is due {f'in {number(due[0])} hours' if due[0] else 'now'}, and reaches its limit in "
        f"{counted(limits[0], 'hour')}{cut_short(len(policy.parts))}.",
        Axis("Engine hours from now", include=(0,)),
        Axis("Part", categories=[part.name for part in parts]),
        [
            Line("Replace it if it is exposed", windows.ravel(), places.repeat(3)),
            Points("Life limit", limits, places, colour=1),
        ],
    )


def _warnings(policy: _Policy) -> Iterator[str]:
    if len(policy.parts) > 1:
        yield "For several parts this rule is a heuristic. Work it out again whenever a part is replaced."
    if policy.saving < 0:
        yield "Here the heuristic costs more than running every part to its limit."


ANALYSIS = Analysis.in_one_step(LifeLimitedInputs, compute, presets.LIFE_LIMITED_PARTS, main_table="parts")
