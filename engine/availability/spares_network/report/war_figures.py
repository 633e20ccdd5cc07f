"""The figures over the days of a war."""

from collections.abc import Iterator

import numpy as np

from engine.availability.spares_network.report.names import lowest_site, operating_names, share_up, site_availability
from engine.availability.spares_network.solve import NetworkResult
from engine.core.figure import Axis, Figure, Line, Mark, Rule
from engine.core.wording import brief, number

DAY = Axis("Day", whole=True, include=[0])
AVAILABILITY = Axis("Availability", "%", include=[100])
_MAX_SITES = 5


def war_figures(result: NetworkResult) -> Iterator[Figure]:
    if result.availability is None:
        finding = f"Backorders peak at {number(result.backorders)} on day {result.plan.worst_day:,}."
        line = Line("Backorders", result.network.days, result.plan.course.backorders)
        yield Figure("backorder_course", "Day by day", finding, DAY, Axis("Backorders", include=[0]), [line])
        return
    yield _by_site(result)
    yield _cannibalization(result)


def _target(result: NetworkResult) -> list[Mark]:
    return [Rule("Target", y=100 * target, colour=None, pattern=1)] if (target := result.goal.target) else []


def _by_site(result: NetworkResult) -> Figure:
    days, availability, names = result.network.days, site_availability(result), operating_names(result)
    fleet, sites = result.plan.course.availability, np.flatnonzero(result.plan.course.platforms)
    finding = f"The fleet is lowest on day {fleet.round(12).argmin():,}, at {share_up(fleet.min())}."
    marks: list[Mark] = [Line("Whole fleet", days, 100 * fleet)]
    if len(sites) > 1:
        shown = np.sort(sites[np.argsort(availability[sites].min(axis=1), kind="stable")[:_MAX_SITES]])
        marks += [
            Line(names[site], days, 100 * availability[site], colour=colour, detail=True)
            for colour, site in enumerate(shown.tolist(), start=1)
        ]
        site, day, lowest = lowest_site(result)
        finding += f" {brief(site)} falls to {share_up(lowest)} on day {day:,}."
        finding += f" The lowest {len(shown)} of {len(sites):,} sites are drawn." if len(sites) > len(shown) else ""
    return Figure("course", "Day by day", finding, DAY, AVAILABILITY, [*marks, *_target(result)])


def _cannibalization(result: NetworkResult) -> Figure:
    """It has no marks until the other course has been worked out."""
    moving, keeping = result.course(cannibalize=True), result.course(cannibalize=False)
    if moving is None or keeping is None:
        return Figure("cannibalization", "Cannibalizing", "", DAY, AVAILABILITY, [])
    finding = (
        f"With the same stock, the worst day has {share_up(moving.availability.min())} up with cannibalization, "
        f"and {share_up(keeping.availability.min())} without."
    )
    marks = [
        Line("Without cannibalization", result.network.days, 100 * keeping.availability),
        Line("With cannibalization", result.network.days, 100 * moving.availability, colour=1),
    ]
    return Figure("cannibalization", "Cannibalizing", finding, DAY, AVAILABILITY, [*marks, *_target(result)])
