"""The war reserve's four tables, joined into the arrays that the models take."""

from dataclasses import dataclass

import numpy as np

from engine.carf.models.drawdown import Attrition, rate_at_strength, rate_from_chance
from engine.carf.models.exposure import Allowances, Spells
from engine.carf.war_reserve.inputs import ReserveInputs
from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.joins import NO_ROW


@dataclass(frozen=True, eq=False)
class Force:
    """Who holds what, and when they fight.

    Items that have a quantity and no holdings are held by one more unit, after the named ones, which has no name.
    """

    units: list[str]
    allowances: Allowances
    allowance: FloatArray
    """Of each item, over the whole force."""
    has_holdings: BoolArray
    """For each item."""
    timetable: IntArray
    """For each unit, the one in `spells` that it follows: its own, or the last, whose rows name no unit."""
    spells: Spells


def force_of(inputs: ReserveInputs) -> Force:
    """Who holds what, and on which timetable. An item with no holdings goes to one last unit with no name."""
    units, holder = inputs.entries("holdings")
    held, quantity = inputs.join("holdings", "item"), inputs.items.numbers("quantity")
    has_holdings = np.bincount(held, minlength=len(quantity)) > 0
    unassigned = np.flatnonzero(~has_holdings & (quantity > 0))
    allowances = Allowances(
        unit=np.append(holder, np.full(len(unassigned), len(units))),
        item=np.append(held, unassigned),
        quantity=np.append(inputs.holdings.numbers("quantity"), quantity[unassigned]),
    )
    allowance = np.bincount(allowances.item, allowances.quantity, len(quantity)).astype(float)
    owner = inputs.join("schedule", "unit")
    owner = np.where(owner == NO_ROW, len(units), owner)
    every_unit = np.arange(len(units) + 1)
    timetable = np.where(np.isin(every_unit, owner), every_unit, len(units))
    return Force([*units, ""], allowances, allowance, has_holdings, timetable, _spells(inputs, owner, len(units)))


def _spells(inputs: ReserveInputs, owner: IntArray, common: int) -> Spells:
    """The schedule's rows that see any fighting, each with its end. With no common rows, those units always fight."""
    schedule = inputs.schedule
    start, end = schedule.numbers("from_day"), schedule.numbers("to_day")
    intensity, assault = schedule.numbers("intensity"), schedule.flags("assault")
    if common not in owner:
        owner, start, end = np.append(owner, common), np.append(start, 0.0), np.append(end, np.nan)
        intensity, assault = np.append(intensity, 1.0), np.append(assault, False)
    order = np.lexsort((start, owner))
    owner, start, end, intensity, assault = owner[order], start[order], end[order], intensity[order], assault[order]
    next_start = np.append(np.where(owner[1:] == owner[:-1], start[1:], np.inf), np.inf)
    end = np.minimum(np.fmin(end, next_start), inputs.days)
    fights = (start < end) & (intensity > 0)
    return Spells(owner[fights], start[fights], end[fights], intensity[fights], assault[fights])


def attrition_of(inputs: ReserveInputs) -> Attrition:
    """The daily rates. A CARF comes before an MTTL, and damage is always a share of the full allowance."""
    column = inputs.items.numbers
    daily = rate_from_chance if inputs.carf_basis == "chance_of_loss" else rate_at_strength
    from_carf, in_assault = daily(column("carf_percent")), daily(column("assault_carf_percent"))
    loss_rate = np.nan_to_num(np.where(np.isnan(from_carf), 1 / column("mttl"), from_carf))
    return Attrition(
        loss_rate=loss_rate,
        assault_loss_rate=np.where(np.isnan(in_assault), loss_rate, in_assault),
        damage_rate=np.nan_to_num(rate_at_strength(column("damage_percent"))),
        repair_days=np.nan_to_num(column("repair_days")),
    )
