"""The result of the `spares-network` analysis, and its outputs."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.delays import Delays, delays
from engine.availability.models.network.fill_rate import fill_rate_for
from engine.availability.models.network.readiness import Readiness, readiness
from engine.availability.models.network.search.goal import Goal, JudgedPlan, judged
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.solve.check import SimulationCheck, check_by_simulation
from engine.core.arrays import FloatArray, IntArray
from engine.core.numerals import tidy
from engine.core.on_demand import OnDemand
from engine.core.result import Result, output, stage

_SHELF_DAYS_OF_A_SLOW_STAGE = 100_000


class EqualFillRate(NamedTuple):
    """The plan's money, spent to give every shelf the same fill rate."""

    fill_rate: float
    plan: JudgedPlan


def exact_sum(total: float) -> float:
    """A sum of given figures, without the stray digits of binary rounding."""
    return tidy(float(f"{total:.13g}"))


def _is_large(result: "NetworkResult") -> bool:
    return result.network.held.size * len(result.network.days) > _SHELF_DAYS_OF_A_SLOW_STAGE


@dataclass(frozen=True, eq=False)
class NetworkResult(Result):
    """In a war, every output is for the plan's worst day."""

    inputs: NetworkInputs
    goal: Goal
    held: JudgedPlan
    plan: JudgedPlan
    """With no search, the stock as held."""
    efficient_plans: list[JudgedPlan]
    """By rising cost, from the stock as held. There are none without a search."""
    is_final: bool = True
    """False while the plan is only the best point of the curve."""

    @property
    def network(self) -> SupplyNetwork:
        return self.inputs.built.network

    @property
    def stock(self) -> IntArray:
        return self.network.held + self.plan.added

    @property
    def is_out_of_reach(self) -> bool:
        return self.goal.target is not None and self.plan.shortfall > 1 - self.goal.target

    @OnDemand
    def curve(self) -> list[JudgedPlan]:
        """The efficient plans with the chosen one among them, and without any that it beats."""
        plan = self.plan
        cheaper = [each for each in self.efficient_plans if each.cost < plan.cost]
        dearer = [each for each in self.efficient_plans if each.cost > plan.cost and each.shortfall < plan.shortfall]
        return [*cheaper, plan, *dearer] if self.efficient_plans else []

    @OnDemand
    def delays(self) -> Delays:
        return delays(self.network, self.stock, self.plan.worst_day, self.progress)

    @OnDemand
    def site_fill_rates(self) -> FloatArray:
        """The share of the platforms' own demands that find a spare, by operating site."""
        demand = self.network.own_demand[np.ix_(self.network.assemblies, self.network.sites.operating)]
        total = demand.sum(axis=0)
        return np.asarray((demand * self.delays.fill_rate).sum(axis=0) / np.where(total > 0, total, np.nan))

    @stage(is_slow=_is_large)
    def other_course(self) -> Readiness | None:
        """The plan's course with cannibalization if it has none, and the other way round."""
        if not self.inputs.has_platforms:
            return None
        other = replace(self.network, cannibalize=not self.network.cannibalize)
        return readiness(other, self.stock[None], other.days, self.progress.muted()).of_plan(0)

    @stage(is_slow=_is_large)
    def equal_fill_rate(self) -> EqualFillRate | None:
        if not self.plan.cost:
            return None
        quiet = self.progress.muted()
        fill_rate, added = fill_rate_for(self.network, self.plan.cost * (1 + 1e-12), self.plan.worst_day, quiet)
        return EqualFillRate(fill_rate, judged(self.network, self.goal, added[None], quiet)[0])

    @stage(is_slow=lambda result: result.inputs.simulate)
    def check(self) -> SimulationCheck | None:
        inputs = self.inputs
        if not inputs.simulate:
            return None
        return check_by_simulation(self.network, self.stock, inputs.replications, inputs.seed, self.progress)

    def course(self, *, cannibalize: bool) -> Readiness | None:
        """None if there are no platforms, or if it has not been worked out yet."""
        return (
            self.plan.course
            if cannibalize == self.network.cannibalize and self.inputs.has_platforms
            else self.other_course
        )

    def _if_platforms(self, availability: float) -> float | None:
        return float(availability) if self.inputs.has_platforms else None

    def _lowest(self, *, cannibalize: bool) -> float | None:
        course = self.course(cannibalize=cannibalize)
        return None if course is None else float(course.availability.min())

    @output("Availability", "", "The share of the platforms that lack no part. In a war, on the worst day.")
    def availability(self) -> float | None:
        return self._if_platforms(self.plan.availability)

    @output("Platforms up", "platforms", "The mean number that lack no part.")
    def platforms_up(self) -> float | None:
        return self._if_platforms(self.plan.availability * self.network.sites.platforms.sum())

    @output("Backorders", "", "The mean number of parts that are owed to platforms.")
    def backorders(self) -> float:
        return self.plan.backorders

    @output("Cost", "", "Of the spares added.", measure="currency")
    def cost(self) -> float:
        return exact_sum(self.plan.cost)

    @output("Spares added", "", "Over all parts and sites.")
    def spares_added(self) -> int:
        return int(self.plan.added.sum())

    @output("Weight", "", "Of the spares added, if each of them has a weight.", measure="weight")
    def weight(self) -> float | None:
        spares, weights = self.plan.added.sum(axis=1), self.inputs.parts.numbers("weight")[self.inputs.built.part_rows]
        total = float(spares[spares > 0] @ weights[spares > 0])
        return exact_sum(total) if spares.any() and np.isfinite(total) else None

    @output("Worst day", "", "Of a war: the day with the least availability, or by backorders with the most.")
    def worst_day(self) -> int | None:
        return self.plan.worst_day if self.network.war else None

    @output("Availability as held", "", "With the stock now held, on its own worst day.")
    def held_availability(self) -> float | None:
        return self._if_platforms(self.held.availability)

    @output("Backorders as held", "", "With the stock now held, on its own worst day.")
    def held_backorders(self) -> float:
        return self.held.backorders

    @output(
        "With cannibalization", "", "The plan's least availability on any day, if parts are moved between platforms."
    )
    def with_cannibalization(self) -> float | None:
        return self._lowest(cannibalize=True)

    @output("Without cannibalization", "", "The plan's least availability on any day, if no part is moved.")
    def without_cannibalization(self) -> float | None:
        return self._lowest(cannibalize=False)

    @output("Equal fill rate", "", "The fill rate that the plan's cost would give every part at every site.")
    def fill_rate(self) -> float | None:
        return self.equal_fill_rate.fill_rate if self.equal_fill_rate else None

    @output("Availability at equal fill rates", "", "If the plan's cost were spent on the same fill rate everywhere.")
    def fill_rate_availability(self) -> float | None:
        return self._if_platforms(self.equal_fill_rate.plan.availability) if self.equal_fill_rate else None

    @output("Backorders at equal fill rates", "", "If the plan's cost were spent on the same fill rate everywhere.")
    def fill_rate_backorders(self) -> float | None:
        return self.equal_fill_rate.plan.backorders if self.equal_fill_rate else None

    @output("Gain over equal fill rates", "platforms", "How many more are up with the plan, for the same money.")
    def gain_over_fill_rate(self) -> float | None:
        if self.fill_rate_availability is None:
            return None
        return float((self.plan.availability - self.fill_rate_availability) * self.network.sites.platforms.sum())

    @output("Simulated availability", "", "By the event model, under the formulas' own assumptions.")
    def simulated_availability(self) -> float | None:
        return self._if_platforms(self.check.availability.mean[self.plan.worst_day]) if self.check else None

    @output("Standard error of the simulated availability", "", "From the spread of the replications.")
    def simulated_availability_error(self) -> float | None:
        return self._if_platforms(self.check.availability.error[self.plan.worst_day]) if self.check else None

    @output("Simulation less formulas", "", "The simulated availability, less that of the formulas.")
    def simulation_gap(self) -> float | None:
        return None if self.simulated_availability is None else self.simulated_availability - self.plan.availability

    @output("Simulated backorders", "", "By the event model, under the formulas' own assumptions.")
    def simulated_backorders(self) -> float | None:
        return float(self.check.backorders.mean[self.plan.worst_day]) if self.check else None

    @output("Standard error of the simulated backorders", "", "From the spread of the replications.")
    def simulated_backorders_error(self) -> float | None:
        return float(self.check.backorders.error[self.plan.worst_day]) if self.check else None

    @output("If down platforms stop", "", "The simulated availability, if a platform that is down does not operate.")
    def availability_if_down_stop(self) -> float | None:
        simulated = self.check.if_down_stop if self.check else None
        return float(simulated.mean[self.plan.worst_day]) if simulated else None
