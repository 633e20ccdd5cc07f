"""Work on a large array a block of rows at a time, so that it can be stopped.

This is for models, which are handed a `Progress`. `engine.core.interruption` does the like for the checking of inputs.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from engine.core.progress import Progress

CELLS_IN_A_BLOCK = 20_000
"""Even the slowest special functions take only some tens of milliseconds over so many."""

Cell = TypeVar("Cell", bound=np.generic)


def checked_blocks(
    rows: int, progress: Progress, cells_in_a_row: int = 1, cells_in_a_block: int = CELLS_IN_A_BLOCK
) -> Iterator[slice]:
    """Slices that cover so many rows, with a check for Cancel before each."""
    size = max(cells_in_a_block // max(cells_in_a_row, 1), 1)
    for first in range(0, rows, size):
        progress.check()
        yield slice(first, min(first + size, rows))


def blockwise(
    work: Callable[[slice], NDArray[Cell]],
    shape: tuple[int, ...],
    progress: Progress,
    cells_in_a_block: int = CELLS_IN_A_BLOCK,
) -> NDArray[Cell]:
    """What `work` gives for all the rows of a table of this shape, put together from what it gives for each block."""
    rows, cells_in_a_row = shape
    blocks = checked_blocks(rows, progress, cells_in_a_row, cells_in_a_block)
    first = work(next(blocks, slice(0)))
    if len(first) == rows:
        return first
    whole = np.empty_like(first, shape=(rows, *first.shape[1:]), order="C")
    whole[: len(first)] = first
    for block in blocks:
        whole[block] = work(block)
    return whole
