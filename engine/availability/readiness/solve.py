"""The arithmetic of the `availability` analysis."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, Self

import numpy as np

from engine.availability.fields.limits import refuse_too_many_events
from engine.availability.models.diffusion import diffusion_obstacle, diffusion_path
from engine.availability.models.diffusion_check import DiffusionGap, find_discrepancy, trial_simulation
from engine.availability.models.fleet import Fleet
from engine.availability.models.forecast import FleetForecast, diffusion_forecast, simulation_forecast
from engine.availability.models.observed_days import days_every, drawn_days, observed_days
from engine.availability.models.simulation.tally import FleetSimulation, FleetTally
from engine.availability.models.worst_day import WorstDay, falls_short, find_worst_day
from engine.availability.readiness.inputs import ReadinessInputs
from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.core.result import Result, output, stage
from engine.core.wording import amount

MAX_EVENTS_IN_A_REPLICATION = 2e6
"""Each event is a step in Python, which more replications do not make cheaper."""
MAX_EVENTS = 5e9
"""In all the replications, which keeps a run to minutes."""
MAX_FAILURES_OF_A_PLATFORM = 5000
"""In the period, for the diffusion, whose steps must be short beside the time between failures."""
_MIN_TIMES_TO_BLAME = 20
"""A smaller count may be out by half, and the largest of thousands of such counts usually is."""
_THIN_SHARE = 0.1


@dataclass(frozen=True, eq=False)
class ReadinessResult(Result):
    """A fleet's forecast by each method asked for. Neither is worked out until it is read."""

    inputs: ReadinessInputs
    fleet: Fleet
    method: Literal["both", "simulation", "diffusion"]
    """The one asked for, or the simulation alone where the diffusion cannot follow the fleet."""
    days: FloatArray
    """The stops, for each of which a forecast has an entry."""
    chosen_stop: int
    """The index of the chosen day among them."""
    reported_stops: IntArray
    """The indices of the days that the tables show."""

    @stage(is_slow=lambda _: False)  # Nothing could be shown before it.
    def diffusion(self) -> FleetForecast | None:
        """The forecast by the diffusion approximation, unless only the simulation was asked for."""
        inputs = self.inputs
        if self.method == "simulation":
            return None
        path = diffusion_path(self.fleet, self.days, inputs.priority_exponent, self.progress)
        return diffusion_forecast(self.fleet, path, self.chosen_stop, inputs.required_up)

    @stage(is_slow=lambda result: result.method == "both")
    def simulation(self) -> FleetForecast | None:
        """The forecast by simulation, unless only the diffusion was asked for. It is offered after each block."""
        if self.method == "diffusion":
            return None
        for tally in self._simulation.running_tallies(self.progress):
            if tally.replications < self.inputs.replications:
                self.progress.offer(partial(self._simulated_so_far, tally))
        return self._forecast_from(tally)

    @stage(is_slow=lambda result: result.method == "diffusion")
    def trial(self) -> FleetForecast | None:
        """A small simulation that checks the diffusion, if that is all that was asked for. It supplies no output."""
        inputs = self.inputs
        if self.method != "diffusion":
            return None
        return trial_simulation(self.fleet, self.days, inputs.required_up, inputs.seed, self.progress)

    @property
    def forecast(self) -> FleetForecast:
        """The one that supplies the outputs: the simulation if there is one, since it is exact but for its error."""
        forecast = self.simulation or self.diffusion
        assert forecast is not None
        return forecast

    @output("Platforms up", "platforms", "The mean number up on the chosen day.")
    def expected_up(self) -> float:
        return float(self.forecast.mean[self.chosen_stop])

    @output("Standard error of the number up", "platforms", "The sampling error of that mean, if it was simulated.")
    def standard_error(self) -> float | None:
        return self._on_chosen_day(self.forecast.standard_error)

    @output("Chance of enough", "", "The chance that at least the required number are up on the chosen day.")
    def chance(self) -> float | None:
        return self._on_chosen_day(self.forecast.chance)

    @output("Standard error of the chance of enough", "", "The sampling error of that chance, if it was simulated.")
    def chance_error(self) -> float | None:
        return self._on_chosen_day(self.forecast.chance_error)

    @output("First day short", "", "The first day drawn on which the chance of enough is below the confidence, if any.")
    def first_day_short(self) -> float | None:
        if self.forecast.chance is None:
            return None
        days_short = self.days[self.forecast.chance < self.inputs.confidence]
        return float(days_short[0]) if len(days_short) else None

    @output("Worst day", "", "The day with the least chance of enough, or with the fewest up if no number is required.")
    def worst_day(self) -> float:
        return self.worst.day

    @output("Up on the worst day", "platforms", "The mean number up on that day.")
    def worst_day_up(self) -> float:
        return self.worst.mean

    @output("Chance on the worst day", "", "The chance that at least the required number are up on that day.")
    def worst_day_chance(self) -> float | None:
        return self.worst.chance

    @output("Up over the period", "platforms", "The mean number up, averaged over the whole period.")
    def average_up(self) -> float:
        fleet, days, mean = self.fleet, self.days, self.forecast.mean
        gaps = fleet.fielded.on(days) - self.forecast.surviving
        joining = fleet.fielded.steps_at(days)[1:] + np.minimum(fleet.replacements.steps_at(days)[1:], gaps[:-1])
        return float(np.diff(days) @ (mean[:-1] + mean[1:] - joining)) / 2 / self.inputs.days

    @output("Largest gap between the methods", "platforms", "The most by which the two methods' means differ.")
    def largest_gap(self) -> float | None:
        return None if self._gaps is None else float(self._gaps.max())

    @output("Day of the largest gap", "", "The day on which the two methods' means differ most.")
    def largest_gap_day(self) -> float | None:
        return None if self._gaps is None else float(self.days[self._gaps.argmax()])

    @output("Traffic", "", "The work that a whole fleet would send to the shop, over what the crews can do.")
    def traffic(self) -> float:
        return self.fleet.traffic

    @output("Module that grounds the most", "", "The module for which most platforms are down on the chosen day.")
    def worst_module(self) -> str | None:
        grounded = self.forecast.grounded
        return self.inputs.module_names[grounded.argmax()] if grounded.any() else None

    @output("Lost in combat", "platforms", "The mean number of platforms lost by the chosen day.")
    def combat_losses(self) -> float:
        return float(self.forecast.lost[self.chosen_stop])

    @output("Replications finished", "", "The number on which the results rest, which is 0 for the diffusion.")
    def replications(self) -> int:
        return self.forecast.replications

    @OnDemand
    def worst(self) -> WorstDay:
        """The worst day, set beside the chosen one."""
        return find_worst_day(self.forecast, self.days, self.chosen_stop, self.inputs.confidence)

    @OnDemand
    def is_short(self) -> bool:
        """Whether the chance on the chosen day is below the confidence by enough to show."""
        return self.chance is not None and falls_short(self.chance, self.inputs.confidence)

    @OnDemand
    def discrepancy(self) -> DiffusionGap | None:
        """Where a simulation, full or small, finds the diffusion wrong by enough to matter."""
        simulation = self.simulation or self.trial
        if simulation is None or self.diffusion is None:
            return None
        return find_discrepancy(self.diffusion, simulation, self.days, self.chosen_stop, self.inputs.confidence)

    @property
    def is_refuted(self) -> bool:
        """Whether the outputs come from a diffusion that its small simulation shows to be wrong."""
        return self.trial is not None and self.discrepancy is not None

    @OnDemand
    def bad_day_of_trial(self) -> WorstDay | None:
        """The small simulation's worst day, if it fails the requirement or the chosen day would hide it."""
        if self.trial is None:
            return None
        focus, confidence = min(self.chosen_stop, len(self.trial.mean) - 1), self.inputs.confidence
        worst = find_worst_day(self.trial, self.days, focus, confidence)
        fails = worst.chance is not None and falls_short(worst.chance, confidence)
        return worst if fails or worst.is_hidden else None

    @property
    def diffusion_obstacle(self) -> str | None:
        """Why the diffusion was not run, if it was asked for."""
        return None if self.method == self.inputs.method else diffusion_obstacle(self.fleet)

    @OnDemand
    def unchecked_after(self) -> float | None:
        """The day on which the small simulation ended, if the whole period would have taken it too long."""
        if self.method != "diffusion" or not self.complete:
            return None
        stops_reached = len(self.trial.mean) if self.trial else 1
        return None if stops_reached == len(self.days) else float(self.days[stops_reached - 1])

    @property
    def modules_rank_by_chance(self) -> bool:
        """Whether the blame is spread so thinly over the modules that the replications cannot rank them."""
        grounded, times_blamed = self.forecast.grounded, self.forecast.times_blamed
        if times_blamed is None or not 0 < grounded.max() < _THIN_SHARE * grounded.sum():
            return False
        return bool(times_blamed[grounded.argmax()] < _MIN_TIMES_TO_BLAME)

    @OnDemand
    def traffic_by_type(self) -> FloatArray:
        """Each module's part of the traffic."""
        return self.fleet.traffic_by_type

    @OnDemand
    def chance_of_at_least(self) -> FloatArray:
        """On the chosen day, the chance of at least each number up, from none to all."""
        return np.minimum(np.cumsum(self.forecast.distribution[::-1])[::-1], 1)

    @OnDemand
    def _gaps(self) -> FloatArray | None:
        """Between the two methods' means on each day, if there are both."""
        if self.method != "both" or self.simulation is None or self.diffusion is None:
            return None
        return np.abs(self.simulation.mean - self.diffusion.mean)

    @property
    def _simulation(self) -> FleetSimulation:
        return FleetSimulation(self.fleet, self.days, self.chosen_stop, self.inputs.replications, self.inputs.seed)

    def _on_chosen_day(self, by_day: FloatArray | None) -> float | None:
        return None if by_day is None else float(by_day[self.chosen_stop])

    def _forecast_from(self, tally: FleetTally) -> FleetForecast:
        return simulation_forecast(self._simulation, tally, self.inputs.required_up)

    def _simulated_so_far(self, tally: FleetTally) -> Self:
        return self.so_far(simulation=self._forecast_from(tally))


def solve(inputs: ReadinessInputs, progress: Progress) -> ReadinessResult:
    """Refuse what would take too long, and fix the days on which the fleet is observed. The forecasts are stages."""
    fleet = inputs.fleet()
    method = "simulation" if diffusion_obstacle(fleet) else inputs.method
    if method != "diffusion":
        refuse_too_many_events(fleet, inputs.replications, MAX_EVENTS_IN_A_REPLICATION, MAX_EVENTS)
    if method != "simulation":
        _refuse_too_long_a_diffusion(fleet)

    reported = days_every(inputs.report_every, inputs.days) if inputs.report_every else drawn_days(inputs.days)
    # Figures keep their detail however few rows the tables have.
    days = fleet.stops(np.concatenate([observed_days(fleet), reported, [inputs.day_in_focus]]))
    chosen_stop = int(np.searchsorted(days, inputs.day_in_focus))
    reported_stops = np.searchsorted(days, reported)
    return ReadinessResult(inputs, fleet, method, days, chosen_stop, reported_stops, progress=progress)


def _refuse_too_long_a_diffusion(fleet: Fleet) -> None:
    failures = fleet.demands.sum() / fleet.fielded.values[0] + fleet.combat_hazard
    if failures > MAX_FAILURES_OF_A_PLATFORM:
        raise FieldError(
            ("days",),
            f"is too long for the diffusion at these rates: a platform would fail {amount(failures)} times, and "
            f"the limit is {MAX_FAILURES_OF_A_PLATFORM:,}",
        )
