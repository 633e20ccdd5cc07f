"""The arithmetic of the `lanchester` analysis."""

from engine.core.progress import Progress
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.solve.curves import TrajectoryCurves
from engine.lanchester.battle.solve.forces import battle_of
from engine.lanchester.battle.solve.outputs import BattleResult
from engine.lanchester.battle.solve.refusals import refusing_extreme_battles
from engine.lanchester.models.trajectory import integrate

__all__ = ["BattleResult", "solve"]


def solve(inputs: BattleInputs, progress: Progress) -> BattleResult:
    """Integrate the battle, which is quick enough to follow a slider. All else follows when it is asked for."""
    with refusing_extreme_battles():
        trajectory = integrate(battle_of(inputs), progress)
    return BattleResult(inputs, TrajectoryCurves(trajectory), progress=progress)
