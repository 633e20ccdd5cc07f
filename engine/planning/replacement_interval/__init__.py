"""The `replacement-interval` analysis: the age at which to stop patching a system and replace it."""

from engine.core.analysis import Analysis
from engine.planning.replacement_interval.inputs import ReplacementInputs
from engine.planning.replacement_interval.presets import PRESETS
from engine.planning.replacement_interval.report import present
from engine.planning.replacement_interval.solve import ReplacementResult, solve

ANALYSIS = Analysis(ReplacementInputs, ReplacementResult, solve, present, PRESETS)
