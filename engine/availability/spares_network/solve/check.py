"""The check of a plan by simulation."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from engine.availability.models.network.readiness import Readiness
from engine.availability.models.network.simulation.replications import NetworkSimulation
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray
from engine.core.errors import FieldError
from engine.core.progress import Progress

_USUAL_STEPS = 400_000
"""Failures and looks at a site, in all the replications of one model. So many take about two seconds."""
_USUAL_REPLICATIONS = (10, 2000)
_MAX_FAILURES = 5_000_000
"""In one replication."""


@dataclass(frozen=True, eq=False)
class SimulatedMean:
    """By day."""

    mean: FloatArray
    error: FloatArray


@dataclass(frozen=True, eq=False)
class SimulationCheck:
    replications: int
    availability: SimulatedMean
    backorders: SimulatedMean
    """These two are under the formulas' own assumptions."""
    if_down_stop: SimulatedMean | None
    """The availability if a platform that is down does not operate, and so has no more failures."""


def check_by_simulation(
    network: SupplyNetwork, stock: IntArray, replications: int | None, seed: int, progress: Progress
) -> SimulationCheck:
    """Raises FieldError if even one replication would take too long."""
    simulation = NetworkSimulation(network)
    if simulation.expected_failures > _MAX_FAILURES:
        reason = f"would need over {_MAX_FAILURES:,} failures in each replication: try it on fewer parts"
        raise FieldError(("simulate",), reason)
    steps = simulation.expected_failures + len(simulation.looks) * len(network.sites) / 4 + stock.size / 100
    count = replications or int(np.clip(_USUAL_STEPS // steps, *_USUAL_REPLICATIONS))
    has_platforms = network.sites.platforms.any()
    first, second = (progress.part(0, 0.5), progress.part(0.5, 1)) if has_platforms else (progress, progress)
    availability, backorders = _means(simulation.run(stock, count, seed, first, down_stop_failing=False), count)
    if_down_stop = (
        _means(simulation.run(stock, count, seed, second, down_stop_failing=True), count)[0] if has_platforms else None
    )
    return SimulationCheck(count, availability, backorders, if_down_stop)


def _means(replications: Iterable[Readiness], count: int) -> tuple[SimulatedMean, SimulatedMean]:
    """Of the availability and of the backorders."""
    total = squares = np.zeros(())
    for each in replications:
        seen = np.array([each.availability, each.backorders])
        total, squares = total + seen, squares + seen**2
    means = total / count
    errors = np.sqrt(np.maximum(squares / count - means**2, 0) / (count - 1))
    return SimulatedMean(means[0], errors[0]), SimulatedMean(means[1], errors[1])
