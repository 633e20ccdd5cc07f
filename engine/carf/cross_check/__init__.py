"""The `cross-check` analysis: each current CARF beside independent estimates of it, as Lindsay proposed."""

from engine.carf.cross_check.inputs import CrossCheckInputs
from engine.carf.cross_check.presets import PRESETS
from engine.carf.cross_check.report import present
from engine.carf.cross_check.solve import CrossCheckResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(CrossCheckInputs, CrossCheckResult, solve, present, PRESETS, main_table="items")
