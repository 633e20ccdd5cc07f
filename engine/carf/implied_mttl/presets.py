"""Scenarios to start from: CARFs that the papers print."""

from engine.core.analysis import Preset

PRESETS = (
    Preset("Tanks", {"carf_percent": 39.02, "days": 30}, "Lindsay's reference value for tanks."),
    Preset("One on line", {"carf_percent": 57.31, "days": 30, "quantity": 5}, "A row of Song's table 1."),
)
