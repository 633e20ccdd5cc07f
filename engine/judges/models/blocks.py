"""Blocks: sets of items between which a distance can be measured, and the partial order of those sets.

They are the strongly connected components of a graph whose edges are the judges' verdicts.
"""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from engine.core.arrays import BoolArray, IntArray
from engine.core.progress import UNWATCHED, Progress


class BlockPosition(Enum):
    """Where an item stands to one block."""

    WITHIN = auto()
    ABOVE = auto()
    BELOW = auto()
    ORDER_ONLY = auto()
    """The block is a single item, and so no scale, but this item is above or below some other."""
    NOT_PLACED = auto()


@dataclass(frozen=True, eq=False)
class ItemBlocks:
    """A partition of the items into blocks."""

    members: list[IntArray]
    """Each block's items. The blocks run from the top down, as far as they have an order."""
    above: BoolArray
    """above[i, j]: item j is in a block that the judges put above item i's."""

    @property
    def of_item(self) -> IntArray:
        """The index of each item's block."""
        blocks = np.empty(len(self.above), np.int64)
        for block, items in enumerate(self.members):
            blocks[items] = block
        return blocks

    @property
    def largest(self) -> int:
        """The index of the block with the most items, and of the highest if several have as many."""
        return int(np.argmax([len(items) for items in self.members]))

    def positions(self, block: int) -> list[BlockPosition]:
        """Where each item stands to a block."""
        members = self.members[block]
        positions = np.full(len(self.above), BlockPosition.NOT_PLACED, dtype=object)
        if len(members) == 1:
            positions[self.above.any(axis=0) | self.above.any(axis=1)] = BlockPosition.ORDER_ONLY
        else:
            positions[self.above[members[0]]] = BlockPosition.ABOVE
            positions[self.above[:, members[0]]] = BlockPosition.BELOW
            positions[members] = BlockPosition.WITHIN
        return list(positions)


def transitive_closure(edges: BoolArray, progress: Progress = UNWATCHED) -> BoolArray:
    """[i, j]: whether a path, perhaps of no edges, leads from i to j. By repeated squaring."""
    closure: BoolArray = edges | np.eye(len(edges), dtype=bool)
    while True:
        progress.check()
        paths = closure.astype(np.float32)
        squared = paths @ paths > 0
        if (squared == closure).all():
            return closure
        closure = squared


def find_blocks(links: BoolArray, beaten: BoolArray, progress: Progress = UNWATCHED) -> ItemBlocks:
    """The strongly connected components of `links`, in the order of `beaten`, where [i, j] says that j is above i.

    One block is above another if a chain of verdicts leads up to it, and none leads back.
    """
    linked = transitive_closure(links, progress)
    same_block = linked & linked.T
    upward = transitive_closure(same_block | beaten, progress)
    above = upward & ~upward.T
    first_members = np.unique(same_block.argmax(axis=1))
    depth = above.sum(axis=1) - above.sum(axis=0)
    from_the_top = sorted(first_members, key=lambda item: depth[item])
    return ItemBlocks([np.flatnonzero(same_block[item]) for item in from_the_top], above)
