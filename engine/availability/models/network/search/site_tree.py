"""One indenture's best stocks for many prices at once, by dynamic programming down the tree of sites.

A price is the least fall in the loss that makes one spare worth buying. Given the stocks above it, each branch of the
tree is a problem of its own. So a site tries several stocks, and its bases answer each as newsvendors.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.pipelines import Draw, Layer
from engine.availability.models.network.search.loss import Loss
from engine.availability.models.network.search.newsvendor import Newsvendor
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.supply import SupplyNetwork
from engine.availability.models.network.vari_metric import Pipeline, plus
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_LEAST_TRIED = (24, 24, 8, 5)
"""At a site that supplies others, by the number of echelons. Every combination down a branch is tried."""
_MOST_TRIED = 40
_COMBINATIONS_AFFORDED = 60_000
"""Over all the shelves. A small network tries more stocks, until there are this many."""
_DEVIATIONS_TRIED = (-2.0, 3.0)
_MORE_TRIED = 2
"""The stocks tried run between those deviations from the pipeline's mean and this many spares beyond, at least."""


@dataclass(frozen=True, eq=False)
class Prices:
    """For each part, `count` prices that fall from `highest` by equal ratios."""

    highest: FloatArray
    lowest: FloatArray
    count: int

    @property
    def log_ratio(self) -> FloatArray:
        return np.log(self.highest / self.lowest) / (self.count - 1)

    @property
    def table(self) -> FloatArray:
        return self.highest[:, None] * np.exp(-self.log_ratio[:, None] * np.arange(self.count))


def stocks_tried(network: SupplyNetwork) -> int:
    """How many a site that supplies others tries in each state."""
    echelons = len(network.sites.by_echelon)
    afforded = (_COMBINATIONS_AFFORDED / network.held.size) ** (1 / max(echelons - 1, 1))
    return int(np.clip(afforded, _LEAST_TRIED[echelons - 1], _MOST_TRIED))


class _States(NamedTuple):
    """Each is one part, under one option for its sub-parts, and with one stock at each site above."""

    option: IntArray
    row: IntArray

    def take(self, indices: IntArray) -> "_States":
        return _States(self.option[indices], self.row[indices])


Recall = Callable[[IntArray], None]
"""Writes down a branch's stocks, given the state that was chosen above it for each part and price."""


class SiteTreeSearch:
    def __init__(
        self,
        network: SupplyNetwork,
        layers: Sequence[Layer],
        local: Sequence[Pipeline],
        losses: Sequence[Loss],
        prices: Prices,
        tried: int,
        progress: Progress,
    ) -> None:
        """`layers`, `local` and `losses` are by echelon. The local pipelines have a first axis for the options."""
        self._network, self._layers, self._local, self._losses = network, layers, local, losses
        self._prices, self._price_table, self._progress = prices, prices.table, progress
        self._tried, parts = tried, layers[0].parts
        self._held, self._quantity = network.held[parts], network.quantity[parts]
        self._added = np.zeros((len(parts), prices.count, len(network.sites)), dtype=np.int64)

    def run(self, option_costs: FloatArray) -> tuple[IntArray, IntArray]:
        """The option by part and price, and the spares to add by part, price and site.

        `option_costs` is by option and part, in spares of that part.
        """
        options, rows = option_costs.shape
        states = _States(*np.divmod(np.arange(options * rows), rows))
        value, recall = self._branches(self._network.sites.by_echelon[0], states, None)
        value += option_costs.reshape(-1, 1) * self._price_table[states.row]
        option = value.reshape(options, rows, -1).argmin(axis=0)
        recall(option * rows + np.arange(rows)[:, None])
        return option, self._added

    def _branches(self, sites: IntArray, states: _States, supplier: Shelf | None) -> tuple[FloatArray, Recall]:
        """The least of loss + price × spares, by state and price, for sites with one supplier and all below them."""
        is_base = self._network.sites.is_base[sites]
        value, recalls = np.zeros((len(states.row), self._prices.count)), []
        wanted = [site for site in sites[is_base].tolist() if len(self._columns(site))]
        answers = [self._bases(wanted, states, supplier)] if wanted else []
        answers += [self._hub(site, states, supplier) for site in sites[~is_base].tolist() if len(self._columns(site))]
        for own_value, own_recall in answers:
            value += own_value
            recalls.append(own_recall)

        def recall(chosen: IntArray) -> None:
            for each in recalls:
                each(chosen)

        return value, recall

    def _hub(self, site: int, states: _States, supplier: Shelf | None) -> tuple[FloatArray, Recall]:
        """A site that supplies others tries several stocks in each state."""
        self._progress.check()
        pipeline, held = self._pipeline(site, states, supplier), self._held[states.row, site]
        loss, used = self._use(site)
        state, added = _stocks_to_try(
            pipeline, held, self._tried, self._prices.lowest[states.row] if len(used.columns) else None
        )
        tried = states.take(state)
        shelf = Shelf.facing(pipeline.mean[state], pipeline.variance[state], (held[state] + added)[:, None])
        value, recall_below = self._branches(np.flatnonzero(self._network.sites.supplier == site), tried, shelf)
        value += added[:, None] * self._price_table[tried.row]
        if len(used.columns):
            in_use, share = shelf.take(used.columns, -1), used.share.take(tried.row, -2)
            value += loss.of(in_use, share, self._quantity[tried.row, None]).sum(axis=1, keepdims=True)
        first, counts = np.flatnonzero(np.diff(state, prepend=-1)), np.bincount(state)

        def recall(chosen: IntArray) -> None:
            rivals = first[chosen, None] + np.minimum(np.arange(counts.max()), counts[chosen, None] - 1)
            best = first[chosen] + value[rivals, np.arange(self._prices.count)[:, None]].argmin(axis=-1)
            self._added[..., site] = added[best]
            recall_below(best)

        return _least_of_runs(value, first, counts), recall

    def _bases(self, sites: Sequence[int], states: _States, supplier: Shelf | None) -> tuple[FloatArray, Recall]:
        """A lot is bought at the first price below its gain, and at all after it."""
        prices, count = self._prices, self._prices.count
        log_highest, log_ratio = np.log(prices.highest)[states.row], prices.log_ratio[states.row]
        spares, gains = np.zeros((2, count, len(states.row)))
        pipelines = {site: self._pipeline(site, states, supplier) for site in sites}
        for site, pipeline in pipelines.items():
            newsvendor = self._newsvendor(site, states.row, pipeline)
            gains[0] -= newsvendor.loss_as_held
            for lot in newsvendor.lots(prices.lowest[states.row], self._progress):
                steps_down = (log_highest[lot.shelves] - np.log(lot.gain)) / log_ratio[lot.shelves]
                cells = np.clip(np.ceil(steps_down), 0, count - 1).astype(np.int64) * len(states.row) + lot.shelves
                np.add.at(spares.reshape(-1), cells, lot.spares)
                np.add.at(gains.reshape(-1), cells, lot.spares * lot.gain)
        for price in range(1, count):
            spares[price] += spares[price - 1]
            gains[price] += gains[price - 1]

        def recall(chosen: IntArray) -> None:
            state = chosen.ravel()
            for site, (mean, variance) in pipelines.items():
                newsvendor = self._newsvendor(site, states.row[state], Pipeline(mean[state], variance[state]))
                added, _ = newsvendor.best(self._price_table.ravel(), self._progress)
                self._added[..., site] = added.reshape(chosen.shape)

        return self._price_table[states.row] * spares.T - gains.T, recall

    def _newsvendor(self, site: int, rows: IntArray, pipeline: Pipeline) -> Newsvendor:
        loss, used = self._use(site)
        in_use = Pipeline(*(each.take(used.columns, axis=1) for each in pipeline))
        return Newsvendor(loss, in_use, self._held[rows, site], self._quantity[rows])

    def _columns(self, site: int) -> IntArray:
        """The site's columns in its layer. It has none if no platform depends on it."""
        return np.flatnonzero(self._layers[self._network.sites.echelon[site]].sites == site)

    def _use(self, site: int) -> tuple[Loss, Draw]:
        """The loss at one site, and the draw on its shelf that the loss is of."""
        echelon = self._network.sites.echelon[site]
        layer = self._layers[echelon]
        here = np.flatnonzero(layer.sites[layer.used.columns] == site)
        draw = Draw(layer.used.columns[here] - self._columns(site)[0], layer.used.share.take(here, -1))
        return self._losses[echelon].take(here), draw

    def _pipeline(self, site: int, states: _States, supplier: Shelf | None) -> Pipeline:
        sites, columns = self._network.sites, self._columns(site)
        local = Pipeline(*(each[..., columns][states] for each in self._local[sites.echelon[site]]))
        supplied = self._layers[sites.echelon[site]].supplied
        if supplied is None or supplier is None:
            return local
        if supplier.mean.shape[1] > 1:
            supplier = supplier.take(supplied.columns[columns] - self._columns(sites.supplier[site])[0], -1)
        return plus(self._network, local, supplied.share.take(columns, -1).take(states.row, -2).owed(supplier))


def _stocks_to_try(
    pipeline: Pipeline, held: IntArray, most: int, least_price: FloatArray | None
) -> tuple[IntArray, IntArray]:
    """A state and a number of spares to add, for each trial. Adding none is always tried.

    A site with platforms of its own has a `least_price`, and tries further: until it runs out about as seldom as that.
    """
    mean, deviation = pipeline.mean.max(axis=1), np.sqrt(pipeline.variance.max(axis=1))
    fewest = np.maximum(np.floor(mean + _DEVIATIONS_TRIED[0] * deviation) - held, 1)
    highest = np.maximum(np.rint(mean + _DEVIATIONS_TRIED[1] * deviation) + _MORE_TRIED - held, 1)
    highest = np.maximum(highest, np.minimum(2 * highest + _MORE_TRIED, fewest + most - 2)) * (mean > 0)
    spread = np.rint(fewest[:, None] + np.maximum(highest - fewest, 0)[:, None] * np.linspace(0, 1, most - 1))
    if least_price is not None:
        z = np.sqrt(-2 * np.log(np.minimum(least_price, 0.5)))
        far = np.rint(mean + z * deviation + z**2 / 3 * deviation**2 / np.maximum(mean, 1)) - held
        further = np.rint(np.maximum(far - highest, 0)[:, None] * np.linspace(0, 1, most // 2 + 2)[1:])
        spread, highest = np.hstack([spread, highest[:, None] + further]), np.maximum(highest, far * (mean > 0))
    added = np.column_stack([np.zeros(len(held)), np.minimum(spread, highest[:, None])]).astype(np.int64)
    state, trial = np.nonzero(np.diff(added, prepend=-1))
    return state, added[state, trial]


def _least_of_runs(values: FloatArray, first: IntArray, counts: IntArray) -> FloatArray:
    """What `np.minimum.reduceat` gives along the rows, several times as fast for short runs."""
    least = values[first]
    for offset in range(1, counts.max()):
        np.minimum(least, values[first + np.minimum(offset, counts - 1)], out=least)
    return least
