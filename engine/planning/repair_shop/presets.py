"""The worked examples of the `repair-shop` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

PRESETS = (
    Preset("Ten trucks", {"machines": 10, "failure_rate": 0.02, "repair_mean": 4, "repair_cv": 1}, INVENTED),
    Preset("A swamped shop", {"machines": 60, "failure_rate": 0.02, "repair_mean": 1.25, "repair_cv": 1.5}, INVENTED),
)
