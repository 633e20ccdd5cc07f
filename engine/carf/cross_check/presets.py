"""A scenario to start from."""

from engine.core.analysis import Preset

PRESETS = (
    Preset(
        "Published factors",
        {
            "days": 30,
            "items": [
                {"item": "Tank", "quantity": 58, "unit_cost": 4_300_000, "current_carf": 39.02, "mttl": 75}
                | {"mttl_low": 50, "mttl_high": 110, "battle_carf": 36},
                {"item": "Assault vehicle", "quantity": 94, "unit_cost": 2_500_000, "current_carf": 14, "mttl": 90}
                | {"judges_carf": 35, "judges_low": 24, "judges_high": 48},
                {"item": "Cargo truck", "quantity": 310, "unit_cost": 142_000, "current_carf": 4.8, "mttl": 500}
                | {"observed_losses": 9, "observed_in_use": 280, "observed_days": 21},
                {"item": "Generator", "quantity": 96, "unit_cost": 27_000, "current_carf": 0.035, "mttl": 800},
            ],
        },
        "Invented figures.",
    ),
)
