"""Bringing what a scenario's links follow into its inputs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations

from engine.catalog import analysis_for
from engine.core.errors import InputError, first_fault
from engine.core.inputs import fields_of
from engine.core.paths import EVERY_ROW, Fields, PathError, changed, locate
from engine.core.raw import Raw
from engine.core.validation import validate
from engine.core.wording import listed, quoted
from engine.study.links import Link, NumberLink, RouteLink
from engine.study.model import Scenario
from engine.transfers.receiver import NearMatch, Receiver, some_of
from engine.transfers.routes import ROUTES, route_for
from engine.transfers.sender import Sender


@dataclass(eq=False)
class Delivered:
    """A scenario with its linked inputs up to date."""

    scenario: Scenario
    cautions: list[str] = field(default_factory=list)
    """They go before its report's own warnings."""
    remarks: list[str] = field(default_factory=list)
    """They go after."""
    near_matches: list[NearMatch] = field(default_factory=list)


class LinkError(InputError):
    """A link cannot be followed."""

    def __init__(self, message: str, source: str) -> None:
        super().__init__(message)
        self.source = source


def fields_in(scenario: Scenario) -> Fields:
    return fields_of(analysis_for(scenario.kind).inputs)


def deliver(scenario: Scenario, senders: Mapping[str, Sender]) -> Delivered:
    """`senders` has the sources that still exist, by id. Raises LinkError.

    If nothing has changed, the scenario comes back as the very same object.
    """
    delivery = _deliver_once(scenario, senders)
    if delivery.scenario.links != scenario.links and len(scenario.links) > 1:
        # One route may have let go of a row that another also fills.
        delivery = _deliver_once(delivery.scenario, senders)
    inputs = scenario.inputs if delivery.scenario.inputs == scenario.inputs else delivery.scenario.inputs
    if inputs is scenario.inputs and delivery.scenario.links == scenario.links:
        return replace(delivery, scenario=scenario)
    return replace(delivery, scenario=replace(delivery.scenario, inputs=inputs))


def _deliver_once(scenario: Scenario, senders: Mapping[str, Sender]) -> Delivered:
    """Numbers such as the period come first, since routes read them. All come again last, and so have the last word."""
    delivery, links = Delivered(scenario), list(scenario.links)
    live = [(index, link) for index, link in enumerate(links) if link.source in senders]
    numbers = [(index, link) for index, link in live if isinstance(link, NumberLink)]
    routes = [(index, link) for index, link in live if isinstance(link, RouteLink)]
    first = [(index, link) for index, link in numbers if len(link.to) == 1 and routes]
    inputs = scenario.inputs
    steps: list[tuple[int, Link]] = [*first, *routes, *numbers]
    for index, link in steps:
        sender = senders[link.source]
        try:
            if isinstance(link, NumberLink):
                inputs = _with_number(fields_in(scenario), inputs, link, sender)
            else:
                receiver = _follow_route(replace(scenario, inputs=inputs), link, sender)
                inputs, links[index] = receiver.inputs, replace(link, filled=receiver.filled)
                delivery.cautions += receiver.cautions
                delivery.remarks += receiver.remarks
                delivery.near_matches += receiver.near_matches
        except (InputError, PathError) as error:
            message = f"The link from “{sender.name}” to “{scenario.name}” fails. {_as_a_sentence(error)}"
            raise LinkError(message, link.source) from None
    if len(live) < len(links):
        delivery.cautions.append("A link's source is no longer in the study, so its inputs keep their last values.")
    delivery.cautions += _overlaps(links, senders)
    return replace(delivery, scenario=replace(scenario, inputs=inputs, links=tuple(links)))


def _as_a_sentence(error: Exception) -> str:
    text = str(error)
    return first_fault(error) if isinstance(error, InputError) else f"{text[:1].upper()}{text[1:]}."


def number_from(sender: Sender, link: NumberLink) -> float:
    """What the link brings, with its factor. Raises InputError or PathError if that is no number."""
    if isinstance(link.follows, str):
        outputs = sender.analysis.result.outputs()
        if link.follows not in outputs:
            raise InputError(
                f"“{sender.name}” has no result {quoted(link.follows)}: use {listed(outputs, 'or', most=40)}."
            )
        label, value = outputs[link.follows].label, sender.value(link.follows)
    else:
        place = locate(fields_of(sender.analysis.inputs), sender.raw, link.follows)
        label, value = place.label, None if place.is_column else place.value
    if type(value) not in (int, float):
        raise InputError(f"“{sender.name}” has no number for {label}.")
    if abs(value) > 1e300 or not math.isfinite(value * link.factor):
        raise InputError(f"{label} is too large.")
    return value if link.factor == 1 else float(f"{value * link.factor:.15g}")


def _with_number(fields: Fields, inputs: Raw, link: NumberLink, sender: Sender) -> Raw:
    value = number_from(sender, link)
    if EVERY_ROW in link.to:
        raise InputError("A link fills one number, and not a whole column.")
    return changed(fields, inputs, locate(fields, inputs, link.to).path, lambda _: value)


def _follow_route(scenario: Scenario, link: RouteLink, sender: Sender) -> Receiver:
    entry, route = ROUTES[link.route], route_for(link.route)
    if sender.analysis is not analysis_for(entry.sender) or scenario.kind not in entry.receivers:
        raise InputError(
            f"The route {link.route} leads from a scenario of kind {entry.sender} to a {entry.receivers[0]}."
        )
    receiver = Receiver(fields_in(scenario), scenario.inputs, sender.name, link.filled)
    options = validate(route.options, link.options)
    with sender.run.blaming_fields():
        route.deliver(sender, receiver, options)
    return receiver


def _overlaps(links: list[Link], senders: Mapping[str, Sender]) -> Iterator[str]:
    """Where two routes fill the same cells, unless the later was sent to that one row on purpose."""
    routes = [link for link in links if isinstance(link, RouteLink) and link.source in senders]
    for earlier, later in combinations(routes, 2):
        for table in earlier.filled.keys() & later.filled.keys():
            one, other = earlier.filled[table], later.filled[table]
            if not (one and other and set(one.columns) & set(other.columns)) or "item" in later.options:
                continue
            if rows := [row for row in other.rows if row in one.rows]:
                first, second = senders[earlier.source].name, senders[later.source].name
                yield f"“{first}” and “{second}” both have figures for {some_of(rows)}. Those of “{second}” are used."
