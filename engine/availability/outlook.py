"""What either method says of a fleet, in one form."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.diffusion import Diffusion
from engine.availability.fleet import Fleet
from engine.availability.simulation import Tally
from engine.core.arrays import FloatArray

TAIL = 0.05
"""The band runs from this point of the distribution to the like one at the top."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Outlook:
    """Arrays have an entry for each day, unless they say otherwise."""

    days: FloatArray
    mean: FloatArray
    sd: FloatArray
    low: FloatArray
    high: FloatArray
    chance: FloatArray | None
    """That at least the required number are up."""
    waiting: FloatArray
    load: FloatArray
    surviving: FloatArray
    distribution: FloatArray
    """On the chosen day, the chance of each number up, from none to all."""
    grounded: FloatArray
    """On the chosen day and by type, like the next two."""
    gaps: FloatArray
    chance_short: FloatArray | None = None
    replications: int = 0
    """There are none in a diffusion."""

    @property
    def error(self) -> FloatArray | None:
        """The standard error of the mean."""
        return self.sd / self.replications**0.5 if self.replications else None

    def first_day_below(self, confidence: float) -> float | None:
        if self.chance is None:
            return None
        return next(map(float, self.days[self.chance < confidence]), None)


def from_simulation(fleet: Fleet, days: FloatArray, chosen: int, required: int | None, tally: Tally) -> Outlook:
    count, numbers = tally.replications, np.arange(fleet.platforms + 1)
    mean = tally.up @ numbers / count
    variance = np.maximum(tally.up @ numbers**2 / count - mean**2, 0) * count / max(count - 1, 1)
    at_most = np.cumsum(tally.up, axis=1)
    low, high = ((at_most < share * count - 1e-9).sum(axis=1).astype(float) for share in (TAIL, 1 - TAIL))
    return Outlook(
        days=days,
        mean=mean,
        sd=np.sqrt(variance),
        low=low,
        high=high,
        chance=tally.up[:, required:].sum(axis=1) / count if required else None,
        waiting=tally.waiting / count,
        load=tally.busy_crews / (count * fleet.crews),
        surviving=tally.surviving / count,
        distribution=tally.up[chosen] / count,
        grounded=tally.grounded / count,
        gaps=tally.gaps / count,
        chance_short=tally.times_short / count,
        replications=count,
    )


def from_diffusion(fleet: Fleet, days: FloatArray, chosen: int, required: int | None, path: Diffusion) -> Outlook:
    """The number up is taken as normal, rounded to a whole number, and held between none and all."""
    spread = np.maximum(path.sd, 1e-9)
    low, high = (np.clip(path.mean + special.ndtri(share) * path.sd, 0, fleet.platforms) for share in (TAIL, 1 - TAIL))
    at_most = special.ndtr((np.arange(fleet.platforms) + 0.5 - path.mean[chosen]) / spread[chosen])
    gaps = path.gaps[chosen]
    scarcest = np.isclose(gaps, gaps.max())
    return Outlook(
        days=days,
        mean=path.mean,
        sd=path.sd,
        low=low,
        high=high,
        chance=special.ndtr((path.mean - required + 0.5) / spread) if required else None,
        waiting=path.waiting,
        load=path.load,
        surviving=path.surviving,
        distribution=np.diff(at_most, prepend=0, append=1),
        grounded=gaps * scarcest / scarcest.sum() if fleet.cannibalize else gaps,
        gaps=gaps,
    )
