"""The `sample-plan` analysis: how many items must be inspected to know a total well enough?"""

from engine.core.analysis import Analysis
from engine.fielddata.sample_plan.inputs import SampleInputs
from engine.fielddata.sample_plan.presets import PRESETS
from engine.fielddata.sample_plan.report import present
from engine.fielddata.sample_plan.solve import SamplePlanResult, solve

ANALYSIS = Analysis(SampleInputs, SamplePlanResult, solve, present, PRESETS, main_table="strata")
