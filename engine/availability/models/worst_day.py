"""A forecast's worst day, and whether the figures of another day would hide it."""

from dataclasses import dataclass

import numpy as np

from engine.availability.models.forecast import FleetForecast
from engine.core.arrays import FloatArray

_SLACK_AS_SHARE_OF_RISK = 0.05
"""A chance of 89.6% reads as the 90% that was wanted, and the lowest of many noisy days is a little too low."""
_MIN_FALL_IN_CHANCE = 0.02
_MIN_FALL_AS_SHARE_UP = 0.05
_MIN_FALL_IN_STANDARD_ERRORS = 3
"""One day is worse than another if it is lower by one of the first two, and by this much as well."""


@dataclass(frozen=True)
class WorstDay:
    """The day with the least chance of the required number, or else with the fewest up."""

    day: float
    mean: float
    chance: float | None
    is_hidden: bool
    """It is bad news that the day in focus does not give."""


def falls_short(chance: float, confidence: float) -> bool:
    """Whether a chance is below the confidence by enough to show."""
    return chance < confidence - _SLACK_AS_SHARE_OF_RISK * min(confidence, 1 - confidence)


def worst_stop(forecast: FleetForecast) -> int:
    """The index of the worst day. Among equal chances, the fewest up decide."""
    mean, chance = forecast.mean, forecast.chance
    return int(np.argmin(mean) if chance is None else np.lexsort((mean, chance))[0])


def find_worst_day(forecast: FleetForecast, days: FloatArray, focus: int, confidence: float) -> WorstDay:
    """The worst of `days`, set beside the one whose index is `focus`."""
    mean, chance, worst = forecast.mean, forecast.chance, worst_stop(forecast)

    def is_lower(by_day: FloatArray, errors: FloatArray | None, min_fall: float) -> bool:
        error = 0.0 if errors is None else np.hypot(errors[focus], errors[worst])
        return bool(by_day[focus] - by_day[worst] > max(min_fall, _MIN_FALL_IN_STANDARD_ERRORS * error))

    has_fewer_up = is_lower(mean, forecast.standard_error, _MIN_FALL_AS_SHARE_UP * mean[focus])
    if chance is None:
        return WorstDay(float(days[worst]), float(mean[worst]), None, has_fewer_up)
    is_less_sure = is_lower(chance, forecast.chance_error, _MIN_FALL_IN_CHANCE)
    focus_passes = not falls_short(chance[focus], confidence)
    is_hidden = falls_short(chance[worst], confidence) and (focus_passes or is_less_sure or has_fewer_up)
    return WorstDay(float(days[worst]), float(mean[worst]), float(chance[worst]), bool(is_hidden))
