"""What it would take: the least of one input with which a side wins, or holds, by a given day."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import FieldError
from engine.lanchester.course import Course, fight
from engine.lanchester.forces import Battle, Force, Lever
from engine.lanchester.inputs import LIMITS, MAX_UNITS
from engine.lanchester.rates import Rate
from engine.lanchester.sweep import sweep

_DIGITS = 4
_TRIALS = 96
_ROUNDS = 3
_MAX_NUDGES = 12


@dataclass(frozen=True)
class Goal:
    side: int
    day: float
    must_win: bool
    """Otherwise it is enough to be above the breakpoint on that day, or to have won."""

    def is_met(self, fallen: BoolArray, landing: BoolArray) -> BoolArray:
        standing = ~fallen[self.side] & ~landing[self.side]
        return np.asarray(standing & fallen[1 - self.side] if self.must_win else standing)


@dataclass(frozen=True, eq=False)
class Requirement:
    """A lever's value is its setting, except that of `delay`, which is the day of the first arrivals."""

    lever: Lever
    now: float
    needed: float | None
    """Rounded to the safe side, and checked by fighting the battle. None if no value will do."""
    is_free: bool = False
    """The goal is met even at the worst value that there is."""
    is_doubtful: bool = False
    """Some values gave battles too extreme to follow, so that one which would do may have been missed."""
    course: Course | None = None


def present_values(force: Force) -> list[Requirement]:
    """The levers that a force has, before any search."""
    levers: list[Lever] = ["strength", "reinforcement", "kill_rate"]
    found = [Requirement(lever, float(force.setting(lever)), None) for lever in levers]
    span = force.reinforcement.positive_span()
    return [*found, Requirement("delay", span[0], None)] if span and force.reinforcement.scale > 0 else found


def requirements(battle: Battle, goal: Goal, check: Callable[[], None] = lambda: None) -> list[Requirement]:
    """One for each lever, with the others left as they are.

    All the levers share each sweep. The first scans their whole ranges from worst to best, and the rest close in on
    the first success.
    """
    battle = replace(battle, duration=goal.day)
    force = battle.forces[goal.side]
    levers = present_values(force)
    trials = {each.lever: _range(force, each.lever, goal.day) for each in levers}
    worst = {lever: float(values[0]) for lever, values in trials.items()}
    found: dict[Lever, float] = {}
    doubtful: set[Lever] = set()
    for _ in range(_ROUNDS):
        for lever, met, abandoned in zip(list(trials), *_try(battle, goal, trials, check), strict=True):
            values, first = trials.pop(lever), int(met.argmax())
            if abandoned[: first if met.any() else None].any():
                doubtful.add(lever)
            if met.any():
                found[lever] = float(values[first])
            if first:
                trials[lever] = np.linspace(values[first - 1], values[first], _TRIALS)
        if not trials:
            break
    levers = [replace(each, is_doubtful=each.lever in doubtful) for each in levers]
    return [_confirmed(battle, goal, each, found.get(each.lever), worst[each.lever], check) for each in levers]


def _range(force: Force, lever: Lever, last_day: float) -> FloatArray:
    """The values to try, from the worst to the best."""
    if lever == "delay":
        return np.append(np.geomspace(last_day, last_day / 1e4, _TRIALS - 1), 0)
    if lever == "strength":
        spare = _rising(float(force.strength) or 1, MAX_UNITS - float(force.break_level))
        if force.strength:  # With none at all it would be a landing, which is another battle.
            spare[0] = float(f"{spare[1] / 10:.0e}")
        return force.break_level + spare
    rate: Rate = getattr(force, lever)
    return _rising(abs(float(rate.scale)) or 1e-3, LIMITS[lever][1] / max(_peak(rate, last_day), 1e-6))


def _rising(typical: float, highest: float) -> FloatArray:
    highest = max(highest, 1e-9)
    return np.append(0, np.geomspace(min(max(typical, 1e-12), highest) / 1e3, highest, _TRIALS - 1))


def _peak(rate: Rate, last_day: float) -> float:
    """The largest size of the unscaled schedule, which is at the start or the end of a row."""
    rows, unscaled = np.arange(len(rate.starts)), replace(rate, scale=1.0)
    ends = rate.starts, np.append(rate.starts[1:], last_day)
    return max(float(np.abs(unscaled.at(days, rows)).max()) for days in ends)


def _try(
    battle: Battle, goal: Goal, trials: dict[Lever, FloatArray], check: Callable[[], None]
) -> tuple[BoolArray, BoolArray]:
    """By lever and value, whether the goal is met, and whether the battle was abandoned."""
    force = battle.forces[goal.side]
    for place, (lever, values) in enumerate(trials.items()):
        settings = np.full((len(trials), _TRIALS), force.setting(lever), dtype=float)
        settings[place] = values - present_values(force)[-1].now if lever == "delay" else values
        battle = battle.moved(goal.side, lever, settings.ravel())
    endings = sweep(battle, len(trials) * _TRIALS, check)
    met = goal.is_met(endings.fallen, endings.landing) & ~endings.abandoned
    return met.reshape(-1, _TRIALS), endings.abandoned.reshape(-1, _TRIALS)


def _confirmed(
    battle: Battle, goal: Goal, present: Requirement, value: float | None, worst: float, check: Callable[[], None]
) -> Requirement:
    """Round the value, and nudge it to the safe side until the battle itself bears it out."""
    origin, safer = (present.now, -1) if present.lever == "delay" else (0.0, 1)
    if value is not None:
        unit = 10.0 ** (math.floor(math.log10(value or 1)) + 1 - _DIGITS)
        nudges = [0, 1, 2, *(2**power for power in range(2, _MAX_NUDGES))]
        rounded = [float(f"{(round(value / unit) + safer * nudge) * unit:.12g}") for nudge in nudges]
        for trial in [value] * (value == worst) + [max(each, 0.0) for each in rounded]:
            try:
                course = fight(battle.moved(goal.side, present.lever, trial - origin), check)
            except FieldError:  # Too extreme to follow, and so no advice to give.
                break
            if goal.is_met(np.isin([0, 1], course.fallen), course.landing):
                return replace(present, needed=trial, is_free=trial == worst, course=course)
    return present if value is None else replace(present, is_doubtful=True)
