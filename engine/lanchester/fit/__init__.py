"""The `lanchester-fit` analysis: which law of attrition fits the daily record of a battle."""

from engine.core.analysis import Analysis
from engine.lanchester.fit.inputs import AttritionFitInputs
from engine.lanchester.fit.presets import PRESETS
from engine.lanchester.fit.report import present
from engine.lanchester.fit.solve import AttritionFitResult, solve

ANALYSIS = Analysis(AttritionFitInputs, AttritionFitResult, solve, present, PRESETS, main_table="rows")
