"""How many replications are advanced together."""

from engine.availability.models.fleet import Fleet
from engine.availability.models.simulation.vectorized.branchless import FEW_TYPES
from engine.availability.models.simulation.vectorized.queues import INITIAL_RING_SIZE
from engine.availability.models.simulation.vectorized.stations import FEW_CREWS

_MAX_CELLS_IN_CACHE = 200_000
"""Rows of state times columns, for few types. A step passes over them several times."""
_MAX_COLUMNS = 16_384
"""More gain no speed, and only delay the results so far."""
_COLUMNS_OF_MANY_TYPES = 4000
"""With fewer, Python's overhead outweighs the arithmetic. With more, the cells in use fall out of the cache."""
_MAX_CELLS = 1e7
"""Types, or platforms, times columns. A cell takes up to 25 bytes in all, so a block stays under 250 MB."""
_MAX_MODULES_HELD = 2e7
"""Bounds the memory of a block's FCFS queues, and of its modules at distant repair."""
_MAX_OBSERVATIONS = 2e6
"""Stops times columns, which bounds the memory of a block's records."""


def max_block_columns(fleet: Fleet, max_stock: int, stops: int) -> int:
    """The most columns to advance together: enough to hide Python's overhead, and few enough for the memory."""
    columns: float = _COLUMNS_OF_MANY_TYPES
    if fleet.types <= FEW_TYPES:
        columns = min(_MAX_CELLS_IN_CACHE // (fleet.types + 2 * min(fleet.crews, FEW_CREWS)), _MAX_COLUMNS)
    if fleet.types > FEW_TYPES or (fleet.quantities > 1).any():
        columns = min(columns, _MAX_CELLS / max(fleet.types, fleet.max_platforms))
    if fleet.policy == "fcfs" or fleet.has_distant_repair:
        all_modules = fleet.max_platforms * int(fleet.quantities.sum()) + fleet.types * max_stock
        columns = min(columns, _MAX_MODULES_HELD / min(all_modules, fleet.events / 2 + INITIAL_RING_SIZE))
    return max(1, int(min(columns, _MAX_OBSERVATIONS / stops)))
