"""Sending one side's losses in a battle to the CARF tab, as the risk that each of its members ran."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.wording import counted, number
from engine.lanchester.course import Course, fight
from engine.lanchester.forces import SIDES
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, sent

_PHASES = 30
_STEPS_IN_A_PHASE = 64
_CERTAIN_LOSS = 20.0
"""A hazard that two in a billion survive. It stands for the infinite one of a side that is wiped out."""
_HIGHEST_RATE = 1e6


def to_carf(sender: Sender) -> Iterator[Destination]:
    for side, name in enumerate(sender.inputs.names):
        menu = ("A new CARF scenario, as a loss rate", f"Losses of {name}")
        yield Destination(menu, partial(_as_loss_rates, sender, side))


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    names = sender.inputs.names
    for side in SIDES:
        for entry, receiver in cross_checks.cross_checks(sender):
            menu = (cross_checks.MENU, f"Losses of {names[side]}", entry)
            question = cross_checks.which_item(receiver, names[side])
            yield Destination(menu, partial(_as_estimate, sender, side, receiver), question)


def _as_loss_rates(sender: Sender, side: int) -> Scenario:
    name, course = sender.inputs.names[side], fight(sender.inputs.battle())
    period = CONVENTIONAL_DAYS if course.fallen else min(course.end, CONVENTIONAL_DAYS)
    days = _phase_edges(course, period)
    rates = np.minimum(_hazards(course, side, days) / np.diff(days), _HIGHEST_RATE).tolist()
    steps = zip(days.tolist(), map(sent, [*rates, 0.0]), strict=True)
    starts = [next(alike) for _, alike in groupby(steps, key=lambda step: step[1])]
    phases = [{"from_day": sent(day), "law": "rate", "rate": rate} for day, rate in starts]
    levels = course.levels(days)[side]
    quantity = max(round(float(levels[0] or levels.max())), 1)
    inputs = {"quantity": quantity, "days": sent(period), "groups": [{"name": name, "share": 1, "phases": phases}]}
    what = (
        f"the losses of {name} over its strength, until day {number(course.end)}. "
        "The CARF is the chance of loss for one that is there from day 0."
    )
    return sender.signed(sender.new("carf", f"{name} in {sender.scenario.name}", {}), inputs, what)


def _as_estimate(sender: Sender, side: int, receiver: Scenario, answers: Any) -> Scenario:
    name, course = sender.inputs.names[side], fight(sender.inputs.battle())
    period = cross_checks.period_of(receiver)
    if not course.fallen and course.end < period:
        raise InputError(
            f"The battle is still going on day {number(course.end)}, and “{receiver.name}” is for "
            f"{counted(period, 'day')}. Lengthen the battle's duration."
        )
    days = _phase_edges(course, period)
    hazard = _hazards(course, side, days)[days[:-1] < period].sum()
    arrival = Arrival([answers.item], {"battle_carf": sent(-100 * float(np.expm1(-hazard)))})
    return cross_checks.delivered(sender, receiver, [arrival], f"the losses of {name}, for {answers.item}")


def _phase_edges(course: Course, period: float) -> FloatArray:
    """Short phases within the period and a few beyond it, with an edge wherever a rate changes."""
    within = np.linspace(0, period, _PHASES + 1) if course.end > period / 3 else np.linspace(0, course.end, 11)
    days = np.concatenate([within, np.linspace(period, max(period, course.end), 6), course.battle.edges()])
    return np.unique([sent(day) for day in [*days[days < course.end].tolist(), course.end]]).astype(float)


def _hazards(course: Course, side: int, days: FloatArray) -> FloatArray:
    """The integral of losses over strength, between each day and the next.

    Each small step's strength is its logarithmic mean, which is exact where nobody arrives or leaves.
    """
    steps = np.linspace(days[:-1], days[1:], _STEPS_IN_A_PHASE + 1, axis=1)
    steps[-1:, -1] = course.end
    both_sides = course.levels(steps.ravel())
    levels = both_sides[side].reshape(steps.shape)
    lost = course.casualties(steps.ravel(), both_sides)[side].reshape(steps.shape)
    before, after, losses = levels[:, :-1], levels[:, 1:], np.diff(lost)
    with np.errstate(divide="ignore", invalid="ignore"):
        logarithmic = (before - after) / np.log(before / after)
        is_wiped_out = (after == 0) & (losses >= before * (1 - 1e-6))
        is_smooth = (before * after > 0) & ~np.isclose(before, after, 1e-7, 0)
        hazards = losses / np.where(is_smooth | is_wiped_out, logarithmic, (before + after) / 2)
    return np.asarray(np.where(losses > 0, np.fmin(hazards, _CERTAIN_LOSS), 0).sum(axis=1))
