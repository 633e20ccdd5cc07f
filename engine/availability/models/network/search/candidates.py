"""Candidates: ways to stock one family. A plan takes one for each family."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from engine.availability.models.network.readiness import SHELVES_AT_ONCE, row_size, shelves_in_use
from engine.availability.models.network.search.loss import Loss
from engine.availability.models.network.supply import SupplyNetwork, groups_of, runs
from engine.core.arrays import FloatArray, IntArray
from engine.core.on_demand import OnDemand
from engine.core.progress import Progress


@dataclass(frozen=True, eq=False)
class Candidates:
    family: IntArray
    size: IntArray
    """The number of parts in that family."""
    added: NDArray[np.int32]
    """The spares to add: a row for each part of each candidate in turn, and a column for each site."""

    @classmethod
    def of_plans(cls, network: SupplyNetwork, plans: IntArray, first_family: int = 0) -> "Candidates":
        """Every family's stock in every plan, unless it is the same as in the plan before."""
        families = len(network.assemblies)
        is_new = np.logical_or.reduceat((plans[1:] != plans[:-1]).any(axis=2), network.assemblies, axis=1)
        family = np.tile(np.arange(families), len(plans))
        every = cls(first_family + family, network.family_sizes[family], np.vstack(list(plans)).astype(np.int32))
        return every.take(np.flatnonzero(np.append(np.ones(families), is_new)))

    @classmethod
    def joined(cls, several: Sequence["Candidates"]) -> "Candidates":
        return cls(
            np.concatenate([each.family for each in several]),
            np.concatenate([each.size for each in several]),
            np.concatenate([each.added for each in several]),
        )

    def __len__(self) -> int:
        return len(self.family)

    @OnDemand
    def starts(self) -> IntArray:
        return np.cumsum(self.size) - self.size

    def take(self, indices: IntArray) -> "Candidates":
        rows = runs(self.starts[indices], self.size[indices])
        return Candidates(self.family[indices], self.size[indices], self.added[rows])

    def distinct(self) -> "Candidates":
        return self.take(np.sort(np.unique(self.fingerprints(), return_index=True)[1]))

    def fingerprints(self) -> NDArray[np.uint64]:
        """The same for equal candidates, and almost surely for no others."""
        random = np.random.default_rng(0)
        by_site = random.integers(2**64, size=self.added.shape[1], dtype=np.uint64)
        by_part = random.integers(2**64, size=int(self.size.max()), dtype=np.uint64)
        rows = (self.added.astype(np.uint64) @ by_site) * by_part[runs(np.zeros_like(self.size), self.size)]
        return np.add.reduceat(rows, self.starts) + self.family.astype(np.uint64)


@dataclass(frozen=True, eq=False)
class Pool:
    """Candidates, each with its cost and its loss."""

    candidates: Candidates
    cost: FloatArray
    loss: FloatArray

    @classmethod
    def priced(cls, candidates: Candidates, network: SupplyNetwork, loss: Loss, progress: Progress) -> "Pool":
        costs, losses = np.zeros((2, len(candidates)))
        for some, rows in groups_of(
            candidates.size, SHELVES_AT_ONCE // (row_size(network) * loss.down.size // len(network.sites.operating))
        ):
            progress.advance(some.start / len(candidates))
            copies, added = network.of_families(candidates.family[some]), candidates.added[rows]
            costs[some] = np.add.reduceat(added.sum(axis=1) * copies.cost, copies.assemblies)
            losses[some] = family_losses(copies, loss, copies.held + added)
        return cls(candidates, costs, losses)

    @property
    def family(self) -> IntArray:
        return self.candidates.family

    def plus(self, other: "Pool") -> "Pool":
        candidates = Candidates.joined([self.candidates, other.candidates])
        return Pool(candidates, np.append(self.cost, other.cost), np.append(self.loss, other.loss))

    def take(self, indices: IntArray) -> "Pool":
        return Pool(self.candidates.take(indices), self.cost[indices], self.loss[indices])

    def plan(self, choice: IntArray) -> IntArray:
        """The spares to add by part and site, given the candidate for each family."""
        return self.candidates.take(choice).added.astype(np.int64)

    def reduced_costs(self, multiplier: float) -> FloatArray:
        """How far each candidate's loss + multiplier × cost lies above the least in its family."""
        value = self.loss + multiplier * self.cost
        least = np.full(self.family.max() + 1, np.inf)
        np.minimum.at(least, self.family, value)
        return value - least[self.family]


def family_losses(network: SupplyNetwork, loss: Loss, stock: IntArray) -> FloatArray:
    """The loss of each family with this stock."""
    losses, quantity = np.zeros(len(network.assemblies)), network.quantity[network.assemblies, None]
    for columns, shelf, share in shelves_in_use(network, stock, loss.days):
        losses += loss.take(columns).of(shelf, share, quantity).sum(axis=1)
    return losses
