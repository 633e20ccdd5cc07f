"""Scenarios to start from: the papers' own, and invented ones where the papers give no figures."""

from engine.core.analysis import Preset
from engine.core.raw import Raw

_INVENTED = "All figures are invented."


def _rows(fields: str, *rows: tuple[object, ...]) -> list[Raw]:
    return [dict(zip(fields.split(), row, strict=False)) for row in rows]


_GENERATOR_PARTS = _rows(
    "name law mean_life cost weight stages",
    ("Fuel pump", "exponential", 120, 850, 6),
    ("Injector", "exponential", 45, 240, 1),
    ("Alternator", "exponential", 300, 2100, 18),
    ("Starter", "exponential", 200, 640, 12),
    ("Control board", "exponential", 150, 3200, 2),
    ("Drive belt", "erlang", 30, 35, 1, 4),
    ("Water pump", "erlang", 160, 480, 9, 2),
)

SPARES_KIT = (
    Preset(
        "Generator, 90 days",
        {"mission_time": 90, "goal": "target", "reliability": 0.95, "parts": _GENERATOR_PARTS},
        _INVENTED,
    ),
    Preset(
        "Within a budget and a load",
        {"mission_time": 90, "goal": "limits", "limits": {"cost": 15_000, "weight": 80}, "parts": _GENERATOR_PARTS},
        _INVENTED,
    ),
    Preset(
        "Early failures",
        {
            "mission_time": 10,
            "goal": "target",
            "reliability": 0.99,
            "parts": _rows("name law cost share rate_1 rate_2", ("Unit", "hyperexponential", 1, 0.7, 0.5, 49.5)),
        },
        "The example in section 6 of van Dam and Raaijmakers, who name no unit of time and no cost.",
    ),
)

_OBSERVED = (93, 31, 13, 15, 10, 15, 8, 8, 3, 4, 7, 3, 0, 1, 2, 1, 0, 1, 0, 2, 0, 0, 0, 0, 2)
"""Requisitions for 1, 2, 3... units."""

REORDER_POINT = (
    Preset(
        "Lumpy demand",
        {"requisition_rate": 0.4, "size_mean": 4, "lead_time_mean": 21, "lead_time_shape": 3, "service_level": 0.98},
        _INVENTED,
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

REPAIR_SHOP = (
    Preset("Ten trucks", {"machines": 10, "failure_rate": 0.02, "repair_mean": 4, "repair_cv": 1}, _INVENTED),
    Preset("A swamped shop", {"machines": 60, "failure_rate": 0.02, "repair_mean": 1.25, "repair_cv": 1.5}, _INVENTED),
)

_WEARING = {
    "shape": 1.8,
    "scale": 1000,
    "replacement_cost": 5000,
    "repair_cost": 400,
    "cost_form": "exponential_in_hazard",
    "cost_growth": 0.3,
}

REPLACEMENT_INTERVAL = (
    Preset("Repairs grow dearer", _WEARING, f"The form of Boland's example 3. {_INVENTED}"),
    Preset("Needed for 9,000 hours", {**_WEARING, "horizon": 9000}, f"The case of Boland's remark 3. {_INVENTED}"),
    Preset(
        "Fewer failures, but dearer",
        {**_WEARING, "shape": 0.5, "cost_form": "power_of_hazard", "cost_growth": 1.5},
        "The shape and the growth are those of Boland's example 4. The other figures are invented.",
    ),
    Preset("No wear", {**_WEARING, "shape": 1, "cost_growth": 0}, _INVENTED),
)


def _engine(*disks: tuple[float, float, float]) -> Raw:
    named = [(f"Disk {place}", *disk) for place, disk in enumerate(disks, start=1)]
    parts = _rows("name cost life_limit remaining", *named)
    return {"mean_time_between_removals": 5000, "forced_removal_cost": 7800, "parts": parts}


LIFE_LIMITED_PARTS = (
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
        _INVENTED,
    ),
)

_CHANNEL = {"channel_width": 60, "detection_range": 10, "searcher_speed": 15, "target_speed": 10}

PATROL_BARRIER = (
    Preset(
        "A ship in a strait",
        _CHANNEL,
        "The channel is three sweeps wide, as in Washburn's figure 3. The figures are invented.",
    ),
    Preset("A faster target", {**_CHANNEL, "searcher_speed": 12, "target_speed": 25, "closing_speed": 20}, _INVENTED),
    Preset("An aircraft", {**_CHANNEL, "channel_width": 200, "detection_range": 5, "searcher_speed": 150}, _INVENTED),
)

RATION_CYCLE = (
    Preset(
        "A month of dinners",
        {
            "days": 30,
            "meals": 30,
            "foods": _rows(
                "name top_preference best_interval",
                ("Beef stew", 9, 5),
                ("Pasta", 7, 3),
                ("Chicken curry", 8, 4),
                ("Chili", 7.5, 6),
                ("Fish", 6, 10),
                ("Bean casserole", 4, 7),
            ),
        },
        _INVENTED,
    ),
)
