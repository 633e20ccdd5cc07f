"""From scores to values, by a line through two items whose values are known (Lindsay 1985, equation 15).

The line is straight in some function of the value: its link, as in a generalized linear model.
"""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from engine.core.arrays import BoolArray, FloatArray
from engine.core.progress import UNWATCHED, Progress
from engine.judges.models.bootstrap import Resamples, tail_chance
from engine.judges.models.intervals import percentile_interval
from engine.judges.models.scaling import MIN_SCORE_GAP, FittedScale, ItemBounds

_MIN_ANCHOR_GAP = 0.02
"""As a share of the block's range. Any closer, and the line would be stretched over 50 times its base."""
_MAX_EXPONENT = 700
"""A little more would overflow."""
_MAX_CHANCE = 1 - 1e-15
"""So that rounding never makes a loss certain."""


class IdentityLink:
    """Lindsay's own: the value itself is linear in the score."""

    def apply(self, values: FloatArray) -> FloatArray:
        """The values as they are."""
        return values

    def invert(self, linked: FloatArray) -> FloatArray:
        """The values as they are."""
        return linked


class LogLink:
    """For a mean time to loss, so that the log of the loss rate is linear in the score."""

    def apply(self, values: FloatArray) -> FloatArray:
        """ln(value)."""
        return np.log(values)

    def invert(self, linked: FloatArray) -> FloatArray:
        """The values, all finite and above zero."""
        return _bounded_exp(linked)


@dataclass(frozen=True)
class ComplementaryLogLogLink:
    """For a chance of loss, so that the log of the loss rate is linear in the score."""

    ceiling: float
    """The value that means certain loss."""

    def apply(self, values: FloatArray) -> FloatArray:
        """ln(−ln(1 − chance))."""
        return np.log(-np.log1p(-values / self.ceiling))

    def invert(self, linked: FloatArray) -> FloatArray:
        """The values, all between zero and the ceiling."""
        return self.ceiling * np.minimum(-np.expm1(-_bounded_exp(linked)), _MAX_CHANCE)


AnchorLink = IdentityLink | LogLink | ComplementaryLogLogLink


class AnchorFault(Enum):
    """Why two anchors cannot carry a scale."""

    DIFFERENT_BLOCKS = auto()
    TOO_CLOSE = auto()
    REVERSED = auto()
    """The one with the lower value has the higher score."""


@dataclass(frozen=True, eq=False)
class AnchorLine:
    """The line through two anchors that have no fault."""

    lower: int
    """The item with the lower value."""
    upper: int
    known_values: FloatArray
    """Of those two, in that order."""
    link: AnchorLink
    in_block: BoolArray
    """Whether each item is in the anchors' block. The others get NaN."""

    def values(self, scores: FloatArray) -> FloatArray:
        """Each item's value, by linear interpolation or extrapolation on the link's scale."""
        return self._values_at(self._fractions(scores))

    def is_unsure(self, resamples: Resamples, confidence: float) -> bool:
        """Whether the anchors change places, under any reading, as often as an interval leaves out at one end."""
        swapped = max(1 - self._is_in_order(resampled).mean() for resampled in resamples.readings)
        is_resampled = resamples.has_enough_judges[[self.lower, self.upper]].all()
        return bool(swapped >= tail_chance(confidence) or not is_resampled)

    def interval(
        self, scores: FloatArray, resamples: Resamples, confidence: float, progress: Progress = UNWATCHED
    ) -> ItemBounds:
        """The percentile interval of each value, from the resamples with the anchors in order, each anchored afresh."""
        readings = (self._fractions(resampled[self._is_in_order(resampled)]) for resampled in resamples.readings)
        low, high = percentile_interval(self._fractions(scores), readings, confidence, progress)
        return ItemBounds(self._values_at(low), self._values_at(high))

    def _is_in_order(self, resampled: FloatArray) -> BoolArray:
        return resampled[:, self.upper] > resampled[:, self.lower]

    def _fractions(self, scores: FloatArray) -> FloatArray:
        """Each row of scores, rescaled to be 0 at the lower anchor and 1 at the upper."""
        at_lower, at_upper = scores[..., [self.lower]], scores[..., [self.upper]]
        return (scores - at_lower) / (at_upper - at_lower)

    def _values_at(self, fractions: FloatArray) -> FloatArray:
        start, end = self.link.apply(self.known_values)
        values = np.where(self.in_block, self.link.invert(start + fractions * (end - start)), np.nan)
        values[[self.lower, self.upper]] = self.known_values
        return values


def anchor_fault(scale: FittedScale, lower: int, upper: int) -> AnchorFault | None:
    """Why the items with the lower and the higher known value cannot anchor the scale, or None if they can."""
    block = scale.blocks.of_item
    if block[lower] != block[upper]:
        return AnchorFault.DIFFERENT_BLOCKS
    gap = scale.scores[upper] - scale.scores[lower]
    score_range = float(np.ptp(scale.scores[block == block[lower]]))
    if abs(gap) <= max(_MIN_ANCHOR_GAP * score_range, MIN_SCORE_GAP):
        return AnchorFault.TOO_CLOSE
    return AnchorFault.REVERSED if gap < 0 else None


def _bounded_exp(exponents: FloatArray) -> FloatArray:
    powers: FloatArray = np.exp(np.clip(exponents, -_MAX_EXPONENT, _MAX_EXPONENT))
    return powers
