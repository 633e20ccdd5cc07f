"""Kaplan and Meier's product-limit estimate of survival, which assumes no law."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from engine.core.arrays import FloatArray
from engine.fielddata.models.life_sample import LifeSample


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """The share surviving just after each time of failure."""

    times: FloatArray
    surviving: FloatArray
    at_risk: FloatArray

    @classmethod
    def of(cls, sample: LifeSample) -> Self:
        """The estimate. An item last seen running at the time of a failure was still at risk of it."""
        failed = sample.failed
        at_risk = np.cumsum(failed.counts[::-1])[::-1] + sample.running.reaching(failed.logs)
        return cls(np.exp(failed.logs), np.cumprod((at_risk - failed.counts) / at_risk, dtype=float), at_risk)

    def plotting_hazards(self) -> FloatArray:
        """The cumulative hazard in the middle of each step, which is where a failure is plotted."""
        before = np.append(1, self.surviving[:-1])
        return np.asarray(-np.log((self.surviving + before) / 2))
