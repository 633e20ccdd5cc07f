"""The tables of the `spares-plan` analysis."""

from engine.availability.models.plans.evaluation import PlanOption
from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.report.names import PLAN_NAMES, judged_day_name
from engine.availability.spares_plan.report.purchases import purchase_tables
from engine.availability.spares_plan.solve import SparesPlanResult
from engine.availability.wording import CHANCE_OF_ENOUGH, ERROR_COLUMN, PLATFORMS
from engine.core.arrays import FloatArray, IntArray
from engine.core.table import PRICE, Column, Table


def tables(inputs: SparesPlanInputs, result: SparesPlanResult) -> list[Table]:
    """The plan by module, the other options, and readiness against cost."""
    plans = result.estimates.plans
    rivals = [
        Column("even", "If spread evenly", plans[PlanOption.EVEN], technical=True),
        Column("proportional", "If in proportion", plans[PlanOption.PROPORTIONAL], technical=True),
    ]
    title = "The most allowed" if result.is_out_of_reach else "The plan"
    return [*purchase_tables(inputs, result.plan, title, rivals), _options(inputs, result), _curve(inputs, result)]


def _options(inputs: SparesPlanInputs, result: SparesPlanResult) -> Table:
    estimates = result.estimates
    rows = [option for option in PlanOption if result.extra_crews or option != PlanOption.SPARES_ALONE]
    columns = [
        Column("option", "Option", [PLAN_NAMES[option] for option in rows]),
        *_cost_columns(inputs, result.evaluation.costs[rows], estimates.extra_crews[rows]),
        *_readiness_columns(inputs, result.means[rows], result.standard_errors[rows], result.chances[rows]),
    ]
    return Table("options", "Other options", columns)


def _curve(inputs: SparesPlanInputs, result: SparesPlanResult) -> Table:
    evaluation, estimates = result.evaluation, result.estimates
    rows = [row for crews in sorted({0, result.extra_crews}) for row in evaluation.curve(crews)]
    columns = [
        *_cost_columns(inputs, evaluation.costs[rows], estimates.extra_crews[rows]),
        Column("spares", "Spares added", estimates.plans[rows].sum(axis=1)),
        *_readiness_columns(inputs, result.means[rows], result.standard_errors[rows], result.chances[rows]),
    ]
    return Table("curve", "Readiness against cost", columns)


def _cost_columns(inputs: SparesPlanInputs, costs: FloatArray, crews: IntArray) -> list[Column]:
    if inputs.crew_cost is None:
        return [Column("cost", "Cost of spares", costs, inputs.measures.currency, PRICE)]
    return [Column("cost", "Cost", costs, inputs.measures.currency, PRICE), Column("crews", "Crews added", crews)]


def _readiness_columns(
    inputs: SparesPlanInputs, mean: FloatArray, standard_error: FloatArray, chance: FloatArray
) -> list[Column]:
    columns = [
        Column("expected_up", f"Up on {judged_day_name(inputs)}", mean, style=PLATFORMS),
        Column("standard_error", "Standard error", standard_error, style=ERROR_COLUMN, technical=True),
    ]
    if inputs.required_up:
        columns.append(Column("chance", f"At least {inputs.required_up} up", chance, style=CHANCE_OF_ENOUGH))
    return columns
