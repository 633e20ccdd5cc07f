"""What `life-fit` finds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from engine.core.on_demand import OnDemand
from engine.core.result import Result, output
from engine.fielddata.life_fit.inputs import LifeInputs
from engine.fielddata.life_fit.solve.curves import LifeCurves
from engine.fielddata.life_fit.solve.forecast import FailureForecast, forecast_of
from engine.fielddata.life_fit.solve.modes import ModeFit, fit_modes
from engine.fielddata.life_fit.solve.record import lack_of_failures, lack_of_spread, survivors_of
from engine.fielddata.models.competing_risks import mean_life
from engine.fielddata.models.invariant_selection import scale_invariant, scale_shape_invariant
from engine.fielddata.models.kaplan_meier import ProductLimit
from engine.fielddata.models.life_forecast import expected_failures
from engine.fielddata.models.life_goodness import GoodnessOfFit, goodness_of_fit
from engine.fielddata.models.life_sample import LifeSample
from engine.fielddata.models.log_times import LogTimes
from engine.fielddata.models.maximum_likelihood import LawFit, fit_law
from engine.fielddata.models.profile_likelihood import LawIntervals, intervals_of, likelihood_ratio_p_value
from engine.fielddata.models.turnbull import product_limit
from engine.lifetimes.laws import LifeLaw

RIVALS: tuple[LifeLaw, ...] = ("weibull", "gamma", "lognormal")
"""The laws that are chosen among."""
LAWS: tuple[LifeLaw, ...] = (*RIVALS, "exponential")
"""Those, and the baseline."""
MIN_LEAD = 2.0
"""Laws whose log-likelihoods differ by less cannot be told apart. It is about what a χ² test at 5% asks."""
FITTED, _INTERVALS_FOUND, _LAWS_COMPARED = 0.2, 0.6, 0.7
"""The shares of a whole run that are done by then. The modes and the forecast take the rest."""


@dataclass(frozen=True, eq=False)
class LifeFitResult(Result):
    """Each law's fit to a sample of lives, and the choice among them."""

    inputs: LifeInputs
    sample: LifeSample
    fits: Mapping[LifeLaw, LawFit]
    """In the order of `LAWS`. With a known shape there is only the Weibull, and with no failure that is a bound."""

    @output("Mean time to loss", "units of time", "The mean life under the law in use, if any item failed.")
    def mttl(self) -> float | None:
        return self.chosen.mttl if self.failures else None

    @output("Shape", "", "The shape of the law in use, which for the lognormal is σ.")
    def shape(self) -> float:
        return self.chosen.shape

    @output("One in ten fails by", "units of time", "The age by which a tenth have failed, under the law in use.")
    def b10(self) -> float | None:
        return self.chosen.quantile(0.1) if self.failures else None

    @output("Failures", "", "The number of items in the record that failed.")
    def failures(self) -> int:
        return round(self.sample.failures)

    @output("Items", "", "The number of items in the record, whether failed or still running.")
    def items(self) -> int:
        return round(float(self.inputs.observations.numbers("count").sum()))

    @output("Mean time to loss, low", "units of time", "The low end of its interval, over the laws that may hold.")
    def mttl_low(self) -> float:
        return min(self.interval_of(fit).mttl[0] for fit in self.allowed_fits)

    @output("Mean time to loss, high", "units of time", "The high end of its interval, over the laws that may hold.")
    def mttl_high(self) -> float | None:
        return max(self.interval_of(fit).mttl[1] for fit in self.allowed_fits) if self.failures else None

    @output("Law chosen by likelihood", "", "The likeliest of the Weibull, gamma and lognormal laws.")
    def selected_by_likelihood(self) -> LifeLaw | None:
        return self.best.law if self.rivals else None

    @output("Law chosen by the scale-invariant statistic", "", "The law that is likeliest over all scales together.")
    def selected_by_invariant(self) -> LifeLaw | None:
        return max(self.rivals, key=self.scale_invariants.__getitem__, default=None)

    @output(
        "Law chosen by the scale-shape statistic", "", "The likeliest over scales and powers, if every item failed."
    )
    def selected_by_scale_shape(self) -> LifeLaw | None:
        return max(self.scale_shape_invariants, key=self.scale_shape_invariants.__getitem__, default=None)

    @output("One law is clearly best", "", f"Whether the best law's log-likelihood leads by {MIN_LEAD:g} or more.")
    def laws_told_apart(self) -> bool | None:
        return len(self.close_fits) == 1 if self.rivals else None

    @output("p-value of a constant risk", "", "From the likelihood ratio of the exponential law within the Weibull.")
    def constant_risk_p(self) -> float | None:
        if not self.rivals:
            return None
        return likelihood_ratio_p_value(self.fits["weibull"], self.fits["exponential"], self.failures)

    @output("p-value of the law's fit", "", "From the failures seen and expected in spans of age, given 15 or more.")
    def fit_p(self) -> float | None:
        return self._goodness.p_value if self._goodness else None

    @output("The mean lies beyond the record", "", "Whether the mean life is longer than every time on record.")
    def extrapolated(self) -> bool:
        return self.chosen.mttl > self.sample.longest

    @output("Mean time to loss, by modes", "units of time", "The mean life when each mode follows its own law.")
    def mttl_by_modes(self) -> float | None:
        return mean_life(self.causes) if self.causes else None

    @output("Failures expected", "", "Among the survivors, if each runs for the horizon. Replacements are not counted.")
    def forecast_failures(self) -> float | None:
        return self.expected_from([self.chosen]) if self.failures else None

    @output("Failures, low", "", "The low end of their interval, which allows for chance and for the error of the fit.")
    def forecast_low(self) -> int | None:
        return int(self.forecast.low[-1]) if self.forecast else None

    @output("Failures, high", "", "The high end of that interval.")
    def forecast_high(self) -> int | None:
        return int(self.forecast.high[-1]) if self.forecast else None

    @output(
        "Failures expected, by modes",
        "",
        "The failures to expect within the horizon, if each mode follows its own law.",
    )
    def forecast_by_modes(self) -> float | None:
        return self.expected_from(self.causes) if self.causes else None

    @OnDemand
    def rivals(self) -> list[LifeLaw]:
        """The laws that can be chosen among. With a known shape there are none."""
        if self.inputs.known_shape is not None:
            return []
        return [law for law in RIVALS if self.sample.is_plain or not self.fits[law].is_degenerate]

    @OnDemand
    def best(self) -> LawFit:
        """The rival with the greatest likelihood."""
        fits = (self.fits[law] for law in self.rivals)
        return max(fits, key=lambda fit: fit.log_likelihood, default=self.fits["weibull"])

    @property
    def chosen(self) -> LawFit:
        """The law in use."""
        return self.best if self.inputs.law == "best" else self.fits.get(self.inputs.law, self.best)

    @property
    def fits_poorly(self) -> bool:
        return self._goodness is not None and self._goodness.is_poor

    def behind_best(self, law: LifeLaw) -> float:
        """How far a law's log-likelihood lies below the best."""
        return self.best.log_likelihood - self.fits[law].log_likelihood

    @OnDemand
    def close_fits(self) -> list[LawFit]:
        """The best, and the rivals that the data cannot tell from it."""
        return [self.fits[law] for law in self.rivals if self.behind_best(law) < MIN_LEAD] or [self.best]

    @property
    def allowed_fits(self) -> list[LawFit]:
        """The law in use and, unless the analyst named it, those that may as well be right."""
        others = [fit for fit in self.close_fits if fit is not self.chosen and self.inputs.law == "best"]
        return [self.chosen, *others]

    @OnDemand
    def intervals(self) -> dict[LifeLaw, LawIntervals]:
        """The intervals of every law's shape and mean."""
        return {
            law: self.interval_of(self.fits[law])
            for law in self.progress.part(FITTED, _INTERVALS_FOUND).each(self.fits)
        }

    def interval_of(self, fit: LawFit) -> LawIntervals:
        """With no failure, the fit is itself the low end."""
        if not self.failures:
            return LawIntervals((math.nan, math.nan), (fit.mttl, math.inf))
        if fit.law not in self._intervals_so_far:
            self._intervals_so_far[fit.law] = intervals_of(fit, self.sample, self.inputs.confidence, self.progress)
        return self._intervals_so_far[fit.law]

    @OnDemand
    def scale_invariants(self) -> dict[LifeLaw, float]:
        """Each rival's scale-invariant statistic."""
        rivals = self.progress.part(_INTERVALS_FOUND, _LAWS_COMPARED).each(self.rivals)
        return {law: scale_invariant(self.fits[law], self.sample, self.progress) for law in rivals}

    @OnDemand
    def scale_shape_invariants(self) -> dict[LifeLaw, float]:
        """Each rival's scale-shape statistic. There are none unless every item was seen to fail."""
        if self.sample.running or not self.sample.is_plain:
            return {}
        return {law: scale_shape_invariant(self.fits[law], self.sample.failed, self.progress) for law in self.rivals}

    @OnDemand
    def rival_to_known_shape(self) -> tuple[LawFit, float] | None:
        """The Weibull law that the record would give unaided, and the p-value of the known shape within it."""
        if self.rivals or lack_of_failures(self.sample) or lack_of_spread(self.sample):
            return None
        free = fit_law("weibull", self.sample, self.progress)
        return None if free.is_degenerate else (free, likelihood_ratio_p_value(free, self.chosen, self.failures))

    @OnDemand
    def record(self) -> ProductLimit:
        """The survival that the record shows with no law."""
        self.progress.check()
        return product_limit(self.sample, self.progress)

    @OnDemand
    def curves(self) -> LifeCurves:
        return LifeCurves(self.sample, self.record, self.fits, self.chosen, self.inputs.confidence)

    @OnDemand
    def modes(self) -> list[ModeFit]:
        return fit_modes(self.inputs, self.progress.part(_LAWS_COMPARED, 1))

    @property
    def causes(self) -> list[LawFit]:
        """The modes' laws, if there are several and they say more than one law does."""
        has_shapes = any(mode.intervals and not mode.fit.has_set_shape for mode in self.modes)
        return [mode.fit for mode in self.modes] if has_shapes and len(self.modes) > 1 else []

    @OnDemand
    def survivors(self) -> LogTimes:
        return survivors_of(self.inputs)

    def expected_from(self, causes: list[LawFit]) -> float | None:
        """The failures within the horizon, if there is one."""
        horizon = self.inputs.horizon
        return None if horizon is None else expected_failures(causes, self.survivors, horizon, self.progress)

    @OnDemand
    def forecast(self) -> FailureForecast | None:
        if (horizon := self.inputs.horizon) is None:
            return None
        return forecast_of(
            self.allowed_fits, self.sample, self.survivors, horizon, self.inputs.confidence, self.progress
        )

    @OnDemand
    def _intervals_so_far(self) -> dict[LifeLaw, LawIntervals]:
        return {}

    @OnDemand
    def _goodness(self) -> GoodnessOfFit | None:
        return goodness_of_fit(self.chosen, self.sample)
