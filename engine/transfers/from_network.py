"""Sending one site of a supply network to a fleet, whose shop has only so many crews."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from engine.availability.fields import MAX_CREWS, MAX_TYPES
from engine.availability.fields.modules import MAX_SPARES
from engine.availability.models.network.delays import outside_waits
from engine.availability.spares_network.solve import NetworkResult
from engine.core.errors import InputError
from engine.core.inputs import About, Inputs
from engine.core.numerals import tidy
from engine.core.raw import Raw
from engine.core.wording import brief, quoted
from engine.transfers.receiver import Receiver, merged, sent
from engine.transfers.route import AnswerList, Route
from engine.transfers.sender import Sender

_DAYS_IN_PEACE = 365
"""A fleet starts with every platform up, and needs this long to settle."""
_DAYS_ALLOWED = (1e-6, 1e6)
"""For a module's repair time and its time away."""


class SiteOptions(Inputs):
    site: Annotated[str, About("Site", help="Its platforms, its stock with the plan, and its own repairs are sent.")]
    crews: Annotated[
        int | None,
        About(
            "Repair crews",
            help="In the site's shop. Each repair keeps one busy for the whole local repair time.",
            at_least=1,
            at_most=MAX_CREWS,
            explain=True,
        ),
    ] = None


def _as_one_site(sender: Sender, fleet: Receiver, options: SiteOptions) -> None:
    """What the site does not repair goes to distant repair, for as long as keeps its peacetime pipeline the same."""
    result: NetworkResult = sender.result
    site, network = _find_site(sender, options.site), result.network
    modules = list(_modules(result, site))
    if not 1 <= len(modules) <= MAX_TYPES:
        raise InputError(
            f"A fleet has from 1 to {MAX_TYPES:,} modules, and {brief(options.site)} has {len(modules):,}."
        )
    phases = []
    if war := network.war:
        changes = np.flatnonzero(np.diff(war.factors[:, site])) + 1
        phases = [
            {"from_day": tidy(float(war.phase_starts[at])), "factor": tidy(float(war.factors[at, site]))}
            for at in changes
        ]
    fleet.set(
        platforms=int(network.sites.platforms[site]),
        modules=modules,
        distant_repair="before",
        cannibalize=network.cannibalize,
        phases=phases or None,
    )
    if options.crews:
        fleet.inputs = {"crews": options.crews, **fleet.inputs}
    fleet.cautions += _what_is_not_sent(sender, site)
    fleet.remarks.append(
        f"Unlike in “{sender.name}”, every platform is up on day 0, only those that are up fail, and times vary. The "
        "waits for the supplier and for sub-parts are sent as their means, in the time away."
    )


def _modules(result: NetworkResult, site: int) -> Iterator[Raw]:
    network, inputs = result.network, result.inputs
    waits = outside_waits(network, result.stock, site, result.progress)
    for family, part in enumerate(network.assemblies.tolist()):
        if not network.own_demand[part, site]:
            continue
        row, away = int(inputs.built.part_rows[part]), 1 - float(network.repair_share[part, site])
        waiting = float(waits[family] / network.demand[part, site])
        repair_days = network.repair_days[part, site] + (0 if away else waiting)
        module = {
            "name": inputs.parts.text_at("part", row),
            "failure_rate": sent(
                network.own_demand[part, site] / network.sites.platforms[site] / network.quantity[part]
            ),
            "quantity": int(network.quantity[part]),
            "repair_days": sent(_within_limits(repair_days) if away < 1 else 1),
            "spares": min(int(result.stock[part, site]), MAX_SPARES),
            "cost": tidy(float(network.cost[part])) or None,
            "distant_share": sent(away) or None,
            "distant_days": sent(_within_limits(network.resupply_days[part, site] + waiting / away)) if away else None,
        }
        yield merged(module, {})


def _within_limits(days: float) -> float:
    return float(np.clip(days, *_DAYS_ALLOWED))


def _what_is_not_sent(sender: Sender, site: int) -> Iterator[str]:
    network = sender.result.network
    name = brief(sender.inputs.sites.text_at("site", site))
    if not network.sites.is_base[site]:
        yield f"In “{sender.name}” {name} also serves other sites. Here it does not, so more are up."
    if network.war:
        yield (
            f"The times away are those of peace in “{sender.name}”, and no cut-off is sent. Its war also drains the "
            "suppliers, so fewer would be up than here."
        )


def _find_site(sender: Sender, name: str) -> int:
    found: list[int] = sender.inputs.directory("sites").find(name)
    if len(found) != 1 or not sender.inputs.sites.numbers("platforms")[found[0]]:
        raise InputError(f"“{sender.name}” has no site {quoted(name)} with platforms.")
    return found[0]


def _ask_which_site(sender: Sender, fleet: Receiver) -> Raw:
    """The one with the most platforms is likeliest."""
    platforms, names = sender.inputs.sites.numbers("platforms"), sender.inputs.sites.texts("site")
    if not platforms.any():
        raise InputError("No site here has platforms, so none can be a fleet.")
    choice = AnswerList({names[site]: names[site] for site in np.flatnonzero(platforms)}, names[platforms.argmax()])
    return {"site": choice} | ({} if "crews" in fleet.inputs else {"crews": None})


TO_AVAILABILITY = Route(
    _as_one_site,
    "one site's platforms, failure rates, repair times and stock, with its resupply as distant repair",
    SiteOptions,
    _ask_which_site,
    start=lambda sender: {"days": sender.inputs.days or _DAYS_IN_PEACE},
)
