"""The headline: who wins, how sure that is, and any failed landing or withdrawal behind it."""

from engine.core.wording import brief, percent
from engine.lanchester.battle.inputs import BattleInputs
from engine.lanchester.battle.solve import BattleResult
from engine.lanchester.battle.solve.distributions import BattleDistributions
from engine.lanchester.fields import SideNames, side_names
from engine.lanchester.models.forces import NOBODY, SIDES, X, Y, enemy_of
from engine.lanchester.wording import day_text, level_text

_NOTABLE_SHARE = 0.01
"""With so many battles undecided, the two sides' shares visibly fail to add up."""


def headline(inputs: BattleInputs, result: BattleResult) -> str:
    """If chance battles were asked for, they come first, and nothing is called a victory until they are in."""
    names = side_names(*map(brief, inputs.names))
    if not inputs.stochastic:
        return _outcome(result, names)
    odds = _odds(result.stochastic, names) if result.stochastic else "The chance battles have yet to be fought."
    return f"{odds} Without chance, {_outcome_in_short(result, names)}."


def _outcome(result: BattleResult, names: SideNames) -> str:
    winner, final = result.trajectory.winner, result.trajectory.final
    day = day_text(result.end_time)
    if winner != NOBODY:
        left = level_text(final[winner])
        if _is_ended_by_withdrawal(result):
            loser = names[enemy_of(winner)]
            return f"Its own withdrawal beats {loser} on {day}, and leaves the field to {left} of {names[winner]}."
        return f"Victory for {names[winner]} on {day}, with {left} left."
    if result.trajectory.fallen:
        cause = ", through a withdrawal" if _is_ended_by_withdrawal(result) else ""
        return f"Both sides are beaten together on {day}{cause}."
    levels = [f"{level_text(final[side])} of {names[side]}" for side in SIDES]
    failure = ", and a landing has no foothold" if any(map(result.trajectory.lacks_foothold, SIDES)) else ""
    if levels[X].startswith("about"):
        levels[Y] = levels[Y].removeprefix("about ")
    return f"Nobody has won by {day}{failure}: {levels[X]} and {levels[Y]} left."


def _outcome_in_short(result: BattleResult, names: SideNames) -> str:
    """To follow “Without chance,”."""
    winner, day = result.trajectory.winner, day_text(result.end_time)
    if winner == NOBODY:
        return f"both sides are beaten on {day}" if result.trajectory.fallen else f"nobody has won by {day}"
    if _is_ended_by_withdrawal(result):
        return f"its own withdrawal beats {names[enemy_of(winner)]} on {day}"
    return f"the win goes to {names[winner]} on {day}"


def _is_ended_by_withdrawal(result: BattleResult) -> bool:
    return any(withdrawal.is_cause_of_defeat for withdrawal in result.withdrawals or ())


def _odds(distributions: BattleDistributions, names: SideNames) -> str:
    favourite, shares = distributions.favourite, distributions.win_share
    first, second = names[favourite], names[enemy_of(favourite)]
    most, fewest = percent(shares[favourite]), percent(shares[enemy_of(favourite)])
    battles = f"{distributions.battles.count:,} chance battles"
    if distributions.is_favourite_sure:
        return f"Victory for {first} in {most} of {battles}."
    if shares[NOBODY] >= shares[favourite]:
        return f"Nobody wins {percent(shares[NOBODY])} of {battles}: {most} go to {first} and {fewest} to {second}."
    if distributions.is_toss_up:
        return f"Too close to call: {most} of {battles} go to {first}, and {fewest} to {second}."
    drawn = f", and {percent(shares[NOBODY])} undecided" if shares[NOBODY] >= _NOTABLE_SHARE else ""
    return f"The odds favour {first}, with {most} of {battles} against {fewest} for {second}{drawn}."
