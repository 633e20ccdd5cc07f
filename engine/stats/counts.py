"""The distribution of a count, such as the number of items lost."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import FloatArray, IntArray

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class CountDistribution:
    """`chances[i]` is the chance of the count `first + i`. Counts outside that range are negligible."""

    first: int
    chances: FloatArray

    @property
    def counts(self) -> IntArray:
        return self.first + np.arange(len(self.chances), dtype=np.int64)

    @property
    def cumulative(self) -> FloatArray:
        return np.minimum(np.cumsum(self.chances), 1.0)

    def quantile(self, chance: float) -> int:
        """The least count that is not exceeded with at least this chance."""
        place = int(np.searchsorted(self.cumulative, chance - _ROUNDING))
        return self.first + min(place, len(self.chances) - 1)

    def plus(self, other: "CountDistribution") -> "CountDistribution":
        """The distribution of the sum of two independent counts."""
        size = len(self.chances) + len(other.chances) - 1
        if len(self.chances) * len(other.chances) < 1_000_000:
            chances = np.convolve(self.chances, other.chances)
        else:
            padded = 1 << size.bit_length()
            spectrum = np.fft.rfft(self.chances, padded) * np.fft.rfft(other.chances, padded)
            chances = np.maximum(np.fft.irfft(spectrum, padded)[:size], 0.0)
        kept = np.flatnonzero(chances > 1e-15 * chances.max())
        return CountDistribution(self.first + other.first + int(kept[0]), chances[kept[0] : kept[-1] + 1])
