"""Scenarios to start from: Song's own examples."""

from engine.core.analysis import Preset

PRESETS = (
    Preset(
        "Constant risk",
        {"quantity": 5, "days": 30, "phases": [{"from_day": 0, "law": "exponential", "mttl": 10}]},
        "A row of Song's table 1.",
    ),
    Preset(
        "Rising risk",
        {"quantity": 25, "days": 30, "phases": [{"from_day": 0, "law": "rate", "slope": 0.04}]},
        "Song's linear example in section V.D, where the two clocks differ widely.",
    ),
    Preset(
        "Risk that peaks",
        {
            "quantity": 20,
            "days": 30,
            "phases": [{"from_day": 0, "law": "rate", "slope": 2 / 15, "curvature": -1 / 225}],
        },
        "Song's quadratic example in section V.D.",
    ),
)
