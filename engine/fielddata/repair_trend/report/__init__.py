"""The report of the `repair-trend` analysis."""

import numpy as np

from engine.core.report import FOR_THE_ANALYST, Display, Method, Report, values_of
from engine.core.table import AS_GIVEN, COUNT, P_VALUE, WHOLE, Column, Table
from engine.fielddata.repair_trend.inputs import RepairInputs
from engine.fielddata.repair_trend.report.figures import figures
from engine.fielddata.repair_trend.report.findings import cautions, headline
from engine.fielddata.repair_trend.solve.result import RepairTrendResult
from engine.fielddata.wording import MAX_ROWS_LISTED, STATISTIC

METHOD = Method(
    "The mean cumulative number of repairs is Nelson's, which assumes no model. Its interval takes the larger of the "
    "robust and the Poisson variance. Laplace's test asks whether repairs come late or early in their own records. "
    "Crow's power law, with (age / scale)^shape repairs by each age, is fitted by maximum likelihood, and tested by "
    "the repairs seen and expected in spans of age. Its intervals average over all shapes and scales, each weighted by "
    "its likelihood, and widen where repairs come in bunches or platforms differ.",
    [
        "A repair leaves a platform as old as it was. If it makes it as good as new, fit a life law instead.",
        "The platforms fail independently, and no record ended because a repair was about to come.",
        "For the forecast, every platform on record is still in use, and the power law goes on holding.",
    ],
    [
        "The methods go by their textbook names: Nelson's mean cumulative function, Lawless and Nadeau's variance, "
        "and the Crow-AMSAA model."
    ],
)
_TIMES = ("scale", "present_mtbf_low", "present_mtbf_high")


def present(inputs: RepairInputs, result: RepairTrendResult) -> Report:
    """Whether repairs come faster with age, how often they now come, and how many to expect."""
    displays = {
        **dict.fromkeys(_TIMES, Display(unit=inputs.unit)),
        **dict.fromkeys(("present_mtbf", "average_mtbf"), Display(unit=inputs.unit, prominent=True)),
        **dict.fromkeys(("repairs", "platforms"), Display(prominent=True)),
        "shape": FOR_THE_ANALYST,
        "forecast_repairs": Display(COUNT, prominent=True),
        **dict.fromkeys(("trend_p", "fit_p"), Display(P_VALUE)),
        "laplace": Display(STATISTIC),
    }
    return Report(
        kind="repair-trend",
        headline=headline(inputs, result),
        values=values_of(result, displays),
        tables=[_platforms(inputs, result), *([_mean_repairs(inputs, result)] if result.repairs else [])],
        figures=figures(inputs, result),
        warnings=list(cautions(inputs, result)),
        method=METHOD,
    )


def _platforms(inputs: RepairInputs, result: RepairTrendResult) -> Table:
    """With those that most exceed their due first."""
    record, repairs = result.record, result.record.by_platform()
    expected = result.law.expected_by_platform if result.law else np.full(len(repairs), np.nan)
    shown = np.argsort(np.nan_to_num(expected) - repairs, kind="stable")[:MAX_ROWS_LISTED]
    columns = [
        Column("serial", "Serial", [result.serials[row] for row in shown]),
        Column("age", "Age", record.ends[shown], inputs.unit, AS_GIVEN),
        Column("repairs", "Repairs", repairs[shown], style=WHOLE),
        Column("expected", "Expected by the law", expected[shown]),
    ]
    if result.coming_repairs is not None:
        columns.append(Column("forecast", "Expected in the horizon", result.coming_repairs[shown]))
    part = f", the worst {len(shown):,}" if len(shown) < len(repairs) else ""
    return Table("platforms", f"Platforms{part}", columns)


def _mean_repairs(inputs: RepairInputs, result: RepairTrendResult) -> Table:
    mean = result.mean_repairs
    columns = [
        Column("time", "Age", mean.ages, inputs.unit, AS_GIVEN),
        Column("at_risk", "Platforms watched", mean.at_risk, style=WHOLE),
        Column("mean", "Mean repairs so far", mean.means),
        Column("low", "Low", mean.low),
        Column("high", "High", mean.high),
        Column("standard_error", "Robust standard error", mean.robust_errors, technical=True),
    ]
    return Table("mean_repairs", "Mean repairs by age", columns)
