"""Random trials in batches, so that memory is bounded and a run can be followed and stopped."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.core.progress import Progress


@dataclass(frozen=True, eq=False)
class Batch:
    number: int
    """With the seed, this keys a stream of its own, for batches that must not depend on their order."""
    start: int
    """How many trials came before it."""
    size: int
    random: np.random.Generator
    """The one stream that all the batches draw on in turn."""
    progress: Progress
    """Runs from 0 to 1 within this batch."""

    @property
    def trials(self) -> slice:
        """Its place among all the trials."""
        return slice(self.start, self.start + self.size)


def full_batches(trials: int, max_size: int) -> list[int]:
    """The sizes of batches that are all as large as allowed, but for the last."""
    return [min(max_size, trials - start) for start in range(0, trials, max_size)]


def even_batches(trials: int, max_size: int) -> list[int]:
    """The sizes of as few batches as are allowed, which differ by at most one."""
    count = -(-trials // max_size)
    return [(trials + number) // count for number in range(count)]


def seeded_batches(sizes: Sequence[int], seed: int | np.random.Generator, progress: Progress) -> Iterator[Batch]:
    """A batch of each size, with an advance before each. Given a generator, they go on with its stream."""
    random, total, start = np.random.default_rng(seed), sum(sizes), 0
    for number, size in enumerate(sizes):
        within = progress.part(start / total, (start + size) / total)
        within.advance(0.0)
        yield Batch(number, start, size, random, within)
        start += size
