"""The report of the `readiness-trend` analysis."""

from collections.abc import Iterator

from engine.core.report import Display, FollowUp, Method, Report, in_quarterly, values_of
from engine.core.table import P_VALUE
from engine.core.wording import stated
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.cautions import cautions
from engine.fielddata.readiness_trend.report.figures import figures
from engine.fielddata.readiness_trend.report.headline import headline
from engine.fielddata.readiness_trend.report.names import noise_name, pace, shift_unit, without_drift
from engine.fielddata.readiness_trend.report.tables import tables
from engine.fielddata.readiness_trend.solve import TrendResult


def present(inputs: TrendInputs, result: TrendResult) -> Report:
    """The first change's effect, the course of readiness without the changes, and the checks on the fit."""
    return Report(
        kind="readiness-trend",
        headline=headline(inputs, result),
        values=values_of(result, _displays(inputs, result)),
        tables=list(tables(inputs, result)),
        figures=list(figures(inputs, result)),
        warnings=cautions(inputs, result),
        method=_method(inputs),
        follow_ups=list(_follow_ups(inputs, result)),
    )


def _method(inputs: TrendInputs) -> Method:
    response = "The log of readiness" if inputs.log_readiness else "Readiness"
    return Method(
        f"{response} is fitted as a regression on the changes, and on activity if it is given, with "
        f"{noise_name(inputs.noise)} noise. The noise allows for one period being like the last, which a plain "
        "comparison of before and after takes for evidence. The fit is by exact restricted likelihood, and intervals "
        "are t intervals on Satterthwaite's degrees of freedom. Noise terms have Box and Jenkins's signs. "
        "A change is credited only if its effect is shown with a steady drift in the model too.",
        [
            "Each change has the form and the dates given, which were not chosen by looking at readiness.",
            "Nothing else changed at the same time. If it did, its effect is counted as the change's.",
            "Any drift is straight, or bends gently. One that turns sharply near a change passes for its effect.",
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


def _displays(inputs: TrendInputs, result: TrendResult) -> dict[str, Display]:
    first_pace = pace(inputs.interventions[0])
    unit = f"{shift_unit(inputs)} {first_pace}".strip()
    end = f"end of the {stated(inputs.confidence)} interval"
    adds_up = len(inputs.interventions) > 1 or bool(first_pace)
    leads = result.trusted is result.as_entered
    return {
        "effect": Display(label=without_drift("Effect", result), unit=unit, prominent=leads),
        "p_value": Display(P_VALUE, label=without_drift("p-value", result), prominent=leads, technical=True),
        "effect_after_drift": Display(unit=unit, prominent=not leads),
        "p_value_after_drift": Display(P_VALUE, prominent=not leads, technical=True),
        "effect_at_end": Display(
            label=without_drift("All changes, at the end", result), unit=shift_unit(inputs), prominent=leads and adds_up
        ),
        "periods": Display(prominent=True),
        "significant": Display(label=without_drift("An effect is shown", result)),
        "effect_low": Display(label=f"{without_drift('Effect', result)}, low {end}", unit=unit),
        "effect_high": Display(label=f"{without_drift('Effect', result)}, high {end}", unit=unit),
        "effect_after_drift_low": Display(label=f"Effect, allowing for drift, low {end}", unit=unit),
        "effect_after_drift_high": Display(label=f"Effect, allowing for drift, high {end}", unit=unit),
        "drift_p": Display(P_VALUE),
        "noise_sd": Display(label=without_drift("Standard deviation of a surprise", result), unit=shift_unit(inputs)),
        "ljung_box_p": Display(P_VALUE, label=without_drift("p-value of the residuals' independence", result)),
    }


def _follow_ups(inputs: TrendInputs, result: TrendResult) -> Iterator[FollowUp]:
    if result.is_drift_added and (result.is_drift_shown or result.changes_lost_to_drift):
        drifting = {**inputs.model_dump(exclude_none=True), "drift": True}
        yield FollowUp("Put the drift in the tables", "readiness-trend", "With a drift", drifting)
