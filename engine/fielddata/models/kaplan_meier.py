"""Kaplan and Meier's product-limit estimate of survival, which assumes no law."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray
from engine.fielddata.models.inference import normal_multiplier
from engine.fielddata.models.life_sample import LifeSample


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """The share surviving just after each time of failure."""

    times: FloatArray
    surviving: FloatArray
    at_risk: FloatArray
    log_variance: FloatArray
    """Greenwood's variance of the logarithm of `surviving`."""

    @classmethod
    def of(cls, sample: LifeSample) -> Self:
        """The estimate. An item last seen running at the time of a failure was still at risk of it."""
        failed, running = sample.failed, sample.running
        withdrawn = np.append(0, np.cumsum(running.counts))[np.searchsorted(running.logs, failed.logs)]
        yet_to_fail = np.cumsum(failed.counts[::-1])[::-1]
        at_risk = yet_to_fail + running.total - withdrawn
        left = at_risk - failed.counts
        greenwood_terms = failed.counts / (at_risk * np.where(left > 0, left, np.nan))
        return cls(np.exp(failed.logs), np.cumprod(left / at_risk), at_risk, np.cumsum(greenwood_terms))

    def plotting_hazards(self) -> FloatArray:
        """The cumulative hazard in the middle of each step, which is where a failure is plotted."""
        before = np.append(1, self.surviving[:-1])
        return np.asarray(-np.log((self.surviving + before) / 2))

    def band(self, confidence: float) -> tuple[FloatArray, FloatArray]:
        """Pointwise limits by the log-log transform, which keeps them between 0 and 1. NaN once none survive."""
        hazard = -np.log(np.where(self.surviving > 0, self.surviving, np.nan))
        factor = np.exp(normal_multiplier(confidence) * np.sqrt(self.log_variance) / hazard)
        return np.exp(-hazard * factor), np.exp(-hazard / factor)
