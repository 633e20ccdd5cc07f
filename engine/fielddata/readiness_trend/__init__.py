"""The `readiness-trend` analysis: did a change of policy change readiness?"""

from engine.core.analysis import Analysis
from engine.fielddata.readiness_trend.inputs import TrendInputs
from engine.fielddata.readiness_trend.presets import PRESETS
from engine.fielddata.readiness_trend.report import present
from engine.fielddata.readiness_trend.solve import TrendResult, solve

ANALYSIS = Analysis(TrendInputs, TrendResult, solve, present, PRESETS, main_table="series")
