"""The `spares-network` analysis: what to hold at each depot and base, in peace and in a surge."""

from engine.availability.spares_network.inputs import NetworkInputs
from engine.availability.spares_network.presets import PRESETS
from engine.availability.spares_network.report import present
from engine.availability.spares_network.solve import NetworkResult, solve
from engine.core.analysis import Analysis

ANALYSIS = Analysis(NetworkInputs, NetworkResult, solve, present, PRESETS, main_table="parts")
