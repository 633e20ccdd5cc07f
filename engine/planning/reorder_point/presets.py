"""The worked examples of the `reorder-point` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

_OBSERVED = (93, 31, 13, 15, 10, 15, 8, 8, 3, 4, 7, 3, 0, 1, 2, 1, 0, 1, 0, 2, 0, 0, 0, 0, 2)
"""Requisitions for 1, 2, 3... units."""

PRESETS = (
    Preset(
        "Lumpy demand",
        {"requisition_rate": 0.4, "size_mean": 4, "lead_time_mean": 21, "lead_time_shape": 3, "service_level": 0.98},
        INVENTED,
    ),
    Preset(
        "Nahmias and Demmy's example",
        {"requisition_rate": 1, "size_theta": 0.8, "lead_time_mean": 1, "lead_time_shape": 1, "service_level": 0.95},
        "Their table 2, which names no unit of time. The service level is invented.",
    ),
    Preset(
        "From observed sizes",
        {
            "requisition_rate": 0.6,
            "sizes": [{"size": size, "count": count} for size, count in enumerate(_OBSERVED, start=1) if count],
            "lead_time_mean": 30,
            "lead_time_shape": 4,
            "service_level": 0.95,
        },
        "The 219 requisitions of Nahmias and Demmy's table 1. The other figures are invented.",
    ),
)
