"""The `spares-plan` analysis: which spares to buy, for a budget or for a target."""

from engine.availability.spares_plan.inputs import SparesPlanInputs
from engine.availability.spares_plan.presets import PRESETS
from engine.availability.spares_plan.report import present
from engine.availability.spares_plan.solve import SparesPlanResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(SparesPlanInputs, SparesPlanResult, solve, present, PRESETS, main_table="modules", on_demand=True)
