"""Sending the CARFs of a cross-check to a war reserve."""

import math
from typing import Annotated, Literal

from engine.carf.cross_check.solve import ItemCheck
from engine.core.inputs import About
from engine.core.numerals import tidy
from engine.core.raw import Raw
from engine.transfers.into_reserve import rate_fields
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, some_of
from engine.transfers.route import Route, RowOptions, ask_whether_to_add
from engine.transfers.sender import Sender

Choice = Literal["median", "current", "mttl", "judges", "battle", "observed"]
_CHOICES = {
    "median": "The median estimate",
    "current": "The current CARF",
    "mttl": "The estimate from the MTTL",
    "judges": "The judges' estimate",
    "battle": "The battle's estimate",
    "observed": "The observed losses",
}


class EstimateOptions(RowOptions):
    estimate: Annotated[
        Choice,
        About("Plan on", help="An item that lacks it is sent with its current CARF.", choices=_CHOICES, explain=True),
    ] = "median"


def _to_be_stocked(sender: Sender, reserve: Receiver, options: EstimateOptions) -> None:
    checks: list[ItemCheck] = sender.result.checks
    columns = [name for name in ("quantity", "unit_cost") if any(getattr(c.row, name) is not None for c in checks)]
    arrivals, on_current, unsent = [], [], []
    for check in sender.progress.each(checks):
        row, estimate = check.row, _estimate(check, options.estimate)
        carf = row.current_carf if estimate is None else estimate
        if carf is None or carf >= 100:
            unsent.append(row.item)
            continue
        on_current += [row.item] * (estimate is None and options.estimate != "current")
        fields: Raw = {name: None if (cell := getattr(row, name)) is None else tidy(cell) for name in columns}
        daily_rate = -math.log1p(-carf / 100) / sender.inputs.days
        arrivals.append(Arrival(row.item, fields | rate_fields(reserve, daily_rate), row.code or ""))
    reserve.fill("items", arrivals, add=options.add)
    if unsent:
        reserve.cautions.append(
            f"Not sent from “{sender.name}”, which has no CARF for them or one of 100%: {some_of(unsent)}."
        )
    if on_current:
        reserve.remarks.append(
            f"These have no such estimate in “{sender.name}”, so their current CARFs are used: {some_of(on_current)}."
        )


def _estimate(check: ItemCheck, choice: Choice) -> float | None:
    if choice == "median":
        return check.median if check.counted else None
    return None if choice == "current" or choice not in check.counted else check.counted[choice].carf


TO_RESERVE = Route(
    _to_be_stocked,
    "quantities, costs, and for each item the constant loss rate that gives its chance of loss",
    EstimateOptions,
    ask=lambda sender, reserve: {"estimate": "median", **ask_whether_to_add(sender, reserve)},
)
