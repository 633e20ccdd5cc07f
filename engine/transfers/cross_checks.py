"""Putting estimates into the rows of a cross-check."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import create_model

from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.core.wording import listed
from engine.study.model import Scenario
from engine.transfers.destination import Sender, merged, spelling

KIND, MENU = "cross-check", "CARF cross-check"
OBSERVED_MENU = f"{MENU}, as observed losses"
CONVENTIONAL_DAYS = 30
"""The period of a published CARF, and so of a cross-check that states none."""
_MAX_NAMES_IN_A_NOTE = 3
"""So that the note stays one line."""


@dataclass(frozen=True)
class Arrival:
    """Fields for the row of one item."""

    names: Sequence[str]
    """What the item may be called. A new row takes the first."""
    fields: Raw


def cross_checks(sender: Sender, days: float = CONVENTIONAL_DAYS) -> Iterator[tuple[str, Scenario]]:
    """The study's cross-checks and then a new one for `days`, each with its entry in a menu."""
    return sender.receivers(KIND, sender.new(KIND, f"Check of {sender.scenario.name}", {"days": days}))


def period_of(receiver: Scenario) -> float:
    """The days that a cross-check's CARFs are for. Raises InputError if what was typed there is no period."""
    days = receiver.inputs.get("days", CONVENTIONAL_DAYS)
    if not isinstance(days, (int, float)) or days <= 0:
        raise InputError(f"Mend the period of “{receiver.name}” first: estimates are put as CARFs for that period.")
    return days


def which_item(receiver: Scenario, suggestion: str, more: type[Inputs] = Inputs) -> type[Inputs]:
    """Asks which row an estimate belongs to, along with any fields of `more`."""
    names = [str(row["item"]) for row in receiver.inputs.get("items") or [] if row.get("item")]
    choices = {name: name for name in names}
    likely = next((name for name in names if spelling(name) == spelling(suggestion)), None)
    if likely is None:
        choices[suggestion] = f"A new row, “{suggestion}”"
    about = About("Item", help="The row that takes this estimate.", choices=choices)
    item: Any = Annotated[Literal[tuple(choices)], about], likely or next(iter(choices))
    return create_model("WhichItem", __base__=more, item=item)


def delivered(sender: Sender, receiver: Scenario, arrivals: Sequence[Arrival], what: str) -> Scenario:
    """Fill the rows whose items have the arrivals' names. If no row has, all the arrivals become new rows."""
    rows = receiver.inputs.get("items") or []
    by_name = {spelling(name): arrival for arrival in arrivals for name in arrival.names}
    matches = [by_name.get(spelling(str(row.get("item", "")))) for row in rows]
    if not any(matches):
        added = [merged({"item": arrival.names[0]}, arrival.fields) for arrival in arrivals]
        return sender.signed(receiver, {**receiver.inputs, "items": [*rows, *added]}, f"{what}.")
    filled = [merged(row, arrival.fields) if arrival else row for row, arrival in zip(rows, matches, strict=True)]
    matched = {id(arrival) for arrival in matches}
    unmatched = [arrival.names[0] for arrival in arrivals if id(arrival) not in matched]
    note = f"{what}."
    if unmatched:
        note += f" No row here for {listed(unmatched, 'or', most=_MAX_NAMES_IN_A_NOTE)}."
    return sender.signed(receiver, {**receiver.inputs, "items": filled}, note)
