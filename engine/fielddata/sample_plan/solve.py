"""The arithmetic of the `sample-plan` analysis."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.fielddata.models.inference import normal_multiplier, t_multiplier
from engine.fielddata.models.stratified_sampling import (
    NeymanAllocation,
    StratifiedEstimate,
    estimate_total,
    neyman_allocation,
    rounded_up,
    stratum_variances,
)
from engine.fielddata.sample_plan.inputs import SampleInputs

_ERROR_MULTIPLES = np.geomspace(0.4, 2.5, 61)
"""Of the error allowed, for the curve of the sample against it. They reach past both half of it and double."""
_MAX_SKEWNESS = 0.3
"""Of the estimated total. Cochran's rule for a normal interval asks for 0.2, which chance often passes."""


class PrecisionCurve(NamedTuple):
    """The sample that each error allowed would take."""

    errors: FloatArray
    samples: list[int]
    sample_at_half_error: int


@dataclass(frozen=True, eq=False)
class SamplePlanResult(Result):
    """A stratified plan and, once every stratum has results, the total that they give."""

    inputs: SampleInputs
    sizes: IntArray
    sds: FloatArray

    @output("Estimated total", "", "The sum over all items as the results estimate it, once every stratum has some.")
    def total(self) -> float | None:
        return self.estimate.total if self.estimate else None

    @output("Total, low end of the interval", "", "The estimated total, less the margin of its t interval.")
    def total_low(self) -> float | None:
        return None if self.total is None else self.total - self.margin

    @output("Total, high end of the interval", "", "The estimated total, plus the margin of its t interval.")
    def total_high(self) -> float | None:
        return None if self.total is None else self.total + self.margin

    @output("Error achieved", "", "The margin of the estimate, as a share of the estimated total.")
    def achieved_error(self) -> float | None:
        return self.margin / abs(self.total) if self.total else None

    @output("Items to inspect", "", "The whole sample, after each stratum's share is rounded up.")
    def sample(self) -> int:
        return int(self.samples.sum())

    @output("Least sample, before rounding up", "", "The fewest items that give the total within the error allowed.")
    def minimum_sample(self) -> int:
        return self.allocation.minimum

    @output("Error to expect", "", "The margin that the plan should give, as a share of the expected total.")
    def planned_error(self) -> float:
        variance = stratum_variances(self.sizes, self.sds, self.samples).sum()
        return math.sqrt(variance) / self._total_over_z

    @output("Items in all", "", "The number of items in all the strata together.")
    def population(self) -> int:
        return int(self.sizes.sum())

    @OnDemand
    def allocation(self) -> NeymanAllocation:
        """The least sample for the error allowed, and each stratum's share of it."""
        return self._allocation_for(self.inputs.relative_error)

    @OnDemand
    def samples(self) -> IntArray:
        """How many to inspect in each stratum."""
        return rounded_up(self.allocation.shares, self.sizes, self.inputs.periods)

    @OnDemand
    def samples_per_period(self) -> IntArray:
        """The most that are inspected in one period, in each stratum."""
        return np.ceil(self.samples / self.inputs.periods).astype(np.int64)

    @OnDemand
    def sampling_fractions(self) -> FloatArray:
        """The share of each stratum that is inspected."""
        return self.samples / self.sizes

    @OnDemand
    def strata_without_results(self) -> IntArray:
        """The indices of the strata in which nothing has been inspected yet."""
        return np.flatnonzero(np.bincount(self._measured_strata, minlength=len(self.sizes)) == 0)

    @OnDemand
    def estimate(self) -> StratifiedEstimate | None:
        """What the results say, once every stratum has some."""
        if len(self.strata_without_results):
            return None
        values = self.inputs.measurements.numbers("value")
        self.progress.check()
        return estimate_total(self.sizes, self.sds, self._measured_strata, values)

    @OnDemand
    def margin(self) -> float:
        """How far the t interval reaches to each side of the estimated total. NaN until there is one."""
        if self.estimate is None:
            return math.nan
        return self.estimate.standard_error * t_multiplier(self.inputs.confidence, self.estimate.freedom)

    @OnDemand
    def misses_error_allowed(self) -> bool:
        """Whether the estimate's margin is wider than the plan was to give."""
        return self.total is not None and self.margin > self.inputs.relative_error * abs(self.total) > 0

    @property
    def is_skewed(self) -> bool:
        """Whether a few extreme results weigh so much that the t interval misses more often than it says."""
        return self.estimate is not None and abs(self.estimate.skewness) > _MAX_SKEWNESS

    @OnDemand
    def precision_curve(self) -> PrecisionCurve:
        """The plan again, for errors around the one allowed."""
        allowed = self.inputs.relative_error
        errors = allowed * _ERROR_MULTIPLES
        samples = [self._sample_for(error) for error in self.progress.each(errors)]
        return PrecisionCurve(errors, samples, self._sample_for(allowed / 2))

    @OnDemand
    def _measured_strata(self) -> IntArray:
        strata = self.inputs.measured_strata()
        self.progress.check()
        return strata

    @OnDemand
    def _total_over_z(self) -> float:
        """The standard error that a relative error of 1 allows."""
        return self.inputs.expected_total / normal_multiplier(self.inputs.confidence)

    def _allocation_for(self, relative_error: float) -> NeymanAllocation:
        return neyman_allocation(self.sizes, self.sds, relative_error * self._total_over_z)

    def _sample_for(self, relative_error: float) -> int:
        return int(rounded_up(self._allocation_for(relative_error).shares, self.sizes, self.inputs.periods).sum())


def solve(inputs: SampleInputs, progress: Progress) -> SamplePlanResult:
    """Check that the strata vary. The plan and the estimate each follow when they are asked for."""
    sizes = np.array([stratum.size for stratum in inputs.strata])
    sds = np.array([stratum.sd for stratum in inputs.strata])
    if not sds.any():
        raise FieldError(("strata", 0, "sd"), "must be above 0 in at least one stratum")
    return SamplePlanResult(inputs, sizes, sds, progress=progress)
