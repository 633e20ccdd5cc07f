"""The strengths and losses that were recorded on each day of a battle."""

from dataclasses import dataclass

import numpy as np

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.lanchester.models.forces import SIDES, enemy_of
from engine.lanchester.models.regression import LOG_RATES, MAX_LOG_LOSSES, AttritionFit, LossObservations, P, Q

_MIN_STEPS_FOR_A_TREND = 8
"""Fewer daily losses might never fall by chance alone."""
_MAX_HARMLESS_ZEROS = 0.1
"""Of the rows. Poisson counts have more zeros only at a mean below 2.3, where the logarithms of the rest mislead."""
_MAX_SMALL_COUNT, _SMALL_COUNT_SHARE = 3, 0.25
"""If fewer than this share of the other losses are so small, the zeros are lulls in the fighting, and not chance."""
_LOSSES_IN_A_RUN = 6
"""The logarithm of so many is near enough to normal."""
_MIN_RUNS = 3
"""With so many a side, the four terms can be fitted with some freedom to spare."""
_MAX_STEADY_ARRIVALS = 0.1
"""As a share of a side's strength. When more come or go at once, it matters on which day of the period they did."""


@dataclass(frozen=True, eq=False)
class DailyBattleRecord:
    """In order of time, with a row for each side, and NaN for losses that were left blank."""

    days: FloatArray
    strengths: FloatArray
    losses: FloatArray
    is_by_period: bool = False
    """A row's losses are all those until the next row, and not those of its own day."""

    @property
    def periods(self) -> FloatArray:
        """The days that each row's losses cover. Nothing says when the last of several periods ends, so that is NaN."""
        return np.diff(self.days, append=np.nan) if self.is_by_period else np.ones(len(self.days))

    @property
    def acting_strengths(self) -> FloatArray:
        """Those that each row's losses go with: its own or, over a period, the mean of those at its two ends."""
        if not self.is_by_period:
            return self.strengths
        following = np.column_stack([self.strengths[:, 1:], self.strengths[:, -1]])
        return (self.strengths + following) / 2

    @property
    def has_jump(self) -> BoolArray:
        """By row, whether many came or went in its period, so that the strengths which fought are not known.

        If that is so in most periods, it is a steady flow, for which the mean of the two ends is right.
        """
        if not self.is_by_period:
            return np.zeros(len(self.days), dtype=bool)
        arrivals = np.diff(self.strengths, append=np.nan) + self.losses
        jumps = np.asarray((np.abs(arrivals) > _MAX_STEADY_ARRIVALS * self.strengths).any(axis=0))
        return jumps if 2 * jumps.sum() < len(jumps) else np.zeros_like(jumps)

    @property
    def is_contested(self) -> BoolArray:
        """By row, whether both sides were present."""
        return np.asarray((self.strengths > 0).all(axis=0))

    @property
    def is_recorded(self) -> BoolArray:
        """By side and row, whether both sides were present, and the losses, period and strengths are known."""
        return np.asarray(np.isfinite(self.losses * self.periods) & self.is_contested & ~self.has_jump)

    @property
    def has_losses(self) -> BoolArray:
        """By side and row, whether the losses are recorded and above zero, and so have a logarithm."""
        return self.is_recorded & (self.losses > 0)

    def is_sparse(self, side: int) -> bool:
        """Whether a side's losses are counts so small that leaving out the zeros would bias the fit."""
        losses = self.losses[side, self.is_recorded[side]]
        if not losses.any() or (losses % 1).any():
            return False
        is_often_zero = np.mean(losses == 0) > _MAX_HARMLESS_ZEROS
        return bool(is_often_zero and np.quantile(losses[losses > 0], _SMALL_COUNT_SHARE) <= _MAX_SMALL_COUNT)

    def rows_used(self, side: int) -> IntArray:
        """The indices of the rows that a side's observations are made from."""
        return np.flatnonzero(self.is_recorded[side] if self.is_pooled(side) else self.has_losses[side])

    def is_pooled(self, side: int) -> bool:
        """Whether a side's rows are joined into runs: it is sparse, and has losses enough for a few of them."""
        return self.is_sparse(side) and len(np.unique(self._runs(side))) >= _MIN_RUNS

    def observations(self) -> LossObservations:
        """The losses in a day with their strengths: all of X's in order of time, and then Y's."""
        columns = zip(*map(self._observations_of, SIDES), strict=True)
        return LossObservations(*map(np.concatenate, columns))

    def fitted_losses(self, fit: AttritionFit) -> FloatArray:
        """The losses that a fit gives, by side and row, and NaN where a side was absent."""
        log_targets = np.log(np.where(self.is_contested, self.acting_strengths, np.nan))
        log_firers = log_targets[::-1]
        log_losses = fit.terms[LOG_RATES, None] + fit.terms[P] * log_firers + fit.terms[Q] * log_targets
        return np.asarray(self.periods * np.exp(np.minimum(log_losses, MAX_LOG_LOSSES)))

    def looks_cumulative(self, side: int) -> bool:
        """Whether a side's losses rise and never fall though its enemy never grows, as running totals would."""
        steps = np.diff(self.losses[side][self.has_losses[side]])
        only_rises = len(steps) >= _MIN_STEPS_FOR_A_TREND and (steps >= 0).all() and steps.any()
        enemy_never_grows = (np.diff(self.strengths[enemy_of(side)]) <= 0).all()
        return bool(only_rises and enemy_never_grows)

    def _runs(self, side: int) -> IntArray:
        """The run of each recorded row. One ends as the total passes a multiple of `_LOSSES_IN_A_RUN`.

        Runs of like losses have misses of one size. What is left over at the end joins the last.
        """
        losses = self.losses[side, self.is_recorded[side]]
        before = np.cumsum(losses) - losses
        last_run = max(losses.sum() // _LOSSES_IN_A_RUN - 1, 0)
        runs = np.minimum(before // _LOSSES_IN_A_RUN, last_run)
        return np.asarray(np.minimum(runs, runs[losses > 0][-1]), dtype=np.int64)

    def _observations_of(self, side: int) -> tuple[IntArray, IntArray, FloatArray, FloatArray, FloatArray]:
        """The fields of `LossObservations` for one side. The strengths of a run are its means over time."""
        rows = self.rows_used(side)
        runs = self._runs(side) if self.is_pooled(side) else rows
        _, starts = np.unique(runs, return_index=True)
        periods = self.periods[rows]
        days = np.add.reduceat(periods, starts)
        strengths = np.add.reduceat(self.acting_strengths[:, rows] * periods, starts, axis=1) / days
        losses = np.add.reduceat(self.losses[side, rows], starts) / days
        return np.full(len(starts), side), rows[starts], strengths[enemy_of(side)], strengths[side], losses
