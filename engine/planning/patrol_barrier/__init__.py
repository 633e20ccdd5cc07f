"""The `patrol-barrier` analysis: the chance of detecting a target that comes down a channel."""

from engine.core.analysis import Analysis
from engine.planning.patrol_barrier.inputs import PatrolInputs
from engine.planning.patrol_barrier.presets import PRESETS
from engine.planning.patrol_barrier.report import present
from engine.planning.patrol_barrier.solve import PatrolResult, solve

ANALYSIS = Analysis(PatrolInputs, PatrolResult, solve, present, PRESETS)
