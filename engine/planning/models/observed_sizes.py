"""The empirical law of requisition sizes: each size is as likely as it was common in a tally."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray
from engine.planning.models.fourier_inversion import Circle, ComplexArray

_CHERNOFF_POINTS = 300
_MIN_LOG_Z = 1e-20
"""Below the pole of any demand that the inputs allow."""
_MAX_EXPONENT = 100
"""Of z to the largest size. The best bound comes sooner, however rare that size is."""
_BIN_WIDTH = 0.01
"""In log size. A bound may round sizes up by this much, which leaves few of them to sum over."""


@dataclass(frozen=True, eq=False)
class ObservedSizes:
    """The sizes that were seen, from the least, and the share of the requisitions that had each."""

    sizes: IntArray
    shares: FloatArray
    requisitions: int

    @classmethod
    def from_tally(cls, sizes: Sequence[int], counts: Sequence[int]) -> "ObservedSizes":
        """The law of a tally, in which a size may have several rows."""
        tally = np.bincount(sizes, counts)
        seen = np.flatnonzero(tally)
        return cls(seen, tally[seen] / tally.sum(), int(tally.sum()))

    def moment(self, order: int) -> float:
        """The mean of the size to this power."""
        return float(self.shares @ self.sizes.astype(float) ** order)

    def undershoot_chances(self, last: int) -> FloatArray:
        """The chance of an undershoot from 0, as far as `last` at most. With whole packs, it is whole packs too."""
        last = min(last, int(self.sizes[-1]))
        pack = int(np.gcd.reduce(self.sizes))
        no_larger = np.cumsum(np.bincount(self.sizes, self.shares)[: last + 1])
        chances = np.zeros(last + 1)
        chances[::pack] = pack * np.maximum(1 - no_larger[::pack], 0) / self.moment(1)
        return chances

    def generating_less_one(self, circle: Circle) -> ComplexArray:
        """The probability generating function less 1, by a Fourier transform of the shares."""
        terms = np.zeros(circle.points, dtype=complex)
        np.add.at(terms, self.sizes % circle.points, self.shares * np.exp(circle.log_first * self.sizes))
        terms[0] -= 1
        return np.fft.fft(terms)

    def chernoff_points(self, ceiling: float) -> tuple[FloatArray, FloatArray]:
        """The logs of some z above 1, and at each an upper bound below `ceiling` on the generating function less 1."""
        shares = np.bincount(np.ceil(np.log(self.sizes) / _BIN_WIDTH).astype(np.int64), self.shares)
        bins = np.flatnonzero(shares)
        log_z = np.geomspace(_MIN_LOG_Z, _MAX_EXPONENT / self.sizes[-1], _CHERNOFF_POINTS)
        less_one = np.expm1(np.outer(log_z, np.exp(_BIN_WIDTH * bins))) @ shares[bins]
        return log_z[less_one < ceiling], less_one[less_one < ceiling]
