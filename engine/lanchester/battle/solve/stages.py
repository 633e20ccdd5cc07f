"""The parts of a battle's result, in the order in which a whole run works them out."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.on_demand import OnDemand
from engine.core.result import Result, stage
from engine.lanchester.battle.inputs import MAP_AXES, BattleInputs
from engine.lanchester.battle.solve.curves import (
    DividingLine,
    FormalCurves,
    TrajectoryCurves,
    dividing_line,
    formal_curves,
)
from engine.lanchester.battle.solve.distributions import BattleDistributions
from engine.lanchester.battle.solve.refusals import refusing_extreme_battles
from engine.lanchester.models.forces import NOBODY, Battle, Parameter, X, Y, enemy_of
from engine.lanchester.models.goal_seek import BattleGoal, GoalSeekAnswer, adjustable_values, seek_goal
from engine.lanchester.models.outcome_map import MapDimension, dimension_around, victory_margins
from engine.lanchester.models.stochastic import simulate
from engine.lanchester.models.trajectory import BattleTrajectory, formal_solution
from engine.lanchester.models.victory_conditions import (
    CombatIndices,
    TaylorObstacle,
    TaylorPrediction,
    combat_indices,
    taylor_rule,
)
from engine.lanchester.models.withdrawal import Withdrawal, withdrawals_of_the_beaten

_FORMAL_REACH = 2
"""The formal solution is followed until a level is this many times the largest of the battle."""


class GoalSeekFindings(NamedTuple):
    """What it would take, by parameter."""

    answers: dict[Parameter, GoalSeekAnswer]
    curves: dict[Parameter, TrajectoryCurves]
    """The battle with the value that is needed, for each parameter whose value matters and can be enough."""


class OutcomeMap(NamedTuple):
    """Who wins as two parameters vary."""

    across: MapDimension
    up: MapDimension
    margins: FloatArray
    """By row and column, the share that the winner has left, which is negative for Y."""
    shares_won: tuple[float, float]
    """The share of the cells that goes to each side."""
    present_point: tuple[float, float]
    """Where the scenario itself lies, across and up."""


@dataclass(frozen=True, eq=False)
class BattleStages(Result):
    """The trajectory, what is quick to tell from it, and the slow stages that a run shows as they come in."""

    inputs: BattleInputs
    curves: TrajectoryCurves

    @property
    def trajectory(self) -> BattleTrajectory:
        """The deterministic battle."""
        return self.curves.trajectory

    @property
    def battle(self) -> Battle:
        """The inputs, as the models take them."""
        return self.trajectory.battle

    @OnDemand
    def taylor_rule(self) -> TaylorPrediction | TaylorObstacle:
        """The prediction of Taylor's rule, or why it makes none."""
        return taylor_rule(self.battle)

    @property
    def prediction(self) -> TaylorPrediction | None:
        """That of Taylor's rule, if it makes one."""
        return self.taylor_rule if isinstance(self.taylor_rule, TaylorPrediction) else None

    @OnDemand
    def is_prediction_wrong(self) -> bool:
        """Whether the battle ended, and otherwise than Taylor's rule said."""
        if self.prediction is None or not self.trajectory.fallen:
            return False
        return self.prediction.winner != self.trajectory.winner

    @OnDemand
    def indices(self) -> CombatIndices:
        """Taylor's R, S and √(ab)."""
        return combat_indices(self.battle)

    @OnDemand
    def dividing_line(self) -> DividingLine | None:
        """That of the phase plane, if a formula gives it."""
        return dividing_line(self.curves, self.prediction)

    @OnDemand
    def goal(self) -> BattleGoal:
        """What the goal seek is to achieve, and for whom."""
        side = {"x": X, "y": Y}.get(self.inputs.goal_side)
        return BattleGoal(
            side=self._losing_side() if side is None else side,
            day=self.inputs.goal_day or self.inputs.duration,
            must_win=self.inputs.goal == "win",
        )

    @OnDemand
    def adjustable_values(self) -> dict[Parameter, float]:
        """The parameters that the goal seek varies, with their present values."""
        return adjustable_values(self.battle.forces[self.goal.side])

    @stage(is_slow=lambda _: False)
    def withdrawals(self) -> list[Withdrawal]:
        """Those of the beaten sides. The headline needs them, so nothing is offered before them."""
        return withdrawals_of_the_beaten(self.trajectory, self.progress)

    @stage(is_slow=lambda _: False)
    def formal(self) -> FormalCurves | None:
        """The formal solution, if it was asked for.

        It is drawn with the battle, so nothing is offered before it. It is a stage because it can be cancelled or
        refused, and neither may happen while a report is made.
        """
        if not self.inputs.formal:
            return None
        max_level = _FORMAL_REACH * max(self.curves.curve.levels.max(), 1)
        with refusing_extreme_battles():
            formal = formal_solution(self.trajectory, max_level, self.progress)
        return formal_curves(formal, self.trajectory.end)

    @stage()
    def goal_seek(self) -> GoalSeekFindings:
        """The least of each adjustable parameter that meets the goal."""
        answers = seek_goal(self.battle, self.goal, self.progress)
        curves = {
            parameter: TrajectoryCurves(answer.trajectory)
            for parameter, answer in answers.items()
            if answer.trajectory and not answer.is_always_met
        }
        return GoalSeekFindings(answers, curves)

    @stage()
    def outcome_map(self) -> OutcomeMap:
        """The margin of victory over a grid of the two chosen parameters."""
        across = dimension_around(self.trajectory, *MAP_AXES[self.inputs.map_across], self.inputs.map_reach)
        up = dimension_around(self.trajectory, *MAP_AXES[self.inputs.map_up], self.inputs.map_reach)
        margins = victory_margins(self.battle, across, up, self.progress)
        shares_won = float(np.mean(margins > 0)), float(np.mean(margins < 0))
        present_point = self._present_value(across), self._present_value(up)
        return OutcomeMap(across, up, margins, shares_won, present_point)

    @stage(is_slow=lambda result: result.inputs.stochastic)
    def stochastic(self) -> BattleDistributions | None:
        """The stochastic battles, if they were asked for. Those so far are offered after each batch."""
        if not self.inputs.stochastic:
            return None
        with refusing_extreme_battles():
            for battles in simulate(self.trajectory, self.inputs.replications, self.inputs.seed, self.progress):
                distributions = BattleDistributions(battles)
                if battles.count < self.inputs.replications:
                    self.progress.offer(partial(self.so_far, stochastic=distributions))
        return distributions

    def _losing_side(self) -> int:
        """The loser or, if nobody wins, the side that has lost the greater share."""
        if self.trajectory.winner != NOBODY:
            return enemy_of(self.trajectory.winner)
        lost, left = self.curves.final_casualties, self.trajectory.final
        return Y if lost[Y] * left[X] > lost[X] * left[Y] else X

    def _present_value(self, dimension: MapDimension) -> float:
        return float(self.battle.forces[dimension.side].value_of(dimension.parameter))
