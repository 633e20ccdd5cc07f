"""The report of the `spares-kit` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.figure import Axis, Bars, Figure, Line, Mark, Points
from engine.core.report import Decision, Display, FollowUp, Method, Report, in_quarterly, values_of
from engine.core.table import AS_GIVEN, CHANCE, PRICE, Column, Style, Table
from engine.core.wording import brief, counted, given, listed, number, percent, stated
from engine.planning.spares_kit.inputs import MEASURE_OF, KitInputs
from engine.planning.spares_kit.solve import KitResult
from engine.planning.wording import MAX_NAMES, paired_bars, reference_rule, shown_of

METHOD = Method(
    "A part with k spares lasts if k + 1 lives in a row outlast the mission, and the kit's reliability is the chance "
    "that every part lasts. The kit is the exact optimum in whole spares, proved by branch and bound, unless a warning "
    "says otherwise. The curve of cost and reliability adds one spare at a time, always the best value for money, and "
    "ignores the limits.",
    [
        "One of each part is in use all through the mission, and the mission fails if any part runs out.",
        "Parts fail independently. A spare is fitted at once, and does not age on the shelf.",
        "The fitted parts start new, which matters unless the law is exponential.",
        "Nothing is repaired, resupplied or borrowed. Costs and limits count only the spares.",
    ],
    [
        in_quarterly(
            "J. van Dam and F. J. M. Raaijmakers",
            "Reliability of a Single Unit with K Spares in Case of the Hyper-Exponential and the Erlang Failure "
            "Distribution",
        ),
        in_quarterly(
            "M. W. Cooper and K. Farhangian", "Nonlinear Integer Programming for Various Forms of Constraints"
        ),
    ],
)

_DISPLAYS = {
    "reliability": Display(CHANCE, prominent=True),
    "spares": Display(prominent=True),
    "cost": Display(PRICE, prominent=True),
    **dict.fromkeys(("weight", "volume"), Display(AS_GIVEN, prominent=True)),
    "exponential_reliability": Display(CHANCE, label="If planned on mean lives alone"),
}
_SMALL_CHANCE = Style(digits=2, percent=True)

_MIN_USEFUL_RELIABILITY, _MAX_USEFUL_RELIABILITY = 0.5, 0.9999
"""Below the one a kit will probably run out, and above the other more spares are of no real use."""
_SUGGESTED_TARGET = 0.95
"""Offered in place of limits that give a reliability outside that range."""
_DIGITS = range(3, 9)
"""Of a chance in a headline: the usual number, and more for one that only just misses its target."""


def present(inputs: KitInputs, result: KitResult) -> Report:
    """The kit, what more money would buy, and where the risk remains."""
    figures = [_trade_off_figure(inputs, result), _spares_figure(inputs, result), _risk_figure(inputs, result)]
    if inputs.limits.given:
        figures.append(_limits_figure(result))
    return Report(
        kind="spares-kit",
        headline=_headline(inputs, result),
        values=values_of(result, _DISPLAYS, inputs.measures),
        tables=[_kit_table(inputs, result)],
        figures=figures,
        warnings=list(_warnings(inputs, result)),
        method=METHOD,
        decision=_decision(inputs, result),
        follow_ups=list(_follow_ups(inputs, result)),
        extent="" if result.complete else "best kit so far",
    )


def _decision(inputs: KitInputs, result: KitResult) -> Decision | None:
    misses_target = inputs.target is not None and not result.meets_target
    if misses_target or result.reliability < _MIN_USEFUL_RELIABILITY:
        return None
    mission = f"for the {given(inputs.mission_time)}-day mission"
    if not result.spares:
        return Decision(f"Carry no spares {mission}")
    return Decision(f"Carry {counted(result.spares, 'spare')} {mission}", inputs.measures.price(result.cost))


def _headline(inputs: KitInputs, result: KitResult) -> str:
    spares = counted(result.spares, "spare") if result.spares else "no spares"
    if inputs.target is not None and not result.meets_target:
        no_kit = "No kit" if result.proved_best else "No kit found"
        reliability = _percent_short_of(inputs.target, result.reliability)
        target = stated(inputs.target)
        return f"{no_kit} within the limits reaches {target}: the best has {spares} and gives {reliability}."
    kit = f"{spares}, costing {inputs.measures.price(result.cost)}" if result.spares else spares
    chance = f"the chance of lasting {counted(inputs.mission_time, 'day')} is"
    if result.reliability >= _MIN_USEFUL_RELIABILITY:
        return f"Carry {kit}: {chance} {percent(result.reliability)}."
    best = "the best kit" if result.proved_best else "the best kit found"
    subject = f"Even {best} within the limits" if inputs.target is None else "A kit for so low a target"
    return f"{subject} will probably run out: with {kit}, {chance} only {percent(result.reliability)}."


def _percent_short_of(target: float, chance: float) -> str:
    """With enough digits not to be taken for the target."""
    digits = next((digits for digits in _DIGITS if round(chance, digits) < target), _DIGITS[-1])
    return percent(chance, digits)


def _kit_table(inputs: KitInputs, result: KitResult) -> Table:
    usage_columns = [
        Column(resource, resource.capitalize(), usage, inputs.measures.of(MEASURE_OF[resource]), AS_GIVEN)
        for resource, usage in result.usage_by_part.items()
    ]
    return Table(
        "kit",
        "The kit",
        [
            Column("part", "Part", [part.name for part in inputs.parts]),
            Column("spares", "Spares", result.kit),
            *usage_columns,
            Column("expected_failures", "Failures expected", result.expected_failures),
            Column("run_out_probability", "Chance of running out", result.run_out_chances, style=_SMALL_CHANCE),
            Column("with_one_more", "With one more spare", result.run_out_chances_with_one_more, style=_SMALL_CHANCE),
        ],
    )


def _trade_off_figure(inputs: KitInputs, result: KitResult) -> Figure:
    unlimited = ", with no limits" if inputs.limits.given else ""
    marks: list[Mark] = [
        Line(f"Best value for money{unlimited}", result.trade_off.x, 100 * result.trade_off.y),
        Points("This kit", [result.cost], [100 * result.reliability], colour=1),
    ]
    if inputs.target is not None:
        marks.append(reference_rule(f"Target of {stated(inputs.target)}", y=100 * inputs.target))
    finding = f"This kit gives {percent(result.reliability)} for a cost of {inputs.measures.price(result.cost)}"
    if result.upgrade:
        upgrade_cost = inputs.measures.price(result.upgrade.cost)
        finding += f"; {stated(result.upgrade.reliability)} can be had for {upgrade_cost}{unlimited}"
    return Figure(
        "trade_off",
        "Cost and reliability",
        f"{finding}.",
        Axis("Cost of the spares", inputs.measures.currency),
        Axis("Reliability", "%", include=(0,)),
        marks,
    )


def _spares_figure(inputs: KitInputs, result: KitResult) -> Figure:
    shown = np.argsort(-result.kit, kind="stable")[:MAX_NAMES]
    failures = result.expected_failures
    return Figure(
        "spares",
        "The kit",
        f"The kit holds {counted(result.spares, 'spare')} against {number(failures.sum())} failures expected"
        f"{shown_of(len(inputs.parts))}.",
        Axis("Number in the mission", whole=True, include=(0,)),
        Axis("Part", categories=[inputs.parts[index].name for index in shown]),
        paired_bars("Spares carried", result.kit[shown], "Failures expected", failures[shown]),
    )


def _risk_figure(inputs: KitInputs, result: KitResult) -> Figure:
    shown = np.argsort(-result.run_out_chances, kind="stable")[:MAX_NAMES]
    names = [inputs.parts[index].name for index in shown]
    chances = result.run_out_chances[shown]
    return Figure(
        "risks",
        "Remaining risk",
        f"{brief(names[0])} is the likeliest to run out, at {percent(chances[0])}{shown_of(len(inputs.parts))}.",
        Axis("Chance of running out", "%", include=(0,)),
        Axis("Part", categories=names),
        [Bars("", np.arange(len(shown)), 100 * chances)],
    )


def _limits_figure(result: KitResult) -> Figure:
    shares = result.shares_of_limits
    taken = [f"{percent(min(share, 1))} of the {resource} limit" for resource, share in shares.items()]
    return Figure(
        "limits",
        "Limits used",
        f"The kit takes {listed(taken)}.",
        Axis("Share of the limit", "%", include=(0, 100)),
        Axis("Limit", categories=[resource.capitalize() for resource in shares]),
        [Bars("", np.arange(len(shares)), [100 * share for share in shares.values()], width=0.6)],
    )


def _warnings(inputs: KitInputs, result: KitResult) -> Iterator[str]:
    if not result.proved_best:
        objective = "cost" if result.meets_target else "risk"
        yield f"This kit is not proved the best. Another may have up to {percent(result.gap, 2)} less {objective}."
    on_mean_lives = result.exponential_reliability
    if inputs.target is None:
        yield from _warnings_about_limits(inputs, result)
    elif on_mean_lives is not None and on_mean_lives < inputs.target:
        yield f"Early failures matter: a kit planned on mean lives alone would give only {percent(on_mean_lives)}."


def _warnings_about_limits(inputs: KitInputs, result: KitResult) -> Iterator[str]:
    if result.reliability > _MAX_USEFUL_RELIABILITY:
        yield "These limits allow more spares than are of any real use. Set a target instead."
    elif not result.spares:
        yield "No spare fits within these limits."
    limited = inputs.limits.given
    unbound = [brief(part.name) for part in inputs.parts if not any(getattr(part, resource) for resource in limited)]
    if unbound:
        yield f"No limit binds {listed(unbound)}, so spares are added until running out is all but impossible."


def _follow_ups(inputs: KitInputs, result: KitResult) -> Iterator[FollowUp]:
    unlimited = inputs.model_dump(exclude_unset=True, exclude_none=True, exclude={"limits"})
    if inputs.target is not None:
        if not result.meets_target:
            yield FollowUp("See what the target takes with no limits", "spares-kit", "No limits", unlimited)
    elif not _MIN_USEFUL_RELIABILITY <= result.reliability <= _MAX_USEFUL_RELIABILITY:
        target = stated(_SUGGESTED_TARGET)
        aimed = {**unlimited, "goal": "target", "reliability": _SUGGESTED_TARGET}
        yield FollowUp(f"Find the cheapest kit for {target}", "spares-kit", f"Cheapest for {target}", aimed)
