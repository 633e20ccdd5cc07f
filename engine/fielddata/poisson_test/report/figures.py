"""The figures of `poisson-test`."""

from collections.abc import Iterator, Mapping

import numpy as np

from engine.core.figure import Axis, Band, Bars, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.wording import brief, counted, number, percent, stated
from engine.fielddata.models.dispersion import DispersionTest
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.models.waiting_times import WaitingTimes
from engine.fielddata.poisson_test.inputs import PoissonInputs
from engine.fielddata.poisson_test.report.names import (
    by_date,
    group_noun,
    interval_unit,
    one_interval,
    overall_name,
    position_axis,
    trend_axis,
    trend_verb,
)
from engine.fielddata.poisson_test.solve import PoissonResult
from engine.fielddata.wording import MAX_DOTS, MAX_POINTS, p_in_words, thinned

_MAX_GROUPS_DRAWN = 12
"""So many names can be read along one axis."""
_BAR_SHARE = 0.8
"""Of a bin's width, so that the bars stand apart."""


def figures(inputs: PoissonInputs, result: PoissonResult) -> Iterator[Figure]:
    """Each figure that has something to show for this record."""
    yield _counts(inputs, result)
    yield _distribution(inputs, result)
    if result.waiting_times:
        yield _waits(inputs, result.waiting_times)
    yield _rate(inputs, result)
    tested = {name: group.dispersion for name, group in result.groups.items() if group.dispersion}
    if tested:
        yield _groups(result, tested)


def _count_label(inputs: PoissonInputs, result: PoissonResult) -> str:
    return f"Failures in {one_interval(inputs, result.record) if result.expected.are_equal else 'each interval'}"


def _counts(inputs: PoissonInputs, result: PoissonResult) -> Figure:
    record, band = result.record, result.band
    positions, axis = by_date(record, record.positions, position_axis(inputs, record))
    shown = thinned(result.intervals, MAX_DOTS)
    drawn = thinned(result.intervals, 2 if result.expected.are_equal else MAX_POINTS)
    line_or_points = Line if len(shown) <= MAX_POINTS else Points
    part = f" The figure shows {len(shown):,} of them." if len(shown) < result.intervals else ""
    return Figure(
        "counts",
        "Counts",
        f"Of {counted(result.intervals, 'interval')}, {band.seen_outside:,} fell outside the band. Poisson failures "
        f"would put {number(band.expected_outside, 2)} there on average.{part}",
        axis,
        Axis(_count_label(inputs, result), whole=True, include=[0]),
        [
            Band("Usual for Poisson", positions[drawn], band.low[drawn], band.high[drawn], colour=None, detail=True),
            Line("Mean", positions[drawn], result.mean * record.exposures[drawn], colour=None, pattern=1, detail=True),
            line_or_points("Failures", positions[shown], record.counts[shown]),
        ],
    )


def _distribution(inputs: PoissonInputs, result: PoissonResult) -> Figure:
    bins = result.histogram
    marks: list[Mark] = [
        Bars("Seen", bins.middles, 100 * bins.seen, _BAR_SHARE * bins.width),
        Line("Poisson", bins.middles, 100 * bins.poisson, colour=1, detail=True),
    ]
    if bins.negative_binomial is not None:
        marks.append(Line("Negative binomial", bins.middles, 100 * bins.negative_binomial, colour=2, detail=True))
    counts = "The counts'" if result.expected.are_equal else "Allowing for unequal intervals, the counts'"
    return Figure(
        "distribution",
        "Against Poisson",
        f"{counts} variance is {number(result.vmr)} times their mean of {number(result.mean)}. For Poisson "
        "failures the two are equal.",
        Axis(_count_label(inputs, result), whole=True),
        Axis("Share of intervals", "%", include=[0]),
        marks,
    )


def _waits(inputs: PoissonInputs, waits: WaitingTimes) -> Figure:
    longer = waits.share_longer
    heights = np.geomspace(longer[0], longer[-1], MAX_POINTS)  # Evenly along the log axis.
    shown = np.unique(np.searchsorted(-longer, -heights).clip(0, len(longer) - 1))
    return Figure(
        "between",
        "Time between",
        f"Poisson failures would follow the line, and bunches bend above it. Here {percent(waits.share_long, 2)} of "
        f"the waits are over three times the mean of {number(waits.mean)}.",
        Axis("Wait for the next failure", interval_unit(inputs), include=[0]),
        Axis("Share of waits that are longer", "%", log=True),
        [
            Line("Poisson", waits.line_ends, 100 * waits.line_start * waits.line_decay, colour=1, detail=True),
            Points("Seen", waits.lengths[shown], 100 * longer[shown]),
        ],
    )


def _rate(inputs: PoissonInputs, result: PoissonResult) -> Figure:
    middles, rates, overall = result.rate_over_record
    middles, axis = by_date(result.record, middles, trend_axis(inputs, result.record))
    trend = "shows no steady rise or fall" if result.trend_p > SIGNIFICANCE else trend_verb(result.laplace)
    whose = "of one item " if result.record.items else ""
    return Figure(
        "rate",
        "Failure rate",
        f"The failure rate {trend} over the record (Laplace test, {p_in_words(result.trend_p)}).",
        axis,
        Axis(f"Failures {whose}in {one_interval(inputs, result.record)}", include=[0]),
        [
            Rule("Whole record", y=overall, colour=None, pattern=1, detail=True),
            Intervals(f"{stated(inputs.confidence)} interval", middles, rates.low, rates.high, detail=True),
            Points("Each stretch", middles, rates.estimate),
        ],
    )


def _groups(result: PoissonResult, tested: Mapping[str, DispersionTest]) -> Figure:
    noun = group_noun(result.record)
    largest = sorted(tested, key=lambda name: -tested[name].mean * tested[name].intervals)[:_MAX_GROUPS_DRAWN]
    tests = [*(tested[name] for name in largest), result.dispersion]
    rows = np.arange(len(tests))
    rejected = [name for name, test in tested.items() if test.is_rejected]
    part = f" The {len(largest)} with most failures are shown." if len(largest) < len(tested) else ""
    lows, highs = [test.low for test in tests], [test.high for test in tests]
    return Figure(
        "units",
        f"By {noun}",
        f"Poisson is rejected for {len(rejected):,} of {counted(len(tested), noun)}. Chance alone rejects 1 in 20."
        f"{part}",
        Axis("Variance over mean", include=[0]),
        Axis(noun.capitalize(), categories=[*map(brief, largest), overall_name(tested)]),
        [
            Intervals("Range for Poisson", rows, lows, highs, colour=None),
            Points("Seen", [test.vmr for test in tests], rows),
        ],
    )
