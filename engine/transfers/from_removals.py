"""Sending the failures of a Poisson test on: as modules' failure rates, or as observed losses."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any, NamedTuple

from pydantic import create_model

from engine.availability.fields import MAX_PLATFORMS
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.wording import counted, listed
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, merged, sent, spelling

_ABOUT_IN_USE = About(
    "Items in use", help="On a usual day, with losses replaced.", at_least=1, at_most=10**8, explain=True
)
_ABOUT_PLATFORMS = About(
    "Platforms",
    help="In use on a usual day of the log. Its serials miss any that never failed, and count any that came and went.",
    at_least=1,
    at_most=10**9,
    explain=True,
)
_ABOUT_REPAIR = About(
    "Repair time",
    "days",
    "For the modules that will be added, since the record does not say. You can then change each.",
    at_least=1e-6,
    at_most=1e6,
    explain=True,
)


class _ModuleRate(NamedTuple):
    name: str
    rate: float


def to_availability(sender: Sender) -> Iterator[Destination]:
    """Each availability scenario that can take the modules' failure rates."""
    _check_days(sender)
    fresh = sender.new("availability", sender.scenario.name, {"days": CONVENTIONAL_DAYS})
    for entry, receiver in sender.receivers("availability", fresh):
        deliver = partial(_with_rates, sender, receiver, receiver is fresh)
        yield Destination(("Availability, as failure rates", entry), deliver, _what_rates_lack(sender, receiver))


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    """Each cross-check that can take the failures as observed losses."""
    _check_days(sender)
    in_use: Any = Annotated[int, _ABOUT_IN_USE], _known_fleet(sender) or ...
    more = create_model("InUse", __base__=Inputs, in_use=in_use)
    for entry, receiver in cross_checks.cross_checks(sender):
        question = cross_checks.which_item(receiver, sender.scenario.name, more)
        yield Destination((cross_checks.OBSERVED_MENU, entry), partial(_as_observed, sender, receiver), question)


def _check_days(sender: Sender) -> None:
    if not sender.value("days"):
        raise InputError("A rate needs a record in days: give dates, or the interval")


def _known_fleet(sender: Sender) -> int | None:
    """None if only the serials of a log stand for it, since they may be far too few or far too many."""
    inputs = sender.scenario.inputs
    is_a_log = inputs.get("basis", "calendar") in ("calendar", "usage")
    return None if is_a_log and not inputs.get("platforms") else sender.value("platforms")


def _name_of(module: Raw) -> str:
    return spelling(str(module.get("name", "")))


def _module_rates(sender: Sender, platforms: int | None = None) -> dict[str, _ModuleRate]:
    """By spelling, for one of the record's platforms or of so many. Modules such as Pump and Pumps are added up."""
    rates: dict[str, _ModuleRate] = {}
    for row in sender.rows("rates"):
        rate = row["per_day"] / platforms if platforms else row["failure_rate"]
        name, so_far = rates.get(spelling(row["module"]), (row["module"], 0.0))
        rates[spelling(name)] = _ModuleRate(name, so_far + rate)
    return rates


def _what_rates_lack(sender: Sender, receiver: Scenario) -> type[Inputs] | None:
    """Asks for the size of the fleet and for a repair time, where they are needed."""
    if not sender.value("platforms"):
        return None
    fields: dict[str, Any] = {}
    if not _known_fleet(sender):
        fields["platforms"] = Annotated[int, _ABOUT_PLATFORMS], ...
    if _module_rates(sender).keys() - set(map(_name_of, receiver.inputs.get("modules") or [])):
        fields["repair_days"] = Annotated[float, _ABOUT_REPAIR], ...
    return create_model("WhatRatesLack", __base__=Inputs, **fields) if fields else None


def _with_rates(sender: Sender, receiver: Scenario, is_fresh: bool, answers: Any = None) -> Scenario:
    if not sender.value("platforms"):
        raise InputError("A module's rate is for one platform. Give Platforms first, under More settings.")
    platforms = _known_fleet(sender) or answers.platforms
    rates = _module_rates(sender, None if _known_fleet(sender) else platforms)
    rows = receiver.inputs.get("modules") or []
    modules = [
        merged(row, {"failure_rate": sent(rates[_name_of(row)].rate), "mtbf": None, "mtbf_hours": None})
        if _name_of(row) in rates
        else row
        for row in rows
    ]
    known = set(map(_name_of, rows))
    added = [
        {"name": name, "failure_rate": sent(rate), "repair_rate": sent(1 / answers.repair_days)}
        for key, (name, rate) in rates.items()
        if key not in known
    ]
    fleet = {"platforms": min(platforms, MAX_PLATFORMS)} if is_fresh else {}
    what = f"failure rates among {counted(platforms, 'platform')}, for {listed(name for name, _ in rates.values())}."
    if sender.value("poisson_rejected"):
        what += " The failures were not Poisson, and this tab takes them to be."
    return sender.signed(receiver, {**fleet, **receiver.inputs, "modules": [*modules, *added]}, what)


def _as_observed(sender: Sender, receiver: Scenario, answers: Any) -> Scenario:
    losses, days = sender.value("failures"), sender.value("days")
    observed = {"observed_losses": losses, "observed_in_use": answers.in_use, "observed_days": sent(days)}
    arrival = Arrival([answers.item], {**observed, "observed_replaced": True})
    what = f"{losses:,} lost and replaced among {answers.in_use:,} in {counted(days, 'day')}, for {answers.item}"
    if sender.value("poisson_rejected"):
        what += ". They were not Poisson, so their interval is rough"
    return cross_checks.delivered(sender, receiver, [arrival], what)
