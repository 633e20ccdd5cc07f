"""The arithmetic of the `paired-test` analysis."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.core.rounding import round_above
from engine.fielddata.models import randomization
from engine.fielddata.models.inference import TailChances
from engine.fielddata.models.paired_t import PairedTTest
from engine.fielddata.models.power import normal_power, randomization_power, t_power
from engine.fielddata.paired_test.inputs import PairedInputs

WANTED_POWER = 0.8
"""The customary aim: a true change is found four times in five."""

_RELATIVE_ROUNDING = 4 * np.finfo(float).eps
"""Bounds the error of a difference, as a share of the two measures from which it came."""
_POWER_STEPS = 200
"""Enough to read the detectable change to two digits."""
_DETECTABLE_ERRORS, _POWER_REACH = 2.4, 2.5
"""A shift of about so many standard errors is detectable. The curves go on to this multiple of it, rounded up."""
_DECIMALS_OF_SHIFT = 12
"""Enough to rid the shifts of binary rounding."""


class PowerCurves(NamedTuple):
    """The chance that each test finds a true change, by its size."""

    shifts: FloatArray
    """In standard deviations of a difference."""
    changes: FloatArray
    """The same, in units of the measure."""
    randomization: FloatArray
    t_test: FloatArray
    known_sd: FloatArray


@dataclass(frozen=True, eq=False)
class PairedResult(Result):
    """The randomization test of paired differences, with the t test beside it."""

    inputs: PairedInputs
    differences: FloatArray
    rounding_errors: FloatArray
    """The most by which binary rounding can have moved each difference."""

    @output("Mean change", "", "The mean over the units of the measure after, less the measure before.")
    def mean_change(self) -> float:
        return float(self.differences.mean())

    @output("p-value, randomization", "", "The share of sign changes whose sum is at least as extreme as the one seen.")
    def p_value(self) -> float:
        tolerance = float(self.rounding_errors.sum())
        if self.exact:
            return self._p_value_from(randomization.exact_tails(self.nonzero_differences, tolerance))
        return self._p_value_from(randomization.sampled_tails(self._subset_sums, tolerance))

    @output("p-value, t test", "", "The p-value if the changes are normal, unless they are all the same.")
    def t_p_value(self) -> float | None:
        return self._p_value_from(self._t_test.tails) if self._t_test else None

    @output("Pairs", "", "The number of units that were measured twice.")
    def pairs(self) -> int:
        return len(self.differences)

    @output("Significant", "", "Whether the randomization test's p-value is within the significance level.")
    def significant(self) -> bool:
        return self.p_value <= self.inputs.significance

    @output("Mean change, low", "", "The low end of the two-sided t interval for the mean change.")
    def change_low(self) -> float | None:
        return self._t_test.low if self._t_test else None

    @output("Mean change, high", "", "The high end of the two-sided t interval for the mean change.")
    def change_high(self) -> float | None:
        return self._t_test.high if self._t_test else None

    @output("Standard deviation of the changes", "", "How much one unit's change differs from the next.")
    def sd_change(self) -> float:
        sd = float(self.differences.std(ddof=1))
        return sd if sd > self.rounding_errors.max() else 0.0

    @output("t statistic", "", "The mean change over its standard error, unless all the changes are the same.")
    def t(self) -> float | None:
        return self._t_test.t if self._t_test else None

    @output("Every sign change was counted", "", "Whether the randomization test is exact, and not from a sample.")
    def exact(self) -> bool:
        return len(self.nonzero_differences) <= randomization.MAX_EXACT

    @output("Change that would be found 4 times in 5", "", "The least true change for which the test has that power.")
    def detectable_change(self) -> float | None:
        detectable = self.power.changes[self.power.randomization >= WANTED_POWER]
        return float(detectable[0]) if len(detectable) and self.sd_change else None

    @OnDemand
    def nonzero_differences(self) -> FloatArray:
        """Those of the pairs that changed."""
        return self.differences[np.flatnonzero(self.differences)]

    @OnDemand
    def changed_pairs_needed(self) -> int:
        """The fewest with which any result could be significant."""
        return randomization.min_differences(self.inputs.significance, self.inputs.sides)

    @OnDemand
    def draws(self) -> int | None:
        """How many sign changes were sampled for the p-value, unless it is exact."""
        return None if self.exact else len(self._subset_sums)

    @OnDemand
    def p_value_error(self) -> float:
        """The standard error that sampling gives a p-value near the significance level, or 0 if it is exact."""
        if self.draws is None:
            return 0.0
        return randomization.sampling_error(self.inputs.significance, self.inputs.sides, self.draws)

    @OnDemand
    def means_by_chance(self) -> FloatArray:
        """The mean change under all the sign changes, or under a sample of them."""
        return np.asarray((self.nonzero_differences.sum() - 2 * self._subset_sums) / self.pairs)

    @OnDemand
    def power(self) -> PowerCurves:
        """The power of each test, if the differences are normal with the spread that was seen."""
        farthest = _POWER_REACH * round_above(_DETECTABLE_ERRORS / math.sqrt(self.pairs))
        shifts = np.linspace(0, farthest, _POWER_STEPS + 1).round(_DECIMALS_OF_SHIFT)
        level, sides = self.inputs.significance, self.inputs.sides
        return PowerCurves(
            shifts=shifts,
            changes=self.sd_change * shifts,
            randomization=randomization_power(self.pairs, shifts, level, sides, self.inputs.seed),
            t_test=t_power(self.pairs, shifts, level, sides),
            known_sd=normal_power(self.pairs, shifts, level, sides),
        )

    @OnDemand
    def _subset_sums(self) -> FloatArray:
        return randomization.subset_sums(self.nonzero_differences, self.inputs.seed, self.progress)

    @OnDemand
    def _t_test(self) -> PairedTTest | None:
        if not self.sd_change:
            return None
        return PairedTTest.of(self.pairs, self.mean_change, self.sd_change, 1 - self.inputs.significance)

    def _p_value_from(self, tails: TailChances) -> float:
        if self.inputs.alternative == "two-sided":
            return min(2 * min(tails), 1.0)
        return tails.as_high if self.inputs.alternative == "greater" else tails.as_low


def solve(inputs: PairedInputs, progress: Progress) -> PairedResult:
    """Take each unit's difference. Each test, and the power, follows when it is asked for."""
    before, after = inputs.pairs.numbers("before"), inputs.pairs.numbers("after")
    differences = after - before
    if not differences.any():
        raise FieldError(("pairs",), "must have at least one pair that changed: before equals after in all of them")
    rounding_errors = np.where(differences != 0, _RELATIVE_ROUNDING * (abs(before) + abs(after)), 0.0)
    return PairedResult(inputs, differences, rounding_errors, progress=progress)
