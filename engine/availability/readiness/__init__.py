"""The `availability` analysis: how many platforms stay up, by simulation and by the diffusion approximation."""

from engine.availability.readiness.inputs import ReadinessInputs
from engine.availability.readiness.presets import PRESETS
from engine.availability.readiness.report import present
from engine.availability.readiness.solve import ReadinessResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(ReadinessInputs, ReadinessResult, solve, present, PRESETS, main_table="modules")
