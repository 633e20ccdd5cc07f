"""From scores to values, by a line through two items whose values are known."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from engine.core.arrays import FloatArray
from engine.judges.inputs import JudgesInputs
from engine.judges.scaling import Scale

Fault = Literal["apart", "reversed", "close", "unsure"]
"""In different blocks; against the judges' order; all but level; or swapped in too many resamples."""

_LEAST_GAP = 0.02
"""As a share of the block's range. Any closer, and the line would be stretched over 50 times its base."""
_FARTHEST = 700


@dataclass(frozen=True, eq=False)
class Anchored:
    """NaN where there is no value: outside the anchors' block, and everywhere if the anchors cannot be used."""

    values: FloatArray
    low: FloatArray
    high: FloatArray
    items: tuple[int, ...] = ()
    """The anchor with the lower value, then the one with the higher."""
    fault: Fault | None = None


def anchor(inputs: JudgesInputs, codes: list[str], scale: Scale, draws: FloatArray | None) -> Anchored:
    """Lindsay's equation 15, on the scale that the inputs choose. Each resample is anchored afresh."""
    nothing = np.full(len(codes), np.nan)
    if not inputs.anchors:
        return Anchored(nothing, nothing, nothing)
    anchors = sorted(inputs.anchors, key=lambda each: each.value)
    items = lower, upper = codes.index(anchors[0].item), codes.index(anchors[1].item)
    if fault := _fault(scale, lower, upper):
        return Anchored(nothing, nothing, nothing, items, fault)
    known = np.array([each.value for each in anchors])
    start, end = _straightened(inputs, known)
    in_block = scale.blocks.of_item == scale.blocks.of_item[lower]

    def positions(scores: FloatArray) -> FloatArray:
        """0 at the lower anchor and 1 at the upper."""
        return (scores - scores[..., [lower]]) / (scores[..., [upper]] - scores[..., [lower]])

    def values(along: FloatArray) -> FloatArray:
        found = np.where(in_block, _restored(inputs, start + along * (end - start)), np.nan)
        found[[lower, upper]] = known
        return found

    best, tail = values(positions(scale.scores)), (1 - inputs.confidence) / 2
    if draws is None:
        return Anchored(best, nothing, nothing, items)
    in_order = draws[:, upper] > draws[:, lower]
    if 1 - in_order.mean() >= tail:
        return Anchored(best, nothing, nothing, items, "unsure")
    low, high = np.quantile(positions(draws[in_order]), [tail, 1 - tail], axis=0)
    return Anchored(best, values(low), values(high), items)


def _fault(scale: Scale, lower: int, upper: int) -> Fault | None:
    numbers = scale.blocks.of_item
    if numbers[lower] != numbers[upper]:
        return "apart"
    gap = scale.scores[upper] - scale.scores[lower]
    if abs(gap) <= max(_LEAST_GAP * float(np.ptp(scale.scores[numbers == numbers[lower]])), 1e-6):
        return "close"
    return "reversed" if gap < 0 else None


def _straightened(inputs: JudgesInputs, values: FloatArray) -> FloatArray:
    """On the chance scale, the log of the loss rate; or of its inverse, for a mean time to loss."""
    if inputs.anchor_scale == "linear":
        return values
    if inputs.ranked_by == "mttl":
        return np.log(values)
    return np.log(-np.log1p(-values / (inputs.measure.ceiling or 1)))


def _restored(inputs: JudgesInputs, straight: FloatArray) -> FloatArray:
    if inputs.anchor_scale == "linear":
        return straight
    grown: FloatArray = np.exp(np.clip(straight, -_FARTHEST, _FARTHEST))
    if inputs.ranked_by == "mttl":
        return grown
    return (inputs.measure.ceiling or 1) * np.minimum(-np.expm1(-grown), 1 - 1e-15)
