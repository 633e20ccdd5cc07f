"""The terms of an intervention analysis: the changes of policy, a transfer function for activity, and a drift."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from engine.core.arrays import BoolArray, FloatArray, IntArray
from engine.core.progress import UNWATCHED, Progress
from engine.fielddata.models.arima import ArimaOrder
from engine.fielddata.models.arima_regression import ArimaRegression

ACTIVITY, DECAY, DRIFT, BEND = "activity", "activity decay", "drift", "bend"
"""The usual keys of the terms that are not changes. See `InterventionDesign.key_of`."""

_SPARE_PERIODS = 5
"""Beyond those that the terms use up, so that something is left from which to estimate the noise."""
_MIN_INDEPENDENT_PART = 1e-8
"""Of a column scaled to a height of 1. If earlier columns explain all but this, the rest is rounding."""
_TINY = 1e-100
"""Stands for the height of a column of zeros."""


class ExactFitError(Exception):
    """The terms explain readiness exactly, or it is constant."""


class ConfoundedGapsError(Exception):
    """The differences leave nothing by which to tell the missing periods apart."""


class ConfoundedTermError(Exception):
    """The level and the earlier terms could stand in for the term with this index."""

    def __init__(self, index: int) -> None:
        super().__init__(index)
        self.index = index


def step_input(periods: int, first: int, last: int) -> FloatArray:
    """1 from the period `first` to `last`, and 0 elsewhere. A pulse is a short step."""
    indices = np.arange(periods)
    return ((indices >= first) & (indices <= last)).astype(float)


def staircase_input(periods: int, first: int, last: int, every: int) -> FloatArray:
    """Rises by 1 in the period `first` and `every` so many after, and stays level after `last`. A ramp has every 1."""
    elapsed = np.minimum(np.arange(periods), last) - first
    return np.asarray(np.maximum(elapsed // every + 1.0, 0))


def with_decay(series: FloatArray, decay: float) -> FloatArray:
    """The series through the filter 1 / (1 − `decay` B): each period keeps that share of the one before."""
    band = np.array([np.ones(len(series)), np.full(len(series), -decay)])
    return np.asarray(linalg.solve_banded((1, 0), band, series))


@dataclass(frozen=True, eq=False, kw_only=True)
class InterventionDesign:
    """A record on an unbroken line of periods, and what is to explain it."""

    readiness: FloatArray
    """NaN where it is missing."""
    changes: Mapping[str, FloatArray]
    """The effect of each in every period, for an estimate of 1."""
    activity: FloatArray | None
    """About its mean, and with none missing."""
    activity_lags: int
    has_decay: bool
    has_drift: bool
    has_bend: bool = False
    """A term in the square of time, for a drift that speeds up or levels off."""
    noise: ArimaOrder

    @property
    def skipped(self) -> int:
        """How many periods at the start serve only as the past of later ones."""
        return 0 if self.activity is None else self.activity_lags

    @property
    def is_missing(self) -> BoolArray:
        """For each period, whether it lacks readiness."""
        return np.isnan(self.readiness)

    @property
    def periods_needed(self) -> int:
        """The fewest periods with readiness from which all this can be estimated."""
        lost = self.skipped + sum(self.noise.difference_lags)
        level_and_decay = 2 if self.has_decay else 1
        estimated = len(self.terms()) + level_and_decay + self.noise.terms
        return lost + estimated + self.noise.longest_lag + _SPARE_PERIODS

    def key_of(self, usual_key: str) -> str:
        """The key of a term that is not a change. It gives way to a change that has the same name."""
        key = usual_key
        while key in self.changes:
            key += " (model term)"
        return key

    def terms(self, decay: float = 0.0) -> dict[str, FloatArray]:
        """Each term's column by its key: the changes, then activity at each lag, and last any drift and bend."""
        terms = dict(self.changes)
        if self.activity is not None:
            felt = with_decay(self.activity, decay)
            for lag in range(self.activity_lags + 1):
                key = f"{ACTIVITY} lag {lag}" if lag else ACTIVITY
                terms[self.key_of(key)] = np.append(np.zeros(lag), felt)[: len(felt)]
        if self.has_drift:
            terms[self.key_of(DRIFT)] = np.arange(float(len(self.readiness)))
        if self.has_bend:
            terms[self.key_of(BEND)] = np.linspace(-1, 1, len(self.readiness)) ** 2
        return terms

    def regression(self, terms: Iterable[FloatArray], progress: Progress = UNWATCHED) -> ArimaRegression:
        """Readiness on the terms, then on a pulse for each missing period, which takes it out, and last on a level."""
        periods = len(self.readiness)
        columns = list(terms)
        gaps = np.flatnonzero(self.is_missing).tolist()
        columns += [step_input(periods, gap, gap) for gap in gaps if gap >= self.skipped]
        if not self.noise.difference_lags:
            columns.append(np.ones(periods))
        response = np.nan_to_num(self.readiness - np.nanmean(self.readiness))
        return ArimaRegression(self.noise, self.as_fitted(np.column_stack(columns)), self.as_fitted(response), progress)

    def as_fitted(self, series: FloatArray) -> FloatArray:
        """A series without the periods that are skipped, and differenced."""
        return self.noise.differenced(series[self.skipped :])

    def check_rank(self) -> None:
        """Raise one of this module's errors for the first column that the earlier ones explain, found by QR.

        The missing periods and the level are taken first, so that it is a term that is blamed where one can be.
        """
        terms = self.terms()
        regression = self.regression(terms.values())
        columns = np.column_stack([regression.regressors, regression.response])
        response_index = columns.shape[1] - 1
        order = [*range(len(terms), response_index), *range(len(terms)), response_index]
        explained = _explained_columns(columns[:, order])
        if not len(explained):
            return
        index = order[explained[0]]
        if index == response_index:
            raise ExactFitError
        if index >= len(terms):
            raise ConfoundedGapsError
        raise ConfoundedTermError(index)

    def has_full_rank(self) -> bool:
        """Whether every term can be told from the others."""
        return not len(_explained_columns(self.regression(self.terms().values()).regressors))


def _explained_columns(columns: FloatArray) -> IntArray:
    """The indices of the columns that earlier ones explain."""
    scaled = columns / np.maximum(abs(columns).max(axis=0), _TINY)
    return np.flatnonzero(abs(np.diag(np.linalg.qr(scaled, mode="r"))) < _MIN_INDEPENDENT_PART)
