"""Sampling plans to start from."""

from engine.core.analysis import Preset
from engine.core.raw import Raw


def _strata(*rows: tuple[str, int, float]) -> list[Raw]:
    return [{"name": name, "size": size, "sd": sd} for name, size, sd in rows]


_FLEET = {
    "expected_total": 30_000,
    "relative_error": 0.1,
    "confidence": 0.9,
    "strata": _strata(("Tanks", 58, 70), ("Carriers", 120, 30), ("Trucks", 400, 12), ("Trailers", 250, 4)),
}
_HOURS_FOUND = {
    "Tanks": (95, 210, 160, 60, 245, 130, 185, 110, 275, 150, 90, 170, 140, 205, 120, 165, 80),
    "Carriers": (55, 80, 30, 95, 62, 41, 118, 70, 48, 85, 25, 66, 74, 52, 101),
    "Trucks": (22, 35, 18, 41, 27, 12, 30, 52, 25, 19, 33, 28, 8, 38, 24, 45, 16, 29, 31, 21),
    "Trailers": (6, 11, 4, 14, 8),
}
_RESULTS = [{"stratum": stratum, "value": hours} for stratum, found in _HOURS_FOUND.items() for hours in found]
_BACKLOG = "The total is the fleet's backlog of repair work, in hours. All figures are invented."

PRESETS = (
    Preset("Repair backlog of a fleet", _FLEET, _BACKLOG),
    Preset(
        "With the sample in",
        {**_FLEET, "measurements": _RESULTS},
        _BACKLOG,
    ),
    Preset(
        "Lieberman's five strata",
        {
            "expected_total": 7_000_000,
            "relative_error": 0.05,
            "confidence": 0.9,
            "periods": 3,
            "strata": _strata(("1", 20, 10_000), ("2", 50, 2000), ("3", 200, 3000), ("4", 250, 2500), ("5", 300, 1000)),
        },
        "The example of Lieberman, Olkin and Riddle (1982), section 3.3.",
    ),
)
