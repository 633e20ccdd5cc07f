"""The sites, the parts, and the demand that flows up both trees."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.stats.trees import ROOT, depths

MAX_ECHELONS = 4
MAX_INDENTURES = 3


@dataclass(frozen=True, eq=False)
class War:
    days: int
    phase_starts: FloatArray
    """The first phase is the peace before day 0. It has no beginning, and is listed at day 0."""
    factors: FloatArray
    """On the platforms' own demand, by phase and site."""
    cut_off_from: FloatArray
    cut_off_to: FloatArray
    """By site, and NaN where it is never cut off."""


@dataclass(frozen=True, eq=False)
class Sites:
    supplier: IntArray
    """Each site's parent."""
    platforms: FloatArray
    operating: IntArray
    """The sites that have platforms or demand of their own, in order."""

    def __len__(self) -> int:
        return len(self.supplier)

    @OnDemand
    def echelon(self) -> IntArray:
        """0 at the top."""
        return depths(self.supplier, MAX_ECHELONS)

    @OnDemand
    def by_echelon(self) -> list[IntArray]:
        return [np.flatnonzero(self.echelon == each) for each in range(self.echelon.max() + 1)]

    @OnDemand
    def is_base(self) -> BoolArray:
        """It supplies no other site."""
        return ~np.isin(np.arange(len(self)), self.supplier)

    @OnDemand
    def supplied_by(self) -> FloatArray:
        """A matrix with a 1 in each site's row, in the column of its supplier."""
        return np.asarray(self.supplier[:, None] == np.arange(len(self)), dtype=float)


@dataclass(frozen=True, eq=False)
class SupplyNetwork:
    """Tables have a row for each part and a column for each site.

    A family is an assembly with all its sub-parts. Its rows stand together with the assembly first, and so do the
    sub-parts of one parent. Families do not affect one another's backorders.
    """

    sites: Sites
    war: War | None
    is_poisson: bool
    """METRIC, which takes every pipeline to be Poisson."""
    cannibalize: bool
    parent: IntArray
    share: FloatArray
    """Of its parent's repairs, those that a sub-part causes."""
    quantity: FloatArray
    """On one platform."""
    cost: FloatArray
    own_demand: FloatArray
    """A day, from the platforms, in peace."""
    repair_share: FloatArray
    repair_days: FloatArray
    resupply_days: FloatArray
    """The time to ship from the supplier, or at the top the lead time."""
    held: IntArray

    def __len__(self) -> int:
        return len(self.parent)

    @OnDemand
    def days(self) -> FloatArray:
        """The days that are judged. In peace one stands for all."""
        return np.arange(self.war.days + 1 if self.war else 1, dtype=float)

    @OnDemand
    def by_indenture(self) -> list[IntArray]:
        indenture = depths(self.parent, MAX_INDENTURES)
        return [np.flatnonzero(indenture == each) for each in range(indenture.max() + 1)]

    @OnDemand
    def assemblies(self) -> IntArray:
        """The first row of each family."""
        return np.flatnonzero(self.parent == ROOT)

    @OnDemand
    def family_sizes(self) -> IntArray:
        return np.diff(self.assemblies, append=len(self))

    @OnDemand
    def demand(self) -> FloatArray:
        """m, the demands a day in peace."""
        return self.demand_from(self.own_demand)

    @property
    def own_pipeline(self) -> FloatArray:
        """m (r T + (1 − r) O), the mean pipeline in peace if nothing is waited for."""
        return self.demand * (self.repair_share * self.repair_days + (1 - self.repair_share) * self.resupply_days)

    def demand_from(self, own_demand: FloatArray) -> FloatArray:
        """The platforms' own demand, plus what the sites below do not repair, plus what a parent's repairs need."""
        demand = own_demand.copy()
        for indenture, parts in enumerate(self.by_indenture):
            parents, here = self.parent[parts], demand[..., parts, :]
            if indenture:
                here += demand[..., parents, :] * self.repair_share[parents] * self.share[parts, None]
            not_repaired = 1 - self.repair_share[parts]
            for sites in self.sites.by_echelon[:0:-1]:
                here += (here[..., sites] * not_repaired[:, sites]) @ self.sites.supplied_by[sites]
            demand[..., parts, :] = here
        return demand

    def rows_of(self, families: IntArray) -> IntArray:
        return runs(self.assemblies[families], self.family_sizes[families])

    def of_families(self, families: IntArray) -> "SupplyNetwork":
        """The network of these families alone. One that is listed twice has two copies."""
        rows = self.rows_of(families)
        moved_by = np.arange(len(rows)) - rows
        return replace(
            self,
            parent=np.where(self.parent[rows] == ROOT, ROOT, self.parent[rows] + moved_by),
            share=self.share[rows],
            quantity=self.quantity[rows],
            cost=self.cost[rows],
            own_demand=self.own_demand[rows],
            repair_share=self.repair_share[rows],
            repair_days=self.repair_days[rows],
            resupply_days=self.resupply_days[rows],
            held=self.held[rows],
        )

    def blocks(self, most_rows: int) -> Iterator[tuple[slice, "SupplyNetwork"]]:
        """Whole families, about so many rows at a time, each block with its place among the rows."""
        if len(self) <= most_rows:
            yield slice(0, len(self)), self
            return
        for families, rows in groups_of(self.family_sizes, most_rows):
            yield rows, self.of_families(np.arange(families.start, families.stop))

    def cost_of(self, added: IntArray) -> FloatArray:
        """Of spares by part and site, for any number of plans."""
        return np.asarray(added.sum(axis=-1) @ self.cost)


def runs(starts: IntArray, sizes: IntArray) -> IntArray:
    """The indices from each start, as many as its size, one run after another."""
    offsets = np.cumsum(sizes) - sizes
    return np.asarray(np.repeat(starts - offsets, sizes) + np.arange(sizes.sum()))


def groups_of(sizes: IntArray, most: int) -> Iterator[tuple[slice, slice]]:
    """Consecutive runs whose sizes add up to about `most`: which runs they are, and which of their members."""
    edges = np.append(0, np.cumsum(sizes))
    first = 0
    while first < len(sizes):
        stop = max(first + 1, int(np.searchsorted(edges, edges[first] + most, side="right")) - 1)
        yield slice(first, stop), slice(int(edges[first]), int(edges[stop]))
        first = stop
