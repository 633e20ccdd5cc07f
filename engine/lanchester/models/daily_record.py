"""The strengths and losses that were recorded on each day of a battle."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.lanchester.models.forces import enemy_of
from engine.lanchester.models.regression import LOG_RATES, MAX_LOG_LOSSES, AttritionFit, LossObservations, P, Q

_MIN_STEPS_FOR_A_TREND = 8
"""Fewer daily losses might never fall by chance alone."""


@dataclass(frozen=True, eq=False)
class DailyBattleRecord:
    """In order of time, with a row for each side, and NaN for losses that were left blank."""

    days: FloatArray
    strengths: FloatArray
    losses: FloatArray

    @property
    def is_contested(self) -> BoolArray:
        """By day, whether both sides were present."""
        return np.asarray((self.strengths > 0).all(axis=0))

    @property
    def is_usable(self) -> BoolArray:
        """By side and day, whether the losses and both strengths are above zero, and so have logarithms."""
        return (self.losses > 0) & self.is_contested

    def observations(self) -> LossObservations:
        """The usable losses with their strengths: all of X's in order of time, and then Y's."""
        is_usable = self.is_usable
        sides, _ = np.nonzero(is_usable)
        return LossObservations(
            sides,
            firers=self.strengths[::-1][is_usable],
            targets=self.strengths[is_usable],
            losses=self.losses[is_usable],
        )

    def fitted_losses(self, fit: AttritionFit) -> FloatArray:
        """The losses that a fit gives, by side and day, and NaN where a side was absent."""
        log_targets = np.log(np.where(self.is_contested, self.strengths, np.nan))
        log_firers = log_targets[::-1]
        log_losses = fit.terms[LOG_RATES, None] + fit.terms[P] * log_firers + fit.terms[Q] * log_targets
        return np.asarray(np.exp(np.minimum(log_losses, MAX_LOG_LOSSES)))

    def looks_cumulative(self, side: int) -> bool:
        """Whether a side's losses rise and never fall though its enemy never grows, as running totals would."""
        steps = np.diff(self.losses[side][self.is_usable[side]])
        only_rises = len(steps) >= _MIN_STEPS_FOR_A_TREND and (steps >= 0).all() and steps.any()
        enemy_never_grows = (np.diff(self.strengths[enemy_of(side)]) <= 0).all()
        return bool(only_rises and enemy_never_grows)
