"""How much a beaten side's own withdrawal had to do with its defeat."""

from dataclasses import dataclass, replace

from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.numerical_integration import BattleTooExtremeError
from engine.lanchester.models.trajectory import BattleTrajectory, integrate

_WITHDRAWAL_ROUNDING = 1e-9
"""A withdrawal of no more than this share of the casualties is the rounding of the totals."""


@dataclass(frozen=True, eq=False)
class Withdrawal:
    """That of a side which was beaten."""

    side: int
    withdrawn: float
    casualties: float
    had_it_stayed: BattleTrajectory | None
    """The same battle with its arrivals but no withdrawal, unless that is too extreme to follow."""

    @property
    def is_cause_of_defeat(self) -> bool:
        """Whether more left than were lost, or the side would not have been beaten had it stayed."""
        would_stand = self.had_it_stayed is not None and self.side not in self.had_it_stayed.fallen
        return would_stand or self.withdrawn > self.casualties


def withdrawals_of_the_beaten(trajectory: BattleTrajectory, progress: Progress = UNWATCHED) -> list[Withdrawal]:
    """One for each beaten side that had withdrawn anybody, from fighting the battle again without that."""
    withdrawals = []
    for side in trajectory.fallen:
        if not trajectory.battle.forces[side].reinforcement.is_ever_negative:
            continue
        withdrawn, casualties = trajectory.withdrawn(side), float(trajectory.final_casualties()[side])
        if withdrawn > _WITHDRAWAL_ROUNDING * casualties:
            withdrawals.append(Withdrawal(side, withdrawn, casualties, _had_it_stayed(trajectory, side, progress)))
    return withdrawals


def _had_it_stayed(trajectory: BattleTrajectory, side: int, progress: Progress) -> BattleTrajectory | None:
    force = trajectory.battle.forces[side]
    staying = replace(force, reinforcement=force.reinforcement.positive_part())
    try:
        return integrate(trajectory.battle.with_force(side, staying), progress)
    except BattleTooExtremeError:
        return None
