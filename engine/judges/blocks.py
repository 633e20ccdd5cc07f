"""Blocks: sets of items between which a distance can be measured, and the order of those sets."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, IntArray


@dataclass(frozen=True, eq=False)
class Blocks:
    members: list[IntArray]
    """From the top down, as far as the blocks have an order."""
    above: BoolArray
    """above[i, j]: item j is in a block that the judges put above item i's."""

    @property
    def of_item(self) -> IntArray:
        numbers = np.empty(len(self.above), np.int64)
        for number, items in enumerate(self.members):
            numbers[items] = number
        return numbers

    @property
    def largest(self) -> int:
        return max(range(len(self.members)), key=lambda number: len(self.members[number]))


def reachable(steps: BoolArray) -> BoolArray:
    """Whether a chain of steps, perhaps of none, leads from i to j."""
    reach: BoolArray = steps | np.eye(len(steps), dtype=bool)
    while True:
        paths = reach.astype(np.float32)
        further = paths @ paths > 0
        if (further == reach).all():
            return reach
        reach = further


def find_blocks(links: BoolArray, beaten: BoolArray) -> Blocks:
    """Items share a block if `links` lead from each to the other. `beaten[i, j]` says that j is above i.

    One block is above another if a chain of verdicts leads up to it, and none leads back.
    """
    linked = reachable(links)
    together = linked & linked.T
    upward = reachable(together | beaten)
    above = upward & ~upward.T
    leaders = np.unique(together.argmax(axis=1))
    depth = above.sum(axis=1) - above.sum(axis=0)
    return Blocks([np.flatnonzero(together[leader]) for leader in sorted(leaders, key=lambda i: depth[i])], above)
