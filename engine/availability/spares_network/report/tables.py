"""The tables of the report."""

from collections.abc import Iterator

import numpy as np

from engine.availability.models.network.delays import Cause
from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.report.names import (
    BACKORDERS,
    CAUSE_NAMES,
    on_worst_day,
    operating_names,
    part_names,
    site_availability,
    site_names,
)
from engine.availability.spares_network.report.purchases import purchases
from engine.availability.spares_network.solve import NetworkResult
from engine.availability.wording import ERROR, PLATFORMS, SHARE
from engine.core.arrays import FloatArray, IntArray
from engine.core.table import PRICE, Column, Style, Table

_WHOLE_SHARE = Style(decimals=0, percent=True)
_ERROR_OF_A_SHARE = Style(digits=2, percent=True)
_OF_PLATFORMS = ("platforms", "availability", "platforms_up")


def tables(inputs: NetworkInputs, result: NetworkResult) -> Iterator[Table]:
    if inputs.is_search:
        yield from purchases(result)
    yield _grounding(result)
    yield _by_site(inputs, result)
    if inputs.days:
        yield _course(inputs, result)
    if result.check:
        yield _check(result)
    if inputs.is_search:
        yield _curve(inputs, result)
    yield _stock_levels(result)


def _picked(names: list[str], indices: IntArray) -> list[str]:
    return [names[index] for index in indices.tolist()]


def _grounding(result: NetworkResult) -> Table:
    by_cause, by_site = result.delays.backorders.sum(axis=2), result.delays.backorders.sum(axis=0)
    order = np.argsort(-by_cause.sum(axis=0), kind="stable")
    by_cause, backorders = by_cause[:, order], by_cause.sum(axis=0)[order]
    causes = _picked([*CAUSE_NAMES.values(), ""], np.where(backorders > 0, by_cause.argmax(axis=0), -1))
    sites = _picked([*operating_names(result), ""], np.where(backorders > 0, by_site[order].argmax(axis=1), -1))
    shares = by_cause / np.where(backorders > 0, backorders, np.nan)
    columns = [
        Column("part", "Part", _picked(part_names(result), result.network.assemblies[order])),
        Column("backorders", "Backorders", backorders),
        Column("waits_on", "Waits most on", causes),
        Column("worst_site", "Most owed at", sites),
        *(Column(cause.name.lower(), CAUSE_NAMES[cause], shares[cause], style=_WHOLE_SHARE) for cause in Cause),
    ]
    return Table("grounding", f"Parts short{on_worst_day(result)}", columns)


def _by_site(inputs: NetworkInputs, result: NetworkResult) -> Table:
    sites, day, added = result.network.sites, result.plan.worst_day, result.plan.added

    def at_every_site(at_operating: FloatArray) -> FloatArray:
        figures = np.full(len(sites), np.nan)
        figures[sites.operating] = at_operating
        return figures

    availability = at_every_site(site_availability(result)[:, day])
    columns = [
        Column("site", "Site", site_names(result)),
        Column("platforms", "Platforms", sites.platforms.astype(np.int64)),
        Column("availability", "Availability", availability, style=SHARE),
        Column("platforms_up", "Up", availability * sites.platforms, style=PLATFORMS),
        Column("backorders", "Backorders", at_every_site(result.plan.course.site_backorders[:, day])),
        Column("fill_rate", "Fill rate", at_every_site(result.site_fill_rates), style=SHARE),
        Column("held", "Held", result.network.held.sum(axis=0)),
        Column("added", "Added", added.sum(axis=0)),
        Column("cost", "Cost", result.network.cost @ added, inputs.measures.currency, PRICE),
    ]
    unused = [*(() if inputs.has_platforms else _OF_PLATFORMS), *(() if inputs.is_search else ("added", "cost"))]
    return _without("by_site", f"By site{on_worst_day(result)}", columns, unused)


def _without(key: str, title: str, columns: list[Column], unused: list[str]) -> Table:
    return Table(key, title, [column for column in columns if column.key not in unused], absent=unused)


def _course(inputs: NetworkInputs, result: NetworkResult) -> Table:
    course = result.plan.course
    columns = [
        Column("day", "Day", np.arange(len(result.network.days))),
        Column("availability", "Availability", course.availability, style=SHARE),
        Column("backorders", "Backorders", course.backorders),
    ]
    for site, name, availability in zip(
        result.network.sites.operating, operating_names(result), site_availability(result), strict=True
    ):
        if result.network.sites.platforms[site]:
            columns.append(Column(f"site_{site + 1}", name, availability, style=SHARE))
    for key, cannibalize in (("with_cannibalization", True), ("without_cannibalization", False)):
        if other := result.course(cannibalize=cannibalize):
            columns.append(Column(key, key.replace("_", " ").capitalize(), other.availability, style=SHARE))
    return _without("course", "Day by day", columns, [] if inputs.has_platforms else ["availability"])


def _check(result: NetworkResult) -> Table:
    assert result.check
    check, day = result.check, result.plan.worst_day
    rows = [("Backorders", result.backorders, check.backorders, BACKORDERS, ERROR)]
    if check.if_down_stop:
        shares = {"Availability": check.availability, "Availability if down platforms stop": check.if_down_stop}
        rows[:0] = [(name, result.plan.availability, each, SHARE, _ERROR_OF_A_SHARE) for name, each in shares.items()]
    names, formulas, simulated, styles, error_styles = zip(*rows, strict=True)
    means = np.array([each.mean[day] for each in simulated])
    columns = [
        Column("result", "Result", names),
        Column("formulas", "Formulas", formulas, style=styles),
        Column("simulation", "Simulation", means, style=styles),
        Column("gap", "Gap", means - formulas, style=error_styles, technical=True),
        Column(
            "standard_error",
            "Standard error",
            [each.error[day] for each in simulated],
            style=error_styles,
            technical=True,
        ),
        Column("replications", "Replications", [check.replications] * len(rows)),
    ]
    return Table("check", f"Simulation{on_worst_day(result)}", columns)


def _curve(inputs: NetworkInputs, result: NetworkResult) -> Table:
    plans = result.curve
    columns = [
        Column("cost", "Cost", [plan.cost for plan in plans], inputs.measures.currency, PRICE),
        Column("spares", "Spares added", [int(plan.added.sum()) for plan in plans]),
        Column("availability", "Availability", [plan.availability for plan in plans], style=SHARE),
        Column("backorders", "Backorders", [plan.backorders for plan in plans], style=BACKORDERS),
        Column("worst_day", "Worst day", [plan.worst_day for plan in plans]),
        Column("chosen", "This plan", [plan is result.plan for plan in plans]),
    ]
    unused = [*(() if inputs.has_platforms else ("availability",)), *(() if inputs.days else ("worst_day",))]
    return _without("curve", "The curve", columns, unused)


def _stock_levels(result: NetworkResult) -> Table:
    parts, sites = np.nonzero(result.stock)
    columns = [
        Column("part", "Part", _picked(part_names(result), parts)),
        Column("site", "Site", _picked(site_names(result), sites)),
        Column("held", "Held", result.network.held[parts, sites]),
        Column("added", "Added", result.plan.added[parts, sites]),
        Column("spares", "Spares", result.stock[parts, sites]),
    ]
    return Table("stock_levels", "Stock levels", columns)
