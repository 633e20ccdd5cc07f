"""The strength of a force whose reserve runs out, by a mean-flow model."""

import numpy as np

from engine.carf.models.drawdown import running_total_at
from engine.core.arrays import FloatArray
from engine.core.progress import Progress

STRENGTH_CELLS_IN_A_BLOCK = 400_000
"""The most item-days to give `strength_by_day` at once. It steps through the days, so smaller blocks would be slow."""


def strength_by_day(
    allowance: FloatArray,
    supply: FloatArray,
    losses: FloatArray,
    damage: FloatArray,
    repair_days: FloatArray,
    progress: Progress,
) -> FloatArray:
    """The share of each item's allowance that is in use on each day, or NaN for an item with no allowance.

    `supply` is the stock on hand and delivered so far. `losses` and `damage` are the running totals at full strength.
    While stock lasts, both go on at that rate. Once it is gone, units shrink in proportion and so do both rates,
    so that strength decays exponentially until a repair or a delivery restores it. Repairs come back at midday.
    """
    full = np.where(allowance > 0, allowance, np.nan)
    daily_damage = np.diff(damage)
    daily_outflow = np.diff(losses) + daily_damage
    damaged_share = np.divide(daily_damage, daily_outflow, out=np.zeros_like(daily_damage), where=daily_outflow > 0)
    days = np.arange(damage.shape[1])
    received = full[:, None] + supply
    removed, damaged = np.zeros_like(damage), np.zeros_like(damage)
    wait_at_midday = np.maximum(repair_days + 0.5, 1.0)[:, None]  # No repair comes back on the day of its damage.

    for day in range(1, len(days)):
        progress.check()
        repaired = running_total_at(damaged, day - wait_at_midday)[:, 0]
        outflow = _outflow(received[:, day] - removed[:, day - 1] + repaired, full, daily_outflow[:, day - 1])
        removed[:, day] = removed[:, day - 1] + outflow
        damaged[:, day] = damaged[:, day - 1] + outflow * damaged_share[:, day - 1]

    serviceable = received - removed + running_total_at(damaged, days - repair_days[:, None])
    return np.asarray(np.clip(serviceable / full[:, None], 0.0, 1.0))


def _outflow(serviceable: FloatArray, allowance: FloatArray, at_strength: FloatArray) -> FloatArray:
    """One day's losses and damage: at the full rate until the stock is gone, and then decaying with strength."""
    in_use = np.minimum(serviceable, allowance)
    from_stock = np.minimum(serviceable - in_use, at_strength)
    return np.asarray(from_stock - in_use * np.expm1((from_stock - at_strength) / allowance))
