"""The report of the `readiness-trend` analysis."""

from collections.abc import Iterator

from engine.core.report import Display, Method, Report, in_quarterly, values_of
from engine.core.table import P_VALUE
from engine.core.wording import brief, counted, listed, number, quoted, stated
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.figures import figures
from engine.fielddata.readiness_trend.report.names import noise_name, pace, shift_unit
from engine.fielddata.readiness_trend.report.tables import tables
from engine.fielddata.readiness_trend.solve import TrendResult
from engine.fielddata.wording import p_in_words

_LONG_MEMORY = 0.93
"""A first partial autocorrelation above this cannot be told from a random walk in a record of usual length."""
_FEW_PERIODS = 8
"""With fewer on one side of a change, a single run of luck can pass for its effect."""


def present(inputs: TrendInputs, result: TrendResult) -> Report:
    """The first change's effect, the course of readiness without the changes, and the checks on the fit."""
    return Report(
        kind="readiness-trend",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(inputs)),
        tables=list(tables(inputs, result)),
        figures=list(figures(inputs, result)),
        warnings=[*_cautions_on_fit(inputs, result), *_cautions_on_record(inputs, result)],
        method=_method(inputs),
    )


def _method(inputs: TrendInputs) -> Method:
    response = "The log of readiness" if inputs.log_readiness else "Readiness"
    return Method(
        f"{response} is fitted as a regression on the changes, and on activity if it is given, with "
        f"{noise_name(inputs.noise)} noise. The noise allows for one period being like the last, which a plain "
        "comparison of before and after takes for evidence. The fit is by exact restricted likelihood, and intervals "
        "are t intervals on Satterthwaite's degrees of freedom. Noise terms have Box and Jenkins's signs.",
        [
            "Each change has the form and the dates given, which were not chosen by looking at readiness.",
            "Nothing else changed at the same time. If it did, its effect is counted as the change's.",
            "Activity drives readiness, and not the reverse.",
            "The noise is normal, and is the same before and after.",
        ],
        [
            in_quarterly(
                "N. D. Singpurwalla and C. M. Talbott",
                "A Time Series Analysis of Some Interrelated Logistics Performance Variables",
            )
        ],
    )


def _displays(inputs: TrendInputs) -> dict[str, Display]:
    first_pace = pace(inputs.interventions[0])
    unit = f"{shift_unit(inputs)} {first_pace}".strip()
    end = f"end of the {stated(inputs.confidence)} interval"
    adds_up = len(inputs.interventions) > 1 or bool(first_pace)
    return {
        "effect": Display(unit=unit, prominent=True),
        "p_value": Display(P_VALUE, prominent=True),
        "effect_at_end": Display(unit=shift_unit(inputs), prominent=adds_up),
        "periods": Display(prominent=True),
        "effect_low": Display(label=f"Effect, low {end}", unit=unit),
        "effect_high": Display(label=f"Effect, high {end}", unit=unit),
        "noise_sd": Display(unit=shift_unit(inputs)),
        "ljung_box_p": Display(P_VALUE),
    }


def _headline(inputs: TrendInputs, result: TrendResult) -> str:
    change, low, high = inputs.interventions[0], result.effect_low, result.effect_high
    name = quoted(brief(change.name))
    suffix = "%" if inputs.log_readiness else " points"
    unit = f"{suffix} {pace(change)}".rstrip()
    interval = f"{stated(inputs.confidence)} interval"
    allowing = "" if result.design.activity is None else ", allowing for activity"
    if not result.significant:
        return (
            f"No effect of {name} is shown{allowing}: it could be anything from a fall of {number(-low)} to a rise "
            f"of {number(high)}{unit} ({interval})."
        )
    moved = "rose" if result.effect > 0 else "fell"
    smallest, largest = sorted((abs(low), abs(high)))
    return (
        f"With {name}, readiness {moved} by {number(abs(result.effect))}{unit}{allowing} "
        f"({interval}: {number(smallest)} to {number(largest)})."
    )


def _cautions_on_fit(inputs: TrendInputs, result: TrendResult) -> Iterator[str]:
    if result.ljung_box_p is not None and result.ljung_box_p < SIGNIFICANCE:
        worst_lag = abs(result.residual_correlogram.correlations).argmax() + 1
        yield (
            f"The residuals are not independent ({p_in_words(result.ljung_box_p)}), most plainly at lag {worst_lag}, "
            "so the intervals may be wrong. Add a noise term for that lag."
        )
    if inputs.noise.ar and result.fit.partials[0] > _LONG_MEMORY and not inputs.noise.differences:
        yield "Readiness wanders with hardly any level to return to. Take a difference of the noise, or allow a drift."
    if len(result.outliers):
        labels = result.timeline.labels()
        periods = listed(quoted(labels[index]) for index in result.outliers)
        yield f"Readiness is far from the model in {periods}. If the report is wrong, clear it or add a pulse."
    changed = result.periods_with_first_change
    unchanged = result.periods - changed
    if inputs.interventions[0].form != "pulse" and min(changed, unchanged) < _FEW_PERIODS:
        yield (
            f"The record has {counted(changed, 'period')} with the change and {unchanged:,} without. "
            "That is few to judge by."
        )


def _cautions_on_record(inputs: TrendInputs, result: TrendResult) -> Iterator[str]:
    if missing := result.timeline.length - result.periods:
        yield f"Readiness is missing in {counted(missing, 'period')}, which the fit passes over."
    if filled := result.periods_without_activity:
        yield f"Activity is missing in {counted(filled, 'period')}, and was filled in from the neighbours."
    if result.design.activity is None and (inputs.activity_lags or inputs.activity_decay):
        yield "The record gives no activity, so the settings for it were not used."
    if max(row.readiness or 0 for row in inputs.series) <= 1 and not inputs.log_readiness:
        yield "Readiness never exceeds 1. If it is a fraction, multiply the effects by 100 to get percentage points."
