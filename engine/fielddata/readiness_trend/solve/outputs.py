"""The result of the `readiness-trend` analysis: the model as it was entered, and the same with a drift allowed."""

from dataclasses import dataclass

import numpy as np

from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.fielddata.models.drift_allowance import design_with_bend, design_with_drift
from engine.fielddata.models.intervention_analysis import fit_interventions
from engine.fielddata.models.intervention_design import InterventionDesign
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.solve.fitted import FittedTrend
from engine.fielddata.readiness_trend.solve.periods import PeriodTimeline

FIRST_FIT_SHARE, _TWO_FITS_SHARE = 0.4, 0.8
"""Of a whole run. The second fit adds a drift, and a third may let it bend."""
_SHIFT_UNIT = "points or %"
"""Effects on the log of readiness are given as percentages of it."""


@dataclass(frozen=True, eq=False)
class TrendResult(Result):
    """The fitted effect of each change on readiness.

    The outputs are those of the first change in the model as it was entered, unless they say otherwise.
    """

    inputs: TrendInputs
    timeline: PeriodTimeline
    as_entered: FittedTrend

    @output("Effect", _SHIFT_UNIT, "What the first change adds to readiness, or each rise of a ramp or staircase does.")
    def effect(self) -> float:
        return self.as_entered.first_shift.estimate

    @output("p-value", "", "The chance of so large an estimate if the first change had no effect.")
    def p_value(self) -> float:
        return self.as_entered.first_change.p_value

    @output("Effect, allowing for drift", _SHIFT_UNIT, "The effect with a steady drift in the model.")
    def effect_after_drift(self) -> float | None:
        return self.with_drift.first_shift.estimate if self.with_drift else None

    @output("p-value, allowing for drift", "", "The p-value with a steady drift in the model.")
    def p_value_after_drift(self) -> float | None:
        return self.with_drift.first_change.p_value if self.with_drift else None

    @output("All changes, at the end", _SHIFT_UNIT, "What all the changes together add in the record's last period.")
    def effect_at_end(self) -> float:
        return self.as_entered.shift_at_end

    @output("Periods reported", "", "The number of periods for which the record gives readiness.")
    def periods(self) -> int:
        return int((~self.as_entered.design.is_missing).sum())

    @output("An effect is shown", "", "Whether the interval for the first change's effect keeps clear of zero.")
    def significant(self) -> bool:
        return self.as_entered.first_change.is_significant

    @output("Effect, low", _SHIFT_UNIT, "The low end of the interval for the first change's effect.")
    def effect_low(self) -> float:
        return self.as_entered.first_shift.low

    @output("Effect, high", _SHIFT_UNIT, "The high end of the interval for the first change's effect.")
    def effect_high(self) -> float:
        return self.as_entered.first_shift.high

    @output("An effect is shown, allowing for drift", "", "Whether the first change did what no steady drift explains.")
    def significant_after_drift(self) -> bool:
        return self.with_drift is not None and self.with_drift.first_change.is_significant

    @output("Effect allowing for drift, low", _SHIFT_UNIT, "The low end of its interval.")
    def effect_after_drift_low(self) -> float | None:
        return self.with_drift.first_shift.low if self.with_drift else None

    @output("Effect allowing for drift, high", _SHIFT_UNIT, "The high end of its interval.")
    def effect_after_drift_high(self) -> float | None:
        return self.with_drift.first_shift.high if self.with_drift else None

    @output("p-value of a drift", "", "The chance of so large an estimate of the drift if there were none.")
    def drift_p(self) -> float | None:
        return self.with_drift.drift.p_value if self.with_drift and self.with_drift.drift else None

    @output(
        "Standard deviation of a period's surprise", _SHIFT_UNIT, "The size of what neither terms nor past foretell."
    )
    def noise_sd(self) -> float:
        return self.as_entered.noise_sd

    @output("p-value of the residuals' independence", "", "From the Ljung-Box test, if the record has lags enough.")
    def ljung_box_p(self) -> float | None:
        return self.as_entered.ljung_box_p

    @OnDemand
    def with_drift(self) -> FittedTrend | None:
        """The fit that allows for a steady drift. None if a drift cannot be told from the first change."""
        design = design_with_drift(self.as_entered.design, self.progress)
        if design is self.as_entered.design:
            return self.as_entered
        return self._fitted(design, self.progress.part(FIRST_FIT_SHARE, _TWO_FITS_SHARE))

    @OnDemand
    def explained_by_bend(self) -> FittedTrend | None:
        """The fit with a drift that bends, if the bend is shown and undoes a finding that survived a steady drift."""
        if self.with_drift is None or not self.significant_after_drift:
            return None
        design = design_with_bend(self.with_drift.design, self.progress)
        bent = self._fitted(design, self.progress.part(_TWO_FITS_SHARE, 1))
        if bent is None or bent.bend is None or not bent.bend.is_significant:
            return None
        return None if _show_the_same(bent, self.with_drift) else bent

    @property
    def is_drift_added(self) -> bool:
        """Whether there are two fits, because the model as it was entered does not allow for a drift."""
        return self.with_drift not in (None, self.as_entered)

    @property
    def is_drift_shown(self) -> bool:
        """Whether the interval for the drift keeps clear of zero."""
        return self.drift_p is not None and self.drift_p < 1 - self.inputs.confidence

    @property
    def do_both_fits_show_it(self) -> bool:
        """Whether the first change's effect is shown with and without a drift, and goes the same way."""
        return self.with_drift is not None and _show_the_same(self.as_entered, self.with_drift)

    @OnDemand
    def trusted(self) -> FittedTrend:
        """The fit to report: as it was entered if no drift is shown and one would not alter the finding."""
        if self.with_drift is None or (self.do_both_fits_show_it and not self.is_drift_shown):
            return self.as_entered
        return self.with_drift

    @OnDemand
    def changes_lost_to_drift(self) -> list[str]:
        """The names of those whose effect is shown only while no drift is allowed."""
        pairs = zip(self.as_entered.changes, (self.with_drift or self.as_entered).changes, strict=True)
        return [before.term for before, after in pairs if before.is_significant and not after.is_significant]

    @OnDemand
    def periods_with_first_change(self) -> int:
        """Of those that give readiness."""
        design = self.as_entered.design
        column = design.changes[self.as_entered.first_change.term]
        return int((column[~design.is_missing] > 0).sum())

    @OnDemand
    def periods_without_activity(self) -> int:
        """How many had their activity filled in."""
        if self.as_entered.design.activity is None:
            return 0
        return self.timeline.length - len([row for row in self.inputs.series if row.activity is not None])

    def _fitted(self, design: InterventionDesign | None, progress: Progress) -> FittedTrend | None:
        if design is None:
            return None
        try:
            fit = fit_interventions(design, self.inputs.confidence, progress)
        except np.linalg.LinAlgError:
            return None
        return FittedTrend(design, fit, self.inputs.log_readiness)


def _show_the_same(one: FittedTrend, other: FittedTrend) -> bool:
    first, second = one.first_change, other.first_change
    return first.is_significant and second.is_significant and first.estimate * second.estimate > 0
