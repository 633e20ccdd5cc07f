"""The declared outputs of the `lanchester` analysis."""

from dataclasses import dataclass

from engine.core.result import output
from engine.lanchester.battle.solve.stages import BattleStages
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.models.forces import NOBODY, Parameter, X, Y


@dataclass(frozen=True, eq=False)
class BattleResult(BattleStages):
    """An output that comes from a stage is None until the run has reached that stage."""

    @output("Winning side", "", "The side whose enemy first falls to its breakpoint: x, y or none.")
    def winner(self) -> str:
        return SIDE_KEYS[self.trajectory.winner]

    @output("Length of the battle", "days", "Until a side falls to its breakpoint, or the duration is over.")
    def end_time(self) -> float:
        return self.trajectory.end

    @output("X left", "", "The strength of side X when the battle ends.")
    def x_final(self) -> float:
        return float(self.trajectory.final[X])

    @output("Y left", "", "The strength of side Y when the battle ends.")
    def y_final(self) -> float:
        return float(self.trajectory.final[Y])

    @output("X casualties", "", "All that side X loses to fire and other causes, without those who are withdrawn.")
    def x_casualties(self) -> float:
        return float(self.curves.final_casualties[X])

    @output("Y casualties", "", "All that side Y loses to fire and other causes, without those who are withdrawn.")
    def y_casualties(self) -> float:
        return float(self.curves.final_casualties[Y])

    @output("Losses, X ÷ Y", "", "The casualties of X for each one of Y's, if Y has any.")
    def exchange_ratio(self) -> float | None:
        return self.x_casualties / self.y_casualties if self.y_casualties else None

    @output("Taylor's rule", "", "The side that the rule picks, with proven, unproven or wrong; or “does not apply”.")
    def taylor_verdict(self) -> str:
        if self.prediction is None:
            return "does not apply"
        picked = "A draw" if self.prediction.winner == NOBODY else self.inputs.names[self.prediction.winner]
        if self.taylor_applies:
            return f"{picked} (proven)"
        return f"{picked} (wrong)" if self.is_prediction_wrong else f"{picked} (unproven)"

    @output("Side that Taylor's rule picks", "", "The winner in the long run by Taylor's inequality: x, y or none.")
    def taylor_winner(self) -> str | None:
        return SIDE_KEYS[self.prediction.winner] if self.prediction else None

    @output(
        "The rule's conditions hold", "", "Whether Taylor's theorem 3 or 4 guarantees the side that his rule picks."
    )
    def taylor_applies(self) -> bool:
        return self.prediction is not None and self.prediction.theorem is not None

    @output("Equilibrium level of X, ξ", "", "X's level where both sides' reinforcements just make good their losses.")
    def x_equilibrium(self) -> float | None:
        return self.prediction.equilibrium[X] if self.prediction else None

    @output("Equilibrium level of Y, η", "", "Y's level where both sides' reinforcements just make good their losses.")
    def y_equilibrium(self) -> float | None:
        return self.prediction.equilibrium[Y] if self.prediction else None

    @output("Relative fire effectiveness, R = a/b", "", "Y's kill rate over X's, for aimed fire at constant rates.")
    def relative_effectiveness(self) -> float | None:
        return self.indices.relative_effectiveness

    @output(
        "Balance of other losses, S = (β − α)/√(ab)",
        "",
        "How far X's rate of other losses exceeds Y's, as a share of the intensity of combat.",
    )
    def supporting_fire_balance(self) -> float | None:
        return self.indices.supporting_fire_balance

    @output("Intensity of combat, √(ab)", "per day", "The geometric mean of the kill rates, which sets the pace.")
    def intensity(self) -> float | None:
        return self.indices.intensity

    @output("Chance of a win for X", "", "The share of the chance battles that side X won.")
    def x_win_probability(self) -> float | None:
        return self.stochastic.win_share[X] if self.stochastic else None

    @output("Chance of a win for X, standard error", "", "The sampling error of that share of the chance battles.")
    def x_win_probability_error(self) -> float | None:
        return self.stochastic.win_share_error[X] if self.stochastic else None

    @output("Chance of a win for X, 95% interval from", "", "The lower end of Wilson's interval for X's chance.")
    def x_win_probability_low(self) -> float | None:
        return self.stochastic.win_interval[X][0] if self.stochastic else None

    @output("Chance of a win for X, 95% interval to", "", "The upper end of Wilson's interval for X's chance.")
    def x_win_probability_high(self) -> float | None:
        return self.stochastic.win_interval[X][1] if self.stochastic else None

    @output("Chance of a win for Y", "", "The share of the chance battles that side Y won.")
    def y_win_probability(self) -> float | None:
        return self.stochastic.win_share[Y] if self.stochastic else None

    @output("Chance that nobody wins", "", "The share of the chance battles that ended with no winner.")
    def undecided_probability(self) -> float | None:
        return self.stochastic.win_share[NOBODY] if self.stochastic else None

    @output("Chance battles fought", "", "The number of battles on which the chances rest.")
    def battles_fought(self) -> int | None:
        return self.stochastic.battles.count if self.stochastic else None

    @output("Side that the least values are for", "", "The side that was chosen, or else the losing one: x or y.")
    def goal_side(self) -> str:
        return SIDE_KEYS[self.goal.side]

    @output("Least strength", "", "The smallest starting strength with which the goal's side meets its goal.")
    def least_strength(self) -> float | None:
        return self.needed("strength")

    @output(
        "Least reinforcement",
        "per day",
        "The fewest arrivals a day that meet the goal or, where they follow a schedule, the least multiple of it.",
    )
    def least_reinforcement(self) -> float | None:
        return self.needed("reinforcement")

    @output(
        "Least kill rate",
        "per day",
        "The lowest kill rate that meets the goal or, where it follows a schedule, the least multiple of it.",
    )
    def least_kill_rate(self) -> float | None:
        return self.needed("kill_rate")

    @output(
        "Latest arrival", "days", "The last day on which reinforcements can start to arrive and still meet the goal."
    )
    def latest_arrival(self) -> float | None:
        return self.needed("delay")

    def needed(self, parameter: Parameter) -> float | None:
        """The goal seek's value for a parameter, or None if it has none or has yet to run."""
        if self.goal_seek is None or parameter not in self.goal_seek.answers:
            return None
        return self.goal_seek.answers[parameter].needed
