"""The figures of `life-fit`."""

from collections.abc import Mapping

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.wording import number, percent, stated
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.solve import LifeFitResult
from engine.fielddata.wording import thinned, time_in_words
from engine.lifetimes.fields import LAW_NAMES, law_in_words
from engine.lifetimes.laws import LifeLaw

_MAX_OVERSHOOT = 4
"""A law's hazard is drawn to this factor beyond the record's, so that a poor law does not stretch the axis."""
_MAX_INTERVAL_REACH = 1e3
"""An interval for the mean is drawn to no more than this many times the longest estimate."""
_MAX_LINEAR_RANGE = 10
"""Mean lives that span a greater factor are drawn on a log axis."""


def figures(inputs: LifeInputs, result: LifeFitResult) -> list[Figure]:
    """The laws against the record in three ways, and the mean life that each gives."""
    return [_survival(inputs, result), _probability_plot(inputs, result), _residuals(result), _means(inputs, result)]


def _law_lines(ages: FloatArray, heights: Mapping[LifeLaw, FloatArray], best: LifeLaw) -> list[Mark]:
    """The best law comes first, and is the one kept when scenarios are overlaid."""
    laws = [best, *(law for law in heights if law != best)]
    return [Line(LAW_NAMES[law], ages, heights[law], colour=index, detail=index > 0) for index, law in enumerate(laws)]


def _band(inputs: LifeInputs, result: LifeFitResult) -> Band:
    ages, low, high = result.survival_band
    corners = np.append(0, np.repeat(ages, 2)[:-1])
    name = f"{stated(inputs.confidence)} band"
    return Band(name, corners, np.repeat(100 * low, 2), np.repeat(100 * high, 2), colour=None, detail=True)


def _survival(inputs: LifeInputs, result: LifeFitResult) -> Figure:
    record, longest, best = result.kaplan_meier, result.sample.longest, result.best.law
    shown = thinned(len(record.times))
    corners = np.concatenate([[0], np.repeat(record.times[shown], 2), [longest]])
    steps = np.repeat(100 * np.append(1, record.surviving[shown]), 2)
    ages, shares = result.survival_curves
    return Figure(
        "survival",
        "Survival",
        f"By the {law_in_words(best)} law, half fail by {time_in_words(result.median_lives[best], inputs.unit)}. The "
        f"record ends at {time_in_words(longest, inputs.unit)}, with {percent(record.surviving[-1])} still running.",
        Axis("Age", inputs.unit, include=[0]),
        Axis("Still running", "%", include=[100]),
        [
            _band(inputs, result),
            Line("Record (Kaplan-Meier)", corners, steps, colour=None, detail=True),
            *_law_lines(ages, {law: 100 * share for law, share in shares.items()}, best),
        ],
    )


def _probability_plot(inputs: LifeInputs, result: LifeFitResult) -> Figure:
    shown = thinned(len(result.record_hazards))
    times, hazards = result.kaplan_meier.times[shown], result.record_hazards[shown]
    lowest, highest = hazards[0] / _MAX_OVERSHOOT, _MAX_OVERSHOOT * hazards[-1]
    ages, fitted = result.hazard_curves
    in_view = {law: np.where((curve > lowest) & (curve < highest), curve, np.nan) for law, curve in fitted.items()}
    return Figure(
        "probability",
        "Probability plot",
        "On these scales a Weibull law is a straight line whose slope is its shape, here "
        f"{number(result.fits['weibull'].shape)}. A bend speaks for another law, or for two causes of failure.",
        Axis("Age", inputs.unit, log=True),
        Axis("Total hazard, −ln(share surviving)", log=True),
        [*_law_lines(ages, in_view, result.best.law), Points("Failures", times, hazards, colour=None, detail=True)],
    )


def _residuals(result: LifeFitResult) -> Figure:
    shown = thinned(len(result.record_hazards))
    expected = result.record_hazards[shown]
    ends = [0, float(expected[-1])]
    return Figure(
        "residuals",
        "Residuals",
        f"If the {law_in_words(result.best.law)} law is right, the hazard that items have met when they fail is "
        "exponential with mean 1, and the points follow the line. The last few always stray.",
        Axis("Total hazard expected at that failure", include=[0]),
        Axis("Total hazard under the law", include=[0]),
        [
            Line("Perfect fit", ends, ends, colour=None, pattern=1, detail=True),
            Points("Failures", expected, result.residuals(shown)),
        ],
    )


def _means(inputs: LifeInputs, result: LifeFitResult) -> Figure:
    means = np.array([fit.mttl for fit in result.fits.values()])
    low, high = np.array([ends.mttl for ends in result.intervals.values()]).T
    high_drawn = np.minimum(high, _MAX_INTERVAL_REACH * means[np.isfinite(means)].max())
    cut = " The longest intervals run on beyond the figure." if (high_drawn < high).any() else ""
    rows = np.arange(len(means))
    return Figure(
        "means",
        "Mean life",
        f"The laws put the mean life between {number(means.min())} and {time_in_words(means.max(), inputs.unit)}.{cut}",
        Axis("Mean time to loss", inputs.unit, log=bool(high_drawn.max() > _MAX_LINEAR_RANGE * low.min())),
        Axis("Law", categories=[LAW_NAMES[law] for law in result.fits]),
        [
            Intervals(f"{stated(inputs.confidence)} interval", rows, low, high_drawn),
            Points("Estimate", means, rows),
            Rule("Longest time on record", x=result.sample.longest, colour=None, pattern=1),
        ],
    )
