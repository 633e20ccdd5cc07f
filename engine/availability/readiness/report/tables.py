"""The tables of the `availability` analysis."""

import numpy as np

from engine.availability.models.forecast import FleetForecast
from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.report.names import chosen_day_name, forecast_name
from engine.availability.readiness.solve import ReadinessResult
from engine.availability.wording import CHANCE_OF_ENOUGH, ERROR_COLUMN, PLATFORMS, SHARE
from engine.availability.wording.leading_modules import MAX_LEADERS, LeadingModules
from engine.core.arrays import FloatArray
from engine.core.table import AS_GIVEN, WHOLE, Column, Style, Table

_MIN_CHANCE_LISTED = 1e-6
"""The normal approximation gives every number up some chance, and its far tails would fill the table."""


def tables(inputs: ReadinessInputs, result: ReadinessResult) -> list[Table]:
    """Each method's forecast day by day, and the modules and the number up on the chosen day."""
    by_day = []
    if result.simulation:
        title = forecast_name(inputs, result)
        by_day.append(Table("simulation", title, _columns_by_day(inputs, result, result.simulation)))
    if result.diffusion:
        by_day.append(Table("diffusion", "Diffusion", _columns_by_day(inputs, result, result.diffusion)))
    worst = [_worst_modules(inputs, result)] if result.fleet.types > MAX_LEADERS else []
    return [*by_day, *worst, _modules(inputs, result), _distribution(inputs, result)]


def _columns_by_day(inputs: ReadinessInputs, result: ReadinessResult, forecast: FleetForecast) -> list[Column]:
    quantile_style = WHOLE if forecast.replications else PLATFORMS
    columns: list[tuple[str, str, FloatArray | None, Style]] = [
        ("day", "Day", result.days, AS_GIVEN),
        ("mean", "Mean up", forecast.mean, PLATFORMS),
        ("standard_error", "Standard error", forecast.standard_error, ERROR_COLUMN),
        ("sd", "SD", forecast.sd, PLATFORMS),
        ("p5", "5% point", forecast.low, quantile_style),
        ("p95", "95% point", forecast.high, quantile_style),
        ("chance", f"At least {inputs.required_up} up", forecast.chance, CHANCE_OF_ENOUGH),
        ("waiting", "Modules waiting", forecast.waiting, Style(decimals=1)),
        ("load", "Crews busy", forecast.load, SHARE),
        ("lost", "Lost in combat", forecast.lost if result.fleet.combat_hazard else None, PLATFORMS),
    ]
    rows = result.reported_stops
    return [
        Column(key, label, cells[rows], style=style, technical=key in ("standard_error", "sd"))
        for key, label, cells, style in columns
        if cells is not None
    ]


def _worst_modules(inputs: ReadinessInputs, result: ReadinessResult) -> Table:
    forecast = result.forecast
    worst = LeadingModules(inputs.module_names, forecast.grounded)
    columns = [
        Column("module", "Module", worst.names()),
        Column("spares", "Spares", worst.totals(result.fleet.spares), style=WHOLE),
        Column("grounded", "Platforms it grounds", worst.totals(forecast.grounded), style=Style(decimals=3)),
        Column("gaps", "Missing from platforms", worst.totals(forecast.backorders), style=PLATFORMS),
        Column("traffic", "Traffic", worst.totals(result.traffic_by_type), style=Style(decimals=3), technical=True),
    ]
    doubt = ", in an order that is largely chance" if result.modules_rank_by_chance else ""
    return Table("worst_modules", f"The worst modules on {chosen_day_name(inputs)}{doubt}", columns)


def _modules(inputs: ReadinessInputs, result: ReadinessResult) -> Table:
    forecast = result.forecast
    columns = [
        Column("module", "Module", inputs.module_names),
        Column("spares", "Spares", result.fleet.spares),
        Column("grounded", "Platforms it grounds", forecast.grounded, style=PLATFORMS),
        Column("gaps", "Missing from platforms", forecast.backorders, style=PLATFORMS),
    ]
    if forecast.chance_short is not None:
        columns.append(Column("chance_short", "Chance short", forecast.chance_short, style=SHARE))
    columns.append(Column("traffic", "Traffic", result.traffic_by_type, style=Style(decimals=3), technical=True))
    return Table("modules", f"Modules on {chosen_day_name(inputs)}", columns)


def _distribution(inputs: ReadinessInputs, result: ReadinessResult) -> Table:
    chances = result.forecast.distribution
    likely = np.flatnonzero(chances > _MIN_CHANCE_LISTED)
    numbers_up = np.arange(likely[0], likely[-1] + 1)
    return Table(
        "distribution",
        f"Number up on {chosen_day_name(inputs)}",
        [
            Column("up", "Platforms up", numbers_up),
            Column("chance", "Chance", chances[numbers_up], style=SHARE),
            Column("at_least", "Chance of at least so many", result.chance_of_at_least[numbers_up], style=SHARE),
        ],
    )
