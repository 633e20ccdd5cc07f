"""The arithmetic of the `reorder-point` analysis."""

from engine.core.progress import Progress
from engine.planning.reorder_point.inputs import ReorderInputs
from engine.planning.reorder_point.solve.demand import demand_for
from engine.planning.reorder_point.solve.result import HIGH_DEMAND_ONE_IN, MAX_HARMLESS_RISK_RATIO, ReorderResult

__all__ = ["HIGH_DEMAND_ONE_IN", "MAX_HARMLESS_RISK_RATIO", "ReorderResult", "solve"]


def solve(inputs: ReorderInputs, progress: Progress) -> ReorderResult:
    """The exact distribution of demand in a lead time. The reorder point is one of its quantiles."""
    return ReorderResult(inputs, demand_for(inputs, progress), progress=progress)
