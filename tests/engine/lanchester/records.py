"""Invented records of battles that follow a known law. A record is an array with a row of `COLUMNS` for each day."""

import math
from typing import NamedTuple

import numpy as np

COLUMNS = ("time", "x_strength", "x_losses", "y_strength", "y_losses")


class Law(NamedTuple):
    firer_exponent: int
    target_exponent: int
    a: float
    b: float

    def losses(self, x, y):
        p, q = self.firer_exponent, self.target_exponent
        return self.a * y**p * x**q, self.b * x**p * y**q


LAWS = {"square": Law(1, 0, 0.04, 0.02), "linear": Law(1, 1, 8e-6, 5e-6), "logarithmic": Law(0, 1, 0.03, 0.02)}


def _fought(days, size, losses_on):
    """X is reinforced every 12 days and Y every 17, each at the end of a day."""
    x, y, rows = round(5000 * size), round(3200 * size), []
    for day in range(days):
        x_lost, y_lost = losses_on(day, x, y)
        x_lost, y_lost = min(x_lost, x), min(y_lost, y)
        rows.append((day, x, x_lost, y, y_lost))
        x += round(1800 * size) * (day % 12 == 10) - x_lost
        y += round(1500 * size) * (day % 17 == 7) - y_lost
    return np.array(rows, dtype=float)


def scattered_battle(random, law, days, scatter=(0.2, 0.2), streaks=0.0, shared=0.0):
    """Lognormal misses, with a correlation of `streaks` from day to day and of `shared` between the sides."""
    misses = random.multivariate_normal([0, 0], [[1, shared], [shared, 1]], days, method="cholesky")
    for day in range(1, days):
        misses[day] = streaks * misses[day - 1] + math.sqrt(1 - streaks**2) * misses[day]
    factors = np.exp(misses * scatter)
    return _fought(days, 1, lambda day, x, y: factors[day] * LAWS[law].losses(x, y))


def counted_battle(random, law, days, size=1.0):
    """Poisson losses."""
    return _fought(days, size, lambda _, x, y: [random.poisson(mean) for mean in LAWS[law].losses(x, y)])


def by_period(record, lengths):
    """A row for the first day of each period, with the losses of the whole period."""
    starts = np.cumsum([0, *lengths[:-1]])
    rows = record[starts]
    rows[:, 2::2] = np.add.reduceat(record[:, 2::2], starts)
    return rows


def as_inputs(record, **more):
    return {"rows": [dict(zip(COLUMNS, row, strict=True)) for row in record.tolist()], **more}
