"""The arithmetic of the `life-fit` analysis."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.core.wording import counted
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.models.beta_product import SurvivalBand, survival_band
from engine.fielddata.models.invariant_selection import scale_invariant, scale_shape_invariant
from engine.fielddata.models.kaplan_meier import KaplanMeier
from engine.fielddata.models.life_goodness import GoodnessOfFit, goodness_of_fit
from engine.fielddata.models.life_sample import LifeSample
from engine.fielddata.models.maximum_likelihood import LawFit, fit_law
from engine.fielddata.models.profile_likelihood import LawIntervals, intervals_of, likelihood_ratio_p_value
from engine.lifetimes.laws import LifeLaw

RIVALS: tuple[LifeLaw, ...] = ("weibull", "gamma", "lognormal")
"""The laws that are chosen among."""
LAWS: tuple[LifeLaw, ...] = (*RIVALS, "exponential")
"""Those, and the baseline."""
MIN_LEAD = 2.0
"""Laws whose log-likelihoods differ by less cannot be told apart. It is about what a χ² test at 5% asks."""

_POOR_FIT, _MISFIT = 0.01, 0.2
"""A p-value, and a share of the failures expected. A huge record rejects every law for misfits too slight to matter."""
_MIN_SPREAD = 1e-3
"""Of the logs of the times of failure. Times that agree to a thousandth are more likely dates than ages."""
_CURVE_POINTS = 120
"""Enough for a law's curve to look smooth."""
_FIRST_AGE_ROOT = 1e-3
"""The square roots of the ages on a survival curve are evenly spaced from this share, since it can fall fast early."""
_FITTED, _INTERVALS_FOUND = 0.2, 0.8
"""The shares of a whole run that are done by then. The invariant statistics take the rest."""


class LawCurves(NamedTuple):
    """One curve over age for each law."""

    ages: FloatArray
    heights: dict[LifeLaw, FloatArray]


@dataclass(frozen=True, eq=False)
class LifeFitResult(Result):
    """Each law's fit to a sample of lives, and the choice among them."""

    sample: LifeSample
    fits: Mapping[LifeLaw, LawFit]
    """In the order of `LAWS`."""
    confidence: float

    @output("Mean time to loss", "units of time", "The mean life under the law that fits best.")
    def mttl(self) -> float:
        return self.best.mttl

    @output("Shape", "", "The shape of the law that fits best, which for the lognormal is σ.")
    def shape(self) -> float:
        return self.best.shape

    @output("One in ten fails by", "units of time", "The age by which a tenth have failed, under the best law.")
    def b10(self) -> float:
        return self.b10_lives[self.best.law]

    @output("Failures", "", "The number of items in the record that failed.")
    def failures(self) -> int:
        return round(self.sample.failed.total)

    @output("Items", "", "The number of items in the record, whether failed or still running.")
    def items(self) -> int:
        return round(float(self.sample.counts.sum()))

    @output("Mean time to loss, low", "units of time", "The low end of its interval, over the laws that may be best.")
    def mttl_low(self) -> float:
        return min(ends.mttl[0] for ends in self._close_intervals.values())

    @output("Mean time to loss, high", "units of time", "The high end of its interval, over the laws that may be best.")
    def mttl_high(self) -> float:
        return max(ends.mttl[1] for ends in self._close_intervals.values())

    @output("Law chosen by likelihood", "", "The likeliest of the Weibull, gamma and lognormal laws.")
    def selected_by_likelihood(self) -> LifeLaw:
        return self.best.law

    @output("Law chosen by the scale-invariant statistic", "", "The law that is likeliest over all scales together.")
    def selected_by_invariant(self) -> LifeLaw:
        return max(RIVALS, key=self.scale_invariants.__getitem__)

    @output(
        "Law chosen by the scale-shape statistic", "", "The likeliest over scales and powers, if every item failed."
    )
    def selected_by_scale_shape(self) -> LifeLaw | None:
        statistics = self.scale_shape_invariants
        return max(RIVALS, key=statistics.__getitem__) if statistics else None

    @output("One law is clearly best", "", f"Whether the best law's log-likelihood leads by {MIN_LEAD:g} or more.")
    def laws_told_apart(self) -> bool:
        return len(self.close_fits) == 1

    @output("p-value of a constant risk", "", "From the likelihood ratio of the exponential law within the Weibull.")
    def constant_risk_p(self) -> float:
        return likelihood_ratio_p_value(self.fits["weibull"], self.fits["exponential"], self.sample.failed.total)

    @output(
        "p-value of the best law's fit", "", "From the failures seen and expected in spans of age, given 15 or more."
    )
    def fit_p(self) -> float | None:
        return self._goodness.p_value if self._goodness else None

    @output("The mean lies beyond the record", "", "Whether the mean life is longer than every time on record.")
    def extrapolated(self) -> bool:
        return self.mttl > self.sample.longest

    @OnDemand
    def best(self) -> LawFit:
        """The rival with the greatest likelihood."""
        return max((self.fits[law] for law in RIVALS), key=lambda fit: fit.log_likelihood)

    @property
    def fits_poorly(self) -> bool:
        """Whether even the best law is both surely and far from the record."""
        return self._goodness is not None and self._goodness.p_value < _POOR_FIT and self._goodness.misfit > _MISFIT

    @OnDemand
    def behind_best(self) -> dict[LifeLaw, float]:
        """How far each rival's log-likelihood lies below the best."""
        return {law: self.best.log_likelihood - self.fits[law].log_likelihood for law in RIVALS}

    @OnDemand
    def close_fits(self) -> list[LawFit]:
        """The best, and the rivals that the data cannot tell from it."""
        return [self.fits[law] for law, behind in self.behind_best.items() if behind < MIN_LEAD]

    @OnDemand
    def b10_lives(self) -> dict[LifeLaw, float]:
        """The age by which a tenth fail, under each rival."""
        return {law: self.fits[law].quantile(0.1) for law in RIVALS}

    @OnDemand
    def median_lives(self) -> dict[LifeLaw, float]:
        """The age by which half fail, under each rival."""
        return {law: self.fits[law].quantile(0.5) for law in RIVALS}

    @OnDemand
    def intervals(self) -> dict[LifeLaw, LawIntervals]:
        """The intervals of every law's shape and mean."""
        laws = self.progress.part(_FITTED, _INTERVALS_FOUND).each(LAWS)
        return {law: self._close_intervals.get(law) or self._intervals_of(self.fits[law]) for law in laws}

    @OnDemand
    def scale_invariants(self) -> dict[LifeLaw, float]:
        """Each rival's scale-invariant statistic."""
        rivals = self.progress.part(_INTERVALS_FOUND, 1).each(RIVALS)
        return {law: scale_invariant(self.fits[law], self.sample, self.progress) for law in rivals}

    @OnDemand
    def scale_shape_invariants(self) -> dict[LifeLaw, float]:
        """Each rival's scale-shape statistic. There are none unless every item failed."""
        if self.sample.running.total:
            return {}
        return {law: scale_shape_invariant(self.fits[law], self.sample.failed, self.progress) for law in RIVALS}

    @OnDemand
    def kaplan_meier(self) -> KaplanMeier:
        """The survival that the record shows with no law."""
        return KaplanMeier.of(self.sample)

    @OnDemand
    def survival_band(self) -> SurvivalBand:
        """The low and high limits of that, at each age."""
        self.progress.check()
        return survival_band(self.sample, self.kaplan_meier, self.confidence)

    @OnDemand
    def record_hazards(self) -> FloatArray:
        """The cumulative hazard that the record shows at each time of failure."""
        self.progress.check()
        return self.kaplan_meier.plotting_hazards()

    @OnDemand
    def survival_curves(self) -> LawCurves:
        """The share surviving under each law, up to the longest time on record."""
        ages = self.sample.longest * np.linspace(_FIRST_AGE_ROOT, 1, _CURVE_POINTS) ** 2
        return LawCurves(ages, {law: np.exp(-fit.cumulative_hazard(ages)) for law, fit in self.fits.items()})

    @OnDemand
    def hazard_curves(self) -> LawCurves:
        """The cumulative hazard under each law, from the first failure to the last."""
        times = self.kaplan_meier.times
        ages = np.geomspace(times[0], times[-1], _CURVE_POINTS)
        return LawCurves(ages, {law: fit.cumulative_hazard(ages) for law, fit in self.fits.items()})

    def residuals(self, steps: IntArray) -> FloatArray:
        """The best law's cumulative hazard at the times of failure with these indices (Brown and Ross 1982)."""
        return self.best.cumulative_hazard(self.kaplan_meier.times[steps])

    @OnDemand
    def _close_intervals(self) -> dict[LifeLaw, LawIntervals]:
        """The best law's alone would be too short, since the record may have chosen the wrong one."""
        return {fit.law: self._intervals_of(fit) for fit in self.close_fits}

    @OnDemand
    def _goodness(self) -> GoodnessOfFit | None:
        return goodness_of_fit(self.best, self.sample)

    def _intervals_of(self, fit: LawFit) -> LawIntervals:
        return intervals_of(fit, self.sample, self.confidence, self.progress)


def solve(inputs: LifeInputs, progress: Progress) -> LifeFitResult:
    """Fit each law by maximum likelihood. Intervals, other statistics and curves follow when they are asked for."""
    sample = sample_of(inputs)
    progress.check()
    _check_failures(sample)
    fits = {law: fit_law(law, sample, progress) for law in progress.part(0, _FITTED).each(LAWS)}
    return LifeFitResult(sample, fits, inputs.confidence, progress=progress)


def sample_of(inputs: LifeInputs) -> LifeSample:
    """The table of lives as a censored sample."""
    table = inputs.observations
    return LifeSample.of(table.numbers("time"), table.flags("failed"), table.numbers("count"))


def _check_failures(sample: LifeSample) -> None:
    failed = sample.failed
    if not failed.total:
        cause = f"none of the {counted(sample.running.total, 'item')} failed. Check the column Failed"
    elif failed.total == 1:
        cause = "only one item failed"
    elif len(failed.logs) == 1:
        cause = "all the times of failure are equal"
    elif failed.spread < _MIN_SPREAD:
        cause = "the times of failure are all but equal. Give each item's age, and not a date"
    else:
        return
    raise FieldError(("observations",), f"must include failures at two or more different times, but {cause}")
