"""The tables of `poisson-test`."""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.core.table import AS_GIVEN, CHANCE, Column, Style, Table
from engine.fielddata.poisson.dispersion import Dispersion, count_limits, kolmogorov
from engine.fielddata.poisson.findings import Findings
from engine.fielddata.poisson.tally import MAX_GROUPS

RATIO = Style(decimals=2)
_PROTECTIONS = (0.8, 0.9, 0.95, 0.99)
_MAX_INTERVALS_LISTED = 5000


def all_tables(found: Findings) -> Iterator[Table]:
    tally = found.tally
    if tally.trials:
        yield _trials(found)
    if tally.groups:
        yield _units(found)
    yield _stock(found)
    yield _rates(found)
    if any(each.total for each in tally.faults):
        yield _faults(found)
    if len(tally.counts) <= _MAX_INTERVALS_LISTED:
        middles = Column("position", tally.axis.label, tally.positions, tally.axis.unit, AS_GIVEN)
        yield Table("interval_counts", "Counts", [middles, Column("count", "Failures", tally.counts)])


def spreads_by_group(found: Findings) -> dict[str, Dispersion]:
    """Of those that have enough to test."""
    groups = found.tally.groups.items()
    return {name: Dispersion.of(counts) for name, counts in groups if len(counts) > 1 and counts.sum() > 1}


def _verdicts(spreads: Sequence[Dispersion | None]) -> list[Column]:
    return [
        Column("vmr", "Variance over mean", [each.vmr if each else None for each in spreads], style=RATIO),
        Column("vmr_low", "Poisson from", [each.low if each else None for each in spreads], style=RATIO),
        Column("vmr_high", "Poisson to", [each.high if each else None for each in spreads], style=RATIO),
        Column("verdict", "Verdict", [each.verdict if each else "too few" for each in spreads]),
    ]


def _units(found: Findings) -> Table:
    tally, tested = found.tally, spreads_by_group(found)
    series = [*tally.groups.values(), tally.counts]
    spreads = [*map(tested.get, tally.groups), found.spread]
    noun = "Unit" if tally.records is None else "Serial"
    distances = [kolmogorov(counts) if spread else None for counts, spread in zip(series, spreads, strict=True)]
    columns = [
        Column("unit", noun, [*tally.groups, "Overall"]),
        Column("intervals", "Intervals", [len(counts) for counts in series]),
        Column("failures", "Failures", [int(counts.sum()) for counts in series]),
        Column("mean", "Mean", [float(counts.mean()) for counts in series]),
        *_verdicts(spreads),
        Column("kolmogorov", "Kolmogorov distance", distances, style=RATIO),
    ]
    part = f" (the {MAX_GROUPS} largest)" if len(tally.groups) == MAX_GROUPS else ""
    return Table("units", f"By {noun.lower()}{part}", columns)


def _trials(found: Findings) -> Table:
    trials, unit = found.tally.trials, found.tally.unit
    spreads = [Dispersion.of(each.counts) for each in trials]
    columns = [
        Column("total", "Usage tested", [each.total for each in trials], unit, AS_GIVEN),
        Column("items", "Items", [each.items for each in trials]),
        Column("interval", "Interval", [each.interval for each in trials], unit, AS_GIVEN),
        Column("intervals", "Intervals", [each.intervals for each in spreads]),
        Column("mean", "Mean", [each.mean for each in spreads]),
        *_verdicts(spreads),
    ]
    return Table("usage_choices", "Other totals and intervals", columns)


def _stock(found: Findings) -> Table:
    stocks = [found.stock(each) for each in sorted({*_PROTECTIONS, found.inputs.protection})]
    columns = [
        Column("protection", "To cover", [each.protection for each in stocks], style=Style(percent=True, exact=True)),
        Column("poisson", "Stock by Poisson", [each.poisson for each in stocks]),
        Column("covered", "Which would have covered", [each.covered for each in stocks], style=CHANCE),
        Column("bunched", "Stock allowing for bunches", [each.bunched for each in stocks]),
    ]
    return Table("stock", "Stock", columns)


def _rates(found: Findings) -> Table:
    exposure = found.tally.exposure
    modules = sorted(exposure.modules.items(), key=lambda pair: -pair[1]) or [("All removals", exposure.failures)]
    failures = np.array([count for _, count in modules])
    # A part that takes a share of bunched failures keeps that share of their excess variance.
    ratios = 1 + (found.widening - 1) * failures / max(exposure.failures, 1)
    low, high = count_limits(failures, found.inputs.confidence, ratios)
    days = exposure.days or np.nan
    platform_days, each = days * (found.platforms or np.nan), "a platform a day"
    columns = [
        Column("module", "Module", [name for name, _ in modules]),
        Column("failures", "Failures", failures),
        Column("failure_rate", "Rate", failures / platform_days, each),
        Column("failure_rate_low", "Rate, low", low / platform_days),
        Column("failure_rate_high", "Rate, high", high / platform_days),
        Column("per_day", "Whole fleet", failures / days, "a day"),
        Column("per_day_low", "Fleet, low", low / days),
        Column("per_day_high", "Fleet, high", high / days),
    ]
    return Table("rates", "Failure rates", columns)


def _faults(found: Findings) -> Table:
    rows = sorted((fault, each.sort) for each in found.tally.faults for fault in each.first)
    columns = [
        Column("row", "Row", [fault.row + 1 for fault, _ in rows]),
        Column("entry", "Entry", [fault.where for fault, _ in rows]),
        Column("fault", "Fault", [sort for _, sort in rows]),
        Column("detail", "Detail", [fault.what for fault, _ in rows]),
    ]
    return Table("faults", "Rows to check", columns)
