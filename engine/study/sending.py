"""Send to: where the results on show can go, what must be asked first, and the receiver once they are in it."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, get_args

from pydantic import create_model

from engine.catalog import entry_for
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs, fields_of
from engine.core.paths import PathError, directory_of_rows, locate
from engine.core.progress import Progress
from engine.core.raw import Raw, value_at
from engine.core.report import FollowUp, Report
from engine.core.wording import brief
from engine.study.chain import sender_of
from engine.study.delivery import Delivered, deliver, fields_in
from engine.study.graph import LinkGraph
from engine.study.lineage import route_in_words
from engine.study.links import Link, LinkedInputs, NumberLink, RouteLink
from engine.study.model import Scenario, Study, unused_name
from engine.transfers.receiver import FilledRows, NearMatch, Receiver
from engine.transfers.route import AnswerList
from engine.transfers.routes import ROUTES, route_for, routes_from
from engine.transfers.sender import Sender

NEW = "A new scenario"


@dataclass(frozen=True, eq=False)
class Destination:
    menu: tuple[str, ...]
    """The submenus that lead to it, and last its own entry."""
    source: Scenario
    sender: Sender
    link: RouteLink
    """With the options that the menu has settled."""
    receiver: Scenario

    def question(self) -> type[Inputs] | None:
        """What the analyst must say first. Raises InputError if the results cannot go there at all."""
        route, fields = route_for(self.link.route), {}
        for name, suggestion in self._suggestions().items():
            declared = route.options.model_fields[name].annotation
            kind = next(iter(get_args(declared))) if type(None) in get_args(declared) else declared
            about = fields_of(route.options)[name].about
            if name == "item":
                fields[name] = _one_of(self._which_row(suggestion), about)
            elif isinstance(suggestion, AnswerList):
                fields[name] = _one_of(suggestion, about)
            else:
                fields[name] = Annotated[kind, about], ... if suggestion is None else suggestion
        return create_model("SendOptions", __base__=Inputs, **fields) if fields else None

    def send(self, answers: Raw | None = None, pairs: Sequence[NearMatch] = ()) -> Delivered:
        """The receiver with the results in it, and its link last. `pairs` are the near matches that were confirmed."""
        filled = {each.table: FilledRows((), {p.row_key: p.sent.key for p in pairs}) for each in pairs}
        link = replace(self.link, options={**self.link.options, **(answers or {})}, filled=filled)
        earlier = next((each for each in self.receiver.links if _takes_the_place_of(link, each)), None)
        if isinstance(earlier, RouteLink):
            link = replace(link, filled=_remembering(earlier, link))
        delivery = deliver(replace(self.receiver, links=(link,)), {self.source.id: self.sender})
        arrived = delivery.scenario
        linked = LinkedInputs(fields_in(arrived), arrived.inputs, arrived.links)
        others = (
            each for each in self.receiver.links if each is not earlier and not _is_covered(arrived, each, linked)
        )
        return replace(delivery, scenario=replace(arrived, links=(*others, *arrived.links)))

    def as_a_copy(self, delivery: Delivered) -> Scenario:
        """The receiver with no link, and a note of what came from where, and when."""
        *others, link = delivery.scenario.links
        assert isinstance(link, RouteLink)
        origin = f"“{self.source.name}” ({entry_for(self.source.kind).family} tab), {datetime.date.today().isoformat()}"
        note = " ".join([f"Copied from {origin}: {route_in_words(link)}.", *delivery.cautions, *delivery.remarks])
        return replace(delivery.scenario, links=tuple(others)).with_note(note)

    def _suggestions(self) -> Raw:
        receiver = Receiver(fields_in(self.receiver), self.receiver.inputs, self.source.name)
        return route_for(self.link.route).ask(self.sender, receiver)

    def _which_row(self, suggestion: str | None) -> AnswerList:
        """A choice among the receiver's rows. Only a row of that very name is suggested, and else a new one."""
        name = suggestion or self.menu[1].removeprefix("Losses of ")
        rows = directory_of_rows(fields_in(self.receiver)["items"], self.receiver.inputs.get("items") or [])
        choices = {code or each: each for each, code in zip(rows.names, rows.codes, strict=True) if each}
        likely = next((rows.codes[index] or rows.names[index] for index in rows.find(name)), name)
        choices.setdefault(likely, f"A new row, “{brief(name)}”")
        return AnswerList(choices, likely)


def _one_of(choice: AnswerList, about: About) -> Any:
    """The type and the default of a field."""
    return Annotated[Literal[tuple(choice.labels)], replace(about, choices=choice.labels)], choice.likely


def destinations(study: Study, source: Scenario, report: Report) -> Iterator[Destination]:
    """For each route from the scenario's kind: the study's scenarios that could take it, and then a new one."""
    sender, graph = sender_of(source, study, Progress(), report=report), LinkGraph(study.scenarios)
    for name in routes_from(source.kind):
        entry, route = ROUTES[name], route_for(name)
        existing = [each for each in study.scenarios if each.kind in entry.receivers]
        existing = [each for each in existing if not graph.would_circle(source.id, each.id)]
        for variant, options in route.variants(sender) if route.variants else [("", {})]:
            kind = entry.receivers[0]
            fresh = Scenario(kind, unused_name(f"From {source.name}", study.of_kind(kind)), route.start(sender))
            fresh = fresh.with_note(*filter(None, [route.start_note]))
            for text, receiver in [*((each.name, each) for each in existing), (NEW, fresh)]:
                menu = (entry.title, *filter(None, [variant]), text)
                yield Destination(menu, source, sender, RouteLink(source.id, name, options), receiver)


def followed_up(study: Study, source: Scenario, report: Report, step: FollowUp) -> Scenario:
    """The scenario that a report offers, with a live link where a route brings the same figures.

    Otherwise it keeps those of the source's own links whose inputs it has taken over unchanged.
    """
    for each in destinations(study, source, report) if step.route else ():
        if each.link.route == step.route and each.menu[-1] == NEW:
            try:
                return replace(each.send(each._suggestions()).scenario, name=step.name)
            except InputError:  # Such as two rows of one name, which a copy can hold.
                break
    made = Scenario(step.kind, step.name, step.inputs, f"Made from “{source.name}”.")
    return replace(made, links=tuple(link for link in source.links if _holds_in_both(link, source, made)))


def _holds_in_both(link: Link, one: Scenario, other: Scenario) -> bool:
    if isinstance(link, RouteLink):
        is_same = all(one.inputs.get(name) == other.inputs.get(name) for name in link.filled)
        return other.kind in ROUTES[link.route].receivers and is_same
    try:
        values = [value_at(each.inputs, locate(fields_in(each), each.inputs, link.to).path) for each in (one, other)]
    except PathError:
        return False
    return bool(values[0] == values[1])


def _takes_the_place_of(new: RouteLink, old: Link) -> bool:
    """A table may take rows from several sources, but one row, or a whole input, follows only one by each route."""
    if not isinstance(old, RouteLink) or old.route != new.route:
        return False
    if "item" in new.options:
        rows = (key for part in old.filled.values() if part and part.columns for key in part.rows)
        return new.options["item"] in rows
    return old.source == new.source or None in old.filled.values()


def _remembering(earlier: RouteLink, link: RouteLink) -> dict[str, FilledRows | None]:
    """What the earlier link filled, so that the new one takes it over, with any pairs that have been confirmed."""
    filled = dict(earlier.filled)
    for table, confirmed in link.filled.items():
        before = filled.get(table) or FilledRows((), {})
        filled[table] = replace(before, rows={**before.rows, **(confirmed.rows if confirmed else {})})
    return filled


def _is_covered(receiver: Scenario, link: Link, linked: LinkedInputs) -> bool:
    """Whether an older link fills nothing but what the new route does."""
    if isinstance(link, NumberLink):
        try:
            return linked.at(locate(fields_in(receiver), receiver.inputs, link.to).path) is not None
        except PathError:
            return True
    return any(part is None and linked.at((name,)) for name, part in link.filled.items())
