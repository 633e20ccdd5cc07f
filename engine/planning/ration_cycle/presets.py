"""The worked examples of the `ration-cycle` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

_DINNERS = [
    {"name": "Beef stew", "top_preference": 9, "best_interval": 5},
    {"name": "Pasta", "top_preference": 7, "best_interval": 3},
    {"name": "Chicken curry", "top_preference": 8, "best_interval": 4},
    {"name": "Chili", "top_preference": 7.5, "best_interval": 6},
    {"name": "Fish", "top_preference": 6, "best_interval": 10},
    {"name": "Bean casserole", "top_preference": 4, "best_interval": 7},
]

PRESETS = (Preset("A month of dinners", {"days": 30, "meals": 30, "foods": _DINNERS}, INVENTED),)
