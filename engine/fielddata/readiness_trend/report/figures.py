"""The figures of `readiness-trend`."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.serial_dates import to_serial
from engine.core.wording import brief, listed, number, stated
from engine.fielddata.models.autocorrelation import Correlogram
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.names import shift_unit
from engine.fielddata.readiness_trend.solve import TrendResult
from engine.fielddata.readiness_trend.solve.fitted import FittedTrend
from engine.fielddata.readiness_trend.solve.periods import PeriodTimeline
from engine.fielddata.wording import p_in_words

_MAX_NAMED_RULES = 4
"""The names of more changes would crowd the legend."""
_BAR_WIDTH = 0.5
"""In lags."""
_APART = 0.15
"""How far above and below a change's row its two fits are drawn."""


def figures(inputs: TrendInputs, result: TrendResult) -> Iterator[Figure]:
    """The course of readiness, the effects, and the correlograms that check the model."""
    yield _course(result)
    yield _effects(inputs, result)
    if result.trusted.activity_correlogram:
        yield _activity(result.trusted.activity_correlogram)
    yield _residuals(result.trusted)


def _period_axis(timeline: PeriodTimeline) -> tuple[FloatArray, Axis]:
    indices = np.arange(float(timeline.length))
    if timeline.is_numbered:
        return timeline.origin + timeline.step * indices, Axis("Period", whole=True)
    if dates := timeline.dates():
        return np.array([to_serial(date) for date in dates], dtype=float), Axis("Date", dates=True)
    return indices + 1, Axis(f"Period, counting {brief(timeline.labels()[0])} as 1", whole=True)


def _course(result: TrendResult) -> Figure:
    design, course = result.trusted.design, result.trusted.course
    periods, axis = _period_axis(result.timeline)
    starts = {name: int(np.flatnonzero(column)[0]) for name, column in design.changes.items()}
    parting = max(min(starts.values()) - 1, 0)  # Until then the two courses are one.
    without = course.without_changes.copy()
    without[:parting] = np.nan
    last = np.flatnonzero(~design.is_missing)[-1]
    without_label = "Without the changes" if len(starts) > 1 else "Without the change"
    allowing = ", allowing for drift" if design.has_drift else ""
    rules = [
        Rule(brief(name) if len(starts) <= _MAX_NAMED_RULES else "", x=periods[start], colour=None, pattern=pattern)
        for pattern, (name, start) in enumerate(starts.items(), start=1)
    ]
    return Figure(
        "course",
        "Readiness",
        f"Readiness ended at {number(course.reported[last])}. "
        f"{without_label}, the estimate is {number(without[last])}{allowing}.",
        axis,
        Axis("Readiness", "%"),
        [
            Line("Reported", periods, course.reported),
            Line(without_label, periods, without, colour=1),
            Line("Explained", periods, course.explained, colour=2, detail=True),
            *rules,
        ],
    )


def _effects(inputs: TrendInputs, result: TrendResult) -> Figure:
    fitted = result.with_drift or result.as_entered
    shown = listed(brief(change.term) for change in fitted.changes if change.is_significant) or "here there is none"
    interval = f"{stated(inputs.confidence)} interval"
    if result.with_drift is None:
        finding = f"Each effect with its {interval}. Any steady drift is counted in them."
    else:
        finding = f"An effect is shown where its {interval}, allowing for drift, keeps clear of zero: {shown}."
    if result.is_drift_added:
        marks = _effect_marks("Allowing for drift", fitted, -_APART, colour=0)
        marks += _effect_marks("With no drift", result.as_entered, _APART, colour=1)
    else:
        marks = _effect_marks("Estimate", fitted, 0, colour=0)
    return Figure(
        "effects",
        "Effects",
        finding,
        Axis("Full effect on readiness", shift_unit(inputs)),
        Axis("Change", categories=[brief(change.term) for change in fitted.changes]),
        [Rule("", x=0, colour=None, pattern=1), *marks],
    )


def _effect_marks(name: str, fitted: FittedTrend, offset: float, colour: int) -> list[Mark]:
    """Those of the second colour are left out when scenarios are overlaid."""
    rows = np.arange(len(fitted.changes)) + offset
    estimates, low, high = np.array(fitted.full_shifts).T
    return [
        Intervals("", rows, low, high, colour=colour, detail=colour > 0),
        Points(name, estimates, rows, colour=colour, detail=colour > 0),
    ]


def _correlogram_marks(correlogram: Correlogram) -> list[Mark]:
    lags, limit = correlogram.lags, correlogram.chance_limit
    ends = [lags[0] - 0.5, lags[-1] + 0.5]
    return [
        Band("Within chance, 19 times in 20", ends, [-limit] * 2, [limit] * 2, colour=None, detail=True),
        Bars("Correlation", lags, correlogram.correlations, _BAR_WIDTH),
    ]


def _activity(correlogram: Correlogram) -> Figure:
    stands_out = (correlogram.lags >= 0) & (abs(correlogram.correlations) > correlogram.chance_limit)
    lags = [f"{lag:.0f}" for lag in correlogram.lags[stands_out]]
    noun = "lags" if len(lags) > 1 else "lag"
    where = f"{noun} {listed(lags)}" if lags else "no lag"
    return Figure(
        "activity",
        "Activity",
        f"Readiness answers to activity at {where}. A bar at a negative lag would mean that readiness drives activity.",
        Axis("Lag of readiness behind activity", "periods", whole=True),
        Axis("Prewhitened cross-correlation"),
        _correlogram_marks(correlogram),
    )


def _residuals(fitted: FittedTrend) -> Figure:
    test = "" if fitted.ljung_box_p is None else f" (Ljung-Box test, {p_in_words(fitted.ljung_box_p)})"
    return Figure(
        "residuals",
        "Residuals",
        f"If the noise is modelled well, nearly all the bars keep within the band{test}.",
        Axis("Lag", "periods", whole=True),
        Axis("Autocorrelation of the residuals"),
        _correlogram_marks(fitted.residual_correlogram),
    )
