"""Whether the diffusion holds for a fleet. No rule on its size or traffic can tell, so a simulation is asked."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.fleet import Fleet
from engine.availability.models.forecast import FleetForecast, simulate_forecast
from engine.core.arrays import FloatArray
from engine.core.progress import Progress

CHECK_REPLICATIONS = 500
"""Enough to see a gap that matters, and hardly slower than fewer."""
_MAX_CHECK_WORK = 30_000
"""In events of one replication of a simple fleet, which take a few seconds."""
_TYPES_THAT_DOUBLE_WORK, _CREWS_THAT_DOUBLE_WORK = 50, 15
_MAX_WORK_OF_AN_EVENT = 3

_GAP_AS_SHARE_OF_FLEET = 0.05
_GAP_AS_SHARE_UP, _MIN_GAP_IN_PLATFORMS = 0.1, 0.5
"""A gap in the mean matters if it passes the first of these three, or both of the others."""
_GAP_IN_CHANCE = 0.1
_GAP_AS_SHARE_OF_RISK = 0.5
"""A gap in the chance matters if it passes the first, or the second where only one method reaches the confidence."""
_GAP_IN_STANDARD_ERRORS = 3
"""A smaller gap may be an accident of sampling."""


@dataclass(frozen=True)
class DiffusionGap:
    """A day on which the diffusion is wrong by enough to matter, with what each method says."""

    day: float
    is_in_chance: bool
    """The two figures are chances of the required number, and not mean numbers up."""
    diffusion: float
    simulation: float


def trial_simulation(
    fleet: Fleet, stops: FloatArray, required_up: int | None, seed: int, progress: Progress
) -> FleetForecast | None:
    """A small simulation of as many of the first stops as can be reached quickly, or None if that is only day 0."""
    work_of_an_event = 1 + fleet.types / _TYPES_THAT_DOUBLE_WORK + fleet.crews / _CREWS_THAT_DOUBLE_WORK
    work_of_an_event = min(work_of_an_event, _MAX_WORK_OF_AN_EVENT)
    reached = [day for day in stops if fleet.until(day).events * work_of_an_event <= _MAX_CHECK_WORK]
    if len(reached) < 2:
        return None
    shortened = fleet.until(reached[-1])
    return simulate_forecast(shortened, np.array(reached), required_up, CHECK_REPLICATIONS, seed, progress)


def find_discrepancy(
    diffusion: FleetForecast, simulation: FleetForecast, days: FloatArray, focus: int, confidence: float
) -> DiffusionGap | None:
    """The gap on the day whose index is `focus` if that one matters, or else the widest that does, or None.

    The simulation may end early. A gap in the mean is given before one in the chance.
    """
    stops = len(simulation.mean)
    measures = [(False, diffusion.mean[:stops], simulation.mean, _tolerance_of_mean(simulation))]
    if diffusion.chance is not None and simulation.chance is not None:
        chance = diffusion.chance[:stops]
        measures.append((True, chance, simulation.chance, _tolerance_of_chance(chance, simulation, confidence)))

    found = []
    for is_in_chance, approximate, exact, tolerance in measures:
        gaps = np.abs(approximate - exact)
        matters = gaps > tolerance
        if matters.any():
            stop = focus if focus < stops and matters[focus] else int(np.argmax(gaps * matters))
            found.append(DiffusionGap(float(days[stop]), is_in_chance, float(approximate[stop]), float(exact[stop])))
    return min(found, key=lambda each: each.day != days[focus], default=None)


def _tolerance_of_mean(simulation: FleetForecast) -> FloatArray:
    assert simulation.standard_error is not None
    platforms = simulation.surviving + simulation.lost
    by_number_up = np.maximum(_GAP_AS_SHARE_UP * simulation.mean, _MIN_GAP_IN_PLATFORMS)
    material = np.minimum(_GAP_AS_SHARE_OF_FLEET * platforms, by_number_up)
    tolerance: FloatArray = np.maximum(material, _GAP_IN_STANDARD_ERRORS * simulation.standard_error)
    return tolerance


def _tolerance_of_chance(approximate: FloatArray, simulation: FleetForecast, confidence: float) -> FloatArray:
    assert simulation.chance is not None
    assert simulation.chance_error is not None
    verdicts_differ = (approximate < confidence) != (simulation.chance < confidence)
    material = np.where(verdicts_differ, min(_GAP_AS_SHARE_OF_RISK * (1 - confidence), _GAP_IN_CHANCE), _GAP_IN_CHANCE)
    return np.maximum(material, _GAP_IN_STANDARD_ERRORS * simulation.chance_error)
