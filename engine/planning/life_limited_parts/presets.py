"""The worked examples of the `life-limited-parts` analysis."""

from engine.core.analysis import Preset
from engine.core.raw import Raw
from engine.planning.wording import INVENTED


def _engine(*disks: tuple[float, float, float]) -> Raw:
    """The engine of the paper's examples, with disks of this cost, life limit and remaining life."""
    parts = [
        {"name": f"Disk {number}", "cost": cost, "life_limit": life_limit, "remaining": remaining}
        for number, (cost, life_limit, remaining) in enumerate(disks, start=1)
    ]
    return {"mean_time_between_removals": 5000, "forced_removal_cost": 7800, "parts": parts}


PRESETS = (
    Preset(
        "Disks 3,000 hours apart",
        _engine((18_000, 30_000, 6000), (18_000, 30_000, 9000)),
        "Epstein and Wilamowsky's example 3. They give only the difference between the remaining lives.",
    ),
    Preset(
        "Disks of one age",
        _engine((18_000, 30_000, 30_000), (18_000, 30_000, 30_000)),
        "Epstein and Wilamowsky's examples 1 and 2.",
    ),
    Preset(
        "One disk, seldom exposed",
        {**_engine((18_000, 30_000, 6000)), "access_probability": 0.4, "access_cost": 3000},
        "A disk of Epstein and Wilamowsky's example 1. Its remaining life and the figures for access are invented.",
    ),
    Preset(
        "Five disks",
        _engine(
            (18_000, 30_000, 2500),
            (12_000, 20_000, 4000),
            (22_000, 30_000, 7500),
            (9000, 15_000, 8000),
            (18_000, 30_000, 16_000),
        ),
        INVENTED,
    ),
)
