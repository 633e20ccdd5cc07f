"""The warnings. None depends on a slow stage, so they are all in the first report of a run."""

import math
from collections.abc import Iterator

from engine.core.report import Aside
from engine.core.wording import given
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.report.method import taylor_standing
from engine.lanchester.battle.solve import BattleResult
from engine.lanchester.models.forces import SIDES, enemy_of
from engine.lanchester.models.trajectory import BattleTrajectory
from engine.lanchester.models.withdrawal import Withdrawal
from engine.lanchester.wording import day_text, level_text


def cautions(inputs: BattleInputs, result: BattleResult) -> Iterator[str]:
    """What the analyst should know before quoting the outcome."""
    names, trajectory = inputs.names, result.trajectory
    if result.is_prediction_wrong:
        yield Aside(f"Do not rely on the rule here. {taylor_standing(result, names)}")
    for withdrawal in result.withdrawals or ():
        yield _withdrawal_caution(withdrawal, names[withdrawal.side])
    for side in SIDES:
        if inputs.sides[side].strength == 0:
            yield from _landing_cautions(trajectory, side, names[side])
        elif not trajectory.fallen and trajectory.final[side] < min(1, inputs.sides[side].strength):
            cause = "Area fire" if inputs.sides[enemy_of(side)].fire == "area" else "This battle"
            yield f"{cause} wears {names[side]} down to less than one, but not to zero. Give it a breakpoint."
    if inputs.stochastic and not all(side.strength.is_integer() for side in inputs.sides):
        yield Aside("Chance battles count whole units, so they start from rounded strengths.")
    schedules = [*inputs.x.schedules.values(), *inputs.y.schedules.values()]
    if any(rows[-1].at > inputs.duration for rows in schedules):
        yield f"A schedule runs on past day {given(inputs.duration)}, when the battle stops."


def _withdrawal_caution(withdrawal: Withdrawal, name: str) -> str:
    verb = "beats" if withdrawal.is_cause_of_defeat else "hastens the defeat of"
    counts = f"{level_text(withdrawal.withdrawn)} leave and {level_text(withdrawal.casualties)} are lost"
    caution = f"Its own withdrawal {verb} {name}: {counts}."
    stayed = withdrawal.had_it_stayed
    if stayed is None:
        return caution
    if withdrawal.side in stayed.fallen:
        fate = "be beaten on"
    else:
        fate = "win on" if stayed.winner == withdrawal.side else "be unbeaten on"
    return f"{caution} With no withdrawal it would {fate} {day_text(stayed.end)}."


def _landing_cautions(trajectory: BattleTrajectory, side: int, name: str) -> Iterator[str]:
    force = trajectory.battle.forces[side]
    if trajectory.lacks_foothold(side):
        breakpoint_now = float(force.breakpoint_on(trajectory.end))
        level = f"above its breakpoint of {level_text(breakpoint_now)}" if breakpoint_now else "at all"
        yield f"The landing of {name} starts from zero, and on {day_text(trajectory.end)} has no foothold {level}."
    elif (wipeout := trajectory.first_wipeout(side)) is not None:
        yield f"For a time from {day_text(wipeout)}, none of {name} are left ashore. It fights on as more are due."
    if not trajectory.fallen and trajectory.end < force.landing.waves_due_until:
        last_wave = day_text(float(force.landing.waves_due_until))
        yield f"Waves are due for {name} until {last_wave}, so it cannot be beaten within the duration."
    if force.break_share and math.isinf(force.landing.deadline):
        yield (
            f"The breakpoint share of {name} is not used, since its arrivals never end. "
            "End their schedule with a rate of 0, or give the breakpoint as a number."
        )
