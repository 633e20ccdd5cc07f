"""Runs of periods with no failure that are too long for chance, and so suggest missing reports."""

from typing import NamedTuple

import numpy as np

from engine.core.arrays import IntArray

_FALSE_ALARM = 0.01
"""The share of steady records in which some silence is found all the same."""


class Silence(NamedTuple):
    """A run of periods with no failure."""

    neighbour: int
    """The index of the entry that ends it or, if it lasts to the end of the record, of the last entry."""
    length: int
    is_at_end: bool


def long_silences(active: IntArray, periods: int, searches: int = 1) -> list[Silence]:
    """The runs that the geometric law makes unlikely, with Bonferroni's allowance for all the runs and `searches`.

    `active` holds the distinct periods with a failure, in order, out of so many `periods`.
    """
    lengths = np.diff(active, prepend=-1, append=periods) - 1
    quiet_share = 1 - len(active) / periods
    expected_as_long = len(lengths) * quiet_share**lengths
    unlikely = np.flatnonzero(expected_as_long < _FALSE_ALARM / searches).tolist()
    last = len(active) - 1
    return [Silence(min(index, last), int(lengths[index]), is_at_end=index > last) for index in unlikely]
