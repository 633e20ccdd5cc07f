"""The worked examples of the `replacement-interval` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

_WEARING = {
    "shape": 1.8,
    "scale": 1000,
    "replacement_cost": 5000,
    "repair_cost": 400,
    "cost_form": "exponential_in_hazard",
    "cost_growth": 0.3,
}

PRESETS = (
    Preset("Repairs grow dearer", _WEARING, f"The form of Boland's example 3. {INVENTED}"),
    Preset("Needed for 9,000 hours", {**_WEARING, "horizon": 9000}, f"The case of Boland's remark 3. {INVENTED}"),
    Preset(
        "Fewer failures, but dearer",
        {**_WEARING, "shape": 0.5, "cost_form": "power_of_hazard", "cost_growth": 1.5},
        "The shape and the growth are those of Boland's example 4. The other figures are invented.",
    ),
    Preset("No wear", {**_WEARING, "shape": 1, "cost_growth": 0}, INVENTED),
)
