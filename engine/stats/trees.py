"""Trees that are held as the index of each node's parent."""

import numpy as np

from engine.core.arrays import BoolArray, IntArray

ROOT = -1
"""The parent of a node that has none."""


def depths(parents: IntArray, most: int) -> IntArray:
    """How many ancestors each node has, counted no further than `most`."""
    counts, ancestors = np.zeros_like(parents), parents
    for _ in range(most):
        has_one = ancestors != ROOT
        counts += has_one
        ancestors = np.where(has_one, parents[ancestors], ROOT)
    return counts


def roots(parents: IntArray) -> IntArray:
    """Each node's root, by pointer jumping. A node that leads into a circle gets a member of that circle."""
    ancestors = np.where(parents == ROOT, np.arange(len(parents)), parents)
    for _ in range(len(parents).bit_length()):
        ancestors = ancestors[ancestors]
    return ancestors


def in_a_circle(parents: IntArray) -> BoolArray:
    """Which nodes are their own ancestors."""
    is_reached = np.zeros(len(parents), dtype=bool)
    is_reached[roots(parents)] = True
    return np.asarray(is_reached & (parents != ROOT))
