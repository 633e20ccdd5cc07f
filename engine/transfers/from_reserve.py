"""Sending one item of a war reserve to a fleet: its losses, and the stock that replaces them."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from engine.availability.fields import MAX_ARRIVALS, MAX_COMBAT_PHASES
from engine.availability.fields.timeline import MAX_IN_RESERVE, MAX_PLATFORMS
from engine.carf.fields import MAX_RESERVE_DAYS
from engine.carf.war_reserve.solve.force import force_of
from engine.carf.war_reserve.solve.reserve import Reserve
from engine.core.arrays import FloatArray
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.numerals import tidy
from engine.core.raw import Raw
from engine.core.wording import brief, counted, given, quoted
from engine.transfers.example_fleet import EXAMPLE_FLEET_NOTE, example_fleet
from engine.transfers.matching import row_keys
from engine.transfers.receiver import Receiver, sent
from engine.transfers.route import AnswerList, Route
from engine.transfers.sender import Sender

_STOCKS = {"on_hand": "What is on hand", "bought": "That and the best buy", "required": "The requirement"}


class ReplacementOptions(Inputs):
    platform: Annotated[str, About("Item", help="The one that is the fleet's platform.")]
    stock: Annotated[
        Literal["on_hand", "bought", "required"],
        About("In reserve on day 0", help="The deliveries are added to it as they come.", choices=_STOCKS),
    ] = "on_hand"


def _as_replacements(sender: Sender, fleet: Receiver, options: ReplacementOptions) -> None:
    if fleet.days > MAX_RESERVE_DAYS:
        raise InputError(f"A war reserve covers at most {MAX_RESERVE_DAYS:,} days. Shorten the fleet's period.")
    days = math.ceil(fleet.days)
    planned: Reserve = sender.result.reserve
    reserve: Reserve = sender.over(max(days, planned.inputs.days)).result.reserve
    item = _find_item(sender, options.platform)
    allowance, name = float(reserve.force.allowance[item]), brief(reserve.inputs.items.texts("item")[item])
    if not 1 <= round(allowance) <= MAX_PLATFORMS:
        raise InputError(f"A fleet has from 1 to {MAX_PLATFORMS:,} platforms, and {name} has {given(allowance)}.")
    fleet.set(
        platforms=round(allowance),
        combat_phases=list(_phases(reserve.losses[item, : days + 1] / allowance)),
        combat_loss_rate=None,
        combat_carf_percent=None,
        arrivals=_arrivals(planned, item, options.stock, fleet.days),
    )
    if reserve.damage[item, days]:
        fleet.cautions.append(
            f"In “{sender.name}” damage to {name} also draws on the reserve. Only the losses are sent, so the reserve "
            "lasts longer here."
        )
    if reserve.inputs.rate_cv:
        fleet.cautions.append(f"In “{sender.name}” the loss rates are uncertain. Here they are taken as known.")
    if days > planned.inputs.days:
        fleet.remarks.append(
            f"“{sender.name}” is for {counted(planned.inputs.days, 'day')}. Its schedule is taken to go on for the "
            f"{counted(fleet.days, 'day')} here."
        )


def _find_item(sender: Sender, name: str) -> int:
    found: list[int] = sender.inputs.directory("items").find(name)
    if len(found) != 1:
        raise InputError(f"“{sender.name}” has {'more than one' if found else 'no'} item {quoted(name)}.")
    return found[0]


def _phases(turnover: FloatArray) -> Iterator[Raw]:
    """From the share of the allowance that is lost by each day. If the rate changes too often, days are pooled."""
    rates = np.diff(turnover)
    starts = np.flatnonzero(~np.isclose(rates, np.append(np.nan, rates[:-1]), rtol=1e-7, atol=0))
    starts = starts[:: math.ceil(len(starts) / MAX_COMBAT_PHASES)]
    edges = np.append(starts, len(rates))
    for day, rate in zip(starts.tolist(), (np.diff(turnover[edges]) / np.diff(edges)).tolist(), strict=True):
        yield {"from_day": day, "loss_rate": sent(rate)}


def _arrivals(reserve: Reserve, item: int, stock: str, last_day: float) -> list[Raw]:
    """The opening stock and each day's deliveries, all of which wait in reserve."""
    if stock == "bought" and reserve.buy is None:
        raise InputError("The war reserve has no budget, so it has no best buy to send.")
    added = reserve.bought[item] if stock == "bought" else reserve.shortfall[item] if stock == "required" else 0
    by_day = Counter({0.0: int(reserve.on_hand[item] + added)})
    deliveries, rows = reserve.inputs.deliveries, reserve.inputs.join("deliveries", "item") == item
    for day, quantity in zip(deliveries.numbers("day")[rows], deliveries.numbers("quantity")[rows], strict=True):
        by_day[float(day)] += int(quantity)
    days = sorted(day for day, platforms in by_day.items() if platforms and day <= last_day)
    if len(days) > MAX_ARRIVALS:
        raise InputError(f"A fleet takes arrivals on at most {MAX_ARRIVALS} days, and these come on {len(days):,}.")
    return [{"day": tidy(day), "platforms": min(by_day[day], MAX_IN_RESERVE), "in_reserve": True} for day in days]


def _ask_which_item(sender: Sender, _: Receiver) -> Raw:
    """Among those that could be a fleet. The dearest is likeliest to be a platform."""
    items, allowance = sender.inputs.directory("items"), force_of(sender.inputs).allowance.round()
    could_be = np.flatnonzero((allowance >= 1) & (allowance <= MAX_PLATFORMS))
    if not len(could_be):
        raise InputError(f"A fleet has from 1 to {MAX_PLATFORMS:,} platforms, and no item here has so many.")
    key_of = row_keys(items)
    dearest = could_be[np.nan_to_num(sender.inputs.items.numbers("unit_cost"))[could_be].argmax()]
    choice = AnswerList({key_of[index]: items.names[index] for index in could_be}, key_of[dearest])
    return {"platform": choice, "stock": "on_hand"}


TO_AVAILABILITY = Route(
    _as_replacements,
    "one item's allowance and combat losses, and its stock and deliveries as replacements that wait in reserve",
    ReplacementOptions,
    _ask_which_item,
    start=lambda sender: example_fleet(sender.inputs.days),
    start_note=EXAMPLE_FLEET_NOTE,
)
