"""From the inputs' two anchors to the line through them, or to the reason why there is none."""

from dataclasses import dataclass

import numpy as np

from engine.judges.models.anchoring import (
    AnchorFault,
    AnchorLine,
    AnchorLink,
    ComplementaryLogLogLink,
    IdentityLink,
    LogLink,
    anchor_fault,
)
from engine.judges.models.scaling import FittedScale
from engine.judges.ranking.inputs import RankingInputs


@dataclass(frozen=True, eq=False)
class Anchoring:
    """What comes of the anchors: a fault or a line, or with no anchors neither."""

    items: tuple[int, ...] = ()
    """The anchor with the lower value, then the one with the higher."""
    fault: AnchorFault | None = None
    line: AnchorLine | None = None


def anchoring_of(inputs: RankingInputs, codes: list[str], scale: FittedScale) -> Anchoring:
    """The line through the anchors on the scale that the inputs choose, if they can carry one."""
    if not inputs.anchors:
        return Anchoring()
    low, high = sorted(inputs.anchors, key=lambda anchor: anchor.value)
    lower, upper = codes.index(low.item), codes.index(high.item)
    if fault := anchor_fault(scale, lower, upper):
        return Anchoring((lower, upper), fault=fault)
    block = scale.blocks.of_item
    line = AnchorLine(lower, upper, np.array([low.value, high.value]), _link(inputs), block == block[lower])
    return Anchoring((lower, upper), line=line)


def _link(inputs: RankingInputs) -> AnchorLink:
    if inputs.anchor_scale == "linear":
        return IdentityLink()
    if inputs.ranked_by == "mttl":
        return LogLink()
    return ComplementaryLogLogLink(inputs.quantity.chance_ceiling)
