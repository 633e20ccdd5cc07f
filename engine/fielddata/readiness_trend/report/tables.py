"""The tables of `readiness-trend`."""

from collections.abc import Iterator

from engine.core.table import P_VALUE, Column, Style, Table
from engine.fielddata.models.intervention_design import DECAY, DRIFT, InterventionDesign
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.report.names import noise_name, pace, without_drift
from engine.fielddata.readiness_trend.solve import TrendResult

_NOISE_FACTORS = ("Autoregressive", "Moving-average", "Seasonal autoregressive", "Seasonal moving-average")


def tables(inputs: TrendInputs, result: TrendResult) -> Iterator[Table]:
    """The effects, each period, and the noise's coefficients if it has any, in the model as it was entered."""
    yield _effects(inputs, result)
    yield _course(result)
    if result.as_entered.design.noise.terms:
        yield _noise(inputs, result)


def _unit_of_term(inputs: TrendInputs, design: InterventionDesign, index: int, term: str) -> str:
    unit = "Log of readiness" if inputs.log_readiness else "Points"
    if index < len(inputs.interventions):
        return f"{unit} {pace(inputs.interventions[index])}".strip()
    if term == design.key_of(DECAY):
        return "Share left a period later"
    if term == design.key_of(DRIFT):
        return f"{unit} each period"
    return f"{unit} for 1 of log activity" if inputs.log_activity else f"{unit} for 1 of activity"


def _effects(inputs: TrendInputs, result: TrendResult) -> Table:
    effects = result.as_entered.fit.effects
    units = [
        _unit_of_term(inputs, result.as_entered.design, index, effect.term) for index, effect in enumerate(effects)
    ]
    columns = [
        Column("term", "Term", [effect.term for effect in effects]),
        Column("estimate", "Estimate", [effect.estimate for effect in effects]),
        Column("low", "Low", [effect.interval[0] for effect in effects]),
        Column("high", "High", [effect.interval[1] for effect in effects]),
        Column("standard_error", "Standard error", [effect.standard_error for effect in effects], technical=True),
        Column("p_value", "p-value", [effect.p_value for effect in effects], style=P_VALUE),
        Column("unit", "Unit", units),
    ]
    return Table("effects", without_drift("Effects", result), columns)


def _course(result: TrendResult) -> Table:
    course, residuals = result.as_entered.course, result.as_entered.standardized_residuals
    columns = [
        Column("period", "Period", result.timeline.labels()),
        Column("readiness", "Readiness", course.reported, "%"),
        Column("fitted", "Explained by the terms", course.explained, "%"),
        Column("without_changes", "Without the changes", course.without_changes, "%"),
        Column("residual", "Surprise", residuals, "standard deviations", Style(decimals=1)),
    ]
    return Table("course", without_drift("Each period", result), columns)


def _noise(inputs: TrendInputs, result: TrendResult) -> Table:
    estimates = {}
    for factor, coefficients in zip(_NOISE_FACTORS, result.as_entered.noise_coefficients, strict=True):
        for lag, coefficient in enumerate(coefficients, start=1):
            estimates[f"{factor} {lag}"] = float(coefficient)
    columns = [
        Column("term", noise_name(inputs.noise), list(estimates)),
        Column("estimate", "Estimate", list(estimates.values())),
    ]
    return Table("noise", without_drift("Noise", result), columns)
