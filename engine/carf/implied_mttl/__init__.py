"""The `implied-mttl` analysis: does the mean time to loss behind a published CARF sound reasonable?"""

from engine.carf.implied_mttl.inputs import ImpliedMttlInputs
from engine.carf.implied_mttl.presets import PRESETS
from engine.carf.implied_mttl.report import present
from engine.carf.implied_mttl.solve import ImpliedMttlResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(ImpliedMttlInputs, ImpliedMttlResult, solve, present, PRESETS)
