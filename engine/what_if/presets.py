"""A start for each sort of what-if. The window fills in the rest from the study: see `suggestions`."""

from engine.core.analysis import Preset
from engine.what_if.inputs import MODES

NOTE = "The first ranges were only suggested, round the present values. Put in those that you believe."
PRESETS = tuple(Preset(name, {"mode": mode}, NOTE) for mode, name in MODES.items())
