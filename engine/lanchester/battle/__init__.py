"""The `lanchester` analysis: who wins, when, and what it would take."""

from engine.core.analysis import Analysis
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.presets import PRESETS
from engine.lanchester.battle.report import present
from engine.lanchester.battle.solve import BattleResult, solve

ANALYSIS = Analysis(BattleInputs, BattleResult, solve, present, PRESETS)
