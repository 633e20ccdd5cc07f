"""From the five tables to the network as the models take it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from engine.availability.models.network.supply import MAX_INDENTURES, Sites, SupplyNetwork, War
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.interruption import check_for_cancel
from engine.core.joins import NO_ROW
from engine.stats.trees import ROOT, depths, roots

if TYPE_CHECKING:
    from engine.availability.spares_network.inputs import NetworkInputs


@dataclass(frozen=True, eq=False)
class BuiltNetwork:
    network: SupplyNetwork
    part_rows: IntArray
    """The network lists its parts by family. This is each one's row in the table of parts."""
    blanks: dict[str, BoolArray]
    """Where a table of the network has a 0 because nothing was given, by the table's name."""


def build_network(inputs: "NetworkInputs") -> BuiltNetwork:
    """The tables must have passed their checks."""
    parents, column = inputs.join("parts", "parent"), inputs.parts.numbers
    rows = np.lexsort((parents, depths(parents, MAX_INDENTURES), roots(parents)))
    is_top = inputs.join("sites", "parent") == NO_ROW
    local_or_top = {
        "repair_share": np.where(is_top, 1 - column("scrap_share")[:, None], column("local_share")[:, None]),
        "repair_days": np.where(is_top, column("depot_days")[:, None], column("local_days")[:, None]),
    }
    tables = {field: _with_exceptions(inputs, field, usual) for field, usual in local_or_top.items()}
    resupply = np.where(is_top, column("lead_days")[:, None], inputs.sites.numbers("ship_days"))
    tables["resupply_days"] = _with_exceptions(inputs, "ship_days", resupply, ~is_top)
    tables["own_demand"] = np.where((parents == NO_ROW)[:, None], _own_demand(inputs), 0.0)
    blanks = {name: np.isnan(table[rows]) for name, table in tables.items()}
    tables = {name: np.nan_to_num(table[rows]) for name, table in tables.items()}

    held = np.zeros(resupply.shape, dtype=np.int64)
    cells = inputs.join("stock", "part"), inputs.join("stock", "site")
    np.add.at(held, cells, inputs.stock.numbers("spares").astype(np.int64))
    platforms = inputs.sites.numbers("platforms")
    network = SupplyNetwork(
        sites=Sites(inputs.join("sites", "parent"), platforms, np.flatnonzero(platforms + tables["own_demand"].sum(0))),
        war=None,
        is_poisson=inputs.method == "metric",
        cannibalize=inputs.cannibalize and inputs.has_platforms,
        parent=np.where(parents == NO_ROW, ROOT, np.argsort(rows)[parents])[rows],
        share=np.nan_to_num(column("share"))[rows],
        quantity=column("quantity")[rows],
        cost=np.nan_to_num(column("cost"))[rows],
        held=held[rows],
        **tables,
    )
    return BuiltNetwork(replace(network, war=_war(inputs, inputs.days)) if inputs.days else network, rows, blanks)


def sites_with_usual_demand(inputs: "NetworkInputs") -> BoolArray:
    """Those that a part's demand is for if it names no site: with platforms, or else those that supply no other."""
    if inputs.has_platforms:
        return inputs.sites.numbers("platforms") > 0
    return ~np.isin(np.arange(len(inputs.sites)), inputs.join("sites", "parent"))


def _own_demand(inputs: "NetworkInputs") -> FloatArray:
    hours = inputs.sites.numbers("platforms") * inputs.sites.numbers("hours_per_day")
    an_hour = inputs.parts.numbers("quantity") / inputs.parts.numbers("mtbf_hours")
    by_mtbf = np.where(hours > 0, np.outer(an_hour, hours), 0.0)
    return _with_exceptions(inputs, "demands_per_day", by_mtbf, sites_with_usual_demand(inputs))


def _with_exceptions(
    inputs: "NetworkInputs", field: str, usual: FloatArray, reach: BoolArray | bool = True
) -> FloatArray:
    """Those for a site, then for a part, then for both. One for a part alone acts only at the sites in `reach`."""
    check_for_cancel()
    is_given, table = ~np.isnan(inputs.exceptions.numbers(field)), usual.copy()
    parts, sites = inputs.join("exceptions", "part")[is_given], inputs.join("exceptions", "site")[is_given]
    figures = inputs.exceptions.numbers(field)[is_given]
    of_a_site, of_a_part = parts == NO_ROW, sites == NO_ROW
    table[:, sites[of_a_site]] = figures[of_a_site]
    table[parts[of_a_part]] = np.where(reach, figures[of_a_part, None], table[parts[of_a_part]])
    of_both = ~of_a_site & ~of_a_part
    table[parts[of_both], sites[of_both]] = figures[of_both]
    return table


def _war(inputs: "NetworkInputs", days: int) -> War:
    """A site follows the phases that name no site until its own first phase."""
    sites, starts, factors = inputs.join("phases", "site"), *map(inputs.phases.numbers, ("from_day", "factor"))
    phase_starts = np.unique(starts[starts < days])
    table = np.ones((len(phase_starts) + 1, len(inputs.sites)))
    for row in np.lexsort((starts, sites != NO_ROW)).tolist():
        first = 1 + np.searchsorted(phase_starts, starts[row])
        table[first:, slice(None) if sites[row] == NO_ROW else sites[row]] = factors[row]
    cut_off_to = np.nan_to_num(inputs.sites.numbers("cut_off_to"), nan=np.inf)
    return War(days, np.append(0.0, phase_starts), table, inputs.sites.numbers("cut_off_from"), cut_off_to)
