"""Goal seek: the least of one parameter with which a side wins, or holds, by a given day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.lanchester.models.forces import MAX_UNITS, RATE_LIMITS, Battle, BattleForce, Parameter
from engine.lanchester.models.numerical_integration import BattleTooExtremeError
from engine.lanchester.models.rates import PiecewiseRate
from engine.lanchester.models.sweep import BattleEndings, sweep
from engine.lanchester.models.trajectory import BattleTrajectory, integrate

_DIGITS = 4
"""The significant digits of an answer."""
_GRID_POINTS, _ROUNDS = 96, 3
"""So many rounds of so many values narrow the widest range to about the last of those digits."""
_NUDGES = (0, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048)
"""How far to the safe side an answer is moved, in units of its last digit, until the battle bears it out."""

_RANGE_BELOW_PRESENT = 1e3
"""After 0, the first grid starts at the present value divided by this."""
_RANGE_OF_ARRIVALS = 1e4
"""Before day 0, the last day of arrival to be tried is the goal's day divided by this."""
_TYPICAL_STRENGTH, _TYPICAL_RATE = 1, 1e-3
"""These stand in for a present value of 0."""
_MIN_TYPICAL, _MIN_HIGHEST, _MIN_SCHEDULE_PEAK = 1e-12, 1e-9, 1e-6
"""These keep both ends of a geometric grid above 0 and finite."""


@dataclass(frozen=True)
class BattleGoal:
    """What one side must achieve by `day`."""

    side: int
    day: float
    must_win: bool
    """Otherwise it is enough to be above the breakpoint on that day, or to have won."""

    def is_met(self, battle: Battle, ending: BattleEndings | BattleTrajectory) -> BoolArray:
        """Whether each battle meets it. A side that is still landing is not beaten, but may yet hold nothing."""
        has_won = np.asarray(ending.winner == self.side)
        if self.must_win:
            return has_won
        is_ashore = ending.final[self.side] > battle.forces[self.side].breakpoint_on(self.day)
        is_standing = ~ending.landing[self.side] | is_ashore
        return np.asarray(has_won | (is_standing & ~ending.is_decided))


@dataclass(frozen=True, eq=False)
class GoalSeekAnswer:
    """What one parameter must be, with all the others as they are."""

    needed: float | None = None
    """Rounded to the safe side, and checked by integrating the battle. None if no value will do."""
    trajectory: BattleTrajectory | None = None
    """The battle with that value."""
    is_always_met: bool = False
    """The goal is met as things stand, and even at the worst value that there is."""
    is_met_now: bool = False
    """The goal is met as things stand. If it is not, `needed` can still be the lower: more does not always help."""
    is_doubtful: bool = False
    """Some values gave battles too extreme to follow, so that one which would do may have been missed."""


def adjustable_values(force: BattleForce) -> dict[Parameter, float]:
    """The parameters that a goal seek varies, with their present values.

    Here and in the answers, the value of `delay` is the day of the first arrivals. A force with none has no delay.
    A landing that breaks at a share keeps its strength of 0: with any at all, the share would be of those few alone.
    """
    parameters: list[Parameter] = ["strength", "reinforcement", "kill_rate"]
    if force.break_share and force.landing.total:
        parameters.remove("strength")
    values = {parameter: float(force.value_of(parameter)) for parameter in parameters}
    arrivals = force.reinforcement.positive_span()
    if arrivals and force.reinforcement.scale > 0:
        values["delay"] = arrivals[0]
    return values


def seek_goal(battle: Battle, goal: BattleGoal, progress: Progress = UNWATCHED) -> dict[Parameter, GoalSeekAnswer]:
    """An answer for each adjustable parameter, by a grid search that is refined round its first success.

    The first grid spans a parameter's whole range from worst to best, since a better value need not always help.
    """
    battle = replace(battle, duration=goal.day)
    force = battle.forces[goal.side]
    present = adjustable_values(force)
    grids = {parameter: _through(_whole_range(force, parameter, goal.day), now) for parameter, now in present.items()}
    first_success, doubtful = _first_successes(battle, goal, grids, progress)
    try:
        is_met_now = bool(goal.is_met(battle, integrate(battle, progress)))
    except BattleTooExtremeError:
        is_met_now, doubtful = False, set(grids)

    answers = {}
    for parameter, grid in grids.items():
        answer = GoalSeekAnswer()
        if parameter in first_success:
            answer = _confirmed(battle, goal, parameter, first_success[parameter], float(grid[0]), progress)
        answers[parameter] = replace(
            answer,
            is_always_met=is_met_now and answer.needed == float(grid[0]),
            is_met_now=is_met_now,
            is_doubtful=answer.is_doubtful or parameter in doubtful,
        )
    return answers


def _first_successes(
    battle: Battle, goal: BattleGoal, grids: Mapping[Parameter, FloatArray], progress: Progress
) -> tuple[dict[Parameter, float], set[Parameter]]:
    """The worst value of each parameter that meets the goal, and the parameters for which a worse one was abandoned."""
    first_success: dict[Parameter, float] = {}
    doubtful: set[Parameter] = set()
    for _ in range(_ROUNDS):
        is_met, is_abandoned = _try_grids(battle, goal, grids, progress)
        finer_grids = {}
        for row, (parameter, grid) in enumerate(grids.items()):
            successes = np.flatnonzero(is_met[row])
            first = successes[0] if successes.size else len(grid)
            if is_abandoned[row, :first].any():
                doubtful.add(parameter)
            if successes.size:
                first_success[parameter] = float(grid[first])
                if first > 0:
                    finer_grids[parameter] = np.linspace(grid[first - 1], grid[first], _GRID_POINTS)
        grids = finer_grids
        if not grids:
            break
    return first_success, doubtful


def _through(grid: FloatArray, present: float) -> FloatArray:
    """The grid with its nearest inner value moved to the present one, which may be in a narrow range of successes."""
    moved = grid.copy()
    if grid.min() < present < grid.max():
        moved[1 + np.abs(grid[1:-1] - present).argmin()] = present
    return moved


def _whole_range(force: BattleForce, parameter: Parameter, last_day: float) -> FloatArray:
    """The values to try first, from the worst to the best."""
    if parameter == "delay":
        return np.append(np.geomspace(last_day, last_day / _RANGE_OF_ARRIVALS, _GRID_POINTS - 1), 0)
    if parameter == "strength":
        room = MAX_UNITS - float(force.break_level)
        above_breakpoint = _geometric_grid(float(force.strength) or _TYPICAL_STRENGTH, room)
        if not force.strength:
            return np.append(0, force.break_level + above_breakpoint[1:])
        above_breakpoint[0] = float(f"{above_breakpoint[1] / 10:.0e}")  # None at all would be a landing.
        return force.break_level + above_breakpoint
    rate: PiecewiseRate = getattr(force, parameter)
    _, max_rate = RATE_LIMITS[parameter]
    max_scale = max_rate / max(rate.unscaled_peak(last_day), _MIN_SCHEDULE_PEAK)
    return _geometric_grid(abs(float(rate.scale)) or _TYPICAL_RATE, max_scale)


def _geometric_grid(typical: float, highest: float) -> FloatArray:
    """0, and then values in a fixed ratio from well below `typical` up to `highest`."""
    highest = max(highest, _MIN_HIGHEST)
    lowest = min(max(typical, _MIN_TYPICAL), highest) / _RANGE_BELOW_PRESENT
    return np.append(0, np.geomspace(lowest, highest, _GRID_POINTS - 1))


def _origin(force: BattleForce, parameter: Parameter) -> float:
    """What to take from a value of the search to get the force's own: a day of arrival becomes a delay."""
    return adjustable_values(force)["delay"] if parameter == "delay" else 0.0


def _try_grids(
    battle: Battle, goal: BattleGoal, grids: Mapping[Parameter, FloatArray], progress: Progress
) -> tuple[BoolArray, BoolArray]:
    """By grid and value, whether the goal is met, and whether the battle was abandoned. One sweep serves all."""
    force = battle.forces[goal.side]
    shape = len(grids), _GRID_POINTS
    for row, (parameter, grid) in enumerate(grids.items()):
        values = np.full(shape, force.value_of(parameter), dtype=float)
        values[row] = grid - _origin(force, parameter)
        battle = battle.with_value(goal.side, parameter, values.ravel())
    endings = sweep(battle, math.prod(shape), progress)
    is_met = goal.is_met(battle, endings) & ~endings.abandoned
    return is_met.reshape(shape), endings.abandoned.reshape(shape)


def _confirmed(
    battle: Battle, goal: BattleGoal, parameter: Parameter, found: float, worst: float, progress: Progress
) -> GoalSeekAnswer:
    """Round the value that was `found`, and nudge it to the safe side until the integrated battle meets the goal."""
    origin = _origin(battle.forces[goal.side], parameter)
    candidates = _rounded_candidates(found, direction=-1 if parameter == "delay" else 1)
    if found == worst:
        candidates.insert(0, found)
    for value in candidates:
        try:
            trajectory = integrate(battle.with_value(goal.side, parameter, value - origin), progress)
        except BattleTooExtremeError:
            break
        if goal.is_met(trajectory.battle, trajectory):
            return GoalSeekAnswer(value, trajectory)
    return GoalSeekAnswer(is_doubtful=True)


def _rounded_candidates(value: float, direction: int) -> list[float]:
    """`value` to the digits of an answer, and then ever further from it in one direction, but not below 0."""
    last_digit = 10.0 ** (math.floor(math.log10(value or 1)) + 1 - _DIGITS)
    nearest = round(value / last_digit)
    nudged = [(nearest + direction * nudge) * last_digit for nudge in _NUDGES]
    return [max(float(f"{each:.12g}"), 0.0) for each in nudged]
