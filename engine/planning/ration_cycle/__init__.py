"""The `ration-cycle` analysis: how many times to serve each food in a menu cycle."""

from engine.core.analysis import Analysis
from engine.planning.ration_cycle.inputs import RationInputs
from engine.planning.ration_cycle.presets import PRESETS
from engine.planning.ration_cycle.report import present
from engine.planning.ration_cycle.solve import RationResult, solve

ANALYSIS = Analysis(RationInputs, RationResult, solve, present, PRESETS, main_table="foods")
