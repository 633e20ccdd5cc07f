"""The `carf` analysis: the replacement factor of a force whose items are all exposed."""

from engine.carf.exposed.inputs import CarfInputs
from engine.carf.exposed.presets import PRESETS
from engine.carf.exposed.report import present
from engine.carf.exposed.solve import CarfResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(CarfInputs, CarfResult, solve, present, PRESETS)
