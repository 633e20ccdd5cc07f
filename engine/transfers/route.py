"""A route: how one kind of result becomes another kind's inputs, and still means the same."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, NamedTuple

from engine.core.inputs import About, Inputs
from engine.core.raw import Raw
from engine.transfers.receiver import Receiver
from engine.transfers.sender import Sender

CONVENTIONAL_DAYS = 30
"""The period of a published CARF."""

ItemOption = Annotated[str, About("Item", help="The row that takes what is sent.")]
AddOption = Annotated[
    bool, About("Add missing rows", help="Give a new row to each item that has none. If not, it is left out.")
]


class RowOptions(Inputs):
    """For a route that fills many rows."""

    add: AddOption = True


class ItemOptions(Inputs):
    """For a route that fills one row."""

    item: ItemOption


class AnswerList(NamedTuple):
    """The answers among which the analyst must pick, where they depend on the sender."""

    labels: Mapping[str, str]
    likely: str


@dataclass(frozen=True)
class Route:
    deliver: Callable[[Sender, Receiver, Any], None]
    """Fills the receiver, given an instance of `options`. Raises InputError if it cannot hold what is sent."""
    meaning: str
    """What arrives, as a phrase."""
    options: type[Inputs] = Inputs
    ask: Callable[[Sender, Receiver], Raw] = lambda _sender, _receiver: {}
    """The options to ask the analyst for, each with the answer to suggest, an `AnswerList` or None."""
    variants: Callable[[Sender], Iterable[tuple[str, Raw]]] | None = None
    """Where the menu offers a choice first, such as of a side: each entry, with the options that it sets."""
    start: Callable[[Sender], Raw] = lambda _: {}
    """The inputs with which a new receiver begins."""
    start_note: str = ""
    """For its notes, if some of those are invented."""


def ask_whether_to_add(_: Sender, receiver: Receiver) -> Raw:
    """There is nothing to ask of a receiver that has no rows yet."""
    return {"add": True} if receiver.table("items") else {}
