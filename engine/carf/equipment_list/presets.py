"""A scenario to start from."""

from engine.core.analysis import Preset

_COLUMNS = ("item", "quantity", "mttl", "law", "shape", "current_carf", "unit_cost")
_EQUIPMENT = (
    ("Tank", 58, 100, "exponential", None, 39.02, 4_300_000),
    ("Assault vehicle", 94, 75, "gamma", 2, 21, 2_500_000),
    ("Towed howitzer", 24, 120, "weibull", 1.5, 11, 910_000),
    ("Cargo truck", 310, 500, "exponential", None, 4.8, 142_000),
    ("Radio set", 420, 350, "exponential", None, 0.27, 18_500),
    ("Generator", 96, 800, "exponential", None, 0.035, 27_000),
)
PRESETS = (
    Preset(
        "Landing force",
        {
            "days": 30,
            "items": [
                {name: cell for name, cell in zip(_COLUMNS, row, strict=True) if cell is not None} for row in _EQUIPMENT
            ],
        },
        "Invented figures. Two current CARFs hold the slips that Lindsay warns of.",
    ),
)
