"""The `sample-plan` analysis: how many items must be inspected to know a total well enough?"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.core.analysis import Analysis
from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.figure import Axis, Bars, Figure, Line, Points
from engine.core.progress import Progress
from engine.core.report import Method, Report, in_quarterly
from engine.core.table import AS_GIVEN, CHANCE, MONEY, Column, Style, Table, Value
from engine.core.wording import amount, brief, counted, listed, percent, quoted, stated
from engine.fielddata.common import t_multiplier
from engine.fielddata.sample_inputs import PRESETS, SampleInputs
from engine.fielddata.strata import Estimate, Plan, estimate_total, plan_for, rounded_up, variances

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
_MAX_BARS = 12


@dataclass(frozen=True, eq=False)
class _Design:
    inputs: SampleInputs
    sizes: IntArray
    sds: FloatArray

    @property
    def _total_over_z(self) -> float:
        return self.inputs.expected_total / float(special.ndtri((1 + self.inputs.confidence) / 2))

    def plan(self, relative_error: float) -> tuple[Plan, IntArray]:
        """The plan, and the number to inspect in each stratum."""
        plan = plan_for(self.sizes, self.sds, relative_error * self._total_over_z)
        return plan, rounded_up(plan.shares, self.sizes, self.inputs.periods)

    def relative_error(self, samples: IntArray) -> float:
        return math.sqrt(variances(self.sizes, self.sds, samples).sum()) / self._total_over_z

    def named(self, places: Iterable[int]) -> str:
        return listed(quoted(self.inputs.strata[place].name) for place in places)


def compute(inputs: SampleInputs, progress: Progress) -> Report:
    sizes, sds = np.array([each.size for each in inputs.strata]), np.array([each.sd for each in inputs.strata])
    if not sds.any():
        raise FieldError(("strata", 0, "sd"), "must be above 0 in at least one stratum")
    design = _Design(inputs, sizes, sds)
    plan, samples = design.plan(inputs.relative_error)
    places = np.array(inputs.places(), dtype=np.int64)
    unseen = sorted(set(range(len(sizes))) - set(places.tolist()))
    found = None
    if not unseen:
        found = estimate_total(sizes, sds, places, np.array([each.value for each in inputs.measurements]))
    sample, items = int(samples.sum()), int(sizes.sum())
    headline = (
        f"Inspect {sample:,} of the {counted(items, 'item')} to know the total within "
        f"{stated(inputs.relative_error)}, with {stated(inputs.confidence)} confidence."
    )
    warnings = list(_plan_warnings(design, plan, samples))
    if found:
        headline, warnings = _estimate_headline(inputs, found), list(_estimate_warnings(design, found, samples))
    elif len(places):
        warnings.insert(0, f"The total cannot be estimated until there are results for {design.named(unseen)}.")
    return Report(
        kind="sample-plan",
        headline=headline,
        values=[
            *_estimate_values(inputs, found),
            Value("sample", "Items to inspect", sample, prominent=True),
            Value("minimum_sample", "Least, before rounding up", plan.minimum, prominent=not found),
            Value("planned_error", "Error to expect", design.relative_error(samples), style=CHANCE, prominent=True),
            Value("population", "Items in all", items),
        ],
        tables=[_allocation(design, plan, samples), *([_results(design, found)] if found else [])],
        figures=[_allocation_figure(design, samples), _precision_figure(design, sample, progress)],
        warnings=warnings,
        method=METHOD,
    )


def _reach(inputs: SampleInputs, found: Estimate) -> float:
    return found.standard_error * t_multiplier(inputs.confidence, found.freedom)


def _estimate_headline(inputs: SampleInputs, found: Estimate) -> str:
    reach = _reach(inputs, found)
    return (
        f"From {counted(len(inputs.measurements), 'item')} inspected, the total is about {amount(found.total)}: "
        f"between {amount(found.total - reach)} and {amount(found.total + reach)}, with "
        f"{stated(inputs.confidence)} confidence."
    )


def _estimate_values(inputs: SampleInputs, found: Estimate | None) -> list[Value]:
    total = low = high = error = None
    if found:
        total, reach = found.total, _reach(inputs, found)
        low, high, error = total - reach, total + reach, reach / abs(total) if total else None
    return [
        Value("total", "Estimated total", total, style=MONEY, prominent=bool(found)),
        Value("total_low", "Total, low end of the interval", low, style=MONEY),
        Value("total_high", "Total, high end of the interval", high, style=MONEY),
        Value("achieved_error", "Error achieved", error, style=CHANCE, prominent=bool(found)),
    ]


def _plan_warnings(design: _Design, plan: Plan, samples: IntArray) -> Iterator[str]:
    if plan.whole.any():
        yield f"Inspect every item of {design.named(np.flatnonzero(plan.whole))}: no smaller sample will do there."
    if len(lone := np.flatnonzero((samples == 1) & (design.sizes > 1))):
        yield f"One item of {design.named(lone)} will not show how much they vary. Inspect two if you can."


def _estimate_warnings(design: _Design, found: Estimate, samples: IntArray) -> Iterator[str]:
    inputs = design.inputs
    if (reach := _reach(inputs, found)) > inputs.relative_error * abs(found.total) > 0:
        yield (
            f"The error is {percent(reach / abs(found.total))}, and {stated(inputs.relative_error)} was allowed. "
            "Put the total and the standard deviations that were found into the plan to see how many more to inspect."
        )
    if len(short := np.flatnonzero(found.counts < samples)):
        yield f"Fewer items were inspected than the plan asks for in {design.named(short)}."
    if len(lone := np.flatnonzero((found.counts == 1) & (design.sizes > 1))):
        yield f"With one result only, the interval uses the planned standard deviation for {design.named(lone)}."


def _allocation(design: _Design, plan: Plan, samples: IntArray) -> Table:
    columns = [
        Column("stratum", "Stratum", [each.name for each in design.inputs.strata]),
        Column("size", "Size", design.sizes),
        Column("sd", "Standard deviation", design.sds, style=AS_GIVEN),
        Column("share", "Share of the least sample", plan.shares, style=Style(decimals=1)),
        Column("sample", "Inspect", samples),
        Column("per_period", "At most, each period", -(-samples // design.inputs.periods)),
        Column("fraction", "Part inspected", samples / design.sizes, style=CHANCE),
    ]
    return Table("allocation", "Allocation", columns)


def _results(design: _Design, found: Estimate) -> Table:
    columns = [
        Column("stratum", "Stratum", [each.name for each in design.inputs.strata]),
        Column("inspected", "Inspected", found.counts),
        Column("mean", "Mean", found.means),
        Column("sd", "Standard deviation found", np.where(found.counts > 1, found.sds, np.nan)),
        Column("total", "Estimated total", design.sizes * found.means),
    ]
    return Table("estimates", "What the sample found", columns)


def _allocation_figure(design: _Design, samples: IntArray) -> Figure:
    shown = np.sort(np.argsort(-samples, kind="stable")[:_MAX_BARS])
    most, strata = int(samples.argmax()), design.inputs.strata
    others = f" The {_MAX_BARS} largest samples are shown." if len(shown) < len(samples) else ""
    return Figure(
        "allocation",
        "Allocation",
        f"The largest sample is of {quoted(brief(strata[most].name))}: {samples[most]:,} of its "
        f"{counted(strata[most].size, 'item')}.{others}",
        Axis("Items to inspect", whole=True, include=[0]),
        Axis("Stratum", categories=[brief(strata[place].name) for place in shown]),
        [Bars("", np.arange(len(shown)), samples[shown])],
    )


def _precision_figure(design: _Design, sample: int, progress: Progress) -> Figure:
    allowed = design.inputs.relative_error
    errors, needed = allowed * np.geomspace(0.4, 2.5, 61), []
    for error in errors:
        progress.check()
        needed.append(int(design.plan(error)[1].sum()))
    return Figure(
        "precision",
        "Price of precision",
        f"Halving the error allowed would take {design.plan(allowed / 2)[1].sum():,} items in place of {sample:,}.",
        Axis("Error allowed", "% of the total"),
        Axis("Items to inspect", whole=True, include=[0]),
        [Line("Items needed", 100 * errors, needed), Points("This plan", [100 * allowed], [sample], colour=1)],
    )


ANALYSIS = Analysis.in_one_step(SampleInputs, compute, PRESETS, main_table="strata")
