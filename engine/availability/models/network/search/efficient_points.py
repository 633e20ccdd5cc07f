"""Each family's efficient stocks: those with the least loss + λ × cost, for many values of the multiplier λ.

Sub-parts come first. They get a few ever deeper stocks, each with the fewest backorders for its cost, and their parent
then chooses among those as it chooses its own stocks.
"""

from collections.abc import Sequence

import numpy as np

from engine.availability.models.network.pipelines import Layer, unroll
from engine.availability.models.network.search.candidates import Candidates, family_losses
from engine.availability.models.network.search.loss import Loss, LossTerm
from engine.availability.models.network.search.site_tree import Prices, SiteTreeSearch, stocks_tried
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.models.network.vari_metric import Pipeline, by_parent, local_pipelines, shelves
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

LEAST_PRICE = 1e-12
"""A spare that gains less is lost in the rounding of the backorders."""
_PRICES = 36
_HIGHEST_PRICE = 3.0
"""A spare saves one backorder at most, which counts for more than 1 only where most platforms are down."""
_LEAST_PRICE_RANGE = 30
_SUB_PART_DEPTHS = 6
_SUB_PART_WORTH = (0.1, 3.0)
"""A sub-part's backorder is taken to be worth from a tenth to three of its parent's spares, or less if it is cheap."""
_STATES_AT_ONCE = 25_000


def efficient_points(network: SupplyNetwork, loss: Loss, least_multiplier: float, progress: Progress) -> Candidates:
    """The stock as held is among them."""
    echelons, tried = len(network.sites.by_echelon), stocks_tried(network)
    options = _SUB_PART_DEPTHS if len(network.by_indenture) > 1 else 1
    states_of_a_row = max(tried ** (echelons - 1) * options // 2, _PRICES)
    found = []
    for rows, block in network.blocks(_STATES_AT_ONCE // (states_of_a_row * len(loss.days))):
        progress.advance(rows.start / len(network))
        first_family = int(np.searchsorted(network.assemblies, rows.start))
        found.append(Candidates.of_plans(block, _plans(block, loss, least_multiplier, tried, progress), first_family))
    return Candidates.joined(found)


def _plans(network: SupplyNetwork, loss: Loss, least_multiplier: float, tried: int, progress: Progress) -> IntArray:
    """The spares to add, by plan, part and site. The first plan adds none."""
    layers, sites = unroll(network, loss.days), network.sites
    added = np.zeros((1, *network.held.shape), dtype=np.int64)
    for indenture in reversed(range(1, len(layers))):
        losses = [_sub_part_loss(layer) for layer in layers[indenture]]
        prices = _sub_part_prices(network, indenture)
        added = _with_indenture(network, layers[indenture:], added, losses, prices, tried, progress)
    echelons = np.repeat(sites.echelon[sites.operating], len(loss.days))
    losses = [loss.take(np.flatnonzero(echelons == echelon)) for echelon in range(len(sites.by_echelon))]
    highest = np.clip(family_losses(network, loss, network.held), _LEAST_PRICE_RANGE * LEAST_PRICE, _HIGHEST_PRICE)
    lowest = np.clip(least_multiplier * network.cost[network.assemblies], LEAST_PRICE, highest / _LEAST_PRICE_RANGE)
    return _with_indenture(network, layers, added, losses, Prices(highest, lowest, _PRICES), tried, progress)


def _with_indenture(
    network: SupplyNetwork,
    layers: Sequence[Sequence[Layer]],
    options: IntArray,
    losses: Sequence[Loss],
    prices: Prices,
    tried: int,
    progress: Progress,
) -> IntArray:
    """Plans for the first indenture of `layers` and those under it, given several `options` for the latter."""
    parts = layers[0][0].parts
    under = shelves(network, layers[1:], network.held + options)[0] if len(layers) > 1 else ()
    local = [
        Pipeline(*(np.broadcast_to(each, (len(options), *each.shape[-2:])) for each in pipeline))
        for pipeline in local_pipelines(network, layers, under)
    ]
    costs = options.sum(axis=2, keepdims=True) * network.cost[:, None]
    for lower, upper in zip(layers[:0:-1], layers[-2::-1], strict=True):
        costs[:, upper[0].parts] += by_parent(network, lower[0].parts, upper[0].parts, costs[:, lower[0].parts])
    search = SiteTreeSearch(network, layers[0], local, losses, prices, tried, progress)
    chosen, added = search.run(costs[:, parts, 0] / network.cost[parts])

    option = np.zeros((prices.count, len(network)), dtype=np.int64)
    option[:, parts] = chosen.T
    for lower in layers[1:]:
        option[:, lower[0].parts] = option[:, network.parent[lower[0].parts]]
    plans = options[option, np.arange(len(network))]
    plans[:, parts] = added.swapaxes(0, 1)
    return np.concatenate([np.zeros_like(plans[:1]), plans])


def _sub_part_loss(layer: Layer) -> Loss:
    """The backorders that hold up the parent's repairs, as a mean over the moments at which each site matters."""
    sites = layer.sites[layer.used.columns]
    weights = 1 / np.bincount(sites)[sites, None]
    return Loss(LossTerm.BACKORDERS, np.zeros(0), np.zeros(len(sites)), weights, np.zeros_like(weights))


def _sub_part_prices(network: SupplyNetwork, indenture: int) -> Prices:
    """In proportion to their costs among the sub-parts of one parent, so that each depth is efficient as a whole."""
    parts = network.by_indenture[indenture]
    cost, parents = network.cost[parts], network.parent[parts]
    cheapest: FloatArray = np.full(len(network), np.inf)
    np.minimum.at(cheapest, parents, cost)
    in_parents_spares = cost / network.cost[parents]
    highest = np.maximum(0.6 * cost / cheapest[parents], _SUB_PART_WORTH[1] * in_parents_spares)
    lowest = np.maximum(_SUB_PART_WORTH[0] * in_parents_spares, LEAST_PRICE)
    return Prices(highest, lowest, _SUB_PART_DEPTHS - 1)
