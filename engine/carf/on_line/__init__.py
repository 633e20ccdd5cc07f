"""The `carf-on-line` analysis: one item is exposed, and a replacement takes its place when it is lost."""

from engine.carf.on_line.inputs import OnLineInputs
from engine.carf.on_line.presets import PRESETS
from engine.carf.on_line.report import present
from engine.carf.on_line.solve import OnLineResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(OnLineInputs, OnLineResult, solve, present, PRESETS, main_table="phases")
