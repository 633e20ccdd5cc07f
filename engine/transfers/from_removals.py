"""Sending the failures of a Poisson test on: as modules' failure rates, or as observed losses."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Any

from pydantic import create_model

from engine.availability.fields import MAX_PLATFORMS
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.wording import listed
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, merged, sent, spelling

_ABOUT_IN_USE = About(
    "Items in use", help="On a usual day, with losses replaced.", at_least=1, at_most=10**8, explain=True
)


class NewModules(Inputs):
    repair_days: Annotated[
        float,
        About(
            "Repair time",
            "days",
            "For the modules that will be added, since the record does not say. You can then change each.",
            at_least=1e-6,
            at_most=1e6,
            explain=True,
        ),
    ]


def to_availability(sender: Sender) -> Iterator[Destination]:
    """Each availability scenario that can take the modules' failure rates."""
    _check_days(sender)
    fleet = {"platforms": min(sender.value("platforms") or 1, MAX_PLATFORMS), "days": CONVENTIONAL_DAYS}
    for entry, receiver in sender.receivers("availability", sender.new("availability", sender.scenario.name, fleet)):
        question = NewModules if sender.value("platforms") and _unknown_modules(sender, receiver) else None
        yield Destination(("Availability, as failure rates", entry), partial(_with_rates, sender, receiver), question)


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    """Each cross-check that can take the failures as observed losses."""
    _check_days(sender)
    in_use: Any = Annotated[int, _ABOUT_IN_USE], sender.value("platforms") or ...
    more = create_model("InUse", __base__=Inputs, in_use=in_use)
    for entry, receiver in cross_checks.cross_checks(sender):
        question = cross_checks.which_item(receiver, sender.scenario.name, more)
        yield Destination((cross_checks.OBSERVED_MENU, entry), partial(_as_observed, sender, receiver), question)


def _check_days(sender: Sender) -> None:
    if not sender.value("days"):
        raise InputError("A rate needs a record in days: give dates, or the interval")


def _name_of(module: Raw) -> str:
    return spelling(str(module.get("name", "")))


def _unknown_modules(sender: Sender, receiver: Scenario) -> list[Raw]:
    known = set(map(_name_of, receiver.inputs.get("modules") or []))
    return [row for row in sender.rows("rates") if spelling(row["module"]) not in known]


def _with_rates(sender: Sender, receiver: Scenario, answers: NewModules | None = None) -> Scenario:
    if not sender.value("platforms"):
        raise InputError("A module's rate is for one platform. Give Platforms first, under More settings.")
    rates = {spelling(row["module"]): sent(row["failure_rate"]) for row in sender.rows("rates")}
    modules = [
        merged(row, {"failure_rate": rates[_name_of(row)], "mtbf": None}) if _name_of(row) in rates else row
        for row in receiver.inputs.get("modules") or []
    ]
    added = [
        {"name": row["module"], "failure_rate": sent(row["failure_rate"]), "repair_rate": sent(1 / answers.repair_days)}
        for row in _unknown_modules(sender, receiver)
        if answers
    ]
    what = f"failure rates, for {listed((row['module'] for row in sender.rows('rates')), most=6)}."
    if sender.value("poisson_rejected"):
        what += " The failures were not Poisson, and this tab takes them to be."
    return sender.signed(receiver, {**receiver.inputs, "modules": [*modules, *added]}, what)


def _as_observed(sender: Sender, receiver: Scenario, answers: Any) -> Scenario:
    """Losses were replaced, so each day of each item counts as one item seen for one day."""
    losses, item_days = sender.value("failures"), round(answers.in_use * sender.value("days"))
    if losses >= item_days:
        raise InputError(f"With only {answers.in_use:,} in use, these losses would take every item every day.")
    arrival = Arrival([answers.item], {"observed_losses": losses, "observed_in_use": item_days, "observed_days": 1})
    what = f"{losses:,} lost in {item_days:,} item-days, for {answers.item}"
    if sender.value("poisson_rejected"):
        what += ". They were not Poisson, so their interval is rough"
    return cross_checks.delivered(sender, receiver, [arrival], what)
