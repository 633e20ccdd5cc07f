"""What it would take: the least of one input with which a side wins, or holds, by a given day."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.errors import FieldError
from engine.lanchester.course import Course, fight
from engine.lanchester.forces import Battle, Force, Lever
from engine.lanchester.inputs import HIGHEST_RATE, MOST_UNITS
from engine.lanchester.rates import Rate
from engine.lanchester.sweep import sweep

DIGITS = 4
_TRIALS = 96
_ROUNDS = 3
_MOST_NUDGES = 12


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
    course: Course | None = None


def requirements(battle: Battle, goal: Goal, check: Callable[[], None] = lambda: None) -> list[Requirement]:
    """One for each lever, with the others left as they are.

    All the levers share each sweep. The first scans their whole ranges from worst to best, and the rest close in on
    the first success.
    """
    battle = replace(battle, duration=goal.day)
    force = battle.forces[goal.side]
    trials = dict(_ranges(force, goal.day))
    worst = {lever: float(values[0]) for lever, values in trials.items()}
    found: dict[Lever, float] = {}
    for _ in range(_ROUNDS):
        for lever, met in zip(list(trials), _try(battle, goal, trials, check), strict=True):
            values, first = trials.pop(lever), int(met.argmax())
            if met.any():
                found[lever] = float(values[first])
            if first:
                trials[lever] = np.linspace(values[first - 1], values[first], _TRIALS)
        if not trials:
            break
    return [_confirmed(battle, goal, lever, found.get(lever), worst[lever], check) for lever in worst]


def _ranges(force: Force, last_day: float) -> Iterator[tuple[Lever, FloatArray]]:
    """The values to try, from the worst to the best."""

    strengths = force.break_level + _rising(float(force.strength) or 1, MOST_UNITS - float(force.break_level))
    if force.strength:  # With none at all it would be a landing, which is another battle.
        strengths[0] = force.break_level + float(f"{(strengths[1] - force.break_level) / 10:.0e}")
    yield "strength", strengths
    yield "reinforcement", _scales(force.reinforcement, MOST_UNITS, last_day)
    yield "kill_rate", _scales(force.kill_rate, HIGHEST_RATE, last_day)
    if force.reinforcement.positive_span() and force.reinforcement.scale > 0:
        yield "delay", np.append(np.geomspace(last_day, last_day / 1e4, _TRIALS - 1), 0)


def _rising(typical: float, highest: float) -> FloatArray:
    highest = max(highest, 1e-9)
    return np.append(0, np.geomspace(min(max(typical, 1e-12), highest) / 1e3, highest, _TRIALS - 1))


def _scales(rate: Rate, limit: float, last_day: float) -> FloatArray:
    return _rising(abs(float(rate.scale)) or 1e-3, limit / max(_peak(rate, last_day), 1e-6))


def _peak(rate: Rate, last_day: float) -> float:
    """The largest size of the unscaled schedule, which is at the start or the end of a row."""
    rows, unscaled = np.arange(len(rate.starts)), replace(rate, scale=1.0)
    ends = rate.starts, np.append(rate.starts[1:], last_day)
    return max(float(np.abs(unscaled.at(days, rows)).max()) for days in ends)


def first_arrival(force: Force) -> float:
    span = force.reinforcement.positive_span()
    return span[0] if span else 0.0


def _try(battle: Battle, goal: Goal, trials: dict[Lever, FloatArray], check: Callable[[], None]) -> Sequence[BoolArray]:
    force = battle.forces[goal.side]
    for place, (lever, values) in enumerate(trials.items()):
        settings = np.full((len(trials), _TRIALS), force.setting(lever), dtype=float)
        settings[place] = values - first_arrival(force) if lever == "delay" else values
        battle = battle.moved(goal.side, lever, settings.ravel())
    endings = sweep(battle, len(trials) * _TRIALS, check)
    return list(goal.is_met(endings.fallen, endings.landing).reshape(-1, _TRIALS))


def _confirmed(
    battle: Battle, goal: Goal, lever: Lever, value: float | None, worst: float, check: Callable[[], None]
) -> Requirement:
    """Round the value, and nudge it to the safe side until the battle itself bears it out."""
    force = battle.forces[goal.side]
    origin, safer = (first_arrival(force), -1) if lever == "delay" else (0.0, 1)
    now = origin + float(force.setting(lever))
    if value is not None:
        unit = 10.0 ** (math.floor(math.log10(value or 1)) + 1 - DIGITS)
        nudges = [0, 1, 2, *(2**power for power in range(2, _MOST_NUDGES))]
        rounded = [float(f"{(round(value / unit) + safer * nudge) * unit:.12g}") for nudge in nudges]
        for trial in [value] * (value == worst) + [max(each, 0.0) for each in rounded]:
            try:
                course = fight(battle.moved(goal.side, lever, trial - origin), check)
            except FieldError:  # Too extreme to follow, and so no advice to give.
                break
            if goal.is_met(np.isin([0, 1], course.fallen), course.landing):
                return Requirement(lever, now, trial, trial == worst, course)
    return Requirement(lever, now, None)
