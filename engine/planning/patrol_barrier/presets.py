"""The worked examples of the `patrol-barrier` analysis."""

from engine.core.analysis import Preset
from engine.planning.wording import INVENTED

_CHANNEL = {"channel_width": 60, "detection_range": 10, "searcher_speed": 15, "target_speed": 10}

PRESETS = (
    Preset(
        "A ship in a strait",
        _CHANNEL,
        "The channel is three sweeps wide, as in Washburn's figure 3. The figures are invented.",
    ),
    Preset("A faster target", {**_CHANNEL, "searcher_speed": 12, "target_speed": 25, "closing_speed": 20}, INVENTED),
    Preset("An aircraft", {**_CHANNEL, "channel_width": 200, "detection_range": 5, "searcher_speed": 150}, INVENTED),
)
