"""The blank cells that turn out to be needed, once it is known where each part's demand flows."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import BoolArray
from engine.core.columns import blame_rows
from engine.core.errors import FieldError
from engine.stats.trees import ROOT

if TYPE_CHECKING:
    from engine.availability.spares_network.inputs import NetworkInputs

MIN_COST = 1e-6
_MAX_PIPELINE = 100_000
"""Of one part, over the whole network. The work of stocking it grows with this."""


def check_needs(inputs: "NetworkInputs") -> Iterator[FieldError]:
    """A time is needed only where some demand takes that way, and no exception gives it."""
    built = inputs.built
    network, is_top = built.network, built.network.sites.supplier == ROOT

    def blame_parts(field: str, cells: BoolArray, reason: str) -> Iterator[FieldError]:
        return blame_rows("parts", field, np.asarray(cells.any(axis=1))[np.argsort(built.part_rows)], reason)

    yield from blame_parts("mtbf_hours", built.blanks["own_demand"], "is needed, or else a parent or its demands a day")
    if not network.own_demand.any() and not built.blanks["own_demand"].any():
        yield FieldError(("sites",), "have no demand: give a site platforms and hours, or give demands in Exceptions")
    no_repair_time = built.blanks["repair_days"] & (network.demand * network.repair_share > 0)
    yield from blame_parts("local_days", no_repair_time & ~is_top, "is needed where a share is repaired locally")
    yield from blame_parts("depot_days", no_repair_time & is_top, "is needed, unless all are scrapped")
    no_resupply_time = built.blanks["resupply_days"] & (network.demand * (1 - network.repair_share) > 0)
    yield from blame_parts("lead_days", no_resupply_time & is_top, "is needed where a share is scrapped")
    yield from blame_rows("sites", "ship_days", no_resupply_time.any(axis=0) & ~is_top, "is needed below the top site")
    if inputs.is_search:
        reason = "is needed for a search, and must be above 0"
        yield from blame_parts("cost", network.cost[:, None] < MIN_COST, reason)
    reason = f"would have over {_MAX_PIPELINE:,} in repair or on the way: check the units of its demand and its times"
    yield from blame_parts("part", _is_too_busy(network), reason)


def _is_too_busy(network: SupplyNetwork) -> BoolArray:
    pipeline = network.own_pipeline
    if war := network.war:
        days_cut_off = np.nan_to_num(np.clip(np.minimum(war.cut_off_to, war.days) - war.cut_off_from, 0, None))
        pipeline = war.factors.max() * (pipeline + network.demand * (1 - network.repair_share) * days_cut_off)
    return np.asarray(pipeline.sum(axis=1, keepdims=True) > _MAX_PIPELINE)
