"""Work on a long array a block of rows at a time, so that it can be stopped."""

from collections.abc import Iterator

from engine.core.progress import Progress

_CELLS_IN_A_BLOCK = 20_000
"""Even the slowest special functions take only some tens of milliseconds over so many."""


def checked_blocks(rows: int, progress: Progress, cells_in_a_row: int = 1) -> Iterator[slice]:
    """Slices that cover so many rows, with a check for Cancel before each."""
    size = max(_CELLS_IN_A_BLOCK // max(cells_in_a_row, 1), 1)
    for first in range(0, rows, size):
        progress.check()
        yield slice(first, min(first + size, rows))
