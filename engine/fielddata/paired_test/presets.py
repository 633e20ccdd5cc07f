"""Pairs to start from."""

from collections.abc import Sequence

from engine.core.analysis import Preset
from engine.core.raw import Raw

_READINESS = (
    *((71.5, 76.0), (68.2, 70.9), (80.1, 79.4), (74.6, 80.3), (66.9, 72.5), (77.3, 78.1)),
    *((72.0, 70.2), (69.4, 75.8), (83.0, 84.6), (75.2, 79.0), (70.8, 70.1), (78.5, 82.2)),
)
_REPAIR_DAYS = ((12.5, 10.0), (9.0, 9.5), (15.0, 11.5), (11.0, 11.5), (8.5, 7.0), (14.0, 14.5), (10.5, 9.0))


def _pairs(noun: str, measures: Sequence[tuple[float, float]]) -> list[Raw]:
    return [
        {"name": f"{noun} {number}", "before": before, "after": after}
        for number, (before, after) in enumerate(measures, start=1)
    ]


PRESETS = (
    Preset(
        "Readiness of 12 companies",
        {"alternative": "two-sided", "pairs": _pairs("Company", _READINESS)},
        "Percent ready before and after a new parts policy. All figures are invented.",
    ),
    Preset(
        "Repair days in 7 shops",
        {"alternative": "less", "pairs": _pairs("Shop", _REPAIR_DAYS)},
        "Too few shops to settle it. All figures are invented.",
    ),
)
