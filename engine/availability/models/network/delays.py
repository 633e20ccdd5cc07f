"""Why the platforms wait for each assembly."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from engine.availability.models.network.pipelines import Layer, unroll
from engine.availability.models.network.readiness import SHELVES_AT_ONCE, row_size
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.models.network.vari_metric import local_pipelines, owed_to, shelves
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress


class Cause(IntEnum):
    REPAIR = 0
    SHIPPING = 1
    SUB_PARTS = 2
    PURCHASE = 3
    """The lead time of what replaces scrap."""


@dataclass(frozen=True, eq=False)
class Delays:
    """By family and operating site."""

    backorders: FloatArray
    """Those owed to platforms, with a first axis for their cause."""
    pipeline: FloatArray
    """The mean."""
    fill_rate: FloatArray


def delays(network: SupplyNetwork, stock: IntArray, day: float, progress: Progress) -> Delays:
    """Backorders are put down to each cause by its share of the pipeline, and a supplier's by its share of that one."""
    found = []
    for rows, block in network.blocks(SHELVES_AT_ONCE // row_size(network)):
        progress.check()
        found.append(_of_block(block, stock[rows], day))
    return Delays(*(np.concatenate(each, axis=-2) for each in zip(*found, strict=True)))


def _of_block(network: SupplyNetwork, stock: IntArray, day: float) -> tuple[FloatArray, FloatArray, FloatArray]:
    layers, sites = unroll(network, np.array([day])), network.sites
    on_shelves = shelves(network, layers, stock)
    local = local_pipelines(network, layers, on_shelves[1] if len(layers) > 1 else ())
    backorders = np.zeros((len(Cause), len(network.assemblies), len(sites.operating)))
    pipeline, fill_rate = np.zeros((2, *backorders.shape[1:]))
    shares = np.zeros(0)
    for echelon, (layer, shelf) in enumerate(zip(layers[0], on_shelves[0], strict=True)):
        causes = _local_causes(layer, local[echelon].mean)
        if layer.supplied:
            causes += shares[..., layer.supplied.columns] * owed_to(layer.supplied, on_shelves[0][echelon - 1])[0]
        shares = causes / shelf.mean
        here = sites.echelon[sites.operating] == echelon
        in_use: Shelf = shelf.take(layer.used.columns, -1)
        backorders[..., here] = shares[..., layer.used.columns] * layer.used.share.owed(in_use)[0]
        pipeline[:, here], fill_rate[:, here] = in_use.mean, in_use.fill_rate
    return backorders, pipeline, fill_rate


def _local_causes(layer: Layer, local_mean: FloatArray) -> FloatArray:
    causes = np.zeros((len(Cause), *layer.in_repair.shape))
    causes[Cause.REPAIR] = layer.in_repair
    causes[Cause.SHIPPING if layer.supplied else Cause.PURCHASE] = layer.in_resupply
    causes[Cause.SUB_PARTS] = np.maximum(local_mean - (layer.in_repair + layer.in_resupply), 0)
    return causes


def outside_waits(network: SupplyNetwork, stock: IntArray, site: int, progress: Progress) -> FloatArray:
    """For each assembly at an operating site in peace, the mean number that wait for its supplier or for sub-parts."""
    in_peace = replace(network, war=None)
    pipeline = delays(in_peace, stock, 0, progress).pipeline[:, np.searchsorted(network.sites.operating, site)]
    return np.asarray(np.maximum(pipeline - network.own_pipeline[network.assemblies, site], 0.0))
