"""Marginal analysis: spares are added one at a time, always the one that takes away the most risk for its price."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray

_MIN_PRICE = 1e-100
"""A free spare ranks first, with no division by zero."""


@dataclass(frozen=True, eq=False)
class MarginalKits:
    """The kits that marginal analysis passes through. Kit n holds the first n spares that were added."""

    part_count: int
    added: IntArray
    """The part of each spare, in order."""
    risk: FloatArray
    """Of each kit, starting with the empty one."""

    def totals(self, usage: FloatArray) -> FloatArray:
        """What each kit takes of a resource, given what one spare of each part takes."""
        return np.append(0.0, np.cumsum(usage[self.added]))

    def kit(self, size: int) -> IntArray:
        """The spares of each part in the kit that holds `size` in all."""
        return np.bincount(self.added[:size], minlength=self.part_count)


def marginal_kits(risks: Sequence[FloatArray], prices: FloatArray) -> MarginalKits:
    """Every spare in order of gain for its price, given each part's risk with 0, 1, 2... spares.

    A spare never ranks above an earlier one of its own part, even where the risk is not convex.
    """
    gains = [-np.diff(risk) for risk in risks]
    parts = np.repeat(np.arange(len(gains)), [len(gain) for gain in gains])
    falling_gains = np.concatenate([np.minimum.accumulate(gain) for gain in gains])
    order = np.argsort(-falling_gains / np.maximum(prices[parts], _MIN_PRICE), kind="stable")
    ordered_gains = np.concatenate(gains)[order]
    gain_to_come = np.append(np.cumsum(ordered_gains[::-1])[::-1], 0.0)
    residual_risk = sum(risk[-1] for risk in risks)
    return MarginalKits(len(risks), parts[order], gain_to_come + residual_risk)
