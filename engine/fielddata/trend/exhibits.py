"""The figures and tables of `readiness-trend`."""

import math
from collections.abc import Iterator

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.figure import Axis, Band, Bars, Figure, Intervals, Line, Mark, Points, Rule
from engine.core.table import P_VALUE, Column, Style, Table
from engine.core.wording import brief, counted, listed, number, stated
from engine.fielddata.common import p_in_words
from engine.fielddata.trend.arima import coefficients
from engine.fielddata.trend.findings import DECAY, Effect, Findings

_NOISE_TERMS = ("Autoregressive", "Moving-average", "Seasonal autoregressive", "Seasonal moving-average")
_USUAL = 1.96
_MAX_RULES = 4


def as_given(found: Findings, series: FloatArray) -> FloatArray:
    """Back from logs, if they were taken."""
    return np.exp(np.clip(series, -700, 700)) if found.design.inputs.log_readiness else series


def shift_unit(found: Findings) -> str:
    return "%" if found.design.inputs.log_readiness else "points"


def as_shift(found: Findings, estimate: float) -> float:
    """An effect on the log of readiness is told as a percentage of it."""
    return 100 * math.expm1(min(estimate, 100)) if found.design.inputs.log_readiness else estimate


def pace(found: Findings, change: int) -> str:
    """How often a change adds its estimate."""
    each = found.design.inputs.interventions[change]
    return {"ramp": "each period", "staircase": f"every {counted(each.every or 1, 'period')}"}.get(each.form, "")


def all_tables(found: Findings) -> list[Table]:
    return [_effects(found), _course_table(found), *([_noise(found)] if len(found.partials) else [])]


def _meaning(found: Findings, place: int, effect: Effect) -> str:
    inputs = found.design.inputs
    unit = "Log of readiness" if inputs.log_readiness else "Points"
    if place < len(found.changes):
        return f"{unit} {pace(found, place)}".strip()
    per_activity = f"{unit} for 1 of {'log ' if inputs.log_activity else ''}activity"
    return {DECAY: "Share left a period later", "drift": f"{unit} each period"}.get(effect.term, per_activity)


def _effects(found: Findings) -> Table:
    effects = found.effects
    columns = [
        Column("term", "Term", [each.term for each in effects]),
        Column("estimate", "Estimate", [each.estimate for each in effects]),
        Column("low", "Low", [each.limits[0] for each in effects]),
        Column("high", "High", [each.limits[1] for each in effects]),
        Column("standard_error", "Standard error", [each.error for each in effects]),
        Column("p_value", "p-value", [each.p_value for each in effects], style=P_VALUE),
        Column("unit", "Unit", [_meaning(found, place, each) for place, each in enumerate(effects)]),
    ]
    return Table("effects", "Effects", columns)


def _noise(found: Findings) -> Table:
    noise = found.design.inputs.noise
    groups = zip(_NOISE_TERMS, coefficients(noise, found.partials), strict=True)
    rows = [(f"{name} {lag}", float(value)) for name, group in groups for lag, value in enumerate(group, start=1)]
    names, values = zip(*rows, strict=True)
    return Table("noise", "Noise", [Column("term", noise.name, names), Column("estimate", "Estimate", values)])


def _courses(found: Findings) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Readiness as it was, as the terms explain it, and as it would have been without the changes."""
    design = found.design
    fitted = found.explained + np.nanmean(design.readiness - found.explained)
    fitted[: design.skipped] = np.nan
    return (
        as_given(found, design.readiness),
        as_given(found, fitted),
        as_given(found, design.readiness - found.changed_by),
    )


def _course_table(found: Findings) -> Table:
    seen, fitted, without = _courses(found)
    columns = [
        Column("period", "Period", found.design.labels),
        Column("readiness", "Readiness", seen, "%"),
        Column("fitted", "Explained by the terms", fitted, "%"),
        Column("without_changes", "Without the changes", without, "%"),
        Column("residual", "Surprise", found.residuals, "standard deviations", Style(decimals=1)),
    ]
    return Table("course", "Each period", columns)


def all_figures(found: Findings) -> Iterator[Figure]:
    yield _course(found)
    yield _changes(found)
    if found.cross_correlations:
        yield _activity(*found.cross_correlations)
    yield _residuals(found)


def _course(found: Findings) -> Figure:
    design, line = found.design, found.design.line
    seen, fitted, without = _courses(found)
    along, axis = np.arange(1.0, line.length + 1), Axis(f"Period, counting {brief(design.labels[0])} as 1", whole=True)
    if line.is_numbered:
        along, axis = line.origin + line.step * (along - 1), Axis("Period", whole=True)
    starts = {name: int(np.flatnonzero(shape)[0]) for name, shape in design.changes.items()}
    without[: max(min(starts.values()) - 1, 0)] = np.nan
    last = np.flatnonzero(~design.missing)[-1]
    rules = [
        Rule(brief(name) if len(starts) <= _MAX_RULES else "", x=along[start], colour=None, pattern=place + 1)
        for place, (name, start) in enumerate(starts.items())
    ]
    return Figure(
        "course",
        "Readiness",
        f"Readiness ended at {number(seen[last])}. Without the change{'s' if len(starts) > 1 else ''}, the estimate "
        f"is {number(without[last])}.",
        axis,
        Axis("Readiness", "%"),
        [
            Line("Reported", along, seen),
            Line("Without the changes" if len(starts) > 1 else "Without the change", along, without, colour=1),
            Line("Explained", along, fitted, colour=2, detail=True),
            *rules,
        ],
    )


def _changes(found: Findings) -> Figure:
    """Ramps and staircases are drawn at their full height, so that all stand on one scale."""
    changes, places = found.changes, np.arange(len(found.changes))
    heights = [float(shape.max()) for shape in found.design.changes.values()]
    middle, low, high = np.array(
        [[as_shift(found, h * x) for x in (c.estimate, *c.limits)] for c, h in zip(changes, heights, strict=True)]
    ).T
    shown = listed(brief(each.term) for each in changes if each.is_shown)
    return Figure(
        "effects",
        "Effects",
        f"An effect is shown where the interval keeps clear of zero: {shown or 'here there is none'}.",
        Axis("Full effect on readiness", shift_unit(found)),
        Axis("Change", categories=[brief(each.term) for each in changes]),
        [
            Rule("", x=0, colour=None, pattern=1),
            Intervals(f"{stated(found.design.inputs.confidence)} interval", places, low, high),
            Points("Estimate", middle, places),
        ],
    )


def _correlation_marks(lags: FloatArray, correlations: FloatArray, periods: int) -> list[Mark]:
    limit, ends = _USUAL / math.sqrt(periods), [lags[0] - 0.5, lags[-1] + 0.5]
    band = Band("Within chance, 19 times in 20", ends, [-limit] * 2, [limit] * 2, colour=None, detail=True)
    return [band, Bars("Correlation", lags, correlations, 0.5)]


def _activity(lags: FloatArray, correlations: FloatArray, periods: int) -> Figure:
    standing_out = [f"{lag:.0f}" for lag in lags[(lags >= 0) & (abs(correlations) > _USUAL / math.sqrt(periods))]]
    at = f"lag{'s' if len(standing_out) > 1 else ''} {listed(standing_out)}" if standing_out else "no lag"
    return Figure(
        "activity",
        "Activity",
        f"Readiness answers to activity at {at}. A bar at a negative lag would mean that readiness drives activity.",
        Axis("Lag of readiness behind activity", "periods", whole=True),
        Axis("Prewhitened cross-correlation"),
        _correlation_marks(lags, correlations, periods),
    )


def _residuals(found: Findings) -> Figure:
    correlations, p_value = found.autocorrelations, found.ljung_box_p
    test = "" if p_value is None else f" (Ljung-Box test, {p_in_words(p_value)})"
    return Figure(
        "residuals",
        "Residuals",
        f"If the noise is modelled well, nearly all the bars keep within the band{test}.",
        Axis("Lag", "periods", whole=True),
        Axis("Autocorrelation of the residuals"),
        _correlation_marks(np.arange(1.0, len(correlations) + 1), correlations, len(found.regression.residuals)),
    )
