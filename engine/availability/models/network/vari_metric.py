"""VARI-METRIC (Sherbrooke 1986): every pipeline's mean and variance, from the top echelon and the last indenture.

    mean     = in repair + in resupply + Σ f B
    variance = in repair + in resupply + Σ (f (1 − f) B + f² V)

The sums run over the supplier's backorders of the part, and this site's backorders of each of its sub-parts.
A stock has a row for each part and a column for each site. Any axes before those list several plans.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.pipelines import Draw, Layer
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray


class Pipeline(NamedTuple):
    mean: FloatArray
    variance: FloatArray


def shelves(network: SupplyNetwork, layers: Sequence[Sequence[Layer]], stock: IntArray) -> list[list[Shelf]]:
    """The shelves of each layer, by indenture and by echelon."""
    found: list[list[Shelf]] = []
    for indenture in reversed(range(len(layers))):
        local = local_pipelines(network, layers[indenture:], found[0] if found else ())
        of_indenture: list[Shelf] = []
        for layer, pipeline in zip(layers[indenture], local, strict=True):
            pipeline = with_suppliers_wait(network, layer, pipeline, of_indenture)
            of_indenture.append(Shelf.facing(*pipeline, stock.take(layer.parts, -2).take(layer.sites, -1)))
        found.insert(0, of_indenture)
    return found


def local_pipelines(
    network: SupplyNetwork, layers: Sequence[Sequence[Layer]], sub_part_shelves: Sequence[Shelf]
) -> list[Pipeline]:
    """Those of the first indenture in `layers`, by echelon, without the wait for a supplier."""
    pipelines = []
    for echelon, layer in enumerate(layers[0]):
        mean = variance = layer.in_repair + layer.in_resupply
        if sub_part_shelves:
            sub_parts = layers[1][echelon]
            waits = owed_to(sub_parts.used, sub_part_shelves[echelon])
            mean, variance = (mean + by_parent(network, sub_parts.parts, layer.parts, wait) for wait in waits)
        pipelines.append(Pipeline(mean, mean if network.is_poisson else variance))
    return pipelines


def with_suppliers_wait(network: SupplyNetwork, layer: Layer, local: Pipeline, above: Sequence[Shelf]) -> Pipeline:
    """`above` holds the shelves of the echelons above the layer's."""
    return plus(network, local, owed_to(layer.supplied, above[-1])) if layer.supplied else local


def plus(network: SupplyNetwork, pipeline: Pipeline, wait: tuple[FloatArray, FloatArray]) -> Pipeline:
    mean = pipeline.mean + wait[0]
    return Pipeline(mean, mean if network.is_poisson else pipeline.variance + wait[1])


def owed_to(draw: Draw, shelf: Shelf) -> tuple[FloatArray, FloatArray]:
    """The mean and the variance of the backorders that a customer waits for."""
    return draw.share.owed(shelf.take(draw.columns, -1))


def by_parent(network: SupplyNetwork, sub_parts: IntArray, parents: IntArray, amounts: FloatArray) -> FloatArray:
    """The sum of the sub-parts' rows of `amounts`, in a row for each of `parents`."""
    of_each = network.parent[sub_parts]
    first = np.flatnonzero(np.diff(of_each, prepend=-1))
    sums = np.zeros((*amounts.shape[:-2], len(parents), amounts.shape[-1]))
    sums[..., np.searchsorted(parents, of_each[first]), :] = np.add.reduceat(amounts, first, axis=-2)
    return sums
