"""The headline: any bad news, what to buy, and what it gives."""

from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.report.names import MOSTLY_DOWN, backorders_in_words, lowest_site, share_up
from engine.availability.spares_network.solve import NetworkResult
from engine.core.wording import brief, counted, stated

_FAR_BELOW_THE_FLEET = 0.1


def headline(inputs: NetworkInputs, result: NetworkResult) -> str:
    outcome = _outcome(inputs, result)
    if not inputs.is_search:
        main = f"With the stock now held, {outcome}."
    elif result.is_out_of_reach:
        main = f"The target of {stated(result.goal.target or 0)} is out of reach. With {_purchase(result)}, {outcome}."
    elif result.spares_added:
        main = f"Buy {_purchase(result)}: {outcome}{_against_now(result)}."
    elif inputs.goal == "target":
        main = f"The stock now held meets the target: {outcome}."
    else:
        main = f"The budget buys nothing that helps. With the stock now held, {outcome}."
    if result.availability is None:
        return main
    if result.availability < MOSTLY_DOWN:
        return f"Most of the fleet is down. {main}"
    return _with_weakest_site(main, result)


def _purchase(result: NetworkResult) -> str:
    measures = result.inputs.measures
    price = measures.price(result.cost) if measures.currency else f"a cost of {measures.price(result.cost)}"
    return f"{counted(result.spares_added, 'spare')} for {price}"


def _outcome(inputs: NetworkInputs, result: NetworkResult) -> str:
    when = f" on the worst day, day {result.worst_day:,}" if inputs.days else ""
    if result.availability is None:
        return f"expect {backorders_in_words(result.backorders)} backorders{when}"
    fleet = counted(result.network.sites.platforms.sum(), "platform")
    return f"expect {result.platforms_up:,.1f} of {fleet} up ({share_up(result.availability)}){when}"


def _against_now(result: NetworkResult) -> str:
    """Where most would be down, the formulas' figure for that is too rough for a headline."""
    if result.held_availability is None:
        return f", against {backorders_in_words(result.held_backorders)} with the stock now held"
    if result.held_availability >= MOSTLY_DOWN:
        return f", against {share_up(result.held_availability)} with the stock now held"
    return "" if result.plan.availability < MOSTLY_DOWN else ". With the stock now held, most would be down"


def _with_weakest_site(main: str, result: NetworkResult) -> str:
    """A site that the fleet's mean hides is named, and comes first if it is mostly down."""
    site, day, availability = lowest_site(result)
    up = f"{share_up(availability)} up{f' on day {day:,}' if result.network.war else ''}"
    if availability < MOSTLY_DOWN:
        return f"{brief(site)} is mostly down, with {up}. {main}"
    is_hidden = availability <= result.plan.availability - _FAR_BELOW_THE_FLEET
    return f"{main} {brief(site)} has only {up}." if is_hidden else main
