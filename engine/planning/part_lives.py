"""The risk of running out of one part, by the number of its spares (van Dam and Raaijmakers 1982).

A risk is −ln(reliability), so the risks of parts in series add.
"""

import math
from itertools import product

import numpy as np
from scipy.special import gammainc, gammaln

from engine.core.arrays import FloatArray
from engine.core.progress import Progress
from engine.planning.kit_inputs import Part

NEGLIGIBLE_RISK = 1e-12
"""No spare is added to a part whose risk is already below this."""

_LEAST_CHANCE = 1e-300
_TAYLOR_TERMS = 20


def risks(part: Part, mission_time: float, progress: Progress) -> FloatArray:
    """The risk with 0, 1, 2... spares, until it is negligible."""
    progress.check()
    if part.law == "hyperexponential":
        shares, rates = np.array(part.mixture).T
        found = _risks_from(hyperexponential_failures(shares, rates * mission_time, progress))
    else:
        stages = part.stages if part.law == "erlang" and part.stages else 1
        found = erlang_risks(mission_time / part.expected_life, stages)
    return found[: int(np.argmax(found < NEGLIGIBLE_RISK)) + 1]


def erlang_risks(lives: float, stages: int) -> FloatArray:
    """For a mission of `lives` mean lives, k spares last if fewer than (k + 1) × `stages` stages pass (eq. 5.1)."""
    mean = lives * stages
    passed = np.arange(int(mean + 9 * math.sqrt(mean)) + 20 + stages)
    log_lasts = np.logaddexp.accumulate(passed * math.log(mean) - mean - gammaln(passed + 1))[stages - 1 :: stages]
    return _from_smaller_tail(log_lasts, np.asarray(gammainc(passed[stages - 1 :: stages] + 1, mean), dtype=float))


def hyperexponential_failures(shares: FloatArray, rates: FloatArray, progress: Progress) -> FloatArray:
    """The chance of 0, 1, 2... failures in one unit of time.

    `chain[i, j, n]` is the chance that a part of sort i has become one of sort j through n failures. It is found
    for a moment so short that its series converges at once, and the moment is then doubled. No term is negative,
    whereas the paper's sum (4.2) alternates in sign and cancels.
    """
    doublings = max(0, math.ceil(math.log2(rates.max())))
    brief_rates = rates / 2**doublings
    fastest = brief_rates.max()
    staying, failing = fastest - brief_rates, np.outer(brief_rates, shares)
    term = np.zeros((2, 2, _TAYLOR_TERMS))
    term[:, :, 0] = math.exp(-fastest) * np.eye(2)
    chain = term.copy()
    for order in range(1, _TAYLOR_TERMS):
        failed = np.einsum("imn,mj->ijn", term[:, :, :-1], failing)
        term = term * staying[:, None] / order
        term[:, :, 1:] += failed / order
        chain += term
    for _ in range(doublings):
        chain = _doubled(chain, progress)
    failures: FloatArray = shares @ chain.sum(axis=1)
    return failures


def _doubled(chain: FloatArray, progress: Progress) -> FloatArray:
    twice = np.zeros((2, 2, 2 * chain.shape[2] - 1))
    for start, middle, end in product(range(2), repeat=3):
        progress.check()
        twice[start, end] += np.convolve(chain[start, middle], chain[middle, end])
    twice /= twice.sum(axis=(1, 2), keepdims=True)  # Rounding would otherwise double with the time.
    return twice[:, :, : np.flatnonzero(twice.max(axis=(0, 1)) > 1e-32)[-1] + 1]


def _risks_from(failures: FloatArray) -> FloatArray:
    runs_out = np.append(np.cumsum(failures[:0:-1])[::-1], 0.0)
    return _from_smaller_tail(np.log(np.maximum(np.cumsum(failures), _LEAST_CHANCE)), runs_out)


def _from_smaller_tail(log_lasts: FloatArray, runs_out: FloatArray) -> FloatArray:
    """Each tail is accurate only while it is small."""
    return np.where(runs_out < 0.5, -np.log1p(-np.minimum(runs_out, 0.5)), -log_lasts)
