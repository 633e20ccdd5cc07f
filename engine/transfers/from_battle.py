"""Sending one side's casualties in a battle on, so that the receiver loses just as many."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np

from engine.carf.fields import MAX_RESERVE_DAYS
from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.numerals import significant, tidy
from engine.core.raw import Raw
from engine.core.wording import brief, counted, given, number
from engine.lanchester.fields import SIDE_KEYS
from engine.lanchester.models.forces import SIDES
from engine.lanchester.models.trajectory import BattleTrajectory
from engine.transfers.into_reserve import Fight, deliver_fights
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, sent
from engine.transfers.route import CONVENTIONAL_DAYS, Route
from engine.transfers.sender import Sender
from engine.transfers.stepped_rates import stepped_rates

_ROUNDING = 1e-6
"""A share of a side's strength. A smaller change in its numbers is no arrival and no withdrawal."""
_PAST_THE_END = 1 + 1e-5
"""Keeps the day on which a battle ends from being rounded to just before it."""
_MAX_SCHEDULE_ROWS = 120
"""A longer battle goes to a war reserve in steps of several days."""


class SideOptions(Inputs):
    side: Annotated[Literal["x", "y"], About("Side", help="Whose losses to send.", choices={"x": "X", "y": "Y"})]


class SideOverDays(SideOptions):
    days: Annotated[
        float | None, About("Period", "days", "Leave it blank for the whole battle.", at_least=0.001, at_most=1e6)
    ] = None


class SideAsItem(SideOptions):
    item: Annotated[
        str | None, About("Item", help="The row that takes these losses. If blank, the one with the side's name.")
    ] = None


@dataclass(frozen=True, eq=False)
class _Side:
    name: str
    index: int
    trajectory: BattleTrajectory

    @classmethod
    def of(cls, sender: Sender, options: SideOptions) -> Self:
        index = next(side for side in SIDES if SIDE_KEYS[side] == options.side)
        return cls(sender.inputs.names[index], index, sender.result.trajectory)

    @property
    def strength(self) -> float:
        """On day 0."""
        return float(self.trajectory.battle.strengths()[self.index, 0])

    def levels(self, days: FloatArray) -> FloatArray:
        return np.asarray(self.trajectory.levels(days)[self.index])

    def casualties(self, days: FloatArray) -> FloatArray:
        """By each of some rising days. There are no more once the battle has ended."""
        days = np.minimum(days, self.trajectory.end)
        return np.asarray(self.trajectory.casualties(days, self.trajectory.levels(days))[self.index])

    def check_it_has_a_carf(self, days: float) -> None:
        """A CARF is the share lost of those who are there on day 0. Raises InputError if that is not what it loses."""
        trajectory = self.trajectory
        check_it_has_ended(trajectory.end, bool(trajectory.fallen), days)
        changes = np.minimum([*trajectory.battle.piece_edges(), math.inf], min(days, trajectory.end))
        committed = self.levels(changes) + self.casualties(changes)
        if not self.strength or (np.abs(committed - self.strength) > _ROUNDING * self.strength).any():
            raise InputError(
                f"{brief(self.name)} lands, is reinforced or withdraws, and a CARF is for a force that is all there "
                "from day 0. Send its losses to a war reserve, which can hold them."
            )


def _as_loss_rates(sender: Sender, carf: Receiver, options: SideOverDays) -> None:
    side = _Side.of(sender, options)
    end, is_decided = side.trajectory.end, bool(side.trajectory.fallen)
    days = options.days or (max(CONVENTIONAL_DAYS, math.ceil(end)) if is_decided else end)
    side.check_it_has_a_carf(days)
    quantity = max(math.ceil(round(side.strength, 6)), 1)
    last_day = significant(end * _PAST_THE_END) if is_decided else end
    phases = []
    if last_day:
        changes = side.trajectory.battle.piece_edges().tolist()
        phases = stepped_rates(lambda each: side.casualties(each) / quantity, changes, [min(days, last_day), last_day])
    phases += [(last_day, 0)] * is_decided
    rows = [{"from_day": day, "law": "rate", "rate": rate} for day, rate in phases]
    carf.set(quantity=quantity, days=tidy(days), groups=[{"name": side.name, "share": 1, "phases": rows}])
    if quantity - side.strength > _ROUNDING * quantity:
        carf.remarks.append(f"The strength of {given(side.strength)} in “{sender.name}” is put as {quantity:,} in use.")


def _as_estimate(sender: Sender, check: Receiver, options: SideAsItem) -> None:
    side = _Side.of(sender, options)
    side.check_it_has_a_carf(check.days)
    share = min(float(side.casualties(np.array([check.days]))[0]) / side.strength, 1)
    check.fill("items", [Arrival(options.item or side.name, {"battle_carf": sent(100 * share)})])


def _as_a_unit(sender: Sender, reserve: Receiver, options: SideAsItem) -> None:
    side = _Side.of(sender, options)
    days = days_of_schedule(side.trajectory.end, reserve)
    losses = side.casualties(days)
    quantity = max(float(side.levels(days).max()), side.strength, 1)
    deliver_fights(reserve, {options.item or side.name: [Fight(side.name, quantity, days, losses)]})
    reserve.cautions += cautions_of_length(sender, reserve, losses[-1], side.casualties(np.array([math.inf]))[0])


def check_it_has_ended(end: float, is_decided: bool, days: float) -> None:
    """Raises InputError if a battle is cut off before the end of a period."""
    if not is_decided and end < days:
        raise InputError(
            f"The battle is still going on day {number(end)}, and the period is {counted(days, 'day')}. "
            "Lengthen the battle's duration."
        )


def days_of_schedule(end: float, reserve: Receiver) -> FloatArray:
    """Whole days, from 0 to the end of the battle or of the war."""
    last_day = min(max(math.ceil(end), 1), reserve.days)
    return np.append(np.arange(0, last_day, math.ceil(last_day / _MAX_SCHEDULE_ROWS)), last_day).astype(float)


def cautions_of_length(sender: Sender, reserve: Receiver, in_the_war: float, whole: float) -> Iterator[str]:
    """If the war or the battle stops before the other. The last two are the casualties that count, and all of them."""
    end = sender.result.trajectory.end
    if end > reserve.days:
        yield (
            f"The war ends on day {given(reserve.days)} and “{sender.name}” on day {number(end)}, so only "
            f"{number(in_the_war)} of its {number(whole)} casualties are counted. Lengthen the war."
        )
    elif not sender.result.trajectory.fallen and end < reserve.days:
        yield (
            f"“{sender.name}” is still going when it stops on day {number(end)}, and no later losses are counted. "
            "Lengthen the battle's duration."
        )


def start_a_war(sender: Sender) -> Raw:
    """A new war reserve is as long as the battle may be."""
    return {"days": min(math.ceil(sender.inputs.duration), MAX_RESERVE_DAYS)}


def side_variants(sender: Sender) -> Iterator[tuple[str, Raw]]:
    return ((f"Losses of {sender.inputs.names[side]}", {"side": SIDE_KEYS[side]}) for side in SIDES)


TO_CARF = Route(
    _as_loss_rates, "one side's strength, and its casualties as loss rates", SideOverDays, variants=side_variants
)
TO_CROSS_CHECK = Route(
    _as_estimate,
    "the share of one side that is lost in the period",
    SideAsItem,
    lambda *_: {"item": None},
    side_variants,
)
TO_RESERVE = Route(
    _as_a_unit,
    "a unit with one side's casualties day by day. The battle is not fought again with the replacements",
    SideAsItem,
    ask=lambda *_: {"item": None},
    variants=side_variants,
    start=start_a_war,
)
