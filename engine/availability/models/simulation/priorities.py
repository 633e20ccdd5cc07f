"""Which waiting module a free crew takes, under the policies that go by scarcity.

With G good modules of a type, counting those on a bench, and z to a platform, G / z platforms could be fitted with it.

- `lain` takes the type with the least G / z (Silveira 1990, section II.C).
- `weighted` takes the least G / (z w), which is the form that the thesis tried.
- `look_ahead` takes the least G / z less a margin. The margin is larger for a type that may soon fail often, and for
  one that is quick to repair. It shrinks as the days left run out. This policy is our own.

Ties go to the highest failure rate, and then to the first listed.
"""

import numpy as np

from engine.availability.models.fleet import Fleet, StepFunction
from engine.core.arrays import FloatArray, IntArray

_REPAIRS_AHEAD = 25
"""The horizon of `look_ahead`, in the time that the shop takes for so many repairs."""
_WEIGHT_OF_SPEED = 0.3
"""For each factor of e in the repair rate. Both were tuned by simulation.

Larger values keep more up on the last day, but only by keeping fewer up on the days before it.
"""
_HALVINGS = 4
"""The horizon is halved so many times, to keep near the days left. Each halving has to rank every type again."""


class RepairPriority:
    """Scores the types, from zero up. A free crew takes the waiting type with the least score."""

    def __init__(self, fleet: Fleet) -> None:
        self._quantities = fleet.quantities
        self._divisors = fleet.quantities * (fleet.weights if fleet.policy == "weighted" else 1.0)
        self.tie_order: IntArray = np.argsort(-fleet.failure_rates, kind="stable")
        """The types, with the one that wins every tie first."""
        self.follows_strength = fleet.policy == "weighted"
        """Whether a platform that is lost or arrives can change the order of the types."""
        self.is_plain = fleet.policy == "lain" and bool((fleet.quantities == 1).all())
        """Whether the order is simply that of the number of good modules."""
        self.horizons = StepFunction.of({0: 0})
        """The days that the policy looks ahead."""
        self._margins = None
        if fleet.policy == "look_ahead":
            self.horizons = _horizons(fleet)
            # Only their differences matter, and no score may be negative.
            self._margins = [margin - margin.max() for margin in _margins_for_a_day(fleet)]

    def scores(self, types: IntArray, stock: IntArray, platforms: IntArray, horizon: FloatArray) -> FloatArray:
        """`stock` is the good modules beyond those that the platforms need. It is negative if there are too few."""
        good = platforms * self._quantities[types] + stock
        scores: FloatArray = good / self._divisors[types]
        if self._margins is not None:
            for_failures, for_speed = self._margins
            scores -= for_failures[types] * np.sqrt(horizon) + for_speed[types] * horizon
        return scores


def _horizons(fleet: Fleet) -> StepFunction:
    """Each horizon holds while the days left are nearer to it, by ratio, than to the next."""
    mean_repair_days = np.average(1 / fleet.repair_rates, weights=fleet.platform_rates if fleet.events else None)
    longest = min(_REPAIRS_AHEAD * mean_repair_days / fleet.crews, fleet.days)
    shorter = longest / 2 ** np.arange(1, _HALVINGS + 1)
    return StepFunction.of({0: longest} | {fleet.days - np.sqrt(2) * horizon: horizon for horizon in shorter})


def _margins_for_a_day(fleet: Fleet) -> tuple[FloatArray, FloatArray]:
    """In platforms: the standard deviation of a day's failures, and a bonus for speed of repair.

    The bonus goes with the square of the mean deviation, so it fades in a long list whose types each fail seldom.
    """
    variances = fleet.fielded.values[0] * fleet.platform_rates * fleet.variance_ratios
    deviations = np.sqrt(variances) / fleet.quantities
    return deviations, _WEIGHT_OF_SPEED * deviations.mean() ** 2 * np.log(fleet.repair_rates)
