"""The risk of running out of one part, by the number of its spares on cold standby (van Dam and Raaijmakers 1982).

A risk is −ln(reliability), so the risks of parts in series add.
"""

import math
from itertools import product

import numpy as np
from scipy.special import gammainc, gammaln

from engine.core.arrays import FloatArray
from engine.core.progress import UNWATCHED, Progress

NEGLIGIBLE_RISK = 1e-12
"""No spare is added to a part whose risk is already below this."""

_TAIL_DEVIATIONS = 9
_TAIL_MARGIN = 20
"""So many deviations above its mean, and this many more, the tail of a Poisson count is a negligible risk."""
_TAYLOR_TERMS = 20
"""With rates of at most 1, the rest of the series is below the rounding of a double."""
_NEGLIGIBLE_CHANCE = 1e-32
"""Counts of failures as unlikely as this are dropped, so that the convolutions stay short."""
_MIN_CHANCE = 1e-300
"""Keeps the logarithm finite."""


def erlang_risks(mean_lives: float, stages: int) -> FloatArray:
    """The risk with 0, 1, 2... spares until it is negligible, in a mission that lasts so many mean lives.

    The stages that pass are a Poisson count, and k spares last if it is under (k + 1) × `stages` (eq. 5.1).
    """
    mean = mean_lives * stages
    passed = np.arange(int(mean + _TAIL_DEVIATIONS * math.sqrt(mean)) + _TAIL_MARGIN + stages)
    log_cumulative = np.logaddexp.accumulate(passed * math.log(mean) - mean - gammaln(passed + 1))
    last_stage_of_each_life = slice(stages - 1, None, stages)
    runs_out = np.asarray(gammainc(passed[last_stage_of_each_life] + 1, mean), dtype=float)
    return _risks(log_cumulative[last_stage_of_each_life], runs_out)


def hyperexponential_risks(shares: FloatArray, rates: FloatArray, progress: Progress = UNWATCHED) -> FloatArray:
    """The risk with 0, 1, 2... spares until it is negligible, for two sorts of part with these rates a mission."""
    failures = _hyperexponential_failures(shares, rates, progress)
    log_lasts = np.log(np.maximum(np.cumsum(failures), _MIN_CHANCE))
    runs_out = np.append(np.cumsum(failures[:0:-1])[::-1], 0.0)
    return _risks(log_lasts, runs_out)


def _risks(log_lasts: FloatArray, runs_out: FloatArray) -> FloatArray:
    """The risks as far as the first negligible one, each from the smaller tail, which is the accurate one."""
    risks = np.where(runs_out < 0.5, -np.log1p(-np.minimum(runs_out, 0.5)), -log_lasts)
    first_negligible = int(np.argmax(risks < NEGLIGIBLE_RISK))
    return risks[: first_negligible + 1]


def _hyperexponential_failures(shares: FloatArray, rates: FloatArray, progress: Progress) -> FloatArray:
    """The chance of 0, 1, 2... failures in one unit of time, by scaling and squaring the phase-type chain.

    `transitions[i, j, n]` is the chance that a part of sort i has become one of sort j through n failures. No term is
    negative, whereas the paper's sum (4.2) alternates in sign and cancels.
    """
    doublings = max(0, math.ceil(math.log2(rates.max())))
    transitions = _short_transitions(shares, rates / 2**doublings)
    for _ in range(doublings):
        transitions = _doubled(transitions, progress)
    failures: FloatArray = shares @ transitions.sum(axis=1)
    return failures


def _short_transitions(shares: FloatArray, rates: FloatArray) -> FloatArray:
    """The transitions in a time so short that no rate is above 1, by uniformization."""
    fastest = rates.max()
    staying = fastest - rates
    failing = np.outer(rates, shares)
    term = np.zeros((2, 2, _TAYLOR_TERMS))
    term[:, :, 0] = math.exp(-fastest) * np.eye(2)
    transitions = term.copy()
    for order in range(1, _TAYLOR_TERMS):
        failed = np.einsum("imn,mj->ijn", term[:, :, :-1], failing)
        term = term * staying[:, None] / order
        term[:, :, 1:] += failed / order
        transitions += term
    return transitions


def _doubled(transitions: FloatArray, progress: Progress) -> FloatArray:
    """The transitions in twice the time, by the Chapman-Kolmogorov equation."""
    doubled = np.zeros((2, 2, 2 * transitions.shape[2] - 1))
    for start, middle, end in product(range(2), repeat=3):
        progress.check()
        doubled[start, end] += np.convolve(transitions[start, middle], transitions[middle, end])
    doubled /= doubled.sum(axis=(1, 2), keepdims=True)  # Rounding would otherwise double with the time.
    max_failures = np.flatnonzero(doubled.max(axis=(0, 1)) > _NEGLIGIBLE_CHANCE)[-1]
    return doubled[:, :, : max_failures + 1]
