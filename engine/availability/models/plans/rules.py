"""Rules that say how many more spares of each type are worth their price."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from engine.availability.models.fleet import Fleet
from engine.availability.models.plans.simulation import NetBackorders
from engine.core.arrays import FloatArray, IntArray

AllocationRule = Callable[[FloatArray], FloatArray]
"""From the log of each type's price times the Lagrange multiplier, to the number wanted. It falls as that rises."""

_ADDED_SD = 0.3
"""About the sd of rounding to a whole number. It also gives a spread to a type that showed none."""
_MIN_VARIANCE_RATIO = 1.1
"""Of a pipeline. Waiting for a crew makes it vary somewhat more than a Poisson count."""
_TAIL_DEVIATIONS, _TAIL_SPARES = 12, 100
"""No spare is priced beyond the mean pipeline by both of these together, which bounds the memory."""
_TINY = 1e-300
"""In place of a mean of zero, for which the law is not defined."""
_MAX_LOG_VALUE = 250.0
"""On either side of zero. Nothing beyond it is told apart."""


def equal_money_rule(log_prices: FloatArray) -> FloatArray:
    """The same money for each type."""
    return np.exp(-log_prices)


def proportional_rule(costs: FloatArray, rates: FloatArray) -> AllocationRule:
    """Spares in proportion to the rates, whatever they cost."""
    return lambda log_prices: np.exp(-log_prices) * costs * rates


def marginal_rule(backorders: NetBackorders, worth: FloatArray) -> AllocationRule:
    """Marginal analysis: buy while a spare's chance of being needed, times its worth, exceeds multiplier × price.

    The net backorders are those of a simulation, and are taken as normal, with a continuity correction.
    """
    log_worth, sd = np.log(worth), backorders.sd + _ADDED_SD

    def wanted(log_prices: FloatArray) -> FloatArray:
        log_critical_chance = np.minimum(log_prices - log_worth, 0)
        counts: FloatArray = backorders.mean + 0.5 - sd * special.ndtri_exp(log_critical_chance)
        return counts

    return wanted


def levelling_rule(backorders: NetBackorders, quantities: IntArray) -> AllocationRule:
    """Level the platforms grounded from the top. Where several types are as scarce, only buying them all helps."""
    spread = ((backorders.sd + _ADDED_SD) / quantities).max() * quantities
    log_quantities = np.log(quantities)  # It takes so many spares to raise one platform.
    return lambda log_prices: backorders.mean + backorders.sd - spread * (log_prices + log_quantities)


def log_chance_needed(backorders: NetBackorders) -> FloatArray:
    """For each type, the log of the chance that one more spare would be used, by the normal approximation."""
    log_chance: FloatArray = special.log_ndtr((backorders.mean - 0.5) / (backorders.sd + _ADDED_SD))
    return log_chance


@dataclass(frozen=True)
class PipelineModel:
    """Marginal analysis on each type's pipeline, the modules out of service (Sherbrooke 2004, chapters 2 and 8).

    It prices every type from its rates alone. That matters among thousands, where a simulation seldom sees any one
    type run short. How the types compete for the shop is left to three settings, which simulation chooses.
    """

    wait_days: float
    """How long a module waits for a crew."""
    grounded: int
    """The platforms that are down anyway, and can be cannibalized."""
    bench_exponent: float
    """A spare is worth its type's bench time to this power: 0 if the shop keeps up, and 1 if time there is scarce."""

    def rule(self, fleet: Fleet, max_plan: IntArray) -> AllocationRule:
        """Buy while a spare's chance of being needed, times its worth, exceeds multiplier × price."""
        pipelines = self._pipelines(fleet)
        ever_needed = pipelines + _TAIL_DEVIATIONS * np.sqrt(pipelines * fleet.variance_ratios) + _TAIL_SPARES
        # Every type has a rung for each spare that it may get, and one more. The rungs' values fall within a type.
        rung_counts = np.minimum(max_plan, ever_needed).astype(np.int64) + 1
        types = np.repeat(np.arange(fleet.types), rung_counts)
        first_rungs = np.cumsum(rung_counts) - rung_counts
        spare_numbers = np.arange(len(types)) - first_rungs[types] + 1
        covered = (fleet.spares + self.grounded * fleet.quantities)[types]
        chances = _chance_of_at_least(covered + spare_numbers, pipelines[types], fleet.variance_ratios[types])
        log_values = np.log(np.maximum(chances, np.exp(-_MAX_LOG_VALUE / 2)))
        log_values -= self.bench_exponent * np.log(fleet.repair_rates)[types]

        # Laid end to end, with each type on a stretch of its own, the values of all types are searched at once.
        stretches = 3 * _MAX_LOG_VALUE * np.arange(fleet.types)
        positions, rungs = stretches[types] - log_values, np.arange(1.0, len(types) + 1)

        def wanted(log_prices: FloatArray) -> FloatArray:
            reached = np.interp(stretches - np.clip(log_prices, -_MAX_LOG_VALUE, _MAX_LOG_VALUE), positions, rungs, 0)
            counts: FloatArray = reached - first_rungs
            return counts

        return wanted

    def _pipelines(self, fleet: Fleet) -> FloatArray:
        """The mean number of each type that are out of service, by Little's law, within the period's failures."""
        days_at_shop = (1 - fleet.sent_before) * (self.wait_days + 1 / fleet.repair_rates)
        days_away = fleet.distant_shares * fleet.days * special.exprel(-fleet.return_rates * fleet.days)
        return fleet.demands * np.minimum((days_at_shop + days_away) / fleet.days, 1)


def _chance_of_at_least(counts: IntArray, means: FloatArray, variance_ratios: FloatArray) -> FloatArray:
    """By the negative binomial law. The counts are at least 1."""
    ratios = np.maximum(variance_ratios, _MIN_VARIANCE_RATIO)
    return np.asarray(special.betainc(counts, np.maximum(means, _TINY) / (ratios - 1), 1 - 1 / ratios), float)
