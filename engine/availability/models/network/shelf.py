"""A stock that faces a pipeline, whose count X is negative binomial, or Poisson where its variance is its mean."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand

_POISSON_EXCESS = 1e-8
"""With less excess than this, the negative binomial's closed forms lose more digits than the Poisson's do."""
_LEAST = 1e-30
"""Stands for a mean or an excess of 0, so that one recursion serves every case."""
_LOST_IN_ROUNDING = 1e-16
_MAX_RECURSION_STOCK = 24
_MIN_RECURSION_SIZE = 600
"""For fewer shelves than this, NumPy's overhead makes the recursion slower than the closed forms."""


@dataclass(frozen=True, eq=False)
class Shelf:
    """Any number of them, in arrays of one shape. Both moments of the backorders follow from two chances."""

    mean: FloatArray
    excess: FloatArray
    """The pipeline's variance over its mean, less 1."""
    stock: FloatArray
    chance_at: FloatArray
    """P(X = stock)."""
    chance_above: FloatArray
    """P(X > stock)."""

    @classmethod
    def facing(cls, mean: FloatArray, variance: FloatArray, stock: NDArray[Any]) -> "Shelf":
        mean = np.maximum(mean, _LEAST)
        mean, excess, stock = np.broadcast_arrays(mean, np.maximum(variance / mean - 1, _LEAST), stock.astype(float))
        at, above = _chances(mean.ravel(), excess.ravel(), stock.ravel())
        return cls(mean, excess, stock, at.reshape(mean.shape), above.reshape(mean.shape))

    @property
    def variance(self) -> FloatArray:
        """Of the pipeline."""
        return self.mean * (1 + self.excess)

    @property
    def fill_rate(self) -> FloatArray:
        """P(X < stock), the chance that a demand finds a spare."""
        return np.where(self.stock > 0, np.clip(1 - self.chance_above - self.chance_at, 0, 1), 0.0)

    @OnDemand
    def backorders(self) -> FloatArray:
        """B = E[max(X − stock, 0)]."""
        return np.maximum((self.mean - self.stock) * self.chance_above + self._stein_term * self.chance_at, 0.0)

    @OnDemand
    def backorder_variance(self) -> FloatArray:
        at_least = self.chance_above + self.chance_at
        square = self._stein_term * at_least + (self.excess + self.mean - self.stock) * self.backorders
        return np.maximum(square - self.backorders**2, self.backorders)

    @OnDemand
    def _stein_term(self) -> FloatArray:
        """Both moments come from Stein's identity: E[(X − mean) g(X)] = E[(mean + excess X) (g(X + 1) − g(X))]."""
        return self.mean + self.excess * self.stock

    def may_run_out(self, risk: FloatArray | float) -> BoolArray:
        """Whether P(X > stock) exceeds the risk. Far out in the tail it never does, whatever rounding has left."""
        return (self.chance_above > risk) & ((self.stock < self.mean) | (self.chance_at > _LOST_IN_ROUNDING))

    def with_one_more(self) -> "Shelf":
        """By Panjer's recursion. The stock must not be so far below the mean that its chance has underflowed."""
        stock = self.stock + 1
        at = self.chance_at * self._stein_term / ((1 + self.excess) * stock)
        return Shelf(self.mean, self.excess, stock, at, np.maximum(self.chance_above - at, 0.0))

    def take(self, indices: IntArray, axis: int = 0) -> "Shelf":
        arrays = self.mean, self.excess, self.stock, self.chance_at, self.chance_above
        return Shelf(*(each.take(indices, axis) for each in arrays))


def _chances(mean: FloatArray, excess: FloatArray, stock: FloatArray) -> tuple[FloatArray, FloatArray]:
    """P(X = stock) and P(X > stock)."""
    log_none = -mean * np.log1p(excess) / excess
    at, above = np.exp(log_none), -np.expm1(log_none)
    stocked = np.flatnonzero(stock)
    if len(stocked) >= _MIN_RECURSION_SIZE:
        is_small = stock[stocked] <= _MAX_RECURSION_STOCK
        small, stocked = stocked[is_small], stocked[~is_small]
        small = small[np.argsort(stock[small].astype(np.uint8), kind="stable")]
        at[small], above[small] = _by_recursion(mean[small], excess[small], stock[small], at[small], above[small])
    if len(stocked):
        at[stocked], above[stocked] = _in_closed_form(mean[stocked], excess[stocked], stock[stocked])
    return at, above


def _by_recursion(
    mean: FloatArray, excess: FloatArray, stock: FloatArray, at: FloatArray, above: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """From the chances with no stock, which are changed in place. The stocks are in rising order."""
    start, slope = mean / (1 + excess), excess / (1 + excess)
    for count, first in enumerate(np.searchsorted(stock, np.arange(stock.max(initial=0)), side="right").tolist()):
        at[first:] *= (start[first:] + slope[first:] * count) / (count + 1)
        above[first:] -= at[first:]
    return at, np.maximum(above, 0.0)


def _in_closed_form(mean: FloatArray, excess: FloatArray, stock: FloatArray) -> tuple[FloatArray, FloatArray]:
    log_at = stock * np.log(mean) - mean - special.gammaln(stock + 1)
    above = special.gammainc(stock + 1, mean)
    if len(spread := np.flatnonzero(excess > _POISSON_EXCESS)):
        excess, stock = excess[spread], stock[spread]
        shape, odds = mean[spread] / excess, excess / (1 + excess)
        log_ways = -special.betaln(shape, stock + 1) - np.log(shape + stock)
        log_at[spread] = log_ways - shape * np.log1p(excess) + stock * np.log(odds)
        above[spread] = special.betainc(stock + 1, shape, odds)
    return np.exp(log_at), above
