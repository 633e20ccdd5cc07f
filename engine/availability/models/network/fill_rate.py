"""The rule of thumb that a plan is measured against: stock every part, at every site, to the same fill rate."""

import numpy as np
from scipy import special

from engine.availability.models.network.pipelines import Layer, unroll
from engine.availability.models.network.readiness import SHELVES_AT_ONCE, row_size
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.models.network.vari_metric import Pipeline, local_pipelines, with_suppliers_wait
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_LOG_ODDS = (-9.0, 21.0)
"""The fill rates that are searched, from 0.01% to nine nines."""
_NARROWING = 4000
"""The search ends when it has narrowed that range so many times."""
_MAX_TRIED_AT_ONCE = 15
_DEVIATIONS_BELOW = 4


def to_fill_rates(network: SupplyNetwork, fill_rates: FloatArray, day: float, progress: Progress) -> IntArray:
    """The least spares to add, by fill rate, part and site, for each shelf to have that fill rate as of this day."""
    added = np.zeros((len(fill_rates), *network.held.shape), dtype=np.int64)
    for rows, block in network.blocks(SHELVES_AT_ONCE // (row_size(network) * len(fill_rates))):
        layers, stock = unroll(block, np.array([day])), np.tile(block.held, (len(fill_rates), 1, 1))
        under: list[Shelf] = []
        for indenture in reversed(range(len(layers))):
            local, under = local_pipelines(block, layers[indenture:], under), []
            for layer, pipeline in zip(layers[indenture], local, strict=True):
                pipeline = with_suppliers_wait(block, layer, pipeline, under)
                has_demand = block.demand[np.ix_(layer.parts, layer.sites)] > 0
                needed = _least_stock(pipeline, fill_rates[:, None, None], progress) * has_demand
                under.append(Shelf.facing(*pipeline, _raise_stock(stock, layer, needed)))
        added[:, rows] = stock - block.held
    return added


def _raise_stock(stock: IntArray, layer: Layer, needed: IntArray) -> IntArray:
    """In place, to the most that each shelf needs at any of its moments. Returns the stock by the layer's columns."""
    plans, parts, sites = stock.shape
    cells = (np.arange(plans)[:, None, None] * parts + layer.parts[:, None]) * sites + layer.sites
    np.maximum.at(stock.reshape(-1), cells.ravel(), needed.ravel())
    return np.asarray(stock.take(cells))


def _least_stock(pipeline: Pipeline, fill_rate: FloatArray, progress: Progress) -> IntArray:
    """The least s with P(X < s) at or above the fill rate."""
    arrays = np.broadcast_arrays(*pipeline, 1 - fill_rate)
    mean, variance, risk = (each.ravel() for each in arrays)
    stock = np.maximum(np.floor(mean - _DEVIATIONS_BELOW * np.sqrt(variance)), 0).astype(np.int64)
    shelf, short = Shelf.facing(mean, variance, stock), np.arange(len(mean))
    while len(still := np.flatnonzero(shelf.may_run_out(risk[short]))):
        progress.check()
        shelf, short = shelf.take(still).with_one_more(), short[still]
        stock[short] += 1
    return np.asarray(stock.reshape(arrays[0].shape) + 1)


def fill_rate_for(network: SupplyNetwork, money: float, day: float, progress: Progress) -> tuple[float, IntArray]:
    """The highest fill rate that the money pays for, and the spares to add.

    What is left over goes towards the next fill rate, busiest shelves first. So the rule is not blamed for money
    unspent, even where there is too little for one of everything, which is a fill rate of 0.
    """
    tried = int(np.clip(SHELVES_AT_ONCE // 8 // network.held.size, 1, _MAX_TRIED_AT_ONCE))
    (low, high), fill_rate = _LOG_ODDS, 0.0
    affordable, too_dear = np.zeros((2, *network.held.shape), dtype=np.int64)
    while (high - low) * _NARROWING > np.ptp(_LOG_ODDS):
        log_odds = np.linspace(low, high, tried + 2)[1:-1]
        plans = to_fill_rates(network, special.expit(log_odds), day, progress)
        first_too_dear = int(np.argmax(np.append(network.cost_of(plans) > money, True)))
        if first_too_dear:
            low, affordable = log_odds[first_too_dear - 1], plans[first_too_dear - 1]
            fill_rate = float(special.expit(low))
        if first_too_dear < tried:
            high, too_dear = log_odds[first_too_dear], plans[first_too_dear]
    return fill_rate, _topped_up(network, affordable, too_dear, money)


def _topped_up(network: SupplyNetwork, added: IntArray, wanted: IntArray, money: float) -> IntArray:
    added, money = added.copy(), money - float(network.cost_of(added))
    parts, sites = np.nonzero(wanted > added)
    busiest_first = np.argsort(-network.demand[parts, sites], kind="stable")
    parts, sites = parts[busiest_first], sites[busiest_first]
    more = (wanted - added)[parts, sites]
    for index, (spares, cost) in enumerate(zip(more.tolist(), network.cost[parts].tolist(), strict=True)):
        more[index] = bought = min(spares, max(int(money / cost + 1e-9), 0))
        money -= bought * cost
    added[parts, sites] += more
    return added
