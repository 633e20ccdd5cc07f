"""The `war-reserve` analysis: from a force's published CARFs to what it must stock, ship and buy."""

from engine.carf.war_reserve.inputs import ReserveInputs
from engine.carf.war_reserve.presets import PRESETS
from engine.carf.war_reserve.report import present
from engine.carf.war_reserve.solve import ReserveResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(ReserveInputs, ReserveResult, solve, present, PRESETS, main_table="items")
