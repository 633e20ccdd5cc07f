"""The tables of the `spares-plan` analysis."""

import numpy as np

from engine.availability.models.plan_evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.names import CREW_NAMES, PLAN_NAMES
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import ERROR_COLUMN, PLATFORMS, SHARE
from engine.core.arrays import FloatArray
from engine.core.table import AS_GIVEN, Column, Table
from engine.core.wording import given


def tables(inputs: SparesPlanInputs, result: SparesPlanResult) -> list[Table]:
    """The plan by module, the other options, and readiness against cost."""
    return [_plan(inputs, result), _options(inputs, result), _curve(inputs, result)]


def _plan(inputs: SparesPlanInputs, result: SparesPlanResult) -> Table:
    currency, plans = inputs.measures.currency, result.evaluation.plans
    columns = [
        Column("module", "Module", inputs.module_names),
        Column("spares", "Spares to add", result.plan),
        Column("held", "Already held", result.fleet.spares),
        Column("unit_cost", "Unit cost", result.unit_costs, currency, AS_GIVEN),
        Column("cost", "Cost", result.cost_by_type, currency, AS_GIVEN),
        Column("even", "If spread evenly", plans[PlanOption.EVEN]),
        Column("proportional", "If in proportion", plans[PlanOption.PROPORTIONAL]),
    ]
    return Table("plan", "The most allowed" if result.is_out_of_reach else "The plan", columns)


def _options(inputs: SparesPlanInputs, result: SparesPlanResult) -> Table:
    estimates, extra_crew = result.estimates, result.extra_crew
    options = list(PlanOption)
    plans_with_extra_crew = [PlanOption.NO_SPARES, PlanOption.CHOSEN]
    costs = result.evaluation.costs[options + plans_with_extra_crew]
    columns = [
        Column("option", "Option", [*PLAN_NAMES.values(), *CREW_NAMES.values()]),
        Column("cost", "Cost of spares", costs, inputs.measures.currency, AS_GIVEN),
        *_readiness_columns(
            inputs,
            np.append(estimates.mean[options], extra_crew.mean),
            np.append(estimates.standard_error[options], extra_crew.standard_error),
            np.append(result.chances[options], extra_crew.chance),
        ),
    ]
    return Table("options", "Other options", columns)


def _curve(inputs: SparesPlanInputs, result: SparesPlanResult) -> Table:
    evaluation, estimates = result.evaluation, result.estimates
    rows = evaluation.curve
    columns = [
        Column("cost", "Cost of spares", evaluation.costs[rows], inputs.measures.currency, AS_GIVEN),
        Column("spares", "Spares added", evaluation.plans[rows].sum(axis=1)),
        *_readiness_columns(inputs, estimates.mean[rows], estimates.standard_error[rows], result.chances[rows]),
    ]
    return Table("curve", "Readiness against cost", columns)


def _readiness_columns(
    inputs: SparesPlanInputs, mean: FloatArray, standard_error: FloatArray, chance: FloatArray
) -> list[Column]:
    columns = [
        Column("expected_up", f"Up on day {given(inputs.days)}", mean, style=PLATFORMS),
        Column("standard_error", "Standard error", standard_error, style=ERROR_COLUMN),
    ]
    if inputs.required_up:
        columns.append(Column("chance", f"At least {inputs.required_up} up", chance, style=SHARE))
    return columns
