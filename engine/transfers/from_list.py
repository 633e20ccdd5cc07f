"""Sending an equipment list on, row by row."""

import math
from collections.abc import Iterator, Sequence

from engine.carf.fields import MAX_RESERVE_DAYS
from engine.carf.models.drawdown import CARF_DAYS
from engine.core.errors import InputError
from engine.core.interruption import interruptible
from engine.core.raw import Raw
from engine.core.wording import counted
from engine.transfers.into_reserve import rate_fields
from engine.transfers.matching import Arrival
from engine.transfers.receiver import Receiver, sent
from engine.transfers.route import Route, RowOptions, ask_whether_to_add
from engine.transfers.sender import Sender


def _to_be_checked(sender: Sender, check: Receiver, options: RowOptions) -> None:
    days, result = sender.inputs.current_days, sender.result
    if check.days != days:
        raise InputError(f"The list's current CARFs are for {counted(days, 'day')}, and the cross-check is not.")
    chances = map(_as_a_chance, result.current_carfs.tolist(), result.is_rate.tolist())
    more = [{"current_carf": sent(chance)} for chance in chances]
    if all(each["current_carf"] is None for each in more):
        more = [{} for _ in more]
    laws = ("mttl", "law", "shape") if result.laws.has_mttl.any() else ()
    check.fill("items", list(_arrivals(sender, laws, more)), add=options.add)


def _as_a_chance(carf: float, is_rate: bool) -> float | None:
    """A cross-check compares chances of loss. A CARF that is from a WARF, or is above 100%, is a rate."""
    if math.isnan(carf):
        return None
    return -100 * math.expm1(-carf / 100) if is_rate else carf


def _to_be_stocked(sender: Sender, reserve: Receiver, options: RowOptions) -> None:
    """The list is run for the length of the war, since the rate of an item that ages depends on it."""
    daily_rates = sender.over(reserve.days).result.carfs_at_strength / (100 * CARF_DAYS)
    rates = [rate_fields(reserve, rate) for rate in daily_rates.tolist()]
    reserve.fill("items", list(_arrivals(sender, (), rates)), add=options.add)


def _arrivals(sender: Sender, as_typed: Sequence[str], more: Sequence[Raw]) -> Iterator[Arrival]:
    """Each row's quantity and cost, the columns `as_typed`, and `more`. With no costs, the receiver keeps its own."""
    rows, items = sender.raw["items"], sender.inputs.items
    columns = ["quantity", *(["unit_cost"] if any("unit_cost" in row for row in rows) else []), *as_typed]
    for row, name, code, fields in interruptible(
        zip(rows, items.texts("item"), items.texts("code"), more, strict=True)
    ):
        yield Arrival(name, {column: row.get(column) for column in columns} | fields, code)


TO_CROSS_CHECK = Route(
    _to_be_checked,
    "quantities, costs, MTTLs and current CARFs, with any WARF or CARF above 100% put as a chance of loss",
    RowOptions,
    ask_whether_to_add,
    start=lambda sender: {"days": sent(sender.inputs.current_days)},
)
TO_RESERVE = Route(
    _to_be_stocked,
    "quantities, costs, and the CARFs that give the same losses at strength",
    RowOptions,
    ask_whether_to_add,
    start=lambda sender: {"days": min(math.ceil(sender.inputs.days), MAX_RESERVE_DAYS)},
)
