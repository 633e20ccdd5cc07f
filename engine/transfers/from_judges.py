"""Sending a panel's anchored values to the cross-check."""

import math
from collections.abc import Iterator
from functools import partial

from engine.core.errors import InputError
from engine.core.wording import counted
from engine.lifetimes.laws import loss_over_period
from engine.study.model import Scenario
from engine.transfers import cross_checks
from engine.transfers.cross_checks import CONVENTIONAL_DAYS, Arrival
from engine.transfers.destination import Destination, Sender, sent

_CONVERSIONS = {
    "chance_of_loss": f"chances of loss, taken to be for {CONVENTIONAL_DAYS} days",
    "carf": "CARFs",
    "mttl": "MTTLs, as CARFs at a constant risk",
}


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    if sender.value("ranked_by") not in _CONVERSIONS:
        raise InputError("To send values, say on Items that the judges ranked by chance of loss, CARF or MTTL.")
    if all(row["value"] is None for row in sender.rows("scale")):
        raise InputError("To send values, pick two anchors that can carry the scale.")
    for entry, receiver in cross_checks.cross_checks(sender):
        yield Destination((cross_checks.MENU, entry), partial(_with_values, sender, receiver))


def _with_values(sender: Sender, receiver: Scenario) -> Scenario:
    ranked_by, days = sender.value("ranked_by"), cross_checks.period_of(receiver)
    ceiling = {"chance_of_loss": 1, "carf": 100, "mttl": math.inf}[ranked_by]

    def carf(value: float) -> float:
        if ranked_by == "mttl":
            return -100 * math.expm1(-days / value) if value > 0 else 100
        return 100 * loss_over_period(max(value / ceiling, 0), CONVENTIONAL_DAYS, days)

    anchors = {anchor.item for anchor in sender.inputs.anchors}  # Their values did not come from the judges.
    valued = [row for row in sender.rows("scale") if row["value"] is not None and row["item"] not in anchors]
    arrivals = []
    for row in valued:
        if 0 <= row["value"] <= ceiling:
            ends = row["value_low"], row["value_high"]
            bounds = [] if None in ends else [carf(row["value"]), *map(carf, ends)]
            estimate = {
                "judges_carf": sent(carf(row["value"])),
                "judges_low": sent(min(bounds, default=None)),
                "judges_high": sent(max(bounds, default=None)),
            }
            arrivals.append(Arrival([row["name"], row["item"]], estimate))
    what = f"the judges' {_CONVERSIONS[ranked_by]}, without the anchors"
    if impossible := len(valued) - len(arrivals):
        what += f" and {counted(impossible, 'impossible value')}"
    return cross_checks.delivered(sender, receiver, arrivals, what)
