"""Exposure to combat: the days of fighting, weighted by intensity, that units and their equipment have had.

Here and in the other reserve models, an array over time has a column for each day from 0 to the last.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.stats.checked_blocks import blockwise


@dataclass(frozen=True, eq=False)
class Spells:
    """Stretches of time in which a unit fights at one intensity. Those of one unit do not overlap."""

    unit: IntArray
    start: FloatArray
    end: FloatArray
    intensity: FloatArray
    assault: BoolArray


@dataclass(frozen=True, eq=False)
class Allowances:
    """How many of an item a unit has in use. A pair that comes twice counts twice."""

    unit: IntArray
    item: IntArray
    quantity: FloatArray


@dataclass(frozen=True, eq=False)
class Exposure:
    """Running totals, with a row for each unit or item, apart for assaults and for all other fighting."""

    sustained: FloatArray
    assault: FloatArray


def unit_exposure(spells: Spells, timetable: IntArray, days: int, progress: Progress) -> Exposure:
    """Each unit's days of combat so far: the integral of the intensity of the unit whose `timetable` it follows."""

    def integral(chosen: BoolArray) -> FloatArray:
        daily = np.zeros((len(timetable), days + 1))
        parts = (part[chosen].tolist() for part in (spells.unit, spells.start, spells.end, spells.intensity))
        for unit, start, end, intensity in zip(*parts, strict=True):
            progress.check()
            first, last = int(start), int(np.ceil(end))
            elapsed = np.clip(np.arange(first, last + 1), start, end)
            daily[unit, first + 1 : last + 1] += intensity * np.diff(elapsed)
        return blockwise(lambda units: np.cumsum(daily[timetable[units]], axis=1), daily.shape, progress)

    return Exposure(integral(~spells.assault), integral(spells.assault))


def item_exposure(by_unit: Exposure, allowances: Allowances, items: int, progress: Progress) -> Exposure:
    """Each item's item-days of combat so far, summed over the units that hold it."""
    shape = items, len(by_unit.sustained)
    matrix = sparse.csr_array((allowances.quantity, (allowances.item, allowances.unit)), shape=shape)

    def summed(totals: FloatArray) -> FloatArray:
        return blockwise(lambda rows: np.asarray(matrix[rows] @ totals), (items, totals.shape[1]), progress)

    return Exposure(summed(by_unit.sustained), summed(by_unit.assault))
