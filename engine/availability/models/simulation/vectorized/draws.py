"""Rows of random draws, in which every plan has the same numbers."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from engine.availability.models.simulation.vectorized.branchless import FEW_TYPES, NarrowInts, as_ints, narrowest_dtype
from engine.core.arrays import FloatArray

Float32Array = NDArray[np.float32]

_DRAWS_AT_ONCE = 60_000
"""Enough to hide the cost of a call to the generator, and few enough to stay in the cache."""
_BITS_OF_ONE = np.float32(1).view(np.uint32)
_SIGN_AND_EXPONENT_BITS = 9

_GUIDE_BITS_TO_SPARE = 5
"""A guide table has at least 32 cells for each type, so that at most one draw in 32 needs a search."""
_UNDECIDED = -1


def uniform_rows(seed: Sequence[int], count: int, plans: int) -> Iterator[Float32Array]:
    """Rows of `count` draws from [0, 1), repeated for each plan.

    They are random bits made into floats from 1 to 2, less 1, which takes half the time of `Generator.random`.
    """
    source = np.random.SFC64(seed)
    rows = max(_DRAWS_AT_ONCE // (count * plans), 1)
    words = (count + 1) // 2  # Each 64-bit word makes two draws.
    while True:
        bits = source.random_raw((rows, words)).view(np.uint32)
        bits >>= _SIGN_AND_EXPONENT_BITS
        bits |= _BITS_OF_ONE
        draws = bits.view(np.float32)[:, :count] - np.float32(1)
        yield from np.tile(draws, plans) if plans > 1 else draws


class TypeSampler:
    """Turns uniform draws into types, in proportion to their rates, by inverting the distribution.

    Many types go through a guide table (Chen and Asau 1974), which has the answer for almost every draw.
    """

    def __init__(self, rates: FloatArray) -> None:
        cumulative = np.cumsum(rates)
        self._cdf = (cumulative[:-1] / (cumulative[-1] or 1)).astype(np.float32)
        self._dtype = narrowest_dtype(len(rates))
        self._guide = None
        if len(rates) > FEW_TYPES:
            cells = 2 ** (len(rates).bit_length() + _GUIDE_BITS_TO_SPARE)
            at_edges = self._search(np.arange(cells + 1, dtype=np.float32) / cells)
            self._guide = np.where(at_edges[:-1] == at_edges[1:], at_edges[:-1], _UNDECIDED)

    def __call__(self, draws: Float32Array) -> NarrowInts:
        if self._guide is None:
            counted: NarrowInts = as_ints(draws >= self._cdf[:, None]).sum(axis=0, dtype=self._dtype)
            return counted
        types: NarrowInts = self._guide.take((draws * len(self._guide)).astype(np.int64))
        undecided = (types == _UNDECIDED).nonzero()[0]
        types[undecided] = self._search(draws.take(undecided))
        return types

    def _search(self, draws: Float32Array) -> NarrowInts:
        return self._cdf.searchsorted(draws, side="right").astype(self._dtype)
