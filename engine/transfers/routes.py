"""Which results can be sent where. Like the catalog, this names modules and does not import them."""

from collections.abc import Iterator
from importlib import import_module

from engine.transfers.destination import Destination, Sender

ROUTES = {
    "carf": ("from_carf", ["to_availability"]),
    "equipment-list": ("from_carf", ["list_to_cross_check"]),
    "judges": ("from_judges", ["to_cross_check"]),
    "lanchester": ("from_battle", ["to_carf", "to_cross_check"]),
    "poisson-test": ("from_removals", ["to_availability", "to_cross_check"]),
    "life-fit": ("from_lives", ["to_carf", "to_cross_check"]),
}


def destinations(sender: Sender) -> Iterator[Destination]:
    """Raises InputError where the results lack something that sending needs."""
    module, routes = ROUTES[sender.scenario.kind]
    for route in routes:
        yield from getattr(import_module(f"engine.transfers.{module}"), route)(sender)
