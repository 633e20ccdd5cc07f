"""The standard errors of what is simulated. Replications that all agree are no proof, so neither is ever zero."""

import numpy as np

from engine.core.arrays import FloatArray
from engine.stats.binomial import share_error

_PSEUDO_EXCEPTIONS = 2
"""Imagined replications that differ. Two errors then cover an exception that goes unseen in 1 run out of 20."""


def chance_standard_error(chance: FloatArray, replications: int) -> FloatArray:
    """Agresti and Coull's: that of the share with two more successes and two more failures."""
    trials = replications + 2 * _PSEUDO_EXCEPTIONS
    return share_error((chance * replications + _PSEUDO_EXCEPTIONS) / trials, trials)


def mean_standard_error(variance: FloatArray, replications: int) -> FloatArray:
    """That of a mean number of platforms, from the sample variance, with two more deviations of one platform."""
    return np.sqrt((np.maximum(variance, 0) + _PSEUDO_EXCEPTIONS / replications) / replications)
