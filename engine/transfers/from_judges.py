"""Sending a panel's anchored values to the cross-check."""

import math
from collections.abc import Iterator
from functools import partial

from engine.core.errors import InputError
from engine.core.raw import Raw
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
_MAX_VALUES = {"chance_of_loss": 1, "carf": 100, "mttl": math.inf}
"""The linear scale can give values above these, or below 0. Those are impossible, and are not sent."""


def to_cross_check(sender: Sender) -> Iterator[Destination]:
    """Each cross-check that can take the values. Raises InputError if the panel has none that can become CARFs."""
    if sender.value("ranked_by") not in _CONVERSIONS:
        raise InputError("To send values, say on Items that the judges ranked by chance of loss, CARF or MTTL.")
    if all(row["value"] is None for row in sender.rows("scale")):
        raise InputError("To send values, pick two anchors that can carry the scale.")
    for entry, receiver in cross_checks.cross_checks(sender):
        yield Destination((cross_checks.MENU, entry), partial(_with_values, sender, receiver))


def _with_values(sender: Sender, receiver: Scenario) -> Scenario:
    ranked_by, days = sender.value("ranked_by"), cross_checks.period_of(receiver)
    anchors = {anchor.item for anchor in sender.inputs.anchors}  # Their values did not come from the judges.
    valued = [row for row in sender.rows("scale") if row["value"] is not None and row["item"] not in anchors]
    arrivals = [
        Arrival([row["name"], row["item"]], _estimate(row, ranked_by, days))
        for row in valued
        if 0 <= row["value"] <= _MAX_VALUES[ranked_by]
    ]
    what = f"the judges' {_CONVERSIONS[ranked_by]}, without the anchors"
    impossible = len(valued) - len(arrivals)
    if impossible:
        what += f" and {counted(impossible, 'impossible value')}"
    return cross_checks.delivered(sender, receiver, arrivals, what)


def _estimate(row: Raw, ranked_by: str, days: float) -> Raw:
    """The cross-check's fields for one row of the scale. Its bounds hold the estimate, whichever way they ran."""
    carf = _carf(row["value"], ranked_by, days)
    low = high = None
    if row["value_low"] is not None and row["value_high"] is not None:
        ends = [_carf(row[end], ranked_by, days) for end in ("value_low", "value_high")]
        low, high = min(carf, *ends), max(carf, *ends)
    return {"judges_carf": sent(carf), "judges_low": sent(low), "judges_high": sent(high)}


def _carf(value: float, ranked_by: str, days: float) -> float:
    """The percentage lost in `days` at the constant risk that a value implies. A negative value counts as 0."""
    if ranked_by == "mttl":
        return -100 * math.expm1(-days / value) if value > 0 else 100
    chance = max(value / _MAX_VALUES[ranked_by], 0)
    return 100 * loss_over_period(chance, CONVENTIONAL_DAYS, days)
