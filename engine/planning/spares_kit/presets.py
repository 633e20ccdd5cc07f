"""The worked examples of the `spares-kit` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

_GENERATOR_PARTS = [
    {"name": "Fuel pump", "law": "exponential", "mean_life": 120, "cost": 850},
    {"name": "Injector", "law": "exponential", "mean_life": 45, "cost": 240},
    {"name": "Alternator", "law": "exponential", "mean_life": 300, "cost": 2100},
    {"name": "Starter", "law": "exponential", "mean_life": 200, "cost": 640},
    {"name": "Control board", "law": "exponential", "mean_life": 150, "cost": 3200},
    {"name": "Drive belt", "law": "erlang", "mean_life": 30, "cost": 35, "stages": 4},
    {"name": "Water pump", "law": "erlang", "mean_life": 160, "cost": 480, "stages": 2},
]
_TONNES = (0.006, 0.001, 0.018, 0.012, 0.002, 0.001, 0.009)
"""A preset takes the study's unit of weight as it stands, and that of the example study is the tonne."""
_WEIGHED_PARTS = [{**part, "weight": weight} for part, weight in zip(_GENERATOR_PARTS, _TONNES, strict=True)]

PRESETS = (
    Preset(
        "Generator, 90 days",
        {"mission_time": 90, "goal": "target", "reliability": 0.95, "parts": _GENERATOR_PARTS},
        INVENTED,
    ),
    Preset(
        "Within a budget and a load",
        {"mission_time": 90, "goal": "limits", "limits": {"cost": 15_000, "weight": 0.08}, "parts": _WEIGHED_PARTS},
        f"{INVENTED} The weights are in tonnes.",
    ),
    Preset(
        "Early failures",
        {
            "mission_time": 10,
            "goal": "target",
            "reliability": 0.99,
            "parts": [
                {"name": "Unit", "law": "hyperexponential", "cost": 1, "share": 0.7, "rate_1": 0.5, "rate_2": 49.5}
            ],
        },
        "The example in section 6 of van Dam and Raaijmakers, who name no unit of time and no cost.",
    ),
)
