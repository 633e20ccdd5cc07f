"""Sending the CARF tab's results on."""

import math
from collections.abc import Iterator
from functools import partial

from engine.catalog import analysis_for
from engine.core.errors import InputError
from engine.core.wording import counted, number
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.destination import Destination, Sender, merged, sent

_LIST_FIELDS = ("quantity", "unit_cost", "mttl", "law", "shape")
"""The columns that an equipment list and a cross-check have in common."""


def to_availability(sender: Sender) -> Iterator[Destination]:
    """Each availability scenario that could take this CARF as its combat losses, and a new one from the example."""
    example = analysis_for("availability").example
    fresh = sender.new("availability", f"{example.name} in combat", example.inputs, example.notes)
    for entry, receiver in sender.receivers("availability", fresh):
        yield Destination(("Availability, as combat losses", entry), partial(_with_combat_losses, sender, receiver))


def _with_combat_losses(sender: Sender, receiver: Scenario) -> Scenario:
    carf = sent(sender.value("carf_percent"))
    days = sender.inputs.days
    if carf is None or carf >= 100:
        raise InputError("A CARF of 100% has no daily loss rate: every platform would be lost at once.")
    changes = {"combat_carf_percent": carf, "combat_carf_days": sent(days), "combat_loss_rate": None}
    what = f"combat losses, a CARF of {number(carf)}% in {counted(days, 'day')}, spread at a constant rate."
    return sender.signed(receiver, merged(receiver.inputs, changes), what)


def list_to_cross_check(sender: Sender) -> Iterator[Destination]:
    """Each cross-check that could take this equipment list, and a new one for the period of its current CARFs."""
    for entry, receiver in cross_checks.cross_checks(sender, sender.inputs.current_days):
        yield Destination((cross_checks.MENU, entry), partial(_with_list, sender, receiver))


def _with_list(sender: Sender, receiver: Scenario) -> Scenario:
    days = sender.inputs.current_days
    if cross_checks.period_of(receiver) != days:
        raise InputError(f"The list's current CARFs are for {counted(days, 'day')}, and “{receiver.name}” is not.")
    arrivals, published = [], sender.inputs.items.numbers("current_carf")
    for row, result, carf in zip(sender.scenario.inputs["items"], sender.rows("items"), published, strict=True):
        fields = {name: row.get(name) for name in _LIST_FIELDS}
        fields["current_carf"] = sent(_as_a_chance(result["current_carf"], is_warf=math.isnan(carf)))
        fields.update(mttl_low=None, mttl_high=None)  # An old range might not hold the new MTTL.
        arrivals.append(cross_checks.Arrival([result["item"]], fields))
    what = "quantities, costs, MTTLs and current CARFs, with any WARF or CARF above 100% put as a chance of loss"
    return cross_checks.delivered(sender, receiver, arrivals, what)


def _as_a_chance(carf: float | None, *, is_warf: bool) -> float | None:
    """A cross-check compares chances of loss. A CARF that is from a WARF, or is above 100%, is a rate."""
    if carf is None or not (is_warf or carf > 100):
        return carf
    return -100 * math.expm1(-carf / 100)
