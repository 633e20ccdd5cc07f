"""The `reorder-point` analysis: the stock that covers lumpy demand through an uncertain lead time."""

from engine.core.analysis import Analysis
from engine.planning.reorder_point.inputs import ReorderInputs
from engine.planning.reorder_point.presets import PRESETS
from engine.planning.reorder_point.report import present
from engine.planning.reorder_point.solve import ReorderResult, solve

ANALYSIS = Analysis(ReorderInputs, ReorderResult, solve, present, PRESETS, main_table="sizes")
