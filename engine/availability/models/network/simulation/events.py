"""One replication, event by event.

Each shelf meets its demands in turn, and sends every broken unit to repair or to its supplier. A repair that needs a
sub-part waits for one. Times are fixed, and no repair waits for a crew.
"""

import heapq
import math
from collections import defaultdict, deque
from random import Random
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.simulation.holes import PlatformHoles
from engine.availability.models.network.supply import SupplyNetwork
from engine.core.arrays import IntArray
from engine.stats.trees import ROOT


class Order(NamedTuple):
    """A demand that does not come from a platform. So many days after it is met, a unit reaches the shelf."""

    shelf: int
    days: float
    is_shipped: bool


class ShelfTables:
    """The network in plain lists, which Python reads fastest. A shelf's number is part × sites + site."""

    def __init__(self, network: SupplyNetwork, stock: IntArray) -> None:
        self.network, self.sites = network, len(network.sites)
        self.stock: list[int] = stock.ravel().tolist()
        self.repair_share: list[float] = network.repair_share.ravel().tolist()
        self.repair_days: list[float] = network.repair_days.ravel().tolist()
        self.resupply_days: list[float] = network.resupply_days.ravel().tolist()
        self.quantity: list[int] = network.quantity.astype(np.int64).tolist()
        self.supplier: list[int] = network.sites.supplier.tolist()
        war, never = network.war, [math.nan] * self.sites
        self.cut_off_from: list[float] = war.cut_off_from.tolist() if war else never
        self.cut_off_to: list[float] = war.cut_off_to.tolist() if war else never
        self.sub_parts: dict[int, list[tuple[int, float]]] = {}
        for part in np.flatnonzero(network.parent != ROOT).tolist():
            self.sub_parts.setdefault(int(network.parent[part]), []).append((part, float(network.share[part])))


class NetworkReplication:
    """It starts with full shelves and empty pipelines."""

    def __init__(self, tables: ShelfTables, random: Random, *, down_stop_failing: bool) -> None:
        self._tables, self._random, self._down_stop_failing = tables, random, down_stop_failing
        self._on_hand = tables.stock.copy()
        self._waiting: dict[int, deque[Order | None]] = defaultdict(deque)
        """By shelf. None stands for a platform."""
        self._arrivals: list[tuple[float, int]] = []
        self._fleets = [
            PlatformHoles(int(platforms), random, cannibalize=tables.network.cannibalize)
            for platforms in tables.network.sites.platforms
        ]

    def fail(self, time: float, shelf: int) -> None:
        self._receive_until(time)
        part, site = divmod(shelf, self._tables.sites)
        fleet, platform = self._fleets[site], self._random.random()
        if self._down_stop_failing and not fleet.is_up(platform):
            return
        if not self._on_hand[shelf]:
            fleet.open_hole(part, self._tables.quantity[part], platform)
        self._demand(time, shelf, None)

    def look(self, time: float) -> tuple[list[int], list[int]]:
        """The backorders owed to platforms, and the platforms down, by site."""
        self._receive_until(time)
        return [fleet.backorders for fleet in self._fleets], [fleet.down for fleet in self._fleets]

    def _demand(self, time: float, shelf: int, order: Order | None) -> None:
        """A broken unit is handed in, and a good one is wanted."""
        if not self._on_hand[shelf]:
            self._waiting[shelf].append(order)
        else:
            self._on_hand[shelf] -= 1
            if order:
                self._send(time, order)
        tables, site = self._tables, shelf % self._tables.sites
        if self._random.random() < tables.repair_share[shelf]:
            source, replacement = self._sub_part_needed(shelf), Order(shelf, tables.repair_days[shelf], False)
        else:
            source = None if tables.supplier[site] == ROOT else shelf - site + tables.supplier[site]
            replacement = Order(shelf, tables.resupply_days[shelf], True)
        if source is None:
            self._send(time, replacement)
        else:
            self._demand(time, source, replacement)

    def _sub_part_needed(self, shelf: int) -> int | None:
        """The shelf that a repair draws on, if it needs a sub-part."""
        (part, site), draw = divmod(shelf, self._tables.sites), self._random.random()
        for sub_part, share in self._tables.sub_parts.get(part, ()):
            if (draw := draw - share) < 0:
                return sub_part * self._tables.sites + site
        return None

    def _send(self, time: float, order: Order) -> None:
        tables, site, arrival = self._tables, order.shelf % self._tables.sites, time + order.days
        if order.is_shipped and tables.cut_off_from[site] < arrival <= tables.cut_off_to[site]:
            arrival = math.nextafter(tables.cut_off_to[site], math.inf)
        heapq.heappush(self._arrivals, (arrival, order.shelf))

    def _receive_until(self, time: float) -> None:
        while self._arrivals and self._arrivals[0][0] <= time:
            arrival, shelf = heapq.heappop(self._arrivals)
            if not (waiting := self._waiting.get(shelf)):
                self._on_hand[shelf] += 1
            elif order := waiting.popleft():
                self._send(arrival, order)
            else:
                part, site = divmod(shelf, self._tables.sites)
                self._fleets[site].fill_hole(part, self._tables.quantity[part])
