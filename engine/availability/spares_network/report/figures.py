"""The figures of the plan: the curve, the sites, and the parts that ground the fleet."""

import numpy as np

from engine.availability.models.network.delays import Cause
from engine.availability.models.network.search.goal import JudgedPlan
from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.report.names import (
    CAUSE_NAMES,
    MOSTLY_DOWN,
    lowest_site,
    on_worst_day,
    operating_names,
    part_names,
    share_up,
    site_availability,
)
from engine.availability.spares_network.solve import NetworkResult
from engine.availability.spares_network.solve.result import exact_sum
from engine.core.figure import Axis, Bars, Figure, Line, Mark, Points, Rule, Spans
from engine.core.wording import brief, number, percent

_MAX_BARS = 12
_MAX_DOTS = 20
_LEAST_GAIN_SAID = 0.05
_TOO_LITTLE_FOR_THE_RULE = "equal fill rates, which cannot pay for one of each part at each site"


def curve_figure(inputs: NetworkInputs, result: NetworkResult) -> Figure:
    """A click on a point makes its cost the budget."""
    by_backorders, plans = result.goal.by_backorders, result.curve

    def heights(*some: JudgedPlan) -> list[float]:
        return [plan.backorders if by_backorders else 100 * plan.availability for plan in some]

    costs = [plan.cost for plan in plans]
    objective = {"objective": "availability"} if inputs.goal == "target" and inputs.objective != "availability" else {}
    picks = [{"goal": "budget", "budget": exact_sum(cost), **objective} for cost in costs]
    marks: list[Mark] = [Line("Best plans", costs, heights(*plans), picks)]
    if len(plans) <= _MAX_DOTS:
        marks.append(Points("", costs, heights(*plans), detail=True))
    if rule := result.equal_fill_rate:
        marks.append(Points("Equal fill rates", [rule.plan.cost], heights(rule.plan), colour=2, detail=True))
    marks.append(Points("This plan", [result.plan.cost], heights(result.plan), colour=1))
    if result.goal.target:
        marks.append(Rule("Target", y=100 * result.goal.target, colour=None, pattern=1))
    when = " on the worst day" if inputs.days else ""
    up = Axis(f"Backorders{when}", include=[0]) if by_backorders else Axis(f"Availability{when}", "%", include=[100])
    across = Axis("Cost of the spares added", inputs.measures.currency, include=[0])
    return Figure("curve", "Cost curve", _against_the_rule(result), across, up, marks)


def _against_the_rule(result: NetworkResult) -> str:
    if (rule := result.equal_fill_rate) is None:
        return "Each point is the best plan that was found for its cost."
    ours, theirs, gain = number(result.backorders), number(rule.plan.backorders), result.gain_over_fill_rate or 0
    rates = f"equal fill rates of {percent(rule.fill_rate, 2)}" if rule.fill_rate else _TOO_LITTLE_FOR_THE_RULE
    if (ours == theirs) if result.goal.by_backorders else (abs(gain) < _LEAST_GAIN_SAID):
        return "At this cost, equal fill rates do about as well as this plan."
    if result.goal.by_backorders:
        return f"This plan leaves {ours} backorders, against {theirs} with {rates}."
    if (
        rule.plan.availability < MOSTLY_DOWN <= result.plan.availability
    ):  # The formulas are then too rough for a figure.
        return f"For the same money, most platforms would be down with {rates}."
    return f"This plan keeps {abs(gain):,.1f} {'more' if gain > 0 else 'fewer'} platforms up than {rates}."


def sites_figure(result: NetworkResult) -> Figure:
    """For peace, with the lowest sites first."""
    availability, names = site_availability(result)[:, 0], operating_names(result)
    sites = np.argsort(availability, kind="stable")[: np.count_nonzero(np.isfinite(availability))]
    shown, rows = sites[:_MAX_BARS], np.arange(min(len(sites), _MAX_BARS))
    marks: list[Mark] = [Bars("With the plan" if result.spares_added else "", rows, 100 * availability[shown], 0.6)]
    if result.spares_added:
        marks.append(Points("As held", 100 * result.held.course.site_availability[shown, 0], rows, colour=1))
    site, _, lowest = lowest_site(result)
    has = "has the lowest availability," if len(sites) > 1 else "has an availability of"
    finding = f"{brief(site)} {has} {share_up(lowest)}."
    finding += f" These are the lowest {len(shown)} of {len(sites):,} sites." if len(sites) > len(shown) else ""
    up = Axis("", categories=[names[site] for site in shown])
    return Figure("sites", "By site", finding, Axis("Availability", "%", include=(0, 100)), up, marks)


def grounding_figure(result: NetworkResult) -> Figure:
    by_cause, every_name = result.delays.backorders.sum(axis=2), part_names(result)
    shown = np.argsort(-by_cause.sum(axis=0), kind="stable")[:_MAX_BARS]
    names = [every_name[part] for part in result.network.assemblies[shown]]
    edges = np.vstack([np.zeros(len(shown)), np.cumsum(by_cause[:, shown], axis=0)])
    marks = [
        Spans(CAUSE_NAMES[cause], np.arange(len(shown)), edges[cause], edges[cause + 1], colour=int(cause))
        for cause in Cause
        if by_cause[cause, shown].any()
    ]
    finding = "No part is ever short."
    if total := by_cause.sum():
        cause = CAUSE_NAMES[Cause(int(by_cause[:, shown[0]].argmax()))].lower()
        share = (
            percent(edges[-1, 0] / total, 2)
            if edges[-1, 0] < 0.99 * total
            else "nearly all"
            if len(shown) > 1
            else "all"
        )
        finding = f"{brief(names[0])} has {share} of the backorders{on_worst_day(result)}, and waits most on {cause}."
    across = Axis("Backorders, by what they wait on", include=[0])
    return Figure("grounding", "Parts short", finding, across, Axis("", categories=names), marks)
