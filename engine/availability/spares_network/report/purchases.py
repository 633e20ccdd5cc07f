"""What to buy and where to put it: in full, and short enough for a slide."""

from collections.abc import Iterator

import numpy as np

from engine.availability.spares_network.report.names import part_names, site_names
from engine.availability.spares_network.solve import NetworkResult
from engine.core.arrays import FloatArray, IntArray
from engine.core.table import PRICE, Column, Table
from engine.core.wording import brief, counted

_LARGEST = 10
_MAX_SITES_NAMED = 3


def purchases(result: NetworkResult) -> Iterator[Table]:
    """The parts that take the most money come first."""
    currency, sites, every_name = result.inputs.measures.currency, site_names(result), part_names(result)
    costs = result.plan.added.sum(axis=1) * result.network.cost
    parts = np.argsort(-costs, kind="stable")[: np.count_nonzero(costs)]
    names, added, costs = [every_name[part] for part in parts.tolist()], result.plan.added[parts], costs[parts]
    by_site = [
        Column(f"site_{site + 1}", name, added[:, site]) for site, name in enumerate(sites) if added[:, site].any()
    ]
    yield Table("buy", "What to buy, and where", [*_totals(names, added, costs, currency), *by_site])
    if len(parts) > _LARGEST + 1:
        names = [*names[:_LARGEST], counted(len(parts) - _LARGEST, "other part")]
        added, costs = (np.add.reduceat(each, np.arange(_LARGEST + 1)) for each in (added, costs))
    where = Column("where", "Where", [_where(spares, sites) for spares in added])
    yield Table("largest_purchases", "Largest purchases", [*_totals(names, added, costs, currency), where])


def _totals(names: list[str], added: IntArray, costs: FloatArray, currency: str) -> list[Column]:
    return [
        Column("part", "Part", names),
        Column("spares", "To buy", added.sum(axis=1)),
        Column("cost", "Cost", costs, currency, PRICE),
    ]


def _where(spares: IntArray, sites: list[str]) -> str:
    stocked = np.argsort(-spares, kind="stable")[: np.count_nonzero(spares)]
    named = stocked if len(stocked) <= _MAX_SITES_NAMED else stocked[: _MAX_SITES_NAMED - 1]
    places = [f"{spares[site]:,} at {brief(sites[site])}" for site in named.tolist()]
    if others := len(stocked) - len(named):
        places.append(f"{spares.sum() - spares[named].sum():,} at {others} other sites")
    return ", ".join(places)
