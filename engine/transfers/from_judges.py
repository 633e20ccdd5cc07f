"""Sending the values that a panel's rankings give, each as a constant risk of loss."""

import math
from collections.abc import Iterator
from typing import Annotated, NamedTuple

from engine.core.errors import InputError
from engine.core.inputs import About
from engine.core.raw import Raw
from engine.transfers.into_reserve import rate_fields
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, sent, some_of
from engine.transfers.route import CONVENTIONAL_DAYS, Route, RowOptions
from engine.transfers.sender import Sender

_MAX_VALUES = {"chance_of_loss": 1, "carf": 100, "mttl": math.inf}
"""The linear scale can give values above these, or below 0. Those are impossible, and are not sent."""


class PanelOptions(RowOptions):
    days: Annotated[
        float | None,
        About(
            "The chances are for",
            "days",
            "The period that the anchors' chances of loss are for. A published CARF is for 30 days.",
            at_least=0.001,
            at_most=1e6,
            explain=True,
        ),
    ] = None


class _Risk(NamedTuple):
    """An item's daily loss rate, and the two ends of its interval if it has one."""

    name: str
    code: str
    rate: float
    ends: list[float]


def _as_estimates(sender: Sender, check: Receiver, options: PanelOptions) -> None:
    def carf(rate: float) -> float | None:
        return sent(-100 * math.expm1(-rate * check.days))

    arrivals = []
    for risk in _risks(sender, check, options):
        low, high = (carf(pick(risk.rate, *risk.ends)) if risk.ends else None for pick in (min, max))
        fields = {"judges_carf": carf(risk.rate), "judges_low": low, "judges_high": high}
        arrivals.append(Arrival(risk.name, fields, alias=risk.code))
    check.fill("items", arrivals, add=options.add)
    codes, filled = {anchor.item for anchor in sender.inputs.anchors}, check.filled["items"]
    if filled and (
        anchors := [each.name for each in arrivals if each.alias in codes and each.key in filled.rows.values()]
    ):
        check.remarks.append(
            f"The judges' figure is no independent check for {some_of(anchors)}: it was typed, as an anchor of "
            f"“{sender.name}”."
        )


def _as_rates(sender: Sender, reserve: Receiver, options: PanelOptions) -> None:
    risks = list(_risks(sender, reserve, options))
    finite = [risk for risk in risks if math.isfinite(risk.rate)]
    reserve.fill(
        "items", [Arrival(r.name, rate_fields(reserve, r.rate), alias=r.code) for r in finite], add=options.add
    )
    if certain := [risk.name for risk in risks if not math.isfinite(risk.rate)]:
        reserve.cautions.append(f"Not sent from “{sender.name}”, since certain loss has no rate: {some_of(certain)}.")


def _risks(sender: Sender, receiver: Receiver, options: PanelOptions) -> Iterator[_Risk]:
    ranked_by = _ranked_by(sender)
    days = options.days if ranked_by == "chance_of_loss" else CONVENTIONAL_DAYS
    if days is None:
        raise InputError("Say for how many days the judges' chances of loss are (the option days).")
    known = {anchor.item: anchor.value for anchor in sender.inputs.anchors}
    impossible = []
    for row in sender.rows("scale"):
        value, ends = known.get(row["item"], row["value"]), [row["value_low"], row["value_high"]]
        if value is None:
            continue
        if not 0 <= value <= _MAX_VALUES[ranked_by]:
            impossible.append(row["name"])
            continue
        ends = [] if None in ends or row["item"] in known else [_rate(end, ranked_by, days) for end in ends]
        yield _Risk(row["name"], row["item"], _rate(value, ranked_by, days), ends)
    if impossible:
        receiver.cautions.append(
            f"Not sent from “{sender.name}”, whose linear scale gives them impossible values: {some_of(impossible)}."
        )


def _rate(value: float, ranked_by: str, days: float) -> float:
    """The constant daily loss rate that a value implies. One beyond its limits counts as at them."""
    if ranked_by == "mttl":
        return 1 / value if value > 0 else math.inf
    chance = max(value / _MAX_VALUES[ranked_by], 0)
    return -math.log1p(-chance) / days if chance < 1 else math.inf


def _ranked_by(sender: Sender) -> str:
    """Raises InputError if the panel has no values that can become CARFs."""
    if sender.inputs.ranked_by not in _MAX_VALUES:
        raise InputError("To send values, say on Items that the judges ranked by chance of loss, CARF or MTTL.")
    if all(row["value"] is None for row in sender.rows("scale")):
        raise InputError("To send values, pick two anchors that can carry the scale.")
    return str(sender.inputs.ranked_by)


def _ask(sender: Sender, receiver: Receiver) -> Raw:
    """A panel often ranks more kinds of item than one force holds, so adding them is not suggested."""
    period: Raw = {"days": None} if _ranked_by(sender) == "chance_of_loss" else {}
    return period | ({"add": False} if receiver.table("items") else {})


TO_CROSS_CHECK = Route(
    _as_estimates, "the judges' values and intervals, as CARFs at a constant risk", PanelOptions, _ask
)
TO_RESERVE = Route(_as_rates, "the judges' values, as constant loss rates", PanelOptions, _ask)
