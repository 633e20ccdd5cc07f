"""The arithmetic of the `carf-on-line` analysis."""

from contextlib import suppress
from dataclasses import dataclass
from typing import get_args

import numpy as np

from engine.carf.fields import MAX_ITEMS, WhichMttl, schedule_of, too_many_renewals
from engine.carf.models.losses import MAX_MEAN_LOSSES, LikelyLosses, likely_losses
from engine.carf.models.one_on_line import (
    LossProcess,
    ReplacementClock,
    exact_carf,
    loss_process,
    unlimited_spares_carf,
)
from engine.carf.on_line.inputs import OnLineInputs
from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.lifetimes.phases import LossRateCurve, Schedule, loss_rate_curve
from engine.lifetimes.renewal import TooManyRenewalsError
from engine.stats.counts import CountDistribution

_DAY_POINTS, _QUANTITY_POINTS = 121, 200
"""So many make a curve look smooth."""
_QUANTITY_REACH, _MIN_LAST_QUANTITY = 2, 5
"""The CARFs are compared up to this multiple of the quantity or of the mean losses, by when they have met."""


@dataclass(frozen=True)
class ClockCarfs:
    """The two CARFs under one replacement clock, in percent."""

    exact: float
    unlimited_spares: float


@dataclass(frozen=True, eq=False)
class OnLineCurves:
    """A figure at each of `points`: exactly, and as it would be with unlimited spares."""

    points: FloatArray
    exact: FloatArray
    unlimited_spares: FloatArray


@dataclass(frozen=True, eq=False)
class OnLineResult(Result):
    """The process of losses under the chosen clock. All else is worked out when it is asked for."""

    inputs: OnLineInputs
    schedule: Schedule
    process: LossProcess

    @output("CARF", "% in the period", "The expected losses, as a percentage of the item on line and all that wait.")
    def carf_percent(self) -> float:
        return exact_carf(self.process, self.inputs.days, self.inputs.quantity)

    @output("CARF with unlimited spares", "% in the period", "The papers' short form, in which spares never run out.")
    def unlimited_spares_percent(self) -> float:
        return unlimited_spares_carf(self.process, self.inputs.days, self.inputs.quantity)

    @output("Chance of running out", "", "The chance that every item is lost within the period.")
    def run_out_probability(self) -> float:
        losses = self._distribution
        return float(losses.chances[-1]) if losses.counts[-1] == self.inputs.quantity else 0.0

    @output("Expected losses", "items", "The mean number lost in the period, which is never above the quantity.")
    def expected_losses(self) -> float:
        return self.inputs.quantity * self.carf_percent / 100

    @output("Losses at the confidence", "items", "The least stock that covers the losses with the chosen confidence.")
    def losses_at_confidence(self) -> int:
        return self.losses.stock

    @output("CARF at the high MTTLs", "% in the period", "The low end of the CARF's range, if any MTTL has a range.")
    def carf_low_percent(self) -> float | None:
        return self._carf_at("mttl_high")

    @output("CARF at the low MTTLs", "% in the period", "The high end of the CARF's range, if any MTTL has a range.")
    def carf_high_percent(self) -> float | None:
        return self._carf_at("mttl_low")

    @property
    def unlimited_losses(self) -> float:
        """The expected losses if replacements never ran out."""
        return self.unlimited_spares_percent * self.inputs.quantity / 100

    @property
    def has_range(self) -> bool:
        """Whether any MTTL has a low or a high."""
        return any(phase.has_range for phase in self.inputs.phases)

    @OnDemand
    def losses(self) -> LikelyLosses:
        """The distribution of the period's losses, which stop when the items run out."""
        return likely_losses(self._distribution, self.inputs.confidence)

    @OnDemand
    def carfs_by_clock(self) -> dict[ReplacementClock, ClockCarfs]:
        """Under each clock for which the losses can be counted."""
        carfs = {}
        for clock in get_args(ReplacementClock):
            self.progress.check()
            with suppress(TooManyRenewalsError):
                carfs[clock] = self._carfs_under(clock)
        return carfs

    @OnDemand
    def losses_by_day(self) -> OnLineCurves:
        """The expected losses so far, on evenly spaced days."""
        days = np.linspace(0, self.inputs.days, _DAY_POINTS)
        return OnLineCurves(days, self.process.expected(days, self.inputs.quantity), self.process.expected(days))

    @OnDemand
    def carf_by_quantity(self) -> OnLineCurves:
        """The CARF if other quantities were held."""
        mean_losses = self.unlimited_losses
        larger = max(self.inputs.quantity, min(mean_losses, MAX_ITEMS))
        last = max(_QUANTITY_REACH * larger, _MIN_LAST_QUANTITY)
        quantities = np.unique(np.round(np.linspace(1, last, _QUANTITY_POINTS)))
        exact = 100 * self.process.expected_by_stock(quantities) / quantities
        return OnLineCurves(quantities, exact, 100 * min(mean_losses, MAX_MEAN_LOSSES) / quantities)

    @OnDemand
    def rate_curve(self) -> LossRateCurve:
        """The hazard rate of the item on line."""
        return loss_rate_curve(self.schedule, self.inputs.days)

    @OnDemand
    def _distribution(self) -> CountDistribution:
        return self.process.distribution(self.inputs.quantity)

    def _carfs_under(self, clock: ReplacementClock) -> ClockCarfs:
        if clock == self.inputs.replacement_clock:
            return ClockCarfs(self.carf_percent, self.unlimited_spares_percent)
        days, quantity = self.inputs.days, self.inputs.quantity
        process = loss_process(self.schedule, days, clock, self.progress)
        return ClockCarfs(exact_carf(process, days, quantity), unlimited_spares_carf(process, days, quantity))

    def _carf_at(self, which: WhichMttl) -> float | None:
        """None if there is no range, or if there are too many renewals to count at this end of it."""
        if not self.has_range:
            return None
        inputs = self.inputs
        try:
            schedule = schedule_of(inputs.phases, which)
            process = loss_process(schedule, inputs.days, inputs.replacement_clock, self.progress)
        except TooManyRenewalsError:
            return None
        return exact_carf(process, inputs.days, inputs.quantity)


def solve(inputs: OnLineInputs, progress: Progress) -> OnLineResult:
    """Set up the Poisson or renewal process of losses, as the chosen clock requires."""
    schedule = schedule_of(inputs.phases)
    try:
        process = loss_process(schedule, inputs.days, inputs.replacement_clock, progress)
    except TooManyRenewalsError:
        raise too_many_renewals() from None
    return OnLineResult(inputs, schedule, process, progress=progress)
