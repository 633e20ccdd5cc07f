"""Sending the failures of a Poisson test on: as modules' failure rates, or as observed losses."""

from typing import Annotated

from engine.availability.fields import MAX_PLATFORMS
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.paths import directory_of_rows
from engine.core.raw import Raw
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, sent
from engine.transfers.route import CONVENTIONAL_DAYS, ItemOptions, Route
from engine.transfers.sender import Sender


class RateOptions(Inputs):
    platforms: Annotated[
        int | None,
        About(
            "Platforms",
            help="In use on a usual day of the log. Its serials miss any that never failed, and count any that came "
            "and went.",
            at_least=1,
            at_most=10**9,
            explain=True,
        ),
    ] = None
    repair_days: Annotated[
        float | None,
        About(
            "Repair time",
            "days",
            "For the modules that will be added, since the record does not say. You can then change each.",
            at_least=1e-6,
            at_most=1e6,
            explain=True,
        ),
    ] = None


class ReplacedOptions(ItemOptions):
    in_use: Annotated[
        int | None,
        About("Items in use", help="On a usual day, with losses replaced.", at_least=1, at_most=10**8, explain=True),
    ] = None


def _as_failure_rates(sender: Sender, fleet: Receiver, options: RateOptions) -> None:
    _check_platforms(sender)
    known = _known_fleet(sender)
    if not (known or options.platforms):
        raise InputError("A module's rate is for one platform. Give Platforms in the record, under More settings.")
    start = {"repair_days": options.repair_days}
    arrivals = []
    for row in sender.rows("rates"):
        rate = row["failure_rate"] if known else row["per_day"] / options.platforms
        arrivals.append(
            Arrival(row["module"], {"failure_rate": sent(rate), "mtbf": None, "mtbf_hours": None}, start=start)
        )
    fleet.fill("modules", arrivals)
    if "platforms" not in fleet.inputs:
        fleet.inputs = {**fleet.inputs, "platforms": min(known or options.platforms or 1, MAX_PLATFORMS)}
    if sender.value("poisson_rejected"):
        fleet.cautions.append(f"The failures in “{sender.name}” were not Poisson, and this model takes them to be.")


def _as_observed(sender: Sender, check: Receiver, options: ReplacedOptions) -> None:
    _check_days(sender)
    if not (in_use := options.in_use or _known_fleet(sender)):
        raise InputError("Say how many items were in use: give Platforms in the record, under More settings.")
    fields = {"observed_losses": sender.value("failures"), "observed_in_use": in_use}
    fields |= {"observed_days": sent(sender.value("days")), "observed_replaced": True}
    check.fill("items", [Arrival(options.item, fields)])
    if sender.value("poisson_rejected"):
        check.cautions.append(f"The failures in “{sender.name}” were not Poisson, so their interval is rough.")


def _check_days(sender: Sender) -> None:
    if not sender.value("days"):
        raise InputError("A rate needs a record in days: give dates, or the interval.")


def _check_platforms(sender: Sender) -> None:
    _check_days(sender)
    if not sender.value("platforms"):
        raise InputError("A module's rate is for one platform. Give Platforms first, under More settings.")


def _known_fleet(sender: Sender) -> int | None:
    """None if only the serials of a log stand for it, since they may be far too few or far too many."""
    is_a_log = sender.raw.get("basis", "calendar") in ("calendar", "usage")
    return None if is_a_log and not sender.raw.get("platforms") else sender.value("platforms")


def _ask_what_rates_lack(sender: Sender, fleet: Receiver) -> Raw:
    _check_platforms(sender)
    asked: Raw = {} if _known_fleet(sender) else {"platforms": None}
    modules = directory_of_rows(fleet.fields["modules"], fleet.table("modules"))
    if not all(modules.find(row["module"]) for row in sender.rows("rates")):
        asked["repair_days"] = None
    return asked


def _ask_what_losses_lack(sender: Sender, _: Receiver) -> Raw:
    _check_days(sender)
    return {"item": sender.name} | ({} if _known_fleet(sender) else {"in_use": None})


TO_AVAILABILITY = Route(
    _as_failure_rates,
    "each module's failures for one platform in a calendar day",
    RateOptions,
    _ask_what_rates_lack,
    start=lambda _: {"days": CONVENTIONAL_DAYS},
)
TO_CROSS_CHECK = Route(
    _as_observed, "the failures, as observed losses that were replaced", ReplacedOptions, _ask_what_losses_lack
)
