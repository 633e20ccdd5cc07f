"""The figures of `poisson-test`."""

import math
from collections.abc import Iterator

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.wording import brief, counted, number, percent, stated
from engine.fielddata.common import MAX_POINTS, SIGNIFICANCE, p_in_words, thinned
from engine.fielddata.poisson.dispersion import chance_up_to, count_limits, stock_for
from engine.fielddata.poisson.findings import Findings
from engine.fielddata.poisson.tables import spreads_by_group

_MAX_BARS, _MAX_NAMES, _STRETCHES = 50, 13, 9
_MAX_COUNTS_DRAWN = 5 * MAX_POINTS
_MIN_LENGTHS = 4


def all_figures(found: Findings) -> Iterator[Figure]:
    yield _counts(found)
    yield _distribution(found)
    between = found.tally.between
    if between is not None and len(np.unique(between)) >= _MIN_LENGTHS:
        yield _between(found, between)
    yield _rate(found)
    if spreads_by_group(found):
        yield _units(found)


def _counts(found: Findings) -> Figure:
    tally, mean = found.tally, found.spread.mean
    low, high = stock_for(SIGNIFICANCE / 2, mean), stock_for(1 - SIGNIFICANCE / 2, mean)
    outside = int(((tally.counts < low) | (tally.counts > high)).sum())
    expected = len(tally.counts) * float(1 - chance_up_to(high, mean) + chance_up_to(low - 1, mean))
    along, axis = tally.positions, tally.axis
    if tally.records is not None and tally.groups:
        along, axis = np.arange(1.0, len(along) + 1), Axis("Interval, one serial after another", whole=True)
    shown, ends = thinned(len(along), _MAX_COUNTS_DRAWN), along[[0, -1]]
    part = f" The figure shows {len(shown):,} of them." if len(shown) < len(along) else ""
    return Figure(
        "counts",
        "Counts",
        f"Of {counted(len(along), 'interval')}, {outside:,} fell outside the band. Poisson failures would put "
        f"{number(expected, 2)} there on average.{part}",
        axis,
        Axis(f"Failures in {tally.one_interval}", whole=True, include=[0]),
        [
            Band("Usual for Poisson", ends, [low] * 2, [high] * 2, colour=None, detail=True),
            Line("Mean", ends, [mean] * 2, colour=None, pattern=1, detail=True),
            (Line if len(shown) <= MAX_POINTS else Points)("Failures", along[shown], tally.counts[shown]),
        ],
    )


def _distribution(found: Findings) -> Figure:
    counts, spread = found.tally.counts, found.spread
    first = min(int(counts.min()), stock_for(0.001, spread.mean))
    last = max(int(counts.max()), stock_for(0.999, spread.mean))
    step = math.ceil((last - first + 1) / _MAX_BARS)
    edges = np.arange(first, last + step + 1, step)
    middles = edges[:-1] + (step - 1) / 2
    seen = np.bincount((counts - first) // step, minlength=len(middles)) / len(counts)

    def law(vmr: float) -> FloatArray:
        return 100 * np.diff(chance_up_to(edges - 1, spread.mean, vmr))

    marks: list[Mark] = [
        Bars("Seen", middles, 100 * seen, 0.8 * step),
        Line("Poisson", middles, law(1), colour=1, detail=True),
    ]
    if spread.vmr > 1:
        marks.append(Line("Negative binomial", middles, law(spread.vmr), colour=2, detail=True))
    return Figure(
        "distribution",
        "Against Poisson",
        f"The counts' variance is {number(spread.vmr)} times their mean of {number(spread.mean)}. For Poisson "
        "failures the two are equal.",
        Axis(f"Failures in {found.tally.one_interval}", whole=True),
        Axis("Share of intervals", "%", include=[0]),
        marks,
    )


def _between(found: Findings, between: FloatArray) -> Figure:
    """Frazza's appendix B."""
    lengths, times = np.unique(between, return_counts=True)
    longer = 1 - np.cumsum(times)[:-1] / len(between)
    # Evenly along the logarithm, which is how they are drawn.
    shown = np.unique(
        np.searchsorted(-longer, -np.geomspace(longer[0], longer[-1], MAX_POINTS)).clip(0, len(longer) - 1)
    )
    mean = float(between.mean())
    long_waits = float((between > 3 * mean).mean())
    start = -math.expm1(-1 / mean) * mean if found.inputs.basis == "calendar" else 1.0  # A log knows only whole days.
    ends = np.array([0, min(lengths[-1], mean * math.log(3 * len(between)))])
    return Figure(
        "between",
        "Time between",
        f"Poisson failures would follow the line, and bunches bend above it. Here {percent(long_waits, 2)} of the "
        f"waits are over three times the mean of {number(mean)}.",
        Axis("Wait for the next failure", found.tally.unit, include=[0]),
        Axis("Share of waits that are longer", "%", log=True),
        [
            Line("Poisson", ends, 100 * start * np.exp(-ends / mean), colour=1, detail=True),
            Points("Seen", lengths[shown], 100 * longer[shown]),
        ],
    )


def _rate(found: Findings) -> Figure:
    """Frazza's appendix C."""
    tally = found.tally
    distinct, ranks = np.unique(tally.positions, return_inverse=True)
    stretches = ranks * min(_STRETCHES, len(distinct)) // len(distinct)
    sizes, failures = np.bincount(stretches), np.bincount(stretches, tally.counts)
    middles, each = np.bincount(stretches, tally.positions) / sizes, tally.items or 1
    low, high = count_limits(failures, found.inputs.confidence, found.widening)
    trend = (
        "shows no steady rise or fall" if found.trend_p > SIGNIFICANCE else "rises" if found.laplace > 0 else "falls"
    )
    return Figure(
        "rate",
        "Failure rate",
        f"The failure rate {trend} over the record (Laplace test, {p_in_words(found.trend_p)}).",
        tally.axis,
        Axis(f"Failures {'of one item ' if tally.items else ''}in {tally.one_interval}", include=[0]),
        [
            Rule("Whole record", y=found.spread.mean / each, colour=None, pattern=1, detail=True),
            Intervals(
                f"{stated(found.inputs.confidence)} interval",
                middles,
                low / sizes / each,
                high / sizes / each,
                detail=True,
            ),
            Points("Each stretch", middles, failures / sizes / each),
        ],
    )


def _units(found: Findings) -> Figure:
    tested, noun = spreads_by_group(found), "unit" if found.tally.records is None else "serial"
    largest = sorted(tested, key=lambda name: -tested[name].mean * tested[name].intervals)[: _MAX_NAMES - 1]
    spreads = [*(tested[name] for name in largest), found.spread]
    places, rejected = np.arange(len(spreads)), sum(each.is_rejected for each in tested.values())
    part = f" The {len(largest)} with most failures are shown." if len(largest) < len(tested) else ""
    return Figure(
        "units",
        f"By {noun}",
        f"Poisson is rejected for {rejected:,} of {counted(len(tested), noun)}. Chance alone rejects 1 in 20.{part}",
        Axis("Variance over mean", include=[0]),
        Axis(noun.capitalize(), categories=[*map(brief, largest), "Overall"]),
        [
            Intervals("Range for Poisson", places, [s.low for s in spreads], [s.high for s in spreads], colour=None),
            Points("Seen", [each.vmr for each in spreads], places),
        ],
    )
