"""What the simulation or the diffusion says of a fleet, in one form."""

from collections import deque
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.models.diffusion import DiffusionPath
from engine.availability.models.fleet import Fleet
from engine.availability.models.sampling_error import chance_standard_error, mean_standard_error
from engine.availability.models.simulation.tally import FleetSimulation, FleetTally
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_BAND_TAIL = 0.05
"""The band runs from this quantile to the like one at the top, and so holds the middle 90%."""
_COUNT_ROUNDING = 1e-9
"""Lets a count that equals a share of the replications reach it, though the product is rounded up."""
_MIN_SD = 1e-9
"""Keeps a z-score finite where the diffusion has no spread."""


@dataclass(frozen=True, eq=False, kw_only=True)
class FleetForecast:
    """The platforms up and the state of the shop. Arrays have an entry for each stop, unless they say otherwise."""

    mean: FloatArray
    sd: FloatArray
    low: FloatArray
    high: FloatArray
    chance: FloatArray | None
    """That at least the required number are up."""
    waiting: FloatArray
    load: FloatArray
    surviving: FloatArray
    lost: FloatArray
    distribution: FloatArray
    """On the chosen day, the chance of each number up, from none to all."""
    grounded: FloatArray
    """On the chosen day and by type, like the next two."""
    backorders: FloatArray
    chance_short: FloatArray | None = None
    """Only a simulation has this, and the next four."""
    times_blamed: IntArray | None = None
    standard_error: FloatArray | None = None
    chance_error: FloatArray | None = None
    replications: int = 0


def simulate_forecast(
    fleet: Fleet, stops: FloatArray, required_up: int | None, replications: int, seed: int, progress: Progress
) -> FleetForecast:
    """The forecast of a whole simulation, whose chosen day is the last."""
    last_stop = len(stops) - 1
    simulation = FleetSimulation(fleet, stops, last_stop, replications, seed)
    [tally] = deque(simulation.running_tallies(progress), maxlen=1)
    return simulation_forecast(simulation, tally, required_up)


def simulation_forecast(simulation: FleetSimulation, tally: FleetTally, required_up: int | None) -> FleetForecast:
    """The sample moments, quantiles and shares of the replications."""
    fleet, count = simulation.fleet, tally.replications
    numbers_up = np.arange(fleet.max_platforms + 1)
    mean = tally.up @ numbers_up / count
    mean_square = tally.up @ numbers_up**2 / count
    sd = np.sqrt(np.maximum(mean_square - mean**2, 0) * count / max(count - 1, 1))
    at_most = np.cumsum(tally.up, axis=1)
    chance = tally.up[:, required_up:].sum(axis=1) / count if required_up else None
    is_uncertain = np.arange(len(mean)) > 0  # On day 0 all are up by definition.

    def quantile(share: float) -> FloatArray:
        numbers_below: FloatArray = (at_most < share * count - _COUNT_ROUNDING).sum(axis=1).astype(float)
        return numbers_below

    return FleetForecast(
        mean=mean,
        sd=sd,
        low=quantile(_BAND_TAIL),
        high=quantile(1 - _BAND_TAIL),
        chance=chance,
        waiting=tally.waiting / count,
        load=tally.busy_crews / (count * fleet.crews),
        surviving=fleet.fielded.on(simulation.stops) - tally.unreplaced / count,
        lost=tally.lost / count,
        distribution=tally.up[simulation.chosen_stop] / count,
        grounded=tally.grounded / count,
        backorders=tally.backorders / count,
        chance_short=tally.times_short / count,
        times_blamed=tally.times_blamed,
        standard_error=is_uncertain * mean_standard_error(sd**2, count),
        chance_error=None if chance is None else is_uncertain * chance_standard_error(chance, count),
        replications=count,
    )


def diffusion_forecast(fleet: Fleet, path: DiffusionPath, chosen_stop: int, required_up: int | None) -> FleetForecast:
    """The normal approximation to the number up, with a continuity correction, held between none and all."""
    sd = np.maximum(path.sd, _MIN_SD)
    at_most = special.ndtr((np.arange(path.fielded[chosen_stop]) + 0.5 - path.mean[chosen_stop]) / sd[chosen_stop])
    backorders = path.backorders[chosen_stop]
    platforms = backorders / fleet.quantities
    is_scarcest = np.isclose(platforms, platforms.max())

    def quantile(share: float) -> FloatArray:
        number_up: FloatArray = np.clip(path.mean + special.ndtri(share) * path.sd, 0, path.fielded)
        return number_up

    def chance_of_at_least(number_up: int) -> FloatArray:
        chance: FloatArray = special.ndtr((path.mean - number_up + 0.5) / sd) * (path.fielded >= number_up)
        return chance

    return FleetForecast(
        mean=path.mean,
        sd=path.sd,
        low=quantile(_BAND_TAIL),
        high=quantile(1 - _BAND_TAIL),
        chance=chance_of_at_least(required_up) if required_up else None,
        waiting=path.waiting,
        load=path.load,
        surviving=path.surviving,
        lost=path.fielded - path.surviving,
        distribution=np.diff(at_most, prepend=0, append=1),
        grounded=np.where(is_scarcest, platforms, 0) / is_scarcest.sum() if fleet.cannibalize else backorders,
        backorders=backorders,
    )
