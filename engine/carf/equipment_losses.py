"""The losses of every row of an equipment list, from its MTTL or from its published CARF."""

from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import get_args

import numpy as np

from engine.carf import cautions
from engine.carf.equipment_inputs import EquipmentListInputs
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import Progress
from engine.lifetimes.at_strength import renewal_function
from engine.lifetimes.laws import LifeLaw, cumulative_hazard, mttl_for_loss


@dataclass(frozen=True, eq=False)
class Assessment:
    """One entry for each item, with NaN where a figure does not exist."""

    names: list[str]
    quantity: IntArray
    has_mttl: BoolArray
    carf: FloatArray
    replacements: FloatArray
    turnover: FloatArray
    """The losses for each item in use, when every one is replaced at once."""
    cost: FloatArray
    current: FloatArray
    estimate: FloatArray
    """The CARF from the MTTL, over the period of the current one."""
    implied_mttl: FloatArray
    flags: list[str]

    @cached_property
    def flagged(self) -> BoolArray:
        return np.array([bool(flag) for flag in self.flags])

    @property
    def at_strength(self) -> FloatArray:
        return self.quantity * self.turnover


def assess(inputs: EquipmentListInputs, progress: Progress) -> Assessment:
    rows = inputs.items
    figures = attrgetter("quantity", "mttl", "shape", "current_carf", "warf", "current_base", "unit_cost")
    quantity, mttl, shape, stated, warf, base, unit_cost = np.array(list(map(figures, rows)), dtype=float).T
    laws, has_mttl = np.array([row.law for row in rows]), ~np.isnan(mttl)
    current = np.where(np.isnan(stated), inputs.current_days * warf, stated)
    turnover = current / 100 * inputs.days / inputs.current_days
    carf = _carried_over(current, inputs.days / inputs.current_days)
    estimate, implied = np.full((2, len(rows)), np.nan)
    for law in get_args(LifeLaw):
        here = (laws == law) & has_mttl
        for result, days in ((carf, inputs.days), (estimate, inputs.current_days)):
            result[here] = -100 * np.expm1(-cumulative_hazard(law, days, mttl[here], shape[here]))
        turnover[here] = renewal_function(law, inputs.days / mttl[here], shape[here], progress)
        here = (laws == law) & (current > 0) & (current < 100)
        implied[here] = mttl_for_loss(law, inputs.current_days, current[here] / 100, shape[here])

    flags = cautions.flags(current, estimate, inputs.current_days, inputs.tolerance)
    for row in np.flatnonzero(np.abs(base - quantity) > 0):
        flags[row] = "; ".join(filter(None, (flags[row], cautions.OTHER_BASE)))
    replacements = quantity * carf / 100
    return Assessment(
        names=[row.item for row in rows],
        quantity=quantity.astype(np.int64),
        has_mttl=has_mttl,
        carf=carf,
        replacements=replacements,
        turnover=turnover,
        cost=replacements * unit_cost,
        current=current,
        estimate=estimate,
        implied_mttl=implied,
        flags=flags,
    )


def _carried_over(carf: FloatArray, periods: float) -> FloatArray:
    """A published CARF over so many of its own periods: the share lost of the items of day 0, at a constant risk.

    One of 100% or more cannot be such a share. It counts replacements too, and so grows with the time.
    """
    is_share = carf < 100
    shares = -100 * np.expm1(periods * np.log1p(-np.where(is_share, carf, 0) / 100))
    return np.where(is_share & (periods != 1), shares, carf * periods)
