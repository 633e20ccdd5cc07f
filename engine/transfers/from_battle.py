"""Sending one side's losses in a battle to the CARF tab, as the risk that each of its members ran."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.progress import UNWATCHED
from engine.core.raw import Raw
from engine.core.wording import counted, number
from engine.lanchester.battle.solve import solve
from engine.lanchester.models.forces import SIDES
from engine.lanchester.models.hazard import cumulative_hazards
from engine.lanchester.models.trajectory import BattleTrajectory
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, sent

_PHASES = 30
"""Within the period: one a day for the conventional CARF."""
_PHASES_OF_A_SHORT_BATTLE = 10
"""One that is over too soon to have so many of those gets this many of its own."""
_PHASES_BEYOND = 5
"""After the period. They count only if the analyst lengthens it."""
_MAX_LOSS_RATE = 1e6
"""The highest that a phase of a CARF scenario accepts."""


def to_carf(sender: Sender) -> Iterator[Destination]:
    """For each side, a new CARF scenario whose phases have that side's loss rates."""
    for side, name in enumerate(sender.inputs.names):
        menu = ("A new CARF scenario, as a loss rate", f"Losses of {name}")
        yield Destination(menu, partial(_as_loss_rates, sender, side))


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    """For each side and each cross-check, that side's chance of loss as the estimate for one item."""
    names = sender.inputs.names
    for side in SIDES:
        for entry, receiver in cross_checks.cross_checks(sender):
            menu = (cross_checks.MENU, f"Losses of {names[side]}", entry)
            question = cross_checks.which_item(receiver, names[side])
            yield Destination(menu, partial(_as_estimate, sender, side, receiver), question)


def _as_loss_rates(sender: Sender, side: int) -> Scenario:
    name = sender.inputs.names[side]
    trajectory = solve(sender.inputs, UNWATCHED).trajectory
    period = CONVENTIONAL_DAYS if trajectory.fallen else min(trajectory.end, CONVENTIONAL_DAYS)
    days = _phase_edges(trajectory, period)
    rates = np.minimum(cumulative_hazards(trajectory, side, days) / np.diff(days), _MAX_LOSS_RATE)
    levels = trajectory.levels(days)[side]
    strength = float(levels[0] or levels.max())  # A side that lands has nobody on day 0.
    group = {"name": name, "share": 1, "phases": _phases(days, rates)}
    inputs = {"quantity": max(round(strength), 1), "days": sent(period), "groups": [group]}
    what = (
        f"the losses of {name} over its strength, until day {number(trajectory.end)}. "
        "The CARF is the chance of loss for one that is there from day 0."
    )
    return sender.signed(sender.new("carf", f"{name} in {sender.scenario.name}", {}), inputs, what)


def _as_estimate(sender: Sender, side: int, receiver: Scenario, answers: Any) -> Scenario:
    name = sender.inputs.names[side]
    trajectory = solve(sender.inputs, UNWATCHED).trajectory
    period = cross_checks.period_of(receiver)
    if not trajectory.fallen and trajectory.end < period:
        raise InputError(
            f"The battle is still going on day {number(trajectory.end)}, and “{receiver.name}” is for "
            f"{counted(period, 'day')}. Lengthen the battle's duration."
        )
    days = _phase_edges(trajectory, period)
    starts_in_period = days[:-1] < period
    hazard = cumulative_hazards(trajectory, side, days)[starts_in_period].sum()
    chance_of_loss = -float(np.expm1(-hazard))
    arrival = Arrival([answers.item], {"battle_carf": sent(100 * chance_of_loss)})
    return cross_checks.delivered(sender, receiver, [arrival], f"the losses of {name}, for {answers.item}")


def _phase_edges(trajectory: BattleTrajectory, period: float) -> FloatArray:
    """Short phases within the period and a few beyond it, with an edge wherever a rate changes."""
    end = trajectory.end
    if end > period / (_PHASES / _PHASES_OF_A_SHORT_BATTLE):
        within = np.linspace(0, period, _PHASES + 1)
    else:
        within = np.linspace(0, end, _PHASES_OF_A_SHORT_BATTLE + 1)
    beyond = np.linspace(period, max(period, end), _PHASES_BEYOND + 1)
    days = np.concatenate([within, beyond, trajectory.battle.piece_edges()])
    edges = [*days[days < end].tolist(), end]
    return np.unique([sent(day) for day in edges]).astype(float)


def _phases(days: FloatArray, rates: FloatArray) -> list[Raw]:
    """A CARF phase for each run of equal rates between the `days`, and no losses from the last day on."""
    phases: list[Raw] = []
    for day, rate in zip(days.tolist(), [*rates.tolist(), 0.0], strict=True):
        if not phases or sent(rate) != phases[-1]["rate"]:
            phases.append({"from_day": sent(day), "law": "rate", "rate": sent(rate)})
    return phases
