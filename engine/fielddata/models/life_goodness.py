"""Whether a fitted law suits a censored sample at all: the failures seen in spans of age against those expected.

The statistic is the deviance of a risk that is free to differ from the law's by some factor in each span.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from engine.core.arrays import FloatArray
from engine.fielddata.models.life_likelihood import cumulative_hazard_at_z
from engine.fielddata.models.life_sample import LifeSample, LogTimes
from engine.fielddata.models.maximum_likelihood import LawFit

_FAILURES_IN_A_SPAN = 5
"""The usual least count for a χ² law."""
_MIN_SPANS, _MAX_SPANS = 3, 10
"""A law's two parameters can match any two spans, and more than ten would thin the evidence."""
_TINY = 1e-300
"""Stands for an expected count that underflows."""


class GoodnessOfFit(NamedTuple):
    """How surely, and how far, the record departs from the law."""

    p_value: float
    misfit: float
    """About the share by which the failures in a span differ from those expected."""


def goodness_of_fit(fit: LawFit, sample: LifeSample) -> GoodnessOfFit | None:
    """The test, or None if the failures are too few or have too few different times.

    The deviance's law lies between χ² on k − 2 and on k − 1 degrees of freedom for k spans, because the law was fitted
    to the ages themselves. The second is taken, which rejects less.
    """
    sample = sample.condensed
    edges = _edges_of_spans(sample.failed)
    if len(edges) + 1 < _MIN_SPANS:
        return None
    seen = np.bincount(np.searchsorted(edges, sample.failed.logs), sample.failed.counts)
    hazards = cumulative_hazard_at_z(fit.law, sample.logs - fit.log_scale, fit.shape)
    hazards_at_edges = np.append(cumulative_hazard_at_z(fit.law, edges - fit.log_scale, fit.shape), np.inf)
    expected = np.diff(sample.counts @ np.minimum(hazards[:, None], hazards_at_edges), prepend=0)
    deviance = 2 * float(special.kl_div(seen, np.maximum(expected, _TINY)).sum())
    return GoodnessOfFit(float(special.chdtrc(len(seen) - 1, deviance)), (deviance / sample.failed.total) ** 0.5)


def _edges_of_spans(failed: LogTimes) -> FloatArray:
    """The log ages that part the failures about equally. Each lies midway between two times, which may be rounded."""
    spans = min(int(failed.total // _FAILURES_IN_A_SPAN), _MAX_SPANS)
    lasts = np.unique(np.searchsorted(np.cumsum(failed.counts), failed.total * np.arange(1, spans) / max(spans, 1)))
    lasts = lasts[lasts < len(failed.logs) - 1]
    return np.asarray(np.logaddexp(failed.logs[lasts], failed.logs[lasts + 1]) - np.log(2))
