"""The `spares-kit` analysis: what to carry when there is no resupply."""

from engine.core.analysis import Analysis
from engine.planning.spares_kit.inputs import KitInputs
from engine.planning.spares_kit.presets import PRESETS
from engine.planning.spares_kit.report import present
from engine.planning.spares_kit.solve import KitResult, solve

ANALYSIS = Analysis(KitInputs, KitResult, solve, present, PRESETS, main_table="parts")
