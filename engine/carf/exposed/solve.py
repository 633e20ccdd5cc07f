"""The arithmetic of the `carf` analysis."""

import math
from dataclasses import dataclass

import numpy as np

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.fields import WhichMttl, schedule_of
from engine.carf.models.apportionment import largest_remainder
from engine.carf.models.drawdown import CARF_DAYS
from engine.carf.models.law_comparison import LawComparison, compare_laws
from engine.carf.models.losses import LikelyLosses, likely_losses, loss_quantiles, total_losses
from engine.carf.models.mixture import GroupMixture
from engine.carf.models.sensitivity import CarfSwings, carf_swings
from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output
from engine.core.rounding import round_step
from engine.lifetimes.at_strength import losses_by_phase
from engine.lifetimes.laws import LifeLaw
from engine.lifetimes.phases import LossRateCurve, loss_rate_curve, spans

_MAX_REPORTING_STEPS = 60
"""Each costs a distribution of losses, and a row of a table."""
_MIN_DAYS_REPORTED_DAILY = 20
"""From a period of this length, whole days give enough rows, and read better than halves."""
_STEP_ROUNDING, _DAY_DECIMALS = 1e-6, 9
"""Keep binary rounding from giving the last day twice, or a day such as 0.30000000000000004."""
_CURVE_POINTS = 121
"""So many make a curve look smooth."""
_MAX_CHANGES_DRAWN = 1000
"""A curve has a point on each day that a phase begins, or on an even sample of so many. More would not show."""
_MTTL_FACTORS = np.geomspace(0.1, 5, 120)
"""The laws are compared over these multiples of the MTTLs, which is wide enough to show where they cross."""


@dataclass(frozen=True, eq=False)
class LossesByDay:
    """Losses up to each of a few round days: their expectation, and the counts between which they probably lie."""

    days: FloatArray
    carf_percent: FloatArray
    expected: FloatArray
    low: IntArray
    high: IntArray
    tail: float
    """The most chance that lies beyond each of `low` and `high`."""


@dataclass(frozen=True, eq=False)
class ExpectedLossCurves:
    """The expected losses so far, on a fine grid of days that takes in the changes of phase."""

    days: FloatArray
    by_mttl: dict[WhichMttl, FloatArray]
    """At the likely MTTLs and, if any has a range, at the low and at the high ones."""


@dataclass(frozen=True, eq=False)
class CarfByMttl:
    """The CARF under each of Song's laws, as all the MTTLs are scaled together."""

    mean_mttls: FloatArray
    carf_percent: dict[LifeLaw, FloatArray]


@dataclass(frozen=True, eq=False)
class EquivalentReserve:
    """A war reserve with the same losses at strength. Each group is a unit, and each phase a spell of combat."""

    carf_percent: float
    """At an intensity of 1, which is that of the costliest phase."""
    quantities: list[float]
    first_days: list[FloatArray]
    """For each group, of each of its phases."""
    intensities: list[FloatArray]


@dataclass(frozen=True, eq=False)
class CarfResult(Result):
    """The CARF day by day. All else is worked out when it is asked for."""

    inputs: CarfInputs
    force: GroupMixture
    reporting_days: FloatArray
    chances_by_day: FloatArray
    """Of an item's loss by each reporting day, with a row for each group."""

    @output("CARF", "% in the period", "The expected percentage of the items in use on day 0 that are lost.")
    def carf_percent(self) -> float:
        return float(self.carf_by_day[-1])

    @output("Expected losses", "items", "The mean number lost in the period, of the items in use on day 0.")
    def expected_losses(self) -> float:
        return self.inputs.quantity * self.carf_percent / 100

    @output("Losses at the confidence", "items", "The least stock that covers the losses with the chosen confidence.")
    def losses_at_confidence(self) -> int:
        return self.losses.stock

    @output("Replacements to stay at strength", "items", "The expected losses if replacements are exposed too.")
    def replacements_at_strength(self) -> float:
        by_group = np.array([losses.sum() for losses in self._turnover])
        return self.inputs.quantity * float(self.force.shares @ by_group)

    @output("CARF at the high MTTLs", "% in the period", "The low end of the CARF's range, if any MTTL has a range.")
    def carf_low_percent(self) -> float | None:
        return self._carf_at("mttl_high")

    @output("CARF at the low MTTLs", "% in the period", "The high end of the CARF's range, if any MTTL has a range.")
    def carf_high_percent(self) -> float | None:
        return self._carf_at("mttl_low")

    @output("Most cautious law", "", "Which of exponential, Weibull and gamma gives the largest CARF at these MTTLs.")
    def most_cautious_law(self) -> LifeLaw | None:
        return self.laws.most_cautious if self.laws else None

    @OnDemand
    def carf_by_day(self) -> FloatArray:
        """By each reporting day."""
        return self.force.mixed(self.chances_by_day)

    @OnDemand
    def hardest_hit(self) -> int:
        """The group in use with the highest CARF."""
        return int(np.where(self.force.shares > 0, self.group_chances, 0.0).argmax())

    @OnDemand
    def late_phase_days(self) -> FloatArray:
        """The first days, in order, of the phases that begin too late to play a part."""
        first_days = np.concatenate([schedule.from_day for schedule in self.force.schedules])
        return np.unique(first_days[first_days >= self.inputs.days])

    @OnDemand
    def group_items(self) -> list[int]:
        """The whole items in each group, by largest remainder."""
        return largest_remainder(self.inputs.quantity, [group.share for group in self.inputs.groups])

    @OnDemand
    def group_chances(self) -> FloatArray:
        """The chance that an item of each group is lost within the period."""
        return self.chances_by_day[:, -1]

    @OnDemand
    def group_losses(self) -> FloatArray:
        """The expected losses of each group, at its exact share."""
        return self.inputs.quantity * self.force.shares * self.group_chances

    @OnDemand
    def carf_of_whole_items(self) -> float:
        """The CARF of the groups of whole items, on which the spread of losses rests."""
        return 100 * float(self.group_chances @ self.group_items) / self.inputs.quantity

    @OnDemand
    def losses(self) -> LikelyLosses:
        """The distribution of the period's losses: a sum of binomial counts."""
        total = total_losses(self.group_items, self.group_chances, self.progress)
        return likely_losses(total, self.inputs.confidence)

    @OnDemand
    def losses_by_day(self) -> LossesByDay:
        """The mean and the exact quantiles of the losses by each reporting day."""
        tail = min(self.inputs.confidence, 1 - self.inputs.confidence)
        low, high = loss_quantiles(self.group_items, self.chances_by_day, tail, self.progress)
        expected = self.inputs.quantity * self.carf_by_day / 100
        return LossesByDay(self.reporting_days, self.carf_by_day, expected, low, high, tail)

    @OnDemand
    def loss_curves(self) -> ExpectedLossCurves:
        """The quantity times the CARF so far."""
        period = self.inputs.days
        changes = np.unique(np.concatenate([spans(schedule, period)[0].from_day for schedule in self.force.schedules]))
        drawn = changes[:: math.ceil(len(changes) / _MAX_CHANGES_DRAWN)]
        days = np.union1d(np.linspace(0, period, _CURVE_POINTS), drawn)
        per_percent = self.inputs.quantity / 100
        by_mttl = {
            which: per_percent * force.carf_percent(days, self.progress) for which, force in self._forces.items()
        }
        return ExpectedLossCurves(days, by_mttl)

    @OnDemand
    def rate_curves(self) -> list[LossRateCurve]:
        """The hazard rate of each group."""
        return [loss_rate_curve(schedule, self.inputs.days) for schedule in self.progress.each(self.force.schedules)]

    @OnDemand
    def laws(self) -> LawComparison | None:
        """The force under each of Song's laws, or None if it meets only loss rates."""
        return compare_laws(self.force, self.inputs.days, self.inputs.comparison_shape, self.progress)

    @OnDemand
    def losses_by_law(self) -> list[float]:
        """The expected losses under each law that is compared."""
        carfs = self.laws.carf_percent.values() if self.laws else ()
        return [self.inputs.quantity * carf / 100 for carf in carfs]

    @OnDemand
    def law_curves(self) -> CarfByMttl | None:
        """The comparison of laws again, over a range of MTTLs."""
        if self.laws is None:
            return None
        carfs = {
            law: force.carf_by_mttl(self.inputs.days, _MTTL_FACTORS, self.progress)
            for law, force in self.laws.forces.items()
        }
        return CarfByMttl(self.laws.mean_mttl * _MTTL_FACTORS, carfs)

    @OnDemand
    def swings(self) -> CarfSwings:
        """The CARF with one input moved at a time, widest swing first."""
        return carf_swings(self.force, self.inputs.days, self.progress)

    @OnDemand
    def equivalent_reserve(self) -> EquivalentReserve:
        """Each phase gets the intensity that gives its own losses at strength. The force must have some losses."""
        first_days, daily_rates = [], []
        for schedule, losses in zip(self.force.schedules, self._turnover, strict=True):
            phases, ends = spans(schedule, self.inputs.days)
            first_days.append(phases.from_day)
            daily_rates.append(losses / (ends - phases.from_day))
        highest = float(max(rates.max() for rates in daily_rates))
        return EquivalentReserve(
            carf_percent=100 * CARF_DAYS * highest,
            quantities=(self.inputs.quantity * self.force.shares).tolist(),
            first_days=first_days,
            intensities=[rates / highest for rates in daily_rates],
        )

    @OnDemand
    def _turnover(self) -> list[FloatArray]:
        """For each group and phase, the losses for each item in use when the force is kept at strength."""
        schedules = self.progress.each(self.force.schedules)
        return [losses_by_phase(schedule, self.inputs.days, self.progress) for schedule in schedules]

    @OnDemand
    def _forces(self) -> dict[WhichMttl, GroupMixture]:
        """The force at its likely MTTLs and, if any has a range, with all at their low and all at their high."""
        forces: dict[WhichMttl, GroupMixture] = {"mttl": self.force}
        if any(phase.has_range for group in self.progress.each(self.inputs.groups) for phase in group.phases):
            forces["mttl_low"] = _force_of(self.inputs, "mttl_low", self.progress)
            forces["mttl_high"] = _force_of(self.inputs, "mttl_high", self.progress)
        return forces

    def _carf_at(self, which: WhichMttl) -> float | None:
        force = self._forces.get(which)
        return None if force is None else force.carf_in(self.inputs.days, self.progress)


def solve(inputs: CarfInputs, progress: Progress) -> CarfResult:
    """Work out the CARF by each reporting day, from the cumulative hazard of every group."""
    force = _force_of(inputs, "mttl", progress)
    days = _reporting_days(inputs.days)
    return CarfResult(inputs, force, days, force.loss_chances(days, progress), progress=progress)


def _force_of(inputs: CarfInputs, at_mttl: WhichMttl, progress: Progress) -> GroupMixture:
    schedules = [schedule_of(group.phases, at_mttl) for group in progress.each(inputs.groups)]
    return GroupMixture.of([group.share for group in inputs.groups], schedules)


def _reporting_days(period: float) -> FloatArray:
    """Evenly spaced round days from 0, and the last day."""
    is_daily = _MIN_DAYS_REPORTED_DAILY <= period <= _MAX_REPORTING_STEPS
    step = 1.0 if is_daily else round_step(period, _MAX_REPORTING_STEPS)
    before_the_last = np.arange(0, period - step * _STEP_ROUNDING, step)
    return np.append(np.round(before_the_last, _DAY_DECIMALS), period)
