"""Sorts of a million whole numbers that are quick enough to lie between two checks for Cancel."""

import numpy as np

from engine.core.arrays import IntArray


def stable_order(keys: IntArray) -> IntArray:
    """As `argsort(kind="stable")`, but several times faster. No key is negative, nor overflows times their number."""
    return np.sort(keys * len(keys) + np.arange(len(keys))) % max(len(keys), 1)


def distinct(keys: IntArray) -> IntArray:
    """As `unique`, which would hash them. No key is negative."""
    keys = np.sort(keys)
    return keys[np.diff(keys, prepend=-1) > 0]
