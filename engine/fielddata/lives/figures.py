"""The figures of `life-fit`."""

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.wording import number, percent, stated
from engine.fielddata.common import thinned
from engine.fielddata.lives.findings import Findings
from engine.lifetimes.fields import LAW_NAMES, law_in_words

_CURVE_POINTS = 120
_WIDEST = 1e3
"""An interval for the mean is drawn to no more than this many times the longest estimate."""


def all_figures(found: Findings) -> list[Figure]:
    return [_survival(found), _probability(found), _residuals(found), _means(found)]


def _law_lines(found: Findings, ages: FloatArray, heights: list[FloatArray]) -> list[Mark]:
    """The best law comes first, and is the one kept when scenarios are overlaid."""
    ordered = sorted(zip(found.candidates, heights, strict=True), key=lambda pair: pair[0] is not found.best)
    return [
        Line(LAW_NAMES[each.fit.law], ages, height, colour=place, detail=place > 0)
        for place, (each, height) in enumerate(ordered)
    ]


def _survival(found: Findings) -> Figure:
    survival, longest = found.survival, found.lives.longest
    shown = thinned(len(survival.times))
    corners = np.concatenate([[0], np.repeat(survival.times[shown], 2), [longest]])

    def steps(shares: FloatArray) -> FloatArray:
        return np.repeat(100 * np.append(1, shares[shown]), 2).astype(float)

    low, high = survival.limits(float(special.ndtri((1 + found.inputs.confidence) / 2)))
    ages = longest * np.linspace(1e-3, 1, _CURVE_POINTS) ** 2
    fitted = [100 * np.exp(-each.fit.hazard(ages)) for each in found.candidates]
    return Figure(
        "survival",
        "Survival",
        f"By the {law_in_words(found.best.fit.law)} law, half fail by {found.in_words(found.best.fit.age_at(0.5))}. "
        f"The record ends at {found.in_words(longest)}, with {percent(survival.surviving[-1])} still running.",
        Axis("Age", found.inputs.unit, include=[0]),
        Axis("Still running", "%", include=[100]),
        [
            Band(f"{stated(found.inputs.confidence)} band", corners, steps(low), steps(high), colour=None, detail=True),
            Line("Record (Kaplan-Meier)", corners, steps(survival.surviving), colour=None, detail=True),
            *_law_lines(found, ages, fitted),
        ],
    )


def _probability(found: Findings) -> Figure:
    survival = found.survival
    shown = thinned(len(survival.times))
    times, hazards = survival.times[shown], survival.hazards[shown]
    ages = np.geomspace(times[0], times[-1], _CURVE_POINTS)
    fitted = [each.fit.hazard(ages) for each in found.candidates]
    within = [np.where((each > hazards[0] / 4) & (each < 4 * hazards[-1]), each, np.nan) for each in fitted]
    return Figure(
        "probability",
        "Probability plot",
        f"On these scales a Weibull law is a straight line whose slope is its shape, here "
        f"{number(found.candidates[0].fit.shape)}. A bend speaks for another law, or for two causes of failure.",
        Axis("Age", found.inputs.unit, log=True),
        Axis("Total hazard, −ln(share surviving)", log=True),
        [*_law_lines(found, ages, within), Points("Failures", times, hazards, colour=None, detail=True)],
    )


def _residuals(found: Findings) -> Figure:
    """The total hazard met by the time of failure is exponential with mean 1 (Brown and Ross 1982)."""
    survival, fit = found.survival, found.best.fit
    shown = thinned(len(survival.times))
    residuals, expected = fit.hazard(survival.times[shown]), survival.hazards[shown]
    ends = [0, float(expected[-1])]
    return Figure(
        "residuals",
        "Residuals",
        f"If the {law_in_words(fit.law)} law is right, the hazard that items have met when they fail is exponential "
        "with mean 1, and the points follow the line. The last few always stray.",
        Axis("Total hazard expected at that failure", include=[0]),
        Axis("Total hazard under the law", include=[0]),
        [Line("Perfect fit", ends, ends, colour=None, pattern=1, detail=True), Points("Failures", expected, residuals)],
    )


def _means(found: Findings) -> Figure:
    means = np.array([each.fit.mttl for each in found.candidates])
    low, high = np.array([each.limits.mttl for each in found.candidates]).T
    farthest = _WIDEST * means[np.isfinite(means)].max()
    drawn = np.minimum(high, farthest)
    cut = " The longest intervals run on beyond the figure." if (drawn < high).any() else ""
    places = np.arange(len(means))
    return Figure(
        "means",
        "Mean life",
        f"The laws put the mean life between {number(means.min())} and {found.in_words(means.max())}.{cut}",
        Axis("Mean time to loss", found.inputs.unit, log=bool(drawn.max() > 10 * low.min())),
        Axis("Law", categories=[LAW_NAMES[each.fit.law] for each in found.candidates]),
        [
            Intervals(f"{stated(found.inputs.confidence)} interval", places, low, drawn),
            Points("Estimate", means, places),
            Rule("Longest time on record", x=found.lives.longest, colour=None, pattern=1),
        ],
    )
