"""What the reports of both analyses share."""

from engine.core.figure import Axis

TAYLOR = (
    "Taylor, J. G. (1982). Theoretical analysis of the general linear model for Lanchester-type combat between two "
    "homogeneous forces. Naval Research Logistics Quarterly 29(4)."
)

STRENGTH_AXIS = Axis("Strength", include=(0,))
