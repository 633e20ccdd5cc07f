"""The `spares-kit` analysis: what to carry when there is no resupply."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from engine.core.analysis import Analysis
from engine.core.arrays import IntArray
from engine.core.progress import Progress
from engine.core.report import FollowUp, Method, Report, in_quarterly
from engine.core.table import AS_GIVEN, CHANCE, Column, Style, Table, Value
from engine.core.wording import brief, counted, listed, percent, stated
from engine.planning import presets
from engine.planning.kit_figures import limits_figure, risk_figure, spares_figure, trade_off_figure
from engine.planning.kit_inputs import MEASURE_OF, RESOURCES, KitInputs, Part, Resource
from engine.planning.kits import Kits, unheard
from engine.planning.knapsack import Solution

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

_NEARLY_CERTAIN = 0.9999


def compute(inputs: KitInputs, progress: Progress) -> Report:
    kits, limits = Kits(inputs.parts, inputs.mission_time, progress), inputs.limits.given

    def offer(found: Solution) -> None:
        progress.offer(lambda: _so_far(_report(inputs, kits, found, None)))

    if inputs.target is None:
        return _report(inputs, kits, kits.most_reliable(limits, offer), None)
    found = kits.cheapest(inputs.target, limits, offer)
    return _report(inputs, kits, found, _if_planned_as_exponential(inputs, inputs.target, kits, progress))


def _so_far(report: Report) -> Report:
    return replace(report, extent="best kit so far")


def _if_planned_as_exponential(inputs: KitInputs, target: float, kits: Kits, progress: Progress) -> float | None:
    """The true reliability of the kit that mean lives alone would call for, where they could mislead."""
    if inputs.limits.given or all(part.law != "hyperexponential" for part in inputs.parts):
        return None
    parts = [Part(name=part.name, cost=part.cost, mean_life=part.expected_life) for part in inputs.parts]
    return kits.reliability(Kits(parts, inputs.mission_time, progress).cheapest(target, {}, unheard).choice)


def _report(inputs: KitInputs, kits: Kits, found: Solution, as_exponential: float | None) -> Report:
    spares, target = found.choice, inputs.target
    reliability = kits.reliability(spares)
    falls_short = target is not None and not kits.reaches(spares, target)
    known = [name for name in RESOURCES if all(getattr(part, name) is not None for part in inputs.parts)]
    figures = [
        trade_off_figure(kits, spares, target, inputs.measures, limited=bool(inputs.limits.given)),
        spares_figure(kits, spares),
        risk_figure(kits, spares),
    ]
    if inputs.limits.given:
        figures.append(limits_figure(kits, spares, inputs.limits.given))

    carried, cost = counted(int(spares.sum()), "spare"), inputs.measures.price(kits.total("cost", spares))
    headline = (
        f"Carry {carried}, costing {cost}: the chance of lasting {counted(inputs.mission_time, 'day')} "
        f"is {percent(reliability)}."
    )
    if target is not None and falls_short:
        headline = (
            f"No kit {'found ' if found.gap else ''}within the limits reaches {stated(target)}: "
            f"the best has {carried} and gives {percent(reliability)}."
        )
    totals = {name: kits.total(name, spares) if name in known else None for name in RESOURCES}
    units = {name: inputs.measures.of(MEASURE_OF[name]) for name in RESOURCES}
    return Report(
        kind="spares-kit",
        headline=headline,
        values=[
            Value("reliability", "Reliability", reliability, style=CHANCE, prominent=True),
            Value("spares", "Spares", int(spares.sum()), prominent=True),
            *(
                Value(name, name.capitalize(), totals[name], units[name], AS_GIVEN, prominent=name in known)
                for name in totals
            ),
            Value("meets_target", "Meets the target", None if target is None else not falls_short),
            Value("proved_best", "Proved the best kit", not found.gap),
            Value("exponential_reliability", "If planned on mean lives alone", as_exponential, style=CHANCE),
        ],
        tables=[_kit_table(kits, spares, {name: units[name] for name in known})],
        figures=figures,
        warnings=list(_warnings(inputs, kits, found, as_exponential)),
        method=METHOD,
        follow_ups=list(_follow_ups(inputs, reliability, falls_short)),
    )


def _kit_table(kits: Kits, spares: IntArray, units: dict[Resource, str]) -> Table:
    def running_out(count: IntArray) -> list[float]:
        return list(-np.expm1(-kits.part_risks(count)))

    chance = Style(digits=2, percent=True)
    return Table(
        "kit",
        "The kit",
        [
            Column("part", "Part", [part.name for part in kits.parts]),
            Column("spares", "Spares", spares),
            *(
                Column(name, name.capitalize(), spares * kits.each(name), unit, AS_GIVEN)
                for name, unit in units.items()
            ),
            Column("expected_failures", "Failures expected", kits.expected_failures()),
            Column("run_out_probability", "Chance of running out", running_out(spares), style=chance),
            Column("with_one_more", "With one more spare", running_out(spares + 1), style=chance),
        ],
    )


def _warnings(inputs: KitInputs, kits: Kits, found: Solution, as_exponential: float | None) -> Iterator[str]:
    reliability, target = kits.reliability(found.choice), inputs.target
    if found.gap:
        aim = "cost" if target is not None and kits.reaches(found.choice, target) else "risk"
        yield f"This kit is not proved the best. Another may have up to {percent(found.gap, 2)} less {aim}."
    if target is not None and as_exponential is not None and as_exponential < target:
        yield f"Early failures matter: a kit planned on mean lives alone would give only {percent(as_exponential)}."
    if target is not None:
        return
    if reliability > _NEARLY_CERTAIN:
        yield "These limits allow more spares than are of any real use. Set a target instead."
    elif not found.choice.any():
        yield "No spare fits within these limits."
    elif reliability < 0.5:
        yield "Even the best kit within these limits will probably run out."
    if free := [brief(p.name) for p in inputs.parts if not any(getattr(p, name) for name in inputs.limits.given)]:
        yield f"No limit binds {listed(free)}, so spares are added until running out is all but impossible."


def _follow_ups(inputs: KitInputs, reliability: float, falls_short: bool) -> Iterator[FollowUp]:
    raw = inputs.model_dump(exclude_unset=True, exclude_none=True, exclude={"limits"})
    if falls_short:
        yield FollowUp("See what the target takes with no limits", "spares-kit", "No limits", raw)
    elif inputs.target is None and not 0.5 <= reliability <= _NEARLY_CERTAIN:
        aimed = {**raw, "goal": "target", "reliability": 0.95}
        yield FollowUp("Find the cheapest kit for 95%", "spares-kit", "Cheapest for 95%", aimed)


ANALYSIS = Analysis.in_one_step(KitInputs, compute, presets.SPARES_KIT, main_table="parts")
