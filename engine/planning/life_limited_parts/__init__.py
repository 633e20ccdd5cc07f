"""The `life-limited-parts` analysis: which parts to replace early while an engine is in the shop."""

from engine.core.analysis import Analysis
from engine.planning.life_limited_parts.inputs import LifeLimitedInputs
from engine.planning.life_limited_parts.presets import PRESETS
from engine.planning.life_limited_parts.report import present
from engine.planning.life_limited_parts.solve import LifeLimitedResult, solve

ANALYSIS = Analysis(LifeLimitedInputs, LifeLimitedResult, solve, present, PRESETS, main_table="parts")
