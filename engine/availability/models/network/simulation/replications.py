"""Independent replications, each after a warm-up in peace."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from random import Random

import numpy as np

from engine.availability.models.network.readiness import Readiness
from engine.availability.models.network.simulation.events import NetworkReplication, ShelfTables
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress
from engine.stats.batches import seeded_batches
from engine.stats.trees import ROOT

_WATCHED_IN_PEACE = 3
"""The long run is watched for this many times as long as the warm-up."""
_LOOKS_IN_PEACE = 60
_FAILURES_AT_ONCE = 2000


@dataclass(frozen=True, eq=False)
class NetworkSimulation:
    network: SupplyNetwork

    @OnDemand
    def warm_up(self) -> float:
        """The longest chain of repairs and shipments. After so many days, the start has been forgotten."""
        network = self.network
        repairs = network.repair_days * (network.demand * network.repair_share > 0)
        resupplies = network.resupply_days * (network.demand * (1 - network.repair_share) > 0)
        chain, of_sub_parts = np.zeros((2, *repairs.shape))
        for parts in reversed(network.by_indenture):
            for sites in network.sites.by_echelon:
                cells, suppliers = np.ix_(parts, sites), network.sites.supplier[sites]
                of_supplier = chain[np.ix_(parts, suppliers)] * (suppliers != ROOT)
                chain[cells] = np.maximum(repairs[cells] + of_sub_parts[cells], resupplies[cells] + of_supplier)
            sub_parts = parts[network.parent[parts] != ROOT]
            np.maximum.at(of_sub_parts, network.parent[sub_parts], chain[sub_parts])
        return float(chain.max()) + 1

    @OnDemand
    def looks(self) -> FloatArray:
        """The times at which the platforms are counted."""
        in_peace = np.linspace(0, _WATCHED_IN_PEACE * self.warm_up, _LOOKS_IN_PEACE)
        return self.network.days if self.network.war else in_peace

    @property
    def expected_failures(self) -> float:
        """In one replication."""
        by_site = self.network.own_demand.sum(axis=0)
        return float(sum((end - start) * by_site @ factors for start, end, factors in self._phases()))

    def run(
        self, stock: IntArray, replications: int, seed: int, progress: Progress, *, down_stop_failing: bool
    ) -> Iterator[Readiness]:
        """Each replication's counts by operating site and day. In peace, the one day is a mean over time.

        The formulas have every platform operate, up or not. With `down_stop_failing`, only those that are up do.
        """
        tables, sites = ShelfTables(self.network, stock), self.network.sites
        platforms, draws = sites.platforms[sites.operating], Random(seed)
        for batch in seeded_batches([1] * replications, seed, progress):
            replication = NetworkReplication(tables, draws, down_stop_failing=down_stop_failing)
            seen, looks = [], deque(self.looks.tolist())
            for time, shelf in self._failures(batch.random, batch.progress):
                while looks and looks[0] < time:
                    seen.append(replication.look(looks.popleft()))
                replication.fail(time, shelf)
            seen += map(replication.look, looks)
            counts = np.moveaxis(np.array(seen, dtype=float), 0, -1)[:, sites.operating]
            backorders, down = counts if self.network.war else counts.mean(axis=2, keepdims=True)
            yield Readiness(platforms, backorders, 1 - down / np.maximum(platforms, 1)[:, None])

    def _phases(self) -> Iterator[tuple[float, float, FloatArray]]:
        war = self.network.war
        starts = [-self.warm_up, *(war.phase_starts[1:].tolist() if war else [])]
        factors = war.factors if war else np.ones((1, len(self.network.sites)))
        return zip(starts, [*starts[1:], float(self.looks[-1])], factors, strict=True)

    def _failures(self, random: np.random.Generator, progress: Progress) -> Iterator[tuple[float, int]]:
        """The time and the shelf of each, in order: a Poisson process whose rate is constant within a phase."""
        for start, end, factors in self._phases():
            rates = np.cumsum(self.network.own_demand * factors)
            edges = np.linspace(start, end, 2 + int(rates[-1] * (end - start) / _FAILURES_AT_ONCE))
            for early, late in pairwise(edges.tolist()):
                progress.advance((early + self.warm_up) / (self.looks[-1] + self.warm_up))
                count = random.poisson(rates[-1] * (late - early))
                shelves = np.searchsorted(rates, random.uniform(0, rates[-1], count), side="right")
                yield from zip(np.sort(random.uniform(early, late, count)).tolist(), shelves.tolist(), strict=True)
