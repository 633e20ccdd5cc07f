"""The warnings of `readiness-trend`."""

from collections.abc import Iterator

from engine.core.wording import brief, counted, listed, number, quoted
from engine.fielddata.models.inference import SIGNIFICANCE
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.names import shift_suffix
from engine.fielddata.readiness_trend.solve import TrendResult
from engine.fielddata.wording import p_in_words

_LONG_MEMORY = 0.93
"""A first partial autocorrelation above this cannot be told from a random walk in a record of usual length."""
_FEW_PERIODS = 8
"""With fewer on one side of a change, a single run of luck can pass for its effect."""


def cautions(inputs: TrendInputs, result: TrendResult) -> list[str]:
    """On a drift, on the fit that the headline reports, and on the record."""
    return [*_on_drift(inputs, result), *_on_fit(inputs, result), *_on_record(inputs, result)]


def _on_drift(inputs: TrendInputs, result: TrendResult) -> Iterator[str]:
    if result.with_drift is None:
        yield "Any steady drift is counted as the change's effect. Only more periods before the change can part them."
        return
    if result.explained_by_bend:
        yield (
            "The drift is not a straight line, so do not quote the values, tables or figures. Shorten the record to "
            "where it is straight, take a difference of the noise, or give the change another form."
        )
        return
    drift = result.with_drift.drift_shift
    if result.is_drift_added and result.is_drift_shown and drift and result.drift_p is not None:
        yield (
            f"Apart from the changes, readiness drifts {'up' if drift.estimate > 0 else 'down'} by "
            f"{number(abs(drift.estimate))}{shift_suffix(inputs)} each period ({p_in_words(result.drift_p)}). The "
            "headline and the figures allow for it. Do not quote the values and tables that are marked ‘with no drift’."
        )
    if lost := result.changes_lost_to_drift:
        advice = "" if result.is_drift_shown else " No drift is shown, but this record cannot rule one out."
        yield f"The finding for {listed(quoted(brief(name)) for name in lost)} does not survive a steady drift.{advice}"


def _on_fit(inputs: TrendInputs, result: TrendResult) -> Iterator[str]:
    fitted = result.trusted
    if fitted.ljung_box_p is not None and fitted.ljung_box_p < SIGNIFICANCE:
        worst_lag = abs(fitted.residual_correlogram.correlations).argmax() + 1
        yield (
            f"The residuals are not independent ({p_in_words(fitted.ljung_box_p)}), most plainly at lag {worst_lag}, "
            "so the intervals may be wrong. Add a noise term for that lag."
        )
    if inputs.noise.ar and fitted.fit.partials[0] > _LONG_MEMORY and not inputs.noise.differences:
        yield "Readiness wanders with hardly any level to return to. Take a difference of the noise."
    if len(fitted.outliers):
        labels = result.timeline.labels()
        periods = listed(quoted(labels[index]) for index in fitted.outliers)
        yield f"Readiness is far from the model in {periods}. If the report is wrong, clear it or add a pulse."
    changed = result.periods_with_first_change
    unchanged = result.periods - changed
    if inputs.interventions[0].form != "pulse" and min(changed, unchanged) < _FEW_PERIODS:
        yield (
            f"The record has {counted(changed, 'period')} with the change and {unchanged:,} without. "
            "That is few to judge by."
        )


def _on_record(inputs: TrendInputs, result: TrendResult) -> Iterator[str]:
    if missing := result.timeline.length - result.periods:
        yield f"Readiness is missing in {counted(missing, 'period')}, which the fit passes over."
    if filled := result.periods_without_activity:
        yield f"Activity is missing in {counted(filled, 'period')}, and was filled in from the neighbours."
    if result.as_entered.design.activity is None and (inputs.activity_lags or inputs.activity_decay):
        yield "The record gives no activity, so the settings for it were not used."
    if max(row.readiness or 0 for row in inputs.series) <= 1 and not inputs.log_readiness:
        yield "Readiness never exceeds 1. If it is a fraction, multiply the effects by 100 to get percentage points."
