"""The stock at a base, once its pipeline is known. Each spare gains less than the last, so it is a newsvendor's."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine.availability.models.network.search.loss import Loss
from engine.availability.models.network.shelf import Shelf
from engine.availability.models.network.vari_metric import Pipeline
from engine.core.arrays import FloatArray, IntArray
from engine.core.progress import Progress

_DEVIATIONS_BELOW = 4
"""Up to this far below the pipeline's mean, every spare is as good as the first, and they are bought as one lot."""


class Lot(NamedTuple):
    """One more spare for each of some shelves, or at first perhaps many."""

    shelves: IntArray
    spares: FloatArray | float
    gain: FloatArray
    """The fall in the loss, for each spare."""


class Newsvendor:
    """Many shelves at one base, each a row of the pipeline. The columns are those of the loss."""

    def __init__(self, loss: Loss, pipeline: Pipeline, held: IntArray, quantity: FloatArray) -> None:
        self._loss, self._quantity = loss, quantity[:, None]
        self._mean, self._variance = (each[..., None] for each in pipeline)
        self._stock = held[:, None, None] + loss.down * quantity[:, None, None]
        self._shelf = Shelf.facing(self._mean, self._variance, self._stock)
        self.loss_as_held: FloatArray = loss.of_bases(self._shelf, self._quantity).sum(axis=1)

    def lots(self, least_gain: FloatArray, progress: Progress) -> Iterator[Lot]:
        """In turn, for as long as a spare gains each shelf more than its least gain."""
        shelves, quantity, before = np.arange(len(least_gain)), self._quantity, self.loss_as_held
        sure = (self._mean - _DEVIATIONS_BELOW * np.sqrt(self._variance) - self._stock).max(axis=(1, 2))
        spares: FloatArray | float = 1.0
        shelf = self._shelf.with_one_more()
        if sure.max() >= 2:
            spares = first_lot = np.maximum(np.floor(sure), 1)
            shelf = Shelf.facing(self._mean, self._variance, self._stock + first_lot[:, None, None])
        while True:
            progress.check()
            after = self._loss.of_bases(shelf, quantity).sum(axis=1)
            gain = (before - after) / spares
            worth = np.flatnonzero(gain > least_gain)
            if not len(worth):
                return
            shelves, quantity, before, least_gain = shelves[worth], quantity[worth], after[worth], least_gain[worth]
            yield Lot(shelves, spares if isinstance(spares, float) else spares[worth], gain[worth])
            shelf, spares = shelf.take(worth).with_one_more(), 1.0

    def best(self, least_gain: FloatArray, progress: Progress) -> tuple[IntArray, FloatArray]:
        """The spares to add to each shelf, and the loss that is then left."""
        added, loss = np.zeros(len(least_gain)), self.loss_as_held.copy()
        for lot in self.lots(least_gain, progress):
            added[lot.shelves] += lot.spares
            loss[lot.shelves] -= lot.spares * lot.gain
        return added.astype(np.int64), loss
