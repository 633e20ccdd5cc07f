"""The report of the `sample-plan` analysis."""

from collections.abc import Iterator

import numpy as np

from engine.core.arrays import IntArray
from engine.core.figure import Axis, Bars, Figure, Line, Points
from engine.core.report import Decision, Display, Method, Report, in_quarterly, values_of
from engine.core.table import AS_GIVEN, CHANCE, MONEY, Column, Style, Table
from engine.core.wording import amount, brief, counted, listed, percent, quoted, stated
from engine.fielddata.models.stratified_sampling import StratifiedEstimate
from engine.fielddata.sample_plan.inputs import SampleInputs
from engine.fielddata.sample_plan.solve import SamplePlanResult

METHOD = Method(
    "The least sample is (ΣNS)² / (W² + ΣNS²), where N is a stratum's size, S its standard deviation, and W the "
    "error allowed over the normal quantile. It is shared in proportion to NS and rounded up to a multiple of the "
    "periods. A stratum whose share exceeds its size is taken whole, and the rest are planned again. The total is "
    "estimated as the sum of N times each stratum's mean, with a t interval on Satterthwaite's degrees of freedom.",
    [
        "Items are drawn at random within each stratum, and none is drawn twice.",
        "The standard deviations and the expected total are about right.",
        "The estimated total is close to normal. A few very large items among many small ones spoil this: give "
        "them a stratum of their own.",
    ],
    [in_quarterly("G. J. Lieberman, I. Olkin and F. Riddle", "A Sampling Procedure and Public Policy")],
)

_MAX_STRATA_DRAWN = 12
"""So many names can be read along one axis."""


def present(inputs: SampleInputs, result: SamplePlanResult) -> Report:
    """The plan or, once every stratum has results, the estimated total with the plan behind it."""
    estimate = result.estimate
    tables = [_allocation_table(inputs, result)]
    if estimate:
        tables.append(_estimates_table(inputs, estimate))
    return Report(
        kind="sample-plan",
        headline=_headline(inputs, result),
        values=values_of(result, _displays(is_estimated=estimate is not None)),
        tables=tables,
        figures=[_allocation_figure(inputs, result), _precision_figure(inputs, result)],
        warnings=list(
            _cautions_on_estimate(inputs, result, estimate) if estimate else _cautions_on_plan(inputs, result)
        ),
        method=METHOD,
        decision=None if estimate else Decision(f"Inspect {result.sample:,} of {counted(result.population, 'item')}"),
    )


def _displays(*, is_estimated: bool) -> dict[str, Display]:
    return {
        "total": Display(MONEY, prominent=True),
        "total_low": Display(MONEY),
        "total_high": Display(MONEY),
        "achieved_error": Display(CHANCE, prominent=is_estimated, even_if_none=True),
        "sample": Display(prominent=True),
        "minimum_sample": Display(label="Least, before rounding up", prominent=not is_estimated, technical=True),
        "planned_error": Display(CHANCE, prominent=True),
    }


def _headline(inputs: SampleInputs, result: SamplePlanResult) -> str:
    confidence = f"with {stated(inputs.confidence)} confidence"
    if result.total is None or result.total_low is None or result.total_high is None:
        return (
            f"Inspect {result.sample:,} of the {counted(result.population, 'item')} to know the total within "
            f"{stated(inputs.relative_error)}, {confidence}."
        )
    return (
        f"{_doubt(inputs, result)}From {counted(len(inputs.measurements), 'item')} inspected, the total is about "
        f"{amount(result.total)}: between {amount(result.total_low)} and {amount(result.total_high)}, {confidence}."
    )


def _doubt(inputs: SampleInputs, result: SamplePlanResult) -> str:
    if result.is_skewed:
        return "A few extreme results make this interval unsafe. "
    if result.misses_error_allowed:
        return f"The total is not yet known within {stated(inputs.relative_error)}. "
    return ""


def _named(inputs: SampleInputs, strata: IntArray) -> str:
    return listed(quoted(inputs.strata[index].name) for index in strata)


def _cautions_on_plan(inputs: SampleInputs, result: SamplePlanResult) -> Iterator[str]:
    if len(inputs.measurements):
        awaited = _named(inputs, result.strata_without_results)
        yield f"The total cannot be estimated until there are results for {awaited}."
    whole = np.flatnonzero(result.allocation.is_whole)
    if len(whole):
        yield f"Inspect every item of {_named(inputs, whole)}: no smaller sample will do there."
    lone = np.flatnonzero((result.samples == 1) & (result.sizes > 1))
    if len(lone):
        yield f"One item of {_named(inputs, lone)} will not show how much they vary. Inspect two if you can."


def _cautions_on_estimate(
    inputs: SampleInputs, result: SamplePlanResult, estimate: StratifiedEstimate
) -> Iterator[str]:
    if result.is_skewed:
        yield (
            f"The results are skewed, so the true total lies {'above' if estimate.skewness > 0 else 'below'} the "
            "interval more often than it should. Give the extreme items a stratum of their own, or inspect more."
        )
    if result.achieved_error is not None and result.misses_error_allowed:
        yield (
            f"The error is {percent(result.achieved_error)}, and {stated(inputs.relative_error)} was allowed. "
            "Put the total and the standard deviations that were found into the plan to see how many more to inspect."
        )
    short = np.flatnonzero(estimate.inspected < result.samples)
    if len(short):
        yield f"Fewer items were inspected than the plan asks for in {_named(inputs, short)}."
    uniform = np.flatnonzero(~estimate.shows_spread & (estimate.inspected < result.sizes) & (result.sds > 0))
    if len(uniform):
        yield (
            f"The results for {_named(inputs, uniform)} show no spread, so the interval uses the planned standard "
            "deviation there."
        )


def _allocation_table(inputs: SampleInputs, result: SamplePlanResult) -> Table:
    columns = [
        Column("stratum", "Stratum", [stratum.name for stratum in inputs.strata]),
        Column("size", "Size", result.sizes),
        Column("sd", "Standard deviation", result.sds, style=AS_GIVEN),
        Column("share", "Share of the least sample", result.allocation.shares, style=Style(decimals=1)),
        Column("sample", "Inspect", result.samples),
        Column("per_period", "At most, each period", result.samples_per_period),
        Column("fraction", "Part inspected", result.sampling_fractions, style=CHANCE),
    ]
    return Table("allocation", "Allocation", columns)


def _estimates_table(inputs: SampleInputs, estimate: StratifiedEstimate) -> Table:
    found_sds = estimate.sds * estimate.shows_spread
    columns = [
        Column("stratum", "Stratum", [stratum.name for stratum in inputs.strata]),
        Column("inspected", "Inspected", estimate.inspected),
        Column("mean", "Mean", estimate.means),
        Column("sd", "Standard deviation found", np.where(estimate.inspected > 1, found_sds, np.nan)),
        Column("total", "Estimated total", estimate.stratum_totals),
    ]
    return Table("estimates", "What the sample found", columns)


def _allocation_figure(inputs: SampleInputs, result: SamplePlanResult) -> Figure:
    samples = result.samples
    shown = np.sort(np.argsort(-samples, kind="stable")[:_MAX_STRATA_DRAWN])
    most_sampled = inputs.strata[int(samples.argmax())]
    part = f" The {_MAX_STRATA_DRAWN} largest samples are shown." if len(shown) < len(samples) else ""
    return Figure(
        "allocation",
        "Allocation",
        f"The largest sample is of {quoted(brief(most_sampled.name))}: {samples.max():,} of its "
        f"{counted(most_sampled.size, 'item')}.{part}",
        Axis("Items to inspect", whole=True, include=[0]),
        Axis("Stratum", categories=[brief(inputs.strata[index].name) for index in shown]),
        [Bars("", np.arange(len(shown)), samples[shown])],
    )


def _precision_figure(inputs: SampleInputs, result: SamplePlanResult) -> Figure:
    curve = result.precision_curve
    return Figure(
        "precision",
        "Price of precision",
        f"Halving the error allowed would take {curve.sample_at_half_error:,} items in place of {result.sample:,}.",
        Axis("Error allowed", "% of the total"),
        Axis("Items to inspect", whole=True, include=[0]),
        [
            Line("Items needed", 100 * curve.errors, curve.samples),
            Points("This plan", [100 * inputs.relative_error], [result.sample], colour=1),
        ],
    )
