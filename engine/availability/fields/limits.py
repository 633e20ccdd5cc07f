"""The refusal of a simulation that would take too long."""

from engine.availability.models.fleet import Fleet
from engine.core.errors import FieldError
from engine.core.wording import amount


def refuse_too_many_events(fleet: Fleet, replications: int, max_in_one: float, max_in_all: float) -> None:
    """Raise `FieldError` if the expected events pass the limit for one replication, or that for all of them."""
    if fleet.events > max_in_one:
        raise FieldError(
            ("days",),
            f"is too long for this fleet and these failure rates: one replication could take {amount(fleet.events)} "
            f"events, and the limit is {amount(max_in_one)}",
        )
    if fleet.events * replications > max_in_all:
        raise FieldError(
            ("replications",),
            f"must be at most {int(max_in_all / fleet.events):,} for this fleet, to stay within the limit of "
            f"{amount(max_in_all)} events",
        )
